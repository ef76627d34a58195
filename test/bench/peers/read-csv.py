"""Opens a CSV and counts its gaps and patterns."""
import json
import sys
import time

import pandas as pd


def work():
    start = time.perf_counter()
    mask = pd.read_csv(sys.argv[1]).isna()
    counts = {"missing": int(mask.sum().sum()), "patterns": len(mask.value_counts())}
    return {"seconds": time.perf_counter() - start, **counts}


work()
print(json.dumps(sorted((work() for _ in range(3)), key=lambda run: run["seconds"])[1]))
