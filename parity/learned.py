"""What a fitted regressor, clusterer, recommender or selector learned."""

from collections.abc import Callable
from typing import Any

from py4j.protocol import Py4JJavaError
from pyspark.errors import PySparkException
from pyspark.ml import Pipeline
from pyspark.sql import DataFrame

from asking import Frames, Json, make_stages, plain, to_json

RESIDUALS = ("deviance", "pearson", "working", "response")


def if_available(summary: Any, names: list[str]) -> Json:
    """Spark refuses the figures that a solver or a family does not give."""
    figures = {}
    for name in names:
        try:
            figures[name] = getattr(summary, name)
        except (PySparkException, Py4JJavaError):
            continue
    return figures


def describe_linear(model: Any, names: list[str]) -> Json:
    estimates = plain(model.coefficients) + ([model.intercept] if model.getFitIntercept() else [])
    tests = ["coefficientStandardErrors", "tValues", "pValues"]
    return {"estimates": estimates, **if_available(model.summary, tests + names)}


def describe_least_squares(model: Any, _train: DataFrame) -> Json:
    explained = [] if model.isSet("weightCol") else ["r2", "r2adj"]
    return {**describe_linear(model, explained), "scale": model.scale}


def describe_glm(model: Any, _train: DataFrame) -> Json:
    names = ["deviance", "nullDeviance", "dispersion", "aic", "numIterations"]
    answer = describe_linear(model, [*names, "residualDegreeOfFreedom", "residualDegreeOfFreedomNull"])
    for kind in RESIDUALS:
        residuals = sorted(row[0] for row in model.summary.residuals(kind).collect())
        answer[f"{kind}Residuals"] = [residuals[0], residuals[len(residuals) // 2], residuals[-1]]
    return answer


def describe_centres(model: Any, _train: DataFrame) -> Json:
    centres = [centre.tolist() for centre in model.clusterCenters()]
    return {"clusterCenters": centres, "trainingCost": model.summary.trainingCost}


def describe_mixture(model: Any, _train: DataFrame) -> Json:
    return {
        "weights": model.weights,
        "clusterCenters": [plain(gaussian.mean) for gaussian in model.gaussians],
        "logLikelihood": model.summary.logLikelihood,
        "numIter": model.summary.numIter,
    }


def describe_topics(model: Any, train: DataFrame) -> Json:
    topics = model.describeTopics(3).collect()
    return {
        "termIndices": [topic.termIndices for topic in topics],
        "termWeights": [topic.termWeights for topic in topics],
        "docConcentration": plain(model.estimatedDocConcentration()),
        "logPerplexity": model.logPerplexity(train),
    }


def describe_recommender(model: Any, _train: DataFrame) -> Json:
    def best(frame: DataFrame) -> list[list[int]]:
        return [[pick[0] for pick in row[1]] for row in sorted(frame.collect())[:5]]

    return {"forUsers": best(model.recommendForAllUsers(3)), "forItems": best(model.recommendForAllItems(3))}


def with_positive_loadings(rows: list[list[float]], loadings: list[list[float]]) -> list[list[float]]:
    """A component's sign is LAPACK's choice. Kindling makes its largest loading positive."""
    signs = [1 if max(column, key=abs) > 0 else -1 for column in zip(*loadings, strict=True)]
    return [[sign * score for sign, score in zip(signs, row, strict=True)] for row in rows]


DESCRIBERS: dict[str, Callable[[Any, DataFrame], Json]] = {
    "LinearRegression": describe_least_squares,
    "GeneralizedLinearRegression": describe_glm,
    "IsotonicRegression": lambda model, _: {
        name: plain(getattr(model, name)) for name in ("boundaries", "predictions")
    },
    "KMeans": describe_centres,
    "BisectingKMeans": describe_centres,
    "GaussianMixture": describe_mixture,
    "LDA": describe_topics,
    "ALS": describe_recommender,
    "PCA": lambda model, _: {"explainedVariance": plain(model.explainedVariance)},
}


def ask_learned(question: Json, frames: Frames) -> Json:
    """The columns of the test rows, by id, and all or `only` some of what the last stage learned."""
    train = frames[question["train"]]
    try:
        model = Pipeline(stages=list(make_stages(question["stages"]).values())).fit(train)
        rows = sorted(model.transform(frames[question["test"]]).collect(), key=lambda row: row.id)
    except (PySparkException, Py4JJavaError):
        return {"refuses": True}
    describe = DESCRIBERS.get(question["stages"][-1]["stage"])
    learned = describe(model.stages[-1], train) if describe else {}
    answer = {name: learned[name] for name in question.get("only", learned)}
    answer.update({name: [plain(row[name]) for row in rows] for name in question["columns"]})
    if question["stages"][-1]["stage"] == "PCA":
        answer["out"] = with_positive_loadings(answer["out"], plain(model.stages[-1].pc))
    return {name: to_json(value) for name, value in answer.items()}
