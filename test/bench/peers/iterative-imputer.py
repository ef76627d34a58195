"""Times IterativeImputer followed by LogisticRegression, both at their defaults. The first column is the outcome."""
import json
import statistics
import sys
import time

import pandas
from sklearn.experimental import enable_iterative_imputer  # noqa: F401
from sklearn.impute import IterativeImputer
from sklearn.linear_model import LogisticRegression

table = pandas.read_csv(sys.argv[1]).to_numpy()


def fit(rows):
    start = time.perf_counter()
    LogisticRegression().fit(IterativeImputer().fit_transform(rows[:, 1:]), rows[:, 0])
    return time.perf_counter() - start


fit(table[:2000])
print(json.dumps({"seconds": statistics.median(fit(table) for _ in range(3))}))
