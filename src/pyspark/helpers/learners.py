"""Learners that do what Kindling's do beyond Spark's."""

from pyspark.ml import Estimator
from pyspark.ml.classification import MultilayerPerceptronClassificationModel, MultilayerPerceptronClassifier
from pyspark.ml.feature import IndexToString, OneHotEncoder, OneHotEncoderModel
from pyspark.sql import DataFrame
from pyspark.sql import functions as F


def class_names(rows: DataFrame, label: str) -> list[str]:
    """As an indexer has left them on the column, or else the numbers of the classes."""
    named = rows.schema[label].metadata.get("ml_attr", {}).get("vals")
    return named or [str(number) for number in range(max(1, int(rows.agg(F.max(label)).head(1)[0][0])) + 1)]


class SizedPerceptron(MultilayerPerceptronClassifier):
    """A network whose first and last layers get the number of features and of classes when it is fitted."""

    def _fit(self, dataset: DataFrame) -> MultilayerPerceptronClassificationModel:
        features = len(dataset.select(self.getFeaturesCol()).head(1)[0][0])
        classes = len(class_names(dataset, self.getLabelCol()))
        sized = self.copy({self.layers: [features, *self.getLayers()[1:-1], classes]})
        return MultilayerPerceptronClassifier._fit(sized, dataset)


class ClassNames(Estimator):
    """Gives an IndexToString the names of the label's classes, which Spark's predictions do not carry."""

    def __init__(self, stage: IndexToString, label: str) -> None:
        super().__init__()
        self.stage, self.label = stage, label

    def _fit(self, dataset: DataFrame) -> IndexToString:
        return self.stage.copy({self.stage.labels: class_names(dataset, self.label)})


class CountedEncoder(OneHotEncoder):
    """Reads plain copies of indexed columns, and takes only the numbers of categories from the columns themselves."""

    def setCountedIn(self, indexed: list[str]) -> "CountedEncoder":
        self.indexed = indexed
        return self

    def _fit(self, dataset: DataFrame) -> OneHotEncoderModel:
        copies = self.getInputCols() if self.isSet(self.inputCols) else [self.getInputCol()]
        for copy, name in zip(copies, self.indexed, strict=True):
            count = len(dataset.schema[name].metadata.get("ml_attr", {}).get("vals", []))
            if count:
                dataset = dataset.withMetadata(copy, {"ml_attr": {"type": "nominal", "num_vals": count}})
        return OneHotEncoder._fit(self, dataset)
