"""Fitting pipelines, and scoring the candidates of a search."""

import traceback
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import Any

from pyspark.ml import Estimator, Pipeline, PipelineModel, Transformer
from pyspark.ml.evaluation import Evaluator
from pyspark.sql import DataFrame
from pyspark.sql import functions as F
from pyspark.util import inheritable_thread_target

from .failures import cause_of, is_accident


class Fitting:
    """What `Pipeline.fit` does, a stage at a time."""

    def __init__(self, rows: DataFrame) -> None:
        self.rows = rows
        self.stages: list[Transformer] = []

    def add(self, stage: Any) -> None:
        fitted = stage.fit(self.rows) if isinstance(stage, Estimator) else stage
        self.stages.append(fitted)
        self.rows = fitted.transform(self.rows)

    def model(self) -> PipelineModel:
        return PipelineModel(self.stages)


def classes_of(rows: DataFrame, label: str) -> dict[str, list[Any]]:
    counts = {int(number): count for number, count in rows.groupBy(label).count().dropna().collect()}
    numbered = [str(number) for number in range(max(1, *counts) + 1)]
    names = rows.schema[label].metadata.get("ml_attr", {}).get("vals", numbered)
    return {"names": names, "counts": [counts.get(number, 0) for number in range(len(names))]}


def training_figures(model: Any, names: list[str]) -> dict[str, Any]:
    """Those that the summary can give. Standard errors, say, exist only after some solvers."""
    figures = {}
    for name in names:
        try:
            figures[name] = getattr(model.summary, name)
        except Exception as error:
            if is_accident(error):
                raise
    return figures


def measure(scored: DataFrame, evaluators: dict[str, Evaluator]) -> dict[str, float]:
    """The first evaluator decides. The others are extras, which are left out where the rows do not allow them."""
    (deciding, evaluator), *extras = evaluators.items()
    scores = {deciding: evaluator.evaluate(scored)}
    for name, extra in extras:
        try:
            scores[name] = extra.evaluate(scored)
        except Exception as error:
            if is_accident(error):
                raise
    return scores


def score_all(
    splits: list[list[DataFrame]],
    candidates: dict[int, tuple[Pipeline, dict[str, Evaluator]]],
    emit: Callable[[Any], None],
    share: float,
    seed: int,
    parallelism: int,
    pool: Callable[[Pipeline, list[list[DataFrame]]], DataFrame] | None = None,
) -> None:
    """Emits each candidate's scores, or why it failed. It learns from a share of the training rows.

    There is one split, unless `pool` gives the predictions of many together.
    """
    splits = [[rows if share == 1 else rows.filter(F.rand(seed) < share), held_out] for rows, held_out in splits]
    training, validation = splits[0][0].cache(), splits[0][1].cache()
    given = validation.count()

    def score(place: int) -> None:
        pipeline, evaluators = candidates[place]
        try:
            model: Any = None if pool else pipeline.fit(training)
            scored = (pool(pipeline, splits) if pool else model.transform(validation)).cache()
            # A model of lists gives a row for each user, which says nothing of the rows that were dropped.
            kept = model.recommender.transform(validation) if hasattr(model, "recommender") else scored
            outcome = {"kept": kept.count(), "given": given, "scores": measure(scored, evaluators)}
            scored.unpersist()
        except Exception as error:
            if is_accident(error):
                raise
            traceback.print_exception(error)
            outcome = {"error": cause_of(error)}
        emit({"place": place, **outcome})

    threads = ThreadPoolExecutor(parallelism)
    try:
        # A thread of its own knows no session.
        list(threads.map(inheritable_thread_target(training.sparkSession)(score), candidates))
    finally:
        threads.shutdown(cancel_futures=True)
        with suppress(Exception):
            training.unpersist()
            validation.unpersist()
