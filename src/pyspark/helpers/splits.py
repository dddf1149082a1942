"""Splits that Spark has no one call for. Each gives the rows to train on, and the rows to test on."""

from pyspark.sql import DataFrame, Window
from pyspark.sql import functions as F


def stratified_split(rows: DataFrame, column: str, share: float, seed: int) -> list[DataFrame]:
    """Parts each class in the same shares. Roundings carry over from class to class."""
    seen = F.sum("count").over(Window.orderBy(column))
    quota = F.round(seen * share) - F.round((seen - F.col("count")) * share)
    quotas = rows.groupBy(column).count().select(F.col(column).alias("__class"), quota.alias("__quota"))
    drawn = rows.withColumns({"__row": F.monotonically_increasing_id(), "__draw": F.rand(seed)})
    place = F.row_number().over(Window.partitionBy(column).orderBy("__draw"))
    joined = drawn.withColumn("__place", place).join(quotas, F.col(column).eqNullSafe(F.col("__class")))
    marked = joined.withColumn("__trains", F.col("__place") <= F.col("__quota")).orderBy("__row").cache()
    return [marked.filter(F.col("__trains") == side).select(rows.columns) for side in (True, False)]


def leading_runs(runs: DataFrame, order: str, share: float) -> DataFrame:
    """Marks the first runs of rows, as many as come nearest to the share. Each side gets one at least."""
    end, total = F.sum("count").over(Window.orderBy(order)), F.sum("count").over(Window.partitionBy())
    is_nearer = end - F.col("count") / 2 <= total * share
    trains = (is_nearer | (end == F.col("count"))) & (end < total) if 0 < share < 1 else F.lit(share == 1)
    return runs.select("__key", trains.alias("__trains"))


def group_split(rows: DataFrame, column: str, share: float, seed: int) -> list[DataFrame]:
    """All rows of a group go the same way."""
    numbered = rows.withColumn("__row", F.monotonically_increasing_id())
    groups = numbered.groupBy(F.col(column).alias("__key")).agg(F.count("*").alias("count"), F.min("__row").alias("at"))
    shuffled = groups.repartition(1).sortWithinPartitions("at").withColumn("draw", F.rand(seed))
    sides = leading_runs(shuffled, "draw", share)
    marked = numbered.join(sides, F.col(column).eqNullSafe(F.col("__key"))).orderBy("__row").cache()
    return [marked.filter(F.col("__trains") == side).select(rows.columns) for side in (True, False)]


def time_split(rows: DataFrame, column: str, share: float) -> list[DataFrame]:
    """Holds out the latest rows. Rows of the same time stay together."""
    if not rows.select(column).exceptAll(rows.select(column).dropna()).isEmpty():
        raise ValueError(f"Column {column!r} has no value in some rows. Drop or fill those first.")
    sides = leading_runs(rows.groupBy(F.col(column).alias("__key")).count(), "__key", share)
    numbered = rows.withColumn("__row", F.monotonically_increasing_id())
    marked = numbered.join(sides, F.col(column) == F.col("__key")).orderBy(column, "__row").cache()
    return [marked.filter(F.col("__trains") == side).select(rows.columns) for side in (True, False)]
