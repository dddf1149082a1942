"""Times the movies search in PySpark, and prints JSON.

Usage: spark_als_peer.py RATINGS_FILE PARAMS_AND_GRID_JSON THREADS.
"""

import json
import sys
import time

from pyspark.ml.evaluation import RegressionEvaluator
from pyspark.ml.recommendation import ALS
from pyspark.ml.tuning import CrossValidator, ParamGridBuilder

from spark_session import start_spark


def main() -> None:
    path, settings, threads = sys.argv[1:]
    params, values = json.loads(settings)
    spark = start_spark(int(threads))
    ratings = spark.read.csv(path, sep="::", schema="userId int, movieId int, rating double, timestamp long")
    train, test = (part.cache() for part in ratings.randomSplit([0.8, 0.2], 1))
    train.count()

    als = ALS(**params)
    grid = ParamGridBuilder()
    for key, tried in values.items():
        grid.addGrid(als.getParam(key.removeprefix("als.")), tried)
    evaluator = RegressionEvaluator(labelCol="rating")
    search = CrossValidator(
        estimator=als,
        estimatorParamMaps=grid.build(),
        evaluator=evaluator,
        numFolds=5,
        seed=1,
        parallelism=int(threads),
    )

    started = time.perf_counter()
    model = search.fit(train)
    ms = 1000 * (time.perf_counter() - started)
    print(json.dumps({"ms": ms, "rmse": evaluator.evaluate(model.transform(test))}))


if __name__ == "__main__":
    main()
