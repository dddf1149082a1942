"""The figures behind an evaluate cell. None grows with the number of rows."""

from itertools import accumulate
from typing import Any

from pyspark.ml.evaluation import BinaryClassificationEvaluator
from pyspark.ml.feature import Normalizer
from pyspark.ml.functions import vector_to_array
from pyspark.ml.stat import Summarizer
from pyspark.sql import Column, DataFrame
from pyspark.sql import functions as F

from .tables import weights

SCORE_STEPS = 2000
# So many of the highest scores are not binned, for the hits among the first rows.
TOP_SCORES = 1000
LEAST_PROBABILITY = 1e-15
MOST_EXACT_ROWS = 1_000_000


def extent(rows: DataFrame, values: Column) -> list[float]:
    finite = F.when(F.abs(values) < float("inf"), values)
    return list(rows.agg(F.min(finite), F.max(finite)).collect()[0])


def count_unfit(rows: DataFrame, name: str) -> int:
    return int(rows.filter(F.col(name).isNull() | (F.abs(F.col(name).cast("double")) >= float("inf"))).count())


def nth_lowest(rows: DataFrame, values: Column, share: float) -> float:
    return float(rows.agg(F.percentile_approx(values, share * (1 - 1e-12), 1_000_000)).collect()[0][0])


def lowest_values(rows: DataFrame, values: Column, most: int) -> list[float]:
    return [value for (value,) in rows.select(values.alias("value")).dropna().distinct().orderBy("value").take(most)]


def commonest(rows: DataFrame, name: str, most: int) -> list[str]:
    """Of words that tie, the first to occur."""
    words = rows.select(F.col(name).alias("word"), F.monotonically_increasing_id().alias("row")).dropna()
    counts = words.groupBy("word").agg(F.count("*").alias("count"), F.min("row").alias("first"))
    return [each.word for each in counts.orderBy(F.desc("count"), "first").take(most)]


def place_in(values: Column, listed: list[Any]) -> Column:
    """A value that is not listed comes after the last."""
    position = F.array_position(F.array(*[F.lit(each) for each in listed]), values) if listed else F.lit(None)
    return F.when(position == 0, len(listed)).otherwise(position - 1)


def step_of(values: Column, start: float, step: float, count: int) -> Column:
    place = F.greatest(F.lit(0), F.least(F.lit(count - 1), F.floor((values - float(start)) / float(step))))
    return F.when(values.isNotNull(), place)


def residual_groups(rows: DataFrame, place: Column, actual: Column, predicted: Column) -> list[dict[str, Any]]:
    residual = actual - predicted
    # The exact one interpolates, as Kindling does, but holds each group's values in memory.
    percentile: Any = F.percentile if rows.count() <= MOST_EXACT_ROWS else F.percentile_approx
    groups = rows.groupBy(place.alias("place")).agg(
        F.count("*").alias("rows"),
        F.mean(actual).alias("actual"),
        F.mean(predicted).alias("predicted"),
        F.mean(residual).alias("residual"),
        percentile(residual, 0.1).alias("low"),
        percentile(residual, 0.9).alias("high"),
    )
    return [group.asDict() for group in groups.orderBy(F.asc_nulls_last("place")).collect()]


def class_numbers(label: str, numbers: list[tuple[Any, int]]) -> Column:
    is_text = isinstance(numbers[0][0], str)
    keys = [value if is_text else float(value) for value, _ in numbers]
    places = place_in(F.col(label) if is_text else F.col(label).cast("double"), keys)
    return F.get(F.array(*[F.lit(number) for _, number in numbers]), places.cast("int"))


def judged(rows: DataFrame, is_positive: Column, score: Column, weight: str | None) -> DataFrame:
    label = is_positive.cast("double").alias("label")
    return rows.select(label, score.cast("double").alias("score"), weights(weight).alias("weight"))


def areas(rows: DataFrame, is_positive: Column, score: Column, weight: str | None) -> dict[str, float]:
    scored = judged(rows, is_positive, score, weight)
    evaluator = BinaryClassificationEvaluator(rawPredictionCol="score", weightCol="weight", numBins=0)
    return {name: evaluator.setMetricName(name).evaluate(scored) for name in ("areaUnderROC", "areaUnderPR")}


def log_loss(rows: DataFrame, numbers: Column, probabilities: str, weight: str | None) -> float:
    chance = F.least(F.get(vector_to_array(probabilities), numbers), F.lit(1 - LEAST_PROBABILITY))
    known = F.when(numbers < F.size(vector_to_array(probabilities)), chance)
    loss = -F.log(F.greatest(known, F.lit(LEAST_PROBABILITY)))
    return float(rows.agg(F.sum(loss * weights(weight)) / F.sum(weights(weight))).collect()[0][0])


def ranking(rows: DataFrame, is_positive: Column, score: Column, weight: str | None) -> dict[str, list[float]]:
    """From the highest bin of scores down: its mean score, and all that scores at least as much."""
    scored, value = judged(rows, is_positive, score, weight), F.col("score")
    low, high = extent(scored, value)
    low, high = (0, 1) if low >= 0 and high <= 1 else (low, high)
    top = scored.select(value).orderBy(value.desc()).take(TOP_SCORES)[-1][0]
    step = F.ceil((value - low) / ((high - low) or 1) * SCORE_STEPS)
    bins = scored.groupBy(step, F.when(value >= top, value)).agg(
        F.least(F.max(value), F.greatest(F.min(value), F.mean(value))).alias("scores"),
        F.sum(F.col("weight") * F.col("label")).alias("positives"),
        F.sum(F.col("weight") * (1 - F.col("label"))).alias("negatives"),
        F.count("*").alias("rows"),
    )
    found = bins.orderBy(F.desc("scores")).collect()
    sums = {name: list(accumulate(each[name] for each in found)) for name in ("positives", "negatives", "rows")}
    return {"scores": [each["scores"] for each in found], **sums}


def silhouettes(
    rows: DataFrame, features: str, prediction: str, weight: str | None, is_cosine: bool
) -> list[dict[str, Any]]:
    """By cluster, which Spark's evaluator does not give. Between unit vectors, squared distance is cosine distance."""
    points = rows.select(F.col(features).alias("x"), F.col(prediction).alias("cluster"), weights(weight).alias("w"))
    if is_cosine:
        points = Normalizer(inputCol="x", outputCol="unit").transform(points).withColumn("x", F.col("unit"))
    summary = Summarizer.metrics("mean", "normL2").summary(F.col("x"), F.col("w"))
    # By cluster: its mean, the mean of its squared lengths, and its weight.
    clusters = {
        cluster: (each.mean.toArray(), float(each.normL2.dot(each.normL2)) / total, total)
        for cluster, each, total in points.groupBy("cluster").agg(summary, F.sum("w")).collect()
    }

    # Inside this function, so that it travels to the executors by value.
    def silhouette(x: Any, own: float, w: float) -> float:
        if clusters[own][2] == w or len(clusters) < 2:
            return 0.0
        distances = {key: x.dot(x) - 2 * x.dot(mean) + squares for key, (mean, squares, _) in clusters.items()}
        within = distances.pop(own) * clusters[own][2] / (clusters[own][2] - w)
        beyond = min(distances.values())
        return 0.0 if within == beyond else float((beyond - within) / max(within, beyond))

    score = F.udf(silhouette, "double", useArrow=False)("x", "cluster", "w")
    means = points.groupBy("cluster").agg(
        F.count("*").alias("rows"), (F.sum(score * F.col("w")) / F.sum("w")).alias("silhouette")
    )
    return [each.asDict() for each in means.orderBy("cluster").collect()]
