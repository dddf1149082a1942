"""Correlations among columns with gaps. Spark's take only rows that have every value."""

from itertools import combinations
from math import inf, isnan, nan, sqrt

from distributions import t_tail
from pyspark.ml.functions import array_to_vector, vector_to_array
from pyspark.ml.stat import Correlation
from pyspark.sql import Column, DataFrame
from pyspark.sql import functions as F


def numeric_series(rows: DataFrame, columns: list[str]) -> DataFrame:
    """A column for each column of numbers, and for each slot of a vector. What is not finite is missing."""
    series: list[tuple[str, Column]] = []
    for name in columns:
        if dict(rows.dtypes)[name] == "vector":
            slots = F.when(F.col(name).isNotNull(), vector_to_array(name))
            size = len(rows.select(name).dropna().take(1)[0][0])
            series += [(f"{name}_{slot}", slots[slot]) for slot in range(size)]
        else:
            series.append((name, F.col(name).cast("double")))
    return rows.select([F.when(F.abs(values) < inf, values).alias(name) for name, values in series])


def pairwise_correlations(series: DataFrame, method: str) -> list[tuple[int, int, float, int]]:
    """For each pair: its places, its coefficient, and the number of rows that have both values."""
    names = [str(place) for place in range(len(series.columns))]
    series = series.toDF(*names)
    total, *counts = series.agg(F.count("*"), *map(F.count, names)).collect()[0]
    gappy = {name for name, size in zip(names, counts, strict=True) if size < total}
    # Pairs that lack the same rows share a pass.
    passes: dict[frozenset[str], list[tuple[str, str]]] = {}
    for pair in combinations(names, 2):
        passes.setdefault(frozenset(pair) & gappy, []).append(pair)
    results = []
    for pairs in passes.values():
        used = sorted({name for pair in pairs for name in pair})
        vectors = series.dropna(subset=used).select(array_to_vector(F.array(*used)).alias("values"))
        size = vectors.count()
        matrix = Correlation.corr(vectors, "values", method).collect()[0][0] if size > 1 else None
        for first, second in pairs:
            coefficient = nan if matrix is None else float(matrix[used.index(first), used.index(second)])
            results.append((int(first), int(second), coefficient, size))
    return results


def correlation_tests(rows: DataFrame, columns: list[str], method: str) -> DataFrame:
    """The strongest pair comes first. The p-value is by Student's t."""
    series, tests = numeric_series(rows, columns), []
    for first, second, coefficient, size in pairwise_correlations(series, method):
        freedom = max(0, size - 2)
        t = inf if abs(coefficient) >= 1 else coefficient * sqrt(freedom / (1 - coefficient**2))
        tests.append((series.columns[first], series.columns[second], coefficient, freedom, t_tail(t, freedom)))
    tests.sort(key=lambda test: 1 if isnan(test[2]) else -abs(test[2]))
    schema = "first string, second string, statistic double, degreesOfFreedom bigint, pValue double"
    return rows.sparkSession.createDataFrame(tests, schema)
