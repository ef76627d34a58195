"""Times one pass of KNNImputer with ten neighbours over the standardised columns."""
import json
import statistics
import sys
import time

import pandas
from sklearn.impute import KNNImputer

table = pandas.read_csv(sys.argv[1])
table = ((table - table.mean()) / table.std()).to_numpy()


def fill(rows):
    start = time.perf_counter()
    KNNImputer(n_neighbors=10).fit_transform(rows)
    return time.perf_counter() - start


fill(table[:500])
print(json.dumps({"seconds": statistics.median(fill(table) for _ in range(3))}))
