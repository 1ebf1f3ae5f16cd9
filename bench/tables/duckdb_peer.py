"""Times DuckDB on the mean delay by origin: duckdb_peer.py FILE THREADS. Prints the times and the answer as JSON."""

import json
import sys
import time

import duckdb

QUERY = "select origin, avg(delay) from read_parquet(?) where distance > 500 group by origin"
WARM_UP = 1
RUNS = 15

path, threads = sys.argv[1:]
connection = duckdb.connect(config={"threads": int(threads)})
times = []
for _ in range(WARM_UP + RUNS):
    start = time.perf_counter()
    means = connection.execute(QUERY, [path]).fetchall()
    times.append((time.perf_counter() - start) * 1000)
json.dump({"times": sorted(times[WARM_UP:]), "means": means}, sys.stdout)
