"""Spark's evaluators take classes that are numbered from 0, and the second of two for the positive one."""

from pyspark.ml.evaluation import BinaryClassificationEvaluator
from pyspark.ml.functions import vector_to_array
from pyspark.sql import DataFrame
from pyspark.sql import functions as F


def number_classes(rows: DataFrame, columns: list[str], like: str | None = None) -> DataFrame:
    """Numbers the classes in these columns alike: as an indexer has numbered `like`, and else in ascending order."""
    classes = list(rows.schema[like].metadata.get("ml_attr", {}).get("vals", [])) if like else []
    found = rows.select(F.explode(F.array(*columns)).alias("value")).distinct().orderBy("value").collect()
    classes += [value for (value,) in found if value not in classes]
    order = F.array(*[F.lit(value) for value in classes])
    numbers = {name: (F.array_position(order, F.col(name)) - 1).cast("double") for name in columns}
    metadata = {"ml_attr": {"type": "nominal", "vals": [str(value) for value in classes]}}
    return rows.withColumns(numbers).withMetadata(columns[0], metadata)


class PositiveClassEvaluator(BinaryClassificationEvaluator):
    """Takes a class for the positive one by its name, or by its number where the classes have no names."""

    def setPositive(self, positive: str | int) -> "PositiveClassEvaluator":
        self.positive = positive
        return self

    def _evaluate(self, dataset: DataFrame) -> float:
        label, column = self.getLabelCol(), self.getRawPredictionCol()
        names = dataset.schema[label].metadata.get("ml_attr", {}).get("vals", [])
        number = self.positive if isinstance(self.positive, int) else names.index(self.positive)
        is_vector = dict(dataset.dtypes)[column] == "vector"
        scores = vector_to_array(column)[number] if is_vector else F.col(column) * (2 * number - 1)
        sided = dataset.withColumns({label: (F.col(label) == number).cast("double"), column: scores.cast("double")})
        return float(super()._evaluate(sided))
