"""An A/B test over batches of rows. Spark's StreamingTest has no Python API."""

from math import ceil

from distributions import t_tail
from numpy import errstate, zeros
from pyspark.sql import Column, DataFrame
from pyspark.sql import functions as F
from samples import complete_rows, group_sides
from tables import number_rows


def batch_tallies(rows: DataFrame, column: str, sides: Column, batches: Column) -> DataFrame:
    """For each batch and side: its count, its mean, and its squared gaps from that mean."""
    value = F.col(column).cast("double")
    groups = rows.groupBy(batches.alias("batch"), sides.alias("side"))
    return groups.agg(F.count("*"), F.mean(value), F.var_pop(value) * F.count("*"))


def t_test(tallies: DataFrame, method: str, peace_period: int, window_size: int) -> dict[str, float]:
    """After the last batch that has two rows of each side to test. As in Spark, variances divide by the count."""
    found = tallies.orderBy("batch").collect()
    places = {batch: place for place, batch in enumerate(dict.fromkeys(row["batch"] for row in found))}
    figures = zeros((3, len(places), 2))
    for batch, side, *tally in found:
        if side is not None:
            figures[:, places[batch], side] = tally
    for end in range(len(places), peace_period, -1):
        counts, means, squares = figures[:, max(peace_period, end - (window_size or end)) : end]
        sizes = counts.sum(axis=0)
        if sizes.min() >= 2:
            break
    else:
        raise ValueError("No tested batch has two rows of each group.")
    mean = (counts * means).sum(axis=0) / sizes
    variances = (squares + counts * (means - mean) ** 2).sum(axis=0) / sizes
    freedom = sizes.sum() - 2
    errors = (variances if method == "welch" else ((sizes - 1) * variances).sum() / freedom) / sizes
    with errstate(divide="ignore", invalid="ignore"):
        statistic = float((mean[1] - mean[0]) / errors.sum() ** 0.5)
        if method == "welch":
            freedom = errors.sum() ** 2 / (errors**2 / (sizes - 1)).sum()
    chance = 0.0 if abs(statistic) == float("inf") else t_tail(statistic, float(freedom))
    return {"statistic": statistic, "degreesOfFreedom": float(freedom), "pValue": chance}


def ab_test(
    rows: DataFrame,
    column: str,
    by: str,
    groups: list[str] | None = None,
    method: str = "welch",
    batch_col: str | None = None,
    batch_size: int | None = None,
    peace_period: int = 0,
    window_size: int = 0,
) -> dict[str, float]:
    """Drops the first `peace_period` batches, and tests the last `window_size`, or else all."""
    read = list(dict.fromkeys([column, by, batch_col or by]))
    rows = complete_rows(rows.select(read), read)
    if batch_col:
        batches = F.col(batch_col)
    else:
        rows = number_rows(rows, "__place", 0)
        batches = F.floor(F.col("__place") / (batch_size or max(10, ceil(rows.count() / 20))))
    tallies = batch_tallies(rows, column, group_sides(rows, by, groups), batches)
    return t_test(tallies, method, peace_period, window_size)
