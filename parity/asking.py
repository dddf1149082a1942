"""What the questions on all stages share: making a stage, and writing its answers as JSON."""

import json
import math
from collections.abc import Callable
from typing import Any

from pyspark.ml import classification, clustering, evaluation, feature, recommendation, regression
from pyspark.ml.linalg import DenseVector, SparseVector
from pyspark.sql import DataFrame

Json = dict[str, Any]
Frames = dict[str, DataFrame]
Askers = dict[str, Callable[[Json, Frames], Json]]


def to_json(value: Any) -> Any:
    if isinstance(value, DenseVector | SparseVector):
        indices = value.indices.tolist() if isinstance(value, SparseVector) else None
        return {"size": len(value), "indices": indices, "values": to_json(value.values.tolist())}
    if isinstance(value, list):
        return [to_json(item) for item in value]
    if isinstance(value, float) and not math.isfinite(value):
        return {"number": json.dumps(value)}
    return value


def plain(value: Any) -> Any:
    return value.toArray().tolist() if hasattr(value, "toArray") else value


def spark_class(name: str) -> Any:
    modules = (feature, regression, classification, clustering, recommendation, evaluation)
    return next(getattr(module, name) for module in modules if hasattr(module, name))


def make_stage(spec: Json) -> Any:
    # The constructors of the tree classifiers take no thresholds.
    stage = spark_class(spec["stage"])()
    for name, value in spec["params"].items():
        stage.set(stage.getParam(name), value)
    return stage


def make_stages(specs: list[Json]) -> dict[str, Any]:
    return {spec["id"]: make_stage(spec) for spec in specs}


def column_values(frame: DataFrame, name: str) -> Any:
    return to_json([row[0] for row in frame.select(name).collect()])
