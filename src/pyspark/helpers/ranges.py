"""The keys that a chart groups its rows by."""

from math import floor, log10

from pyspark.sql import Column, DataFrame
from pyspark.sql import functions as F
from samples import complete_rows


def in_ranges(rows: DataFrame, column: str, values: int, ranges: int) -> Column:
    """The column itself if it has no more than `values` values, and else the starts of about `ranges` round ranges."""
    known, value, most = complete_rows(rows.select(column), [column]), F.col(column), max(values, 1)
    if known.distinct().limit(most + 1).count() <= most:
        return value
    least, largest = known.agg(F.min(value), F.max(value)).collect()[0]
    rough, kind = (largest - least) / ranges, dict(rows.dtypes)[column]
    if kind in ("date", "timestamp"):
        units = {"second": 1, "minute": 60, "hour": 3600, "day": 86400, "week": 604800, "month": 2629800}
        seconds = (largest - least).total_seconds() / ranges
        unit = next((unit for unit, length in units.items() if length >= seconds), "year")
        return F.date_trunc(unit, value).cast(kind)
    power = floor(log10(rough))
    step = next((multiple for multiple in (1, 2, 5) if multiple * 10.0**power >= rough), 10) * 10.0**power
    # Rounding keeps 0.3 in the range that starts at 3 × 0.1.
    start = F.round(F.floor(F.round(value / step, 9)) * step, -power)
    return value if kind in ("int", "bigint") and step <= 1 else F.when(F.abs(value) < float("inf"), start)
