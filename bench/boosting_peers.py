"""Times the bike search with LightGBM or XGBoost under GridSearchCV, and prints the runs as JSON.

Usage: boosting_peers.py PEER TRAIN_CSV TEST_CSV FOLDS_JSON THREADS RUNS
"""

import json
import sys
import time
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from sklearn.metrics import root_mean_squared_error
from sklearn.model_selection import GridSearchCV, PredefinedSplit

LABEL = "cnt"
GRID = {"max_depth": [2, 5], "n_estimators": [10, 100]}


def make_learner(peer: str, threads: int) -> tuple[Any, str]:
    if peer == "lightgbm":
        import lightgbm

        return lightgbm.LGBMRegressor(max_bin=32, num_leaves=32, n_jobs=threads, verbose=-1), lightgbm.__version__
    import xgboost

    return xgboost.XGBRegressor(max_bin=32, learning_rate=0.1, tree_method="hist", n_jobs=threads), xgboost.__version__


def read_rows(path: str) -> tuple[Any, Any]:
    frame = pd.read_csv(path)
    return frame.drop(columns=LABEL).to_numpy(np.float64), frame[LABEL].to_numpy(np.float64)


def main() -> None:
    peer, train_path, test_path, folds_path, threads, runs = sys.argv[1:]
    features, labels = read_rows(train_path)
    test_features, test_labels = read_rows(test_path)
    folds = PredefinedSplit(json.loads(Path(folds_path).read_text()))
    learner, version = make_learner(peer, int(threads))

    times = []
    for _ in range(int(runs)):
        search = GridSearchCV(learner, GRID, cv=folds, scoring="neg_root_mean_squared_error")
        started = time.perf_counter()
        search.fit(features, labels)
        times.append(1000 * (time.perf_counter() - started))
    rmse = root_mean_squared_error(test_labels, search.predict(test_features))
    print(json.dumps({"version": version, "ms": times, "rmse": rmse}))


if __name__ == "__main__":
    main()
