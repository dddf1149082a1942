"""Chi-square tests. Spark has one for columns against a label, and for counts only over RDDs."""

from functools import reduce
from typing import Any

from distributions import gamma_tail
from numpy import array, errstate, outer
from pyspark.ml.feature import StringIndexer, VectorAssembler
from pyspark.ml.stat import ChiSquareTest
from pyspark.sql import DataFrame
from pyspark.sql import functions as F
from samples import category_names, complete_rows


def feature_tests(rows: DataFrame, columns: list[str], label: str) -> DataFrame:
    """Tests each column against the label, and each slot of a vector. Every different value is a category."""
    results = []
    for name in columns:
        is_vector = dict(rows.dtypes)[name] == "vector"
        feature = F.col(name).alias("features") if is_vector else F.col(name).cast("string").alias("value")
        pairs = complete_rows(rows, [name, label]).select(feature, F.col(label).cast("string").alias("class"))
        pairs = StringIndexer(inputCol="class", outputCol="label").fit(pairs).transform(pairs)
        if not is_vector:
            pairs = StringIndexer(inputCol="value", outputCol="number").fit(pairs).transform(pairs)
            pairs = VectorAssembler(inputCols=["number"], outputCol="features").transform(pairs)
        tests = ChiSquareTest.test(pairs, "features", "label", flatten=True)
        column = F.lit(name).alias("column")
        results.append(tests.select(column, "featureIndex", "statistic", "degreesOfFreedom", "pValue"))
    return reduce(lambda left, right: left.union(right), results).orderBy("pValue", F.desc("statistic"))


def chi_square(observed: Any, expected: Any, freedom: int) -> dict[str, float]:
    with errstate(divide="ignore"):
        statistic = float(((observed - expected) ** 2 / expected).sum()) if freedom > 0 else 0.0
    return {"statistic": statistic, "degreesOfFreedom": freedom, "pValue": gamma_tail(freedom / 2, statistic / 2)}


def independence_test(counts: list[list[float]]) -> dict[str, float]:
    observed = array(counts, dtype="float64")
    expected = outer(observed.sum(axis=1), observed.sum(axis=0)) / observed.sum()
    return chi_square(observed, expected, (len(counts) - 1) * (len(counts[0]) - 1))


def fit_test(counts: list[float], shares: list[float]) -> dict[str, float]:
    """Whether the counts have these shares, which may be in any unit."""
    observed, weights = array(counts, dtype="float64"), array(shares, dtype="float64")
    return chi_square(observed, weights * observed.sum() / weights.sum(), len(counts) - 1)


def category_fit_test(
    rows: DataFrame, column: str, expected: dict[str, float] | list[float] | None = None
) -> dict[str, float]:
    """Takes shares by category, or in the categories' order. Without any, all are equal."""
    named = complete_rows(rows, [column]).select(F.col(column).alias("at"), category_names(rows, column).alias("name"))
    counts = {name: size for _, name, size in named.groupBy("at", "name").count().orderBy("at").collect()}
    if isinstance(expected, dict):
        if counts.keys() <= expected.keys():
            return fit_test([counts.get(name, 0) for name in expected], list(expected.values()))
    elif expected is None or len(expected) == len(counts):
        return fit_test(list(counts.values()), expected or [1.0] * len(counts))
    raise ValueError(f"Each value of {column!r} needs an expected share.")
