"""Times the bike search with LightGBM and XGBoost under GridSearchCV, and prints JSON.

Usage: boosting_peers.py TRAIN_CSV TEST_CSV FOLDS_JSON THREADS
"""

import json
import sys
import time
from pathlib import Path
from typing import Any

import lightgbm
import numpy as np
import pandas as pd
import xgboost
from sklearn.metrics import root_mean_squared_error
from sklearn.model_selection import GridSearchCV, PredefinedSplit

LABEL = "cnt"
GRID = {"max_depth": [2, 5], "n_estimators": [10, 100]}


def learners(threads: int) -> dict[str, Any]:
    return {
        f"LightGBM {lightgbm.__version__}": lightgbm.LGBMRegressor(
            max_bin=32, num_leaves=32, n_jobs=threads, verbose=-1
        ),
        f"XGBoost {xgboost.__version__}": xgboost.XGBRegressor(
            max_bin=32, learning_rate=0.1, tree_method="hist", n_jobs=threads
        ),
    }


def read_rows(path: str) -> tuple[Any, Any]:
    frame = pd.read_csv(path)
    return frame.drop(columns=LABEL).to_numpy(np.float64), frame[LABEL].to_numpy(np.float64)


def main() -> None:
    train_path, test_path, folds_path, threads = sys.argv[1:]
    features, labels = read_rows(train_path)
    test_features, test_labels = read_rows(test_path)
    folds = PredefinedSplit(json.loads(Path(folds_path).read_text()))

    # The threads go either inside each fit or across the fits. The faster way is the one to beat.
    arrangements = {"threads in a fit": (int(threads), 1), "fits side by side": (1, int(threads))}
    timings = []
    for arrangement, (fit_threads, search_jobs) in arrangements.items():
        for name, learner in learners(fit_threads).items():
            search = GridSearchCV(learner, GRID, cv=folds, scoring="neg_root_mean_squared_error", n_jobs=search_jobs)
            # Untimed, so that the peer pays neither for loading nor for starting its processes.
            search.fit(features, labels)
            started = time.perf_counter()
            search.fit(features, labels)
            ms = 1000 * (time.perf_counter() - started)
            rmse = root_mean_squared_error(test_labels, search.predict(test_features))
            timings.append({"name": f"{name}, {arrangement}", "ms": ms, "rmse": rmse})
    print(json.dumps(timings))


if __name__ == "__main__":
    main()
