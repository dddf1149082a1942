"""The aggregates behind a chart cell. None grows with the number of rows."""

from math import inf, nan
from typing import Any

from pyspark.ml.feature import Bucketizer
from pyspark.sql import Column, DataFrame, Row, Window
from pyspark.sql import functions as F

from .evaluating import place_in
from .tables import stored_numbers

CHANNELS = ["x", "y", "color"]
MS_PER_DAY = 86_400_000
# Each with its first value.
CYCLES = {
    "hour": (F.hour, 0),
    "weekday": (F.weekday, 0),
    "day": (F.dayofmonth, 1),
    "month": (F.month, 1),
    "quarter": (F.quarter, 1),
}


def positions(rows: DataFrame, name: str) -> Column:
    """Time is in milliseconds, and what is not finite is missing."""
    values = stored_numbers(rows, name) * (MS_PER_DAY if dict(rows.dtypes)[name] == "date" else 1)
    return F.when(F.abs(values) < inf, values)


def survey(rows: DataFrame, name: str) -> dict[str, Any]:
    present = F.count(name)
    figures = {"missing": F.count("*") - present, "nonFinite": F.lit(0)}
    if dict(rows.dtypes)[name] != "string":
        values = positions(rows, name)
        figures |= {
            "nonFinite": present - F.count(values),
            "min": F.coalesce(F.min(values), F.lit(inf)),
            "max": F.coalesce(F.max(values), F.lit(-inf)),
            "fractions": F.count_if(values % 1 != 0),
        }
    return dict(zip(figures, rows.agg(*figures.values()).collect()[0], strict=True))


def commonest_words(rows: DataFrame, name: str, most: int) -> list[str]:
    """In the order in which they first come. Of those that tie, the first."""
    words = rows.select(F.col(name).alias("word"), F.monotonically_increasing_id().alias("row")).dropna()
    counts = words.groupBy("word").agg(F.count("*").alias("size"), F.min("row").alias("first"))
    chosen = counts.orderBy(F.desc("size"), "first").take(most)
    return [each["word"] for each in sorted(chosen, key=lambda each: each["first"])]


def with_ranges(rows: DataFrame, name: str, values: Column, starts: list[float]) -> DataFrame:
    """Adds the place of the last start at or below each value. The first range takes what lies below it too."""
    if len(starts) < 2:
        return rows.withColumn(name, F.when(values.isNotNull(), 0))
    # Adding zero makes -0 a 0, which the search would tell apart.
    numbers = rows.withColumn("__number", F.coalesce(values + 0.0, F.lit(nan)))
    splits = [-inf, *(start + 0.0 for start in starts[1:]), inf]
    bucketizer = Bucketizer(splits=splits, inputCol="__number", outputCol="__range", handleInvalid="keep")
    place = F.when(F.col("__range") < len(starts), F.col("__range").cast("int"))
    return bucketizer.transform(numbers).withColumn(name, place).drop("__number", "__range")


def with_level(rows: DataFrame, name: str, column: str, cut: dict[str, Any], gap_level: int) -> DataFrame:
    if "starts" in cut:
        rows = with_ranges(rows, name, positions(rows, column), cut["starts"])
    elif "words" in cut:
        rows = rows.withColumn(name, place_in(F.col(column), cut["words"]))
    else:
        part, first = CYCLES[cut["cycle"]]
        rows = rows.withColumn(name, part(column) - first)
    return rows.withColumn(name, F.coalesce(name, F.lit(gap_level)))


def placed(rows: DataFrame, levels: dict[str, list[Any]], numbers: dict[str, str]) -> DataFrame:
    """Each channel, and `value`: a level, or a column's number, or else 0."""
    for channel, (column, cut, gap_level) in levels.items():
        rows = with_level(rows, f"__{channel}", column, cut, gap_level)
    columns = {name: F.lit(0) for name in [*CHANNELS, "value"]}
    columns |= {name: positions(rows, column) for name, column in numbers.items()}
    columns |= {channel: F.col(f"__{channel}") for channel in levels}
    return rows.select([column.alias(name) for name, column in columns.items()])


def rows_at(numbered: DataFrame, places: list[int]) -> DataFrame:
    # As one text, since each literal would be a call to the JVM.
    return numbered.filter(f"__place IN ({', '.join(f'{place:d}' for place in places)})")


def aggregates(rows: DataFrame, aggregate: str) -> list[Row]:
    """Each group's levels, its rows and its value."""
    value = F.coalesce(getattr(F, aggregate)("value").cast("double"), F.lit(nan))
    return list(rows.groupBy(CHANNELS).agg(F.count("*"), value).collect())


def quartiles(totals: DataFrame) -> DataFrame:
    """Exact, from each group's running count of its values. Spark's own `percentile` holds a group in memory."""
    sizes = totals.groupBy(CHANNELS).agg(F.sum("count").alias("size"))

    def quantile(share: float) -> Column:
        position = share * (F.col("size") - 1)
        below, above = (F.min(F.when(F.col("count_so_far") > to(position), F.col("value"))) for to in (F.floor, F.ceil))
        return below + (above - below) * (position % 1)

    named = [quantile(share).alias(name) for name, share in {"q1": 0.25, "median": 0.5, "q3": 0.75}.items()]
    return totals.join(sizes, CHANNELS).groupBy(*CHANNELS, "size").agg(*named)


def medians(totals: DataFrame) -> list[Row]:
    return list(quartiles(totals).select(*CHANNELS, "size", "median").collect())


def drawn_outliers(beyond: DataFrame, most: int) -> DataFrame:
    """Evenly spread ones, with both ends among them. `times` says how often each value is drawn."""
    group = Window.partitionBy(CHANNELS)
    end, total = F.sum("count").over(group.orderBy("value")), F.sum("count").over(group)
    until_end, until_start = (F.ceil(rank * (most - 1) / total) for rank in (end, end - F.col("count")))
    times = F.when(total <= most, F.col("count")).otherwise(until_end - until_start + (end == total).cast("int"))
    drawn = beyond.select(*CHANNELS, "value", times.cast("int").alias("times")).filter("times > 0")
    values = F.sort_array(F.flatten(F.collect_list(F.array_repeat("value", "times"))))
    return drawn.groupBy(CHANNELS).agg(values.alias("outliers"))


def boxes(totals: DataFrame, whisker_reach: float, most_outliers: int) -> list[Row]:
    """Each group's levels, rows, median, quartiles, whiskers, number of outliers, and those that are drawn."""
    value, reach = F.col("value"), whisker_reach * (F.col("q3") - F.col("q1"))
    is_within = value.between(F.col("q1") - reach, F.col("q3") + reach)
    rows = totals.cache().join(quartiles(totals), CHANNELS).cache()
    try:
        groups = rows.groupBy(*CHANNELS, "size", "median", "q1", "q3").agg(
            F.coalesce(F.min(F.when(is_within, value)), "q1"),
            F.coalesce(F.max(F.when(is_within, value)), "q3"),
            F.sum(F.when(is_within, 0).otherwise(F.col("count"))),
        )
        return list(groups.join(drawn_outliers(rows.filter(~is_within), most_outliers), CHANNELS, "left").collect())
    finally:
        rows.unpersist()
        totals.unpersist()
