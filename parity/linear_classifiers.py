"""Linear classifiers, naive Bayes, the neural network and OneVsRest: their params, and what they learn."""

from typing import Any

from pyspark.ml import classification
from pyspark.ml.linalg import DenseMatrix, DenseVector
from pyspark.sql import DataFrame

from asking import Json, plain

OUTPUTS = ("rawPrediction", "probability", "prediction")


def to_param(name: str, value: Any) -> Any:
    if name == "classifier":
        return make_classifier(value)
    if name.endswith("OnCoefficients"):
        return DenseMatrix(len(value), len(value[0]), [item for row in value for item in row], isTransposed=True)
    if name.endswith("OnIntercepts") or name == "initialWeights":
        return DenseVector(value)
    return value


def make_classifier(spec: Json) -> Any:
    # One by one, since not every constructor takes every param.
    classifier = getattr(classification, spec["stage"])()
    for name, value in spec["params"].items():
        classifier.set(classifier.getParam(name), to_param(name, value))
    return classifier


def describe_classifier(spec: Json, train: DataFrame, test: DataFrame) -> Json:
    model = make_classifier(spec).fit(train)
    output = model.transform(test)
    rows = output.collect()
    answer = {
        name: [plain(row[name]) for row in rows] for name in spec.get("outputs", OUTPUTS) if name in output.columns
    }
    if hasattr(model, "summary"):
        summary = model.summary() if callable(model.summary) else model.summary
        answer["history"] = list(summary.objectiveHistory)
    if isinstance(model, classification.LogisticRegressionModel):
        answer.update(coefficients=plain(model.coefficientMatrix), intercepts=plain(model.interceptVector))
    if isinstance(model, classification.LinearSVCModel):
        answer.update(coefficients=[plain(model.coefficients)], intercepts=[model.intercept])
    return answer
