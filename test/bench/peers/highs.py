"""Times SciPy's HiGHS on the linear programs of Robust Lasso-Zero, as `linprog` is usually called and at its fastest."""
import json
import sys
import time

import numpy
from scipy.optimize import Bounds, LinearConstraint, linprog, milp

with open(sys.argv[1]) as file:
    given = {name: numpy.array(values) for name, values in json.load(file).items()}
rows = given["outcomes"].shape[1]
root = numpy.sqrt(rows)
corruptible = given["corruptible"] == 1


def primal(variables, y):
    columns = numpy.hstack([variables.T, root * numpy.eye(rows)[:, corruptible]])
    costs = numpy.ones(2 * columns.shape[1])
    constraints = numpy.hstack([columns, -columns, numpy.ones((rows, 1))])
    bounds = [(0, None)] * len(costs) + [(None, None)]
    return linprog(numpy.append(costs, 0), A_eq=constraints, b_eq=y, bounds=bounds, method="highs").fun


def dual(variables, y):
    limits = numpy.append(numpy.ones(len(variables)), 0)
    box = numpy.where(corruptible, 1 / root, numpy.inf)
    constraints = LinearConstraint(numpy.vstack([variables, numpy.ones(rows)]), -limits, limits)
    return -milp(-y, constraints=constraints, bounds=Bounds(-box, box), options={"presolve": False}).fun


def timed(form, programs):
    start = time.perf_counter()
    objectives = [form(*program) for program in programs]
    return {"seconds": time.perf_counter() - start, "objectives": objectives}


programs = [(numpy.vstack([given["predictors"], noise]), y) for y in given["outcomes"] for noise in given["dictionaries"]]
timed(primal, programs[:2]), timed(dual, programs[:2])
print(json.dumps({"usual": timed(primal, programs), "tuned": timed(dual, programs)}))
