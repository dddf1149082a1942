"""Times the bike search in PySpark, and prints JSON.

Usage: spark_peer.py TRAIN_CSV TEST_CSV FOLDS_JSON THREADS. Spark draws the same folds itself.
"""

import json
import sys
import time

from pyspark.ml import Pipeline
from pyspark.ml.evaluation import RegressionEvaluator
from pyspark.ml.feature import VectorAssembler, VectorIndexer
from pyspark.ml.regression import GBTRegressor
from pyspark.ml.tuning import CrossValidator, ParamGridBuilder

from spark_session import start_spark

LABEL = "cnt"


def main() -> None:
    train_path, test_path, _folds_path, threads = sys.argv[1:]
    spark = start_spark(int(threads))
    train, test = (spark.read.csv(path, header=True, inferSchema=True).cache() for path in (train_path, test_path))
    train.count()

    trees = GBTRegressor(labelCol=LABEL, seed=1)
    evaluator = RegressionEvaluator(labelCol=LABEL)
    grid = ParamGridBuilder().addGrid(trees.maxDepth, [2, 5]).addGrid(trees.maxIter, [10, 100]).build()
    search = CrossValidator(
        estimator=trees, estimatorParamMaps=grid, evaluator=evaluator, numFolds=3, seed=1, parallelism=int(threads)
    )
    assembler = VectorAssembler(inputCols=[name for name in train.columns if name != LABEL], outputCol="raw")
    indexer = VectorIndexer(inputCol="raw", outputCol="features", maxCategories=4)

    started = time.perf_counter()
    model = Pipeline(stages=[assembler, indexer, search]).fit(train)
    ms = 1000 * (time.perf_counter() - started)
    rmse = evaluator.evaluate(model.transform(test))
    print(json.dumps([{"name": f"PySpark {spark.version}", "ms": ms, "rmse": rmse}]))


if __name__ == "__main__":
    main()
