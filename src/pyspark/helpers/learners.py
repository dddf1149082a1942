"""Learners that do what Kindling's do beyond Spark's."""

from pyspark.ml.classification import MultilayerPerceptronClassificationModel, MultilayerPerceptronClassifier
from pyspark.sql import DataFrame
from pyspark.sql import functions as F


class SizedPerceptron(MultilayerPerceptronClassifier):
    """A network whose first and last layers get the number of features and of classes when it is fitted."""

    def _fit(self, dataset: DataFrame) -> MultilayerPerceptronClassificationModel:
        features = len(dataset.select(self.getFeaturesCol()).head(1)[0][0])
        named = dataset.schema[self.getLabelCol()].metadata.get("ml_attr", {}).get("vals")
        classes = len(named) if named else max(2, int(dataset.agg(F.max(self.getLabelCol())).head(1)[0][0]) + 1)
        sized = self.copy({self.layers: [features, *self.getLayers()[1:-1], classes]})
        return MultilayerPerceptronClassifier._fit(sized, dataset)
