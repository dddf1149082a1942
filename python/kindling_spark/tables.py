"""Keeping, counting, sampling and writing tables."""

from typing import Any

from pyspark.ml.functions import vector_to_array
from pyspark.sql import Column, DataFrame, Row
from pyspark.sql import functions as F

FORMULA_START = r"^([=+\-@\t\r])"


def forget(names: dict[str, Any], variables: list[str]) -> None:
    """Two cells may hold the same plan, and so the same cache, which then stays."""
    gone = [names.pop(variable, None) for variable in variables]
    staying = [value for value in names.values() if isinstance(value, DataFrame)]
    for rows in gone:
        if isinstance(rows, DataFrame) and not any(rows.sameSemantics(other) for other in staying):
            rows.unpersist()


def some_rows(rows: DataFrame, columns: list[str], most: int, share: float) -> list[Row]:
    drawn = rows if share == 1 else rows.sample(fraction=share, seed=1)
    return list(drawn.select(columns).take(most))


def weights(weight: str | None) -> Column:
    return F.col(weight).cast("double") if weight else F.lit(1.0)


def tally(rows: DataFrame, columns: list[str], weight: str | None, most: int) -> list[Row]:
    """Each combination of values, then its number of rows and their weight."""
    return list(rows.groupBy(columns).agg(F.count("*"), F.sum(weights(weight))).orderBy(columns).take(most))


def stored_numbers(rows: DataFrame, name: str) -> Column:
    """As Kindling stores them: a date in days, a time in milliseconds, and NaN as missing."""
    kind = dict(rows.dtypes)[name]
    if kind == "date":
        return F.unix_date(name).cast("double")
    if kind == "timestamp":
        return F.unix_micros(name) / 1000
    return F.nanvl(F.col(name).cast("double"), F.lit(None).cast("double"))


def as_text(column: Column, kind: str, verbatim: bool) -> Column:
    if kind == "vector" or kind.startswith("array"):
        return column.cast("string") if kind == "vector" else F.to_json(column)
    return F.regexp_replace(column, FORMULA_START, "'$1") if kind == "string" and not verbatim else column


def write_rows(rows: DataFrame, path: str, kind: str, verbatim: bool) -> None:
    """Spark refuses a path that exists."""
    columns = {name: F.col("`" + name.replace("`", "``") + "`") for name in rows.columns}
    kinds = dict(rows.dtypes)
    times = {"timestampFormat": "yyyy-MM-dd'T'HH:mm:ss.SSS"}
    if kind == "parquet":
        rows.write.parquet(path)
    elif kind == "json":
        rows.write.options(**times).json(path)
    elif kind == "libsvm":
        vectors = [name for name in columns if kinds[name] == "vector"]
        if "label" not in columns or not vectors:
            raise ValueError("libsvm needs a column called label, and a vector.")
        features = columns["features" if "features" in vectors else vectors[0]]
        size = rows.select(F.size(vector_to_array(features))).head(1)[0][0]
        sized = features.alias("features", metadata={"numFeatures": size})
        rows.select(columns["label"].cast("double"), sized).write.format("libsvm").save(path)
    else:
        guarded = {name: "'" + name if name[0] in "=+-@\t\r" and not verbatim else name for name in columns}
        texts = rows.select(
            [as_text(column, kinds[name], verbatim).alias(guarded[name]) for name, column in columns.items()]
        )
        whole = {"ignoreLeadingWhiteSpace": False, "ignoreTrailingWhiteSpace": False}
        texts.write.options(**times, **whole).csv(path, header=True, escape='"', sep="\t" if kind == "tsv" else ",")
