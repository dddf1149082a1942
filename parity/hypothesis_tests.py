"""Spark's hypothesis tests, asked with the fields of a test cell."""

from collections.abc import Callable
from typing import Any

from pyspark.ml.feature import VectorAssembler
from pyspark.ml.stat import ChiSquareTest, Correlation, KolmogorovSmirnovTest
from pyspark.mllib.linalg import Matrices, Vectors
from pyspark.mllib.stat import Statistics
from pyspark.sql import DataFrame

from asking import Frames, Json, plain, to_json


def figures(result: Any) -> Json:
    return {name: getattr(result, name) for name in ("statistic", "degreesOfFreedom", "pValue")}


def assembled(cell: Json, frame: DataFrame) -> DataFrame:
    return VectorAssembler(inputCols=cell["columns"], outputCol="tested").transform(frame)


def independence(cell: Json, frame: DataFrame) -> Json:
    rows = cell.get("counts") or [row[1:] for row in frame.crosstab(cell["column"], cell["by"]).collect()]
    by_column = [count for column in zip(*rows, strict=True) for count in column]
    return figures(Statistics.chiSqTest(Matrices.dense(len(rows), len(rows[0]), by_column)))


def goodness_of_fit(cell: Json, frame: DataFrame) -> Json:
    observed = (
        cell["counts"][0]
        if "counts" in cell
        else [row[1] for row in sorted(frame.groupBy(cell["column"]).count().collect())]
    )
    expected = Vectors.dense(cell["expected"]) if "expected" in cell else None
    return figures(Statistics.chiSqTest(Vectors.dense(observed), expected))


def features(cell: Json, frame: DataFrame) -> Json:
    results = ChiSquareTest.test(assembled(cell, frame), "tested", cell["by"], flatten=True).collect()
    return {"features": [figures(result) for result in sorted(results)]}


def distribution(cell: Json, frame: DataFrame) -> Json:
    parameters = [float(value) for value in cell["parameters"]]
    return dict(KolmogorovSmirnovTest.test(frame, cell["column"], "norm", *parameters).first().asDict())


def correlation(cell: Json, frame: DataFrame) -> Json:
    return {"matrix": plain(Correlation.corr(assembled(cell, frame), "tested", cell["method"]).first()[0])}


def ab_test(cell: Json, frame: DataFrame) -> Json:
    """PySpark has no StreamingTest, so the JVM's test is given the rows of each window."""
    jvm: Any = frame.sparkSession._jvm
    name = "WelchTTest$" if cell["method"] == "welch" else "StudentTTest$"
    tester = getattr(getattr(jvm.org.apache.spark.mllib.stat.test, name), "MODULE$")
    test = next(method for method in tester.getClass().getDeclaredMethods() if method.getName() == "test")
    test.setAccessible(True)
    rows, size = frame.collect(), cell["batchSize"]
    batches = []
    for end in range(cell["peacePeriod"] + 1, -(-len(rows) // size) + 1):
        start = max(cell["peacePeriod"], end - (cell["windowSize"] or end))
        groups = frame.sparkSession.sparkContext._gateway.new_array(jvm.Object, 2)
        for side, group in enumerate(reversed(cell["groups"])):
            groups[side] = jvm.org.apache.spark.util.StatCounter()
            for row in rows[start * size : end * size]:
                if row[cell["by"]] == group:
                    groups[side].merge(float(row[cell["column"]]))
        result = test.invoke(tester, groups)
        batches.append(
            {
                "statistic": result.statistic(),
                "sparkDegreesOfFreedom": result.degreesOfFreedom(),
                "pValue": result.pValue(),
            }
        )
    return {"batches": batches}


TESTS: dict[str, Callable[[Json, DataFrame], Json]] = {
    "independence": independence,
    "goodnessOfFit": goodness_of_fit,
    "features": features,
    "distribution": distribution,
    "correlation": correlation,
    "ab": ab_test,
}


def ask_test(question: Json, frames: Frames) -> Json:
    answer = TESTS[question["cell"]["kind"]](question["cell"], frames[question["data"]])
    return {name: to_json(value) for name, value in answer.items()}
