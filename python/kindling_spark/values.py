"""Python's values as the JSON that Kindling reads."""

import base64
import math
from datetime import date, datetime
from decimal import Decimal
from typing import Any

import numpy
from pyspark.ml.linalg import DenseVector, SparseVector

EPOCH = date(1970, 1, 1)


def plain_number(value: float) -> Any:
    if math.isfinite(value):
        return value
    return {"$number": "NaN" if math.isnan(value) else ("Infinity" if value > 0 else "-Infinity")}


def plain(value: Any) -> Any:
    """Booleans, dates and times become the numbers that Kindling stores for them, and a Row a list."""
    if value is None or isinstance(value, str):
        return value
    if isinstance(value, int):
        return int(value)
    if isinstance(value, float | Decimal):
        return plain_number(float(value))
    if isinstance(value, datetime):
        return round(value.timestamp() * 1e6) / 1000
    if isinstance(value, date):
        return (value - EPOCH).days
    if isinstance(value, bytes | bytearray):
        return base64.b64encode(value).decode()
    if isinstance(value, DenseVector | SparseVector):
        indices = value.indices.tolist() if isinstance(value, SparseVector) else None
        return {"size": len(value), "indices": indices, "values": plain(value.values)}
    if isinstance(value, numpy.ndarray | numpy.generic):
        return plain(value.tolist())
    if isinstance(value, dict):
        return {key: plain(each) for key, each in value.items()}
    return [plain(each) for each in value]
