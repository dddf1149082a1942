"""Folds that Spark's tuners do not draw themselves. A split is the rows to learn from, and the rows to validate on."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable
from itertools import accumulate, combinations
from math import comb

from pyspark.ml import Estimator
from pyspark.ml.tuning import CrossValidator, CrossValidatorModel
from pyspark.sql import DataFrame, Window
from pyspark.sql import functions as F


def random_splits(rows: DataFrame, folds: int, seed: int) -> list[list[DataFrame]]:
    """The folds of PySpark's CrossValidator."""
    drawn, draw, width = rows.withColumn("__draw", F.rand(seed)), F.col("__draw"), 1.0 / folds
    held_out = [(draw >= fold * width) & (draw < (fold + 1) * width) for fold in range(folds)]
    return [[drawn.filter(side).drop("__draw") for side in (~test, test)] for test in held_out]


def random_holdout(rows: DataFrame, train_ratio: float, seed: int) -> list[list[DataFrame]]:
    """The one split of PySpark's TrainValidationSplit."""
    drawn, trains = rows.withColumn("__draw", F.rand(seed)), F.col("__draw") < train_ratio
    return [[drawn.filter(side).drop("__draw") for side in (trains, ~trains)]]


def splits_by(rows: DataFrame, column: str, folds: int) -> list[list[DataFrame]]:
    """One split for each of the first fold numbers in a column."""
    return [[rows.filter(F.col(column) != fold), rows.filter(F.col(column) == fold)] for fold in range(folds)]


def with_class_folds(rows: DataFrame, column: str, seed: int, folds: int = 0, train_ratio: float = 0.0) -> DataFrame:
    """Adds `__fold`, which gives each fold its share of every class. With a ratio, fold 0 is held out."""
    drawn = rows.withColumns({"__row": F.monotonically_increasing_id(), "__draw": F.rand(seed)})
    classes = drawn.groupBy(F.col(column).alias("__class")).agg(F.count("*").alias("size"), F.min("__row").alias("at"))
    starts = classes.select("__class", (F.sum("size").over(Window.orderBy("at")) - F.col("size")).alias("__start"))
    place = F.col("__start") + F.row_number().over(Window.partitionBy(column).orderBy("__draw")) - 1
    fold = place % folds if folds else F.round((place + 1) * train_ratio) - F.round(place * train_ratio)
    dealt = drawn.join(starts, F.col(column).eqNullSafe(F.col("__class"))).withColumn("__fold", fold.cast("int"))
    return dealt.orderBy("__row").select(*rows.columns, "__fold").cache()


def with_group_folds(rows: DataFrame, column: str, seed: int, folds: int = 0, train_ratio: float = 0.0) -> DataFrame:
    """Adds `__fold`, which keeps each group whole. In a shuffled order, each goes to the part that is least full."""
    numbered = rows.withColumn("__row", F.monotonically_increasing_id())
    group = Window.partitionBy(column)
    keyed = numbered.withColumn("__group", F.min("__row").over(group)).cache()
    groups = keyed.groupBy("__group").count().repartition(1).sortWithinPartitions("__group")
    shares = [1.0] * folds if folds else [1 - train_ratio, train_ratio]
    fullness = [0.0] * len(shares)
    parts = []
    for key, size, _ in groups.withColumn("draw", F.rand(seed)).orderBy("draw").collect():
        part = fullness.index(min(fullness))
        fullness[part] += size / shares[part]
        parts.append((key, part))
    dealt = keyed.join(rows.sparkSession.createDataFrame(parts, "__group bigint, __fold int"), "__group")
    return dealt.orderBy("__row").select(*rows.columns, "__fold").cache()


def forward_splits(rows: DataFrame, column: str, folds: int = 0, train_ratio: float = 0.0) -> list[list[DataFrame]]:
    """Each split learns from all that came before it. Rows of the same time stay together."""
    times, sizes = zip(*rows.groupBy(column).count().orderBy(column).collect(), strict=True)
    parts = folds + 1 if folds else 2
    if times[0] is None or len(times) < parts:
        raise ValueError(f"Column {column!r} must have a time in every row, and {parts} different times at least.")
    ends, cuts = list(accumulate(sizes)), [0]
    for part in range(1, parts):
        wanted = bisect_right(ends, int((part / parts if folds else train_ratio) * ends[-1]))
        cuts.append(min(len(times) - parts + part, max(cuts[-1] + 1, wanted)))
    time, starts = F.col(column), [times[cut] for cut in cuts[1:]]
    lasts = [times[bisect_left(times, start) - 1] for start in starts[1:]] + [times[-1]]
    return [
        [rows.filter(time < start), rows.filter(time.between(start, last))]
        for start, last in zip(starts, lasts, strict=True)
    ]


class SplitValidator(CrossValidator):
    """A CrossValidator on splits that no `foldCol` can describe, such as repeated ones. `numFolds` is their number."""

    def setSplitter(self, splitter: Callable[[DataFrame], list[list[DataFrame]]]) -> "SplitValidator":
        self.splitter = splitter
        return self

    def _kFold(self, dataset: DataFrame) -> list[list[DataFrame]]:
        return self.splitter(dataset)


def left_out_splits(rows: DataFrame, count: int, seed: int, most: int) -> list[list[DataFrame]]:
    """One split for each way to leave so many rows out. Where there are more ways than the most, they are drawn."""
    numbered = rows.coalesce(1).withColumn("__row", F.monotonically_increasing_id()).cache()
    size = numbered.count()
    if count >= size:
        raise ValueError(f"leaveOut is {count}, but there are only {size} rows.")
    ways = dict.fromkeys(combinations(range(size), count)) if comb(size, count) <= most else {}
    draws = rows.sparkSession.range(0, 100 * most * count, 1, 1).select(F.floor(F.rand(seed) * size)).toLocalIterator()
    while len(ways) < min(most, comb(size, count)):
        chosen: set[int] = set()
        while len(chosen) < count:
            chosen.add(next(draws)[0])
        ways[tuple(sorted(chosen))] = None
    left_out = [F.col("__row").isin(*way) for way in ways]
    return [[numbered.filter(side).drop("__row") for side in (~test, test)] for test in left_out]


def pooled_predictions(estimator: Estimator, splits: list[list[DataFrame]]) -> DataFrame:
    """The validation rows of all splits, each as its own split's model predicts it."""
    parts = [estimator.fit(training).transform(validation) for training, validation in splits]
    rows = [row for part in parts for row in part.collect()]
    return parts[0].sparkSession.createDataFrame(rows, parts[0].schema).coalesce(1)


class PooledValidator(SplitValidator):
    """Scores the rows of all splits together, since a row or two have no R² or area under a curve."""

    def _fit(self, dataset: DataFrame) -> CrossValidatorModel:
        estimator, evaluator, candidates = self.getEstimator(), self.getEvaluator(), self.getEstimatorParamMaps()
        splits = self.splitter(dataset)
        scores = [evaluator.evaluate(pooled_predictions(estimator.copy(params), splits)) for params in candidates]
        best = scores.index(max(scores) if evaluator.isLargerBetter() else min(scores))
        return CrossValidatorModel(estimator.fit(dataset, candidates[best]), scores)
