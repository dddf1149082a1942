"""Rows and columns as tests and charts read them."""

from collections.abc import Sequence

from pyspark.sql import Column, DataFrame, Window
from pyspark.sql import functions as F


def complete_rows(rows: DataFrame, columns: list[str]) -> DataFrame:
    """The rows that have a value in each of the columns, and no NaN or infinity."""
    kinds = dict(rows.dtypes)
    for name in columns:
        is_real = kinds[name] in ("double", "float")
        rows = rows.filter(F.abs(name) < float("inf") if is_real else F.col(name).isNotNull())
    return rows


def category_names(rows: DataFrame, column: str) -> Column:
    """The values as text. The numbers of an indexer go by its labels."""
    kind, noted = dict(rows.dtypes)[column], rows.schema[column].metadata.get("ml_attr", {})
    if "vals" in noted and not noted.get("ord"):
        return F.get(F.lit(noted["vals"]), F.col(column).cast("int"))
    text = F.col(column).cast("string")
    if kind == "double":
        digits = F.col(column).try_cast("decimal(38, 18)").cast("string")
        return F.coalesce(F.regexp_replace(digits, r"\.?0+$", ""), text)
    return F.translate(text, " ", "T") if kind == "timestamp" else text


def group_sides(rows: DataFrame, by: str, groups: list[str] | None = None) -> Column:
    """0 in the first group and 1 in the second. Unless they are named, a control group comes first, then the lowest."""
    name = category_names(rows, by)
    found = rows.select(F.col(by).alias("value"), name.alias("name")).distinct()
    if groups:
        found = found.filter(F.col("name").isin(groups))
    is_control = F.col("name").rlike("(?i)^(control|ctrl|baseline|old|before|placebo)$")
    names = [row["name"] for row in found.orderBy(is_control.desc(), "value").take(1)]
    names += [row["name"] for row in found.filter(~F.col("name").isin(names)).orderBy("value").take(1)]
    if len(names) < 2:
        raise ValueError(f"Column {by!r} lacks one of the two groups to compare.")
    first, second = groups or names
    return F.when(name == first, 0).when(name == second, 1)


def running_totals(counts: DataFrame, columns: list[str], by: Sequence[str] = ()) -> DataFrame:
    """Adds `NAME_so_far` for each column, in the order of `value`. Ranges of values keep the work spread out."""
    cuts = counts.approxQuantile("value", [step / 64 for step in range(1, 64)], 0.001)
    parted = counts.withColumn("part", F.size(F.filter(F.lit(cuts or [0.0]), lambda cut: cut < F.col("value"))))
    sizes = parted.groupBy(*by, "part").agg(*[F.sum(name).alias(name) for name in columns])
    across, within = Window.partitionBy(*by).orderBy("part"), Window.partitionBy(*by, "part").orderBy("value")
    starts = [(F.sum(name).over(across) - F.col(name)).alias(f"{name}_so_far") for name in columns]
    totals = {f"{name}_so_far": F.col(f"{name}_so_far") + F.sum(name).over(within) for name in columns}
    return parted.join(sizes.select(*by, "part", *starts), [*by, "part"]).withColumns(totals)
