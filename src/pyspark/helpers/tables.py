"""Table steps that Spark has no one call for. Each keeps the order of the rows."""

from itertools import accumulate
from typing import Any

from pyspark.sql import Column, DataFrame, Window
from pyspark.sql import functions as F


def without_markers(rows: DataFrame, markers: list[str], types: dict[str, str]) -> DataFrame:
    """Makes the markers missing in these columns of text, and gives each column its type."""
    return rows.withColumns(
        {name: F.when(~F.col(name).isin(markers), F.col(name)).cast(kind) for name, kind in types.items()}
    )


def flattened(rows: DataFrame, new_names: dict[str, str]) -> DataFrame:
    """Copies columns to new names. A name that no column has is a path into a record."""
    quoted = {name: "`" + name.replace("`", "``") + "`" for name in rows.columns}
    return rows.withColumns({new: F.col(quoted.get(old, old)) for old, new in new_names.items()})


def known_values(rows: DataFrame, name: str) -> Column:
    """The column, with NaN as missing."""
    is_double = dict(rows.dtypes)[name] == "double"
    return F.nanvl(F.col(name), F.lit(None).cast("double")) if is_double else F.col(name)


def learn_fillings(rows: DataFrame, names: list[str], using: str) -> dict[str, Any]:
    """Each column's mean, median or commonest value. Of values that tie, the smallest."""
    columns = [known_values(rows, name) for name in names]
    if using == "commonest":
        figures = [F.mode(column, deterministic=True) for column in columns]
    else:
        figures = [F.mean(column) if using == "mean" else F.median(column) for column in columns]
    return dict(zip(names, rows.agg(*figures).collect()[0], strict=True))


def fill_missing(rows: DataFrame, fillings: dict[str, Any]) -> DataFrame:
    present = {name: value for name, value in fillings.items() if name in rows.columns}
    return rows.withColumns(
        {name: F.coalesce(known_values(rows, name), F.lit(value)) for name, value in present.items()}
    )


def first_of_each(rows: DataFrame, keys: list[str]) -> DataFrame:
    """Drops each row whose keys an earlier row has."""
    place = F.row_number().over(Window.partitionBy(*keys).orderBy("__row"))
    numbered = rows.withColumn("__row", F.monotonically_increasing_id()).withColumn("__place", place)
    return numbered.filter("__place = 1").orderBy("__row").drop("__row", "__place")


def number_rows(rows: DataFrame, name: str, start: int) -> DataFrame:
    """Numbers the rows without a gap, and without moving them to one partition."""
    marked = rows.withColumn("__row", F.monotonically_increasing_id()).cache()
    # That id has the partition in its upper bits, and the place within it in the lower 33.
    partition, place = F.shiftright("__row", 33), F.col("__row") % 2**33
    sizes = dict(marked.groupBy(partition).count().collect())
    counts = [sizes.get(index, 0) for index in range(max(sizes, default=0) + 1)]
    firsts = F.array(*[F.lit(first).cast("bigint") for first in accumulate(counts, initial=start)])
    return marked.select((F.get(firsts, partition.cast("int")) + place).alias(name), *rows.columns)


def sample_exactly(
    rows: DataFrame,
    seed: int,
    by: str | None = None,
    count: int | None = None,
    fraction: float = 0.0,
    fractions: dict[str, float] | None = None,
) -> DataFrame:
    """Draws a count or a fraction of the rows, or of each class. Some classes may have their own fraction."""
    classes = Window.partitionBy(F.col(by) if by else F.lit(0))
    size = F.count("*").over(classes)
    quota = F.round(size * fraction) if count is None else F.lit(count)
    for value, share in (fractions or {}).items():
        is_class = F.col(str(by)) == F.lit(value).try_cast(rows.schema[str(by)].dataType)
        quota = F.when(is_class, F.round(size * share)).otherwise(quota)
    drawn = rows.withColumns({"__row": F.monotonically_increasing_id(), "__draw": F.rand(seed)})
    marked = drawn.withColumn("__kept", F.row_number().over(classes.orderBy("__draw")) <= quota)
    return marked.filter("__kept").orderBy("__row").select(rows.columns)
