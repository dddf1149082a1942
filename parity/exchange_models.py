"""Fits and saves pipelines, loads those that Kindling saved, and writes what each predicts.

It works in the folder given, which holds jobs.json, training.parquet, new.parquet and kindling/NAME.
It writes spark/NAME and answers.json.
"""

import json
import math
import sys
from pathlib import Path
from typing import Any

from pyspark.ml import Pipeline, PipelineModel, tuning
from pyspark.ml.evaluation import RegressionEvaluator
from pyspark.ml.linalg import Matrices, Vectors
from pyspark.sql import DataFrame

from asking import Json, spark_class
from spark_session import start_spark

VECTOR_PARAMS = {"scalingVec", "lowerBoundsOnIntercepts", "upperBoundsOnIntercepts"}


def param_value(name: str, value: Any) -> Any:
    if name == "classifier":
        return make_stage(value)
    if name in VECTOR_PARAMS:
        return Vectors.dense(value)
    if name.endswith("BoundsOnCoefficients"):
        return Matrices.dense(
            len(value), len(value[0]), [each for column in zip(*value, strict=True) for each in column]
        )
    if isinstance(value, list):
        return [param_value("", each) for each in value]
    return float(value) if value in ("Infinity", "-Infinity") else value


def make_stage(spec: Json) -> Any:
    stage = spark_class(spec["stage"])()
    for name, value in spec["params"].items():
        stage.set(stage.getParam(name), param_value(name, value))
    return stage


def make_estimator(job: Json) -> Any:
    stages = [make_stage(spec) for spec in job["stages"]]
    if "tuner" not in job:
        return Pipeline(stages=stages)
    wanted = job["tuner"]
    grid = tuning.ParamGridBuilder().addGrid(stages[-1].getParam(wanted["param"]), wanted["values"]).build()
    tuner = getattr(tuning, wanted["name"])(estimatorParamMaps=grid, evaluator=RegressionEvaluator(), seed=1)
    if wanted["isOutside"]:
        return tuner.setEstimator(Pipeline(stages=stages))
    return Pipeline(stages=[Pipeline(stages=stages[:-1]), tuner.setEstimator(stages[-1])])


def plain(value: Any) -> Any:
    if hasattr(value, "toArray"):
        return plain(value.toArray().tolist())
    if isinstance(value, list):
        return [plain(each) for each in value]
    return json.dumps(value) if isinstance(value, float) and not math.isfinite(value) else value


def predictions(model: Any, rows: DataFrame) -> Json:
    scored = model.transform(rows)
    found = sorted(scored.collect(), key=lambda row: row["id"])
    added = [name for name in scored.columns if name == "id" or name not in rows.columns]
    return {name: [plain(row[name]) for row in found] for name in added}


def main(folder: Path) -> None:
    spark = start_spark()
    jobs = json.loads((folder / "jobs.json").read_text(encoding="utf-8"))
    training, new = (spark.read.parquet(str(folder / f"{name}.parquet")).cache() for name in ("training", "new"))

    def rows_for(job: Json, rows: DataFrame) -> DataFrame:
        """Some of Spark's stages fail on a dotted column, even if they do not read it."""
        return rows.drop(*[name for name in rows.columns if "." in name and name not in job.get("inputs", [])])

    def fit(name: str, job: Json) -> Json:
        model = make_estimator(job).fit(rows_for(job, training))
        model.save(str(folder / "spark" / name))
        return predictions(model, rows_for(job, new))

    def load(name: str, job: Json) -> Json:
        return predictions(PipelineModel.load(str(folder / "kindling" / name)), rows_for(job, new))

    answers: Json = {"version": spark.version, "fit": {}, "load": {}}
    for kind, work in (("load", load), ("fit", fit)):
        for name, job in jobs[kind].items():
            try:
                answers[kind][name] = {"columns": work(name, job)}
            except Exception as error:
                # The other jobs go on, and the test of this one shows why it failed.
                answers[kind][name] = {"error": repr(error)[:200] + str(error)[:1500]}
    (folder / "answers.json").write_text(json.dumps(answers), encoding="utf-8")
    spark.stop()


if __name__ == "__main__":
    main(Path(sys.argv[1]))
