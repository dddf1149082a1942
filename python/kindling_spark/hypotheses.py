"""The counts and moments behind a test cell. None grows with the number of rows."""

from collections.abc import Callable
from itertools import accumulate
from math import nan
from typing import Any

from pyspark.ml.linalg import SparseVector
from pyspark.sql import Column, DataFrame, Row
from pyspark.sql import functions as F

from .charting import with_ranges
from .tables import stored_numbers


def key(rows: DataFrame, name: str) -> Column:
    return F.col(name) if dict(rows.dtypes)[name] == "string" else stored_numbers(rows, name)


def levels(rows: DataFrame, name: str, most: int) -> dict[str, Any]:
    """The lowest values, how many there are in all, and the labels that an indexer has left on the column."""
    distinct = rows.select(key(rows, name).alias("value")).distinct()
    values = [value for (value,) in distinct.orderBy("value").take(most + 1)]
    labels = rows.schema[name].metadata.get("ml_attr", {}).get("vals", [])
    count = len(values) if len(values) <= most else distinct.count()
    return {"values": values[:most], "count": count, "labels": labels[:most]}


def counts(rows: DataFrame, names: list[str], most: int) -> list[Row]:
    keys = [key(rows, name).alias(f"key{place}") for place, name in enumerate(names)]
    return list(rows.groupBy(keys).count().take(most))


def vector_size(rows: DataFrame, name: str) -> int:
    return sum(len(vector) for (vector,) in rows.select(name).dropna().take(1))


def slot_counts(rows: DataFrame, name: str, label: str, most_values: int, most: int) -> dict[str, Any]:
    """The rows of each slot, non-zero value and class. Or else the first slot that has too many values."""

    # Inside this function, so that it travels to the executors by value.
    def non_zeros(vector: Any) -> list[tuple[int, float]]:
        slots = vector.indices.tolist() if isinstance(vector, SparseVector) else range(len(vector))
        return [(slot, value) for slot, value in zip(slots, vector.values.tolist(), strict=True) if value != 0]

    entries = F.udf(non_zeros, "array<struct<slot: int, value: double>>", useArrow=False)(name)
    cells = rows.select(key(rows, label).alias("class"), F.inline(entries)).groupBy("slot", "value", "class").count()
    cells.cache()
    try:
        sizes = cells.groupBy("slot").agg(F.count_distinct("value").alias("values"))
        crowded = sizes.filter(F.col("values") > most_values).agg(F.min("slot")).collect()[0][0]
        return {"crowded": crowded, "cells": cells.take(most) if crowded is None else []}
    finally:
        cells.unpersist()


def sample_figures(sample: DataFrame) -> dict[str, float]:
    figures = sample.agg(F.count("*"), F.count_distinct("value"), F.min("value"), F.max("value")).collect()[0]
    return dict(zip(["count", "distinct", "least", "largest"], figures, strict=True))


def moments(sample: DataFrame, of_logarithms: bool) -> dict[str, float]:
    value = F.coalesce(F.log("value"), F.lit(nan)) if of_logarithms else F.col("value")
    deviation = F.coalesce(F.stddev(value), F.lit(nan))
    figures = sample.agg(F.count("*"), F.sum(value), F.mean(value), deviation, F.min(value), F.max(value)).collect()[0]
    return dict(zip(["count", "total", "mean", "deviation", "least", "largest"], figures, strict=True))


def counts_above(sample: DataFrame, ascending: list[float]) -> list[int]:
    # A range takes its lower edge, so the values are mirrored.
    starts = [-float("inf"), *(-value for value in reversed(ascending))]
    sizes = dict(with_ranges(sample, "range", -F.col("value"), starts).groupBy("range").count().collect())
    return list(accumulate(sizes.get(place, 0) for place in range(len(ascending))))[::-1]


def widest_gap(totals: DataFrame, size: int, cdf: Callable[[float], float]) -> Row:
    """The value that is furthest from the distribution, and the shares of the sample below it and up to it."""
    expected = F.udf(cdf, "double", useArrow=False)("value")
    below, up_to = (F.col("count_so_far") - F.col("count")) / size, F.col("count_so_far") / size
    gaps = totals.select("value", below, up_to, F.greatest(expected - below, up_to - expected).alias("gap"))
    return gaps.orderBy(F.desc("gap"), "value").take(1)[0]


def series_figures(series: DataFrame) -> list[Row]:
    """For each series: how many values it has, and whether any two differ."""
    names = [str(place) for place in range(len(series.columns))]
    figures = [F.struct(F.count(name), F.min(name) < F.max(name)) for name in names]
    return list(series.toDF(*names).agg(*figures).collect()[0])


def pearson_pairs(series: DataFrame) -> list[Row]:
    """For each pair: its places, its coefficient and its rows. In one pass, however many series have gaps."""
    names = [str(place) for place in range(len(series.columns))]
    values = series.toDF(*names).select(F.array(*names).alias("all"))
    seconds = values.select("all", F.posexplode("all").alias("second", "y"))
    pairs = seconds.select("second", "y", F.posexplode(F.slice("all", 1, F.col("second"))).alias("first", "x"))
    coefficient = F.try_divide(F.covar_pop("x", "y"), F.stddev_pop("x") * F.stddev_pop("y"))
    groups = pairs.dropna().groupBy("first", "second")
    return list(groups.agg(F.coalesce(coefficient, F.lit(nan)), F.count("*")).collect())
