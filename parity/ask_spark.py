"""Reads questions as JSON on standard input, and writes PySpark's answers to the folder given."""

import itertools
import json
import sys
from pathlib import Path
from typing import Any

from py4j.protocol import Py4JJavaError
from pyspark.errors import PySparkException
from pyspark.ml import Pipeline, evaluation
from pyspark.ml.linalg import DenseVector, SparseVector, VectorUDT
from pyspark.ml.tuning import CrossValidator, TrainValidationSplit
from pyspark.sql import DataFrame, SparkSession, types

from asking import Askers, Frames, Json, column_values, make_stages, spark_class, to_json
from feature_stages import describe_column, stop_words_digest
from hypothesis_tests import ask_test
from learned import ask_learned
from linear_classifiers import describe_classifier
from spark_session import start_spark
from sql_values import to_datum, to_spark, type_text
from table_steps import apply_step

COLUMN_TYPES = {
    "integer": types.LongType(),
    "double": types.DoubleType(),
    "boolean": types.BooleanType(),
    "string": types.StringType(),
    "date": types.DateType(),
    "timestamp": types.TimestampType(),
    "vector": VectorUDT(),
}


def from_json(value: Json) -> Any:
    if "number" in value:
        return float(value["number"])
    if "indices" not in value or "size" not in value:
        return value
    if value["indices"] is None:
        return DenseVector(value["values"])
    return SparseVector(value["size"], value["indices"], value["values"])


def spark_type(value_type: Json) -> types.DataType:
    if value_type["type"] == "array":
        return types.ArrayType(spark_type(value_type["element"]))
    return COLUMN_TYPES[value_type["type"]]


def make_frame(spark: SparkSession, columns: list[Json]) -> DataFrame:
    def cells(column: Json) -> list[Any]:
        return [to_spark(value, column) for value in column["values"]]

    def field(column: Json) -> types.StructField:
        # Kindling's vector columns always know their size, as those of Spark's libsvm reader do.
        metadata = {"ml_attr": {"num_attrs": len(column["values"][0])}} if column["type"] == "vector" else None
        return types.StructField(column["name"], spark_type(column), metadata=metadata)

    fields = [field(column) for column in columns]
    rows = list(zip(*map(cells, columns), strict=True))
    return spark.createDataFrame(rows, types.StructType(fields)).cache()


def ask_params(question: Json, _frames: Frames) -> Json:
    stage = spark_class(question["name"])()
    # These two defaults change from run to run.
    is_stable = {param: stage.hasDefault(param) and param.name not in ("seed", "outputCol") for param in stage.params}
    return {param.name: to_json(stage.getOrDefault(param)) if is_stable[param] else None for param in stage.params}


def describe_trees(model: Any, with_text: bool) -> Json:
    trees = getattr(model, "trees", [model])
    shares = model.featureImportances.toArray().tolist()
    answer = {
        "nodes": [tree.numNodes for tree in trees],
        "importances": shares if len(shares) <= 100 else [[slot, share] for slot, share in enumerate(shares) if share],
    }
    return {**answer, "text": model.toDebugString.splitlines()[1:]} if with_text else answer


def ask_pipeline(question: Json, frames: Frames) -> Json:
    try:
        model = Pipeline(stages=list(make_stages(question["stages"]).values())).fit(frames[question["train"]])
        output = model.transform(frames[question["test"]])
        answer: Json = {"columns": {name: column_values(output, name) for name in question["columns"]}}
    except (PySparkException, Py4JJavaError):
        return {"refuses": True}
    last = model.stages[-1]
    if hasattr(last, "featureImportances"):
        answer.update(describe_trees(last, question.get("withText", False)))
    return answer


def ask_features(question: Json, frames: Frames) -> Json:
    try:
        model = Pipeline(stages=list(make_stages(question["stages"]).values())).fit(frames[question["train"]])
        if question.get("withSplits"):
            return {"splits": to_json([list(splits) for splits in model.stages[-1].getSplitsArray()])}
        output = model.transform(frames[question["test"]])
        return {name: to_json(describe_column(output, name, question["mostRows"])) for name in question["columns"]}
    except (PySparkException, Py4JJavaError):
        return {"refuses": True}


def ask_evaluate(question: Json, frames: Frames) -> Json:
    evaluator = spark_class(question["stage"])
    evaluators = {name: evaluator(metricName=name, **question["params"]) for name in question["metrics"]}
    return {name: evaluator.evaluate(frames[question["data"]]) for name, evaluator in evaluators.items()}


