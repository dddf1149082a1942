"""Kolmogorov-Smirnov tests. Spark has one, against the normal distribution."""

from math import exp, sqrt
from statistics import NormalDist

from distributions import named_cdf
from numpy import arange, where, zeros
from pyspark.ml.stat import KolmogorovSmirnovTest
from pyspark.sql import DataFrame
from pyspark.sql import functions as F
from samples import complete_rows, group_sides, running_totals


def column_sample(rows: DataFrame, column: str) -> DataFrame:
    """The finite numbers of a column, as `value`."""
    return complete_rows(rows, [column]).select(F.col(column).cast("double").alias("value"))


def estimate_parameters(sample: DataFrame, distribution: str) -> list[float]:
    """By moments."""
    value = F.log("value") if distribution == "lognormal" else F.col("value")
    figures = sample.agg(F.mean(value), F.stddev(value), F.min("value"), F.max("value"))
    mean, deviation, least, largest = figures.collect()[0]
    if distribution == "exponential":
        return [1 / mean]
    if not deviation or (distribution == "lognormal" and least <= 0):
        raise ValueError(f"No {distribution} distribution can be fitted to these values.")
    strength = mean * (1 - mean) / deviation**2 - 1
    estimates = {
        "uniform": [least, largest],
        "gamma": [(mean / deviation) ** 2, mean / deviation**2],
        "beta": [mean * strength, (1 - mean) * strength],
    }
    return estimates.get(distribution, [mean, deviation])


def normal_test(sample: DataFrame, parameters: list[float]) -> dict[str, float]:
    test = KolmogorovSmirnovTest.test(sample, "value", "norm", *map(float, parameters))
    return dict(test.select("statistic", "pValue").collect()[0].asDict())


def distribution_test(sample: DataFrame, distribution: str, parameters: list[float]) -> dict[str, float]:
    """Gives each value the normal score of its share, which leaves every gap as it was."""
    cdf = named_cdf(distribution, parameters)
    score = F.udf(lambda x: NormalDist().inv_cdf(min(max(cdf(x), 1e-300), 1 - 1e-16)), "double", useArrow=False)
    return normal_test(sample.select(score("value").alias("value")), [0, 1])


def group_samples(rows: DataFrame, column: str, by: str, groups: list[str] | None = None) -> list[DataFrame]:
    complete = complete_rows(rows, [column, by])
    sides = group_sides(complete, by, groups)
    return [column_sample(complete.filter(sides == side), column) for side in (0, 1)]


def widest_lead(left: DataFrame, right: DataFrame, left_size: int, right_size: int) -> dict[str, float]:
    """The widest gap between two samples, in units of 1 / (left × right), and where it is."""
    sided = left.withColumn("left", F.lit(1.0)).union(right.withColumn("left", F.lit(0.0)))
    counts = sided.groupBy("value").agg(F.sum("left").alias("left"), F.sum(1 - F.col("left")).alias("right"))
    lead = F.abs(F.col("left_so_far") * right_size - F.col("right_so_far") * left_size)
    leads = running_totals(counts, ["left", "right"]).select(lead.alias("lead"), F.col("value").alias("at"))
    return dict(leads.orderBy(F.desc("lead"), "at").take(1)[0].asDict())


def straying_share(left: int, right: int, lead: float) -> float:
    """The share of all ways to interleave two samples that ever stray by the lead."""
    left, right = sorted((left, right))
    across, shares = arange(left + 1), zeros(left + 2)
    for taken in range(1, left + right + 1):
        inherited = (across * shares[:-1] + (taken - across).clip(0) * shares[1:]) / taken
        shares[1:] = where(abs(across * right - (taken - across) * left) >= lead, 1, inherited)
    return float(shares[-1])


def two_sample_test(left: DataFrame, right: DataFrame) -> dict[str, float]:
    """The p-value is exact up to 25 million pairs. Beyond, it is Kolmogorov's limit with a correction for the size."""
    left_size, right_size = left.count(), right.count()
    lead, pairs = widest_lead(left, right, left_size, right_size)["lead"], left_size * right_size
    if pairs <= 25_000_000:
        return {"statistic": lead / pairs, "pValue": straying_share(left_size, right_size, lead)}
    size = pairs / (left_size + right_size)
    z = sqrt(size) * lead / pairs
    z += 1 / (6 * sqrt(size)) + (z - 1) / (4 * size)
    tail = 2 * sum((-1) ** (step - 1) * exp(-2 * (step * z) ** 2) for step in range(1, 100)) if z > 0.1 else 1.0
    return {"statistic": lead / pairs, "pValue": min(1.0, tail)}
