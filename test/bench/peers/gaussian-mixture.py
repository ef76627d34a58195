"""Times an EM iteration of GaussianMixture with diagonal covariance, summed over K = 1..6."""
import json
import sys
import time
import warnings

import numpy
import pandas
from sklearn.exceptions import ConvergenceWarning
from sklearn.mixture import GaussianMixture
from threadpoolctl import threadpool_limits

warnings.simplefilter("ignore", ConvergenceWarning)
table = numpy.ascontiguousarray(pandas.read_csv(sys.argv[1]).to_numpy())
starts, iterations = int(sys.argv[2]), int(sys.argv[3])


def per_iteration(k, n_init):
    # With no tolerance, every start makes every iteration. The cheapest kind of start keeps k-means out of the time.
    mixture = GaussianMixture(
        k, covariance_type="diag", n_init=n_init, max_iter=iterations, tol=0, init_params="random_from_data", random_state=1
    )
    start = time.perf_counter()
    mixture.fit(table)
    return (time.perf_counter() - start) / (n_init * iterations)


def trial(threads):
    with threadpool_limits(threads):
        return per_iteration(3, 1)


trial(1)
# On products this small, BLAS threads can cost more than they save, so the peer gets whichever is faster.
with threadpool_limits(min([1, None], key=trial)):
    print(json.dumps({"seconds": sum(per_iteration(k, starts) for k in range(1, 7))}))