def ask_classifier(question: Json, frames: Frames) -> Json:
    try:
        answer = describe_classifier(question, frames[question["train"]], frames[question["test"]])
    except (PySparkException, Py4JJavaError):
        return {"refuses": True}
    return {name: to_json(values) for name, values in answer.items()}


def ask_split(question: Json, frames: Frames) -> Json:
    frame = frames[question["data"]]
    for stage in make_stages(question.get("stages", [])).values():
        frame = stage.transform(frame)
    weights = [float(weight) for weight in question["weights"]]
    train, test = frame.select(question.get("select", frame.columns)).randomSplit(weights, question["seed"])
    return {"train": column_values(train, "id"), "test": column_values(test, "id")}


class RecordingEvaluator(evaluation.Evaluator):
    """PySpark's tuners keep only the mean of a candidate's scores. This sees each one."""

    def __init__(self, metric_name: str) -> None:
        super().__init__()
        self.real = evaluation.RegressionEvaluator(metricName=metric_name)
        self.scores: list[float] = []

    def _evaluate(self, dataset: DataFrame) -> float:
        self.scores.append(self.real.evaluate(dataset))
        return self.scores[-1]

    def isLargerBetter(self) -> bool:
        return bool(self.real.isLargerBetter())


def ask_search(question: Json, frames: Frames) -> Json:
    stages = make_stages(question["stages"])
    start = list(stages).index(question["from"]) if "from" in question else 0
    params = [stages[key.split(".")[0]].getParam(key.split(".")[1]) for key in question["grid"]]
    grid = [dict(zip(params, values, strict=True)) for values in itertools.product(*question["grid"].values())]
    evaluator = RecordingEvaluator(question["metricName"])
    tuner = (
        CrossValidator(numFolds=question["numFolds"], foldCol=question.get("foldCol", ""))
        if "numFolds" in question
        else TrainValidationSplit(trainRatio=question["trainRatio"])
    )
    tuner.setEstimator(Pipeline(stages=list(stages.values())[start:]))
    tuner.setEstimatorParamMaps(grid).setEvaluator(evaluator).setSeed(question["seed"])
    model = Pipeline(stages=[*list(stages.values())[:start], tuner]).fit(frames[question["train"]])
    return {
        "folds": [evaluator.scores[candidate :: len(grid)] for candidate in range(len(grid))],
        "predictions": column_values(model.transform(frames[question["test"]]), "prediction"),
    }


def ask_expression(question: Json, frames: Frames) -> Json:
    try:
        result = frames[question["data"]].selectExpr(question["text"])
        values = to_json(to_datum([row[0] for row in result.collect()]))
    except (PySparkException, Py4JJavaError):
        return {"refuses": True}
    return {"type": type_text(result.schema[0].dataType), "values": values}


def ask_steps(question: Json, frames: Frames) -> Any:
    frame = frames[question["data"]]
    for step in question["steps"]:
        frame = apply_step(frame, step, frames)
    return [[name, column_values(frame, name)] for name in frame.columns]


ASKERS: Askers = {
    "steps": ask_steps,
    "expression": ask_expression,
    "features": ask_features,
    "stopWords": lambda question, _frames: stop_words_digest(question["language"]),
    "params": ask_params,
    "pipeline": ask_pipeline,
    "evaluate": ask_evaluate,
    "classifier": ask_classifier,
    "split": ask_split,
    "search": ask_search,
    "learned": ask_learned,
    "test": ask_test,
}


def main() -> None:
    questionnaire = json.loads(sys.stdin.buffer.read(), object_hook=from_json)
    spark = start_spark()
    frames = {name: make_frame(spark, columns) for name, columns in questionnaire["data"].items()}
    folder = Path(sys.argv[1])
    folder.mkdir(exist_ok=True)
    for topic, questions in questionnaire["questions"].items():
        answers = {name: ASKERS[question["kind"]](question, frames) for name, question in questions.items()}
        # One answer a line, so that a change shows in a diff.
        lines = ",\n".join(f"  {json.dumps(name)}: {json.dumps(answer)}" for name, answer in answers.items())
        text = f'{{"spark": "{spark.version}", "answers": {{\n{lines}\n}}}}\n'
        (folder / f"{topic}.json").write_text(text, encoding="utf-8")
        print(f"{topic}: {len(answers)} answers", flush=True)


if __name__ == "__main__":
    main()
