"""igraph's side of the benchmark. peer.ts has the protocol."""

import json
import math
import sys
import time
import warnings
from collections.abc import Callable
from typing import Any

import igraph
import numpy as np

# The timed call, and what turns its result into a value for each vertex.
Call = tuple[Callable[[], Any], Callable[[Any], list[float]]]


def say(event: str, **fields: Any) -> None:
    print(json.dumps({"event": event, **fields}), flush=True)


def calls_on(path: str, source: int, tolerance: float) -> dict[str, Call]:
    rows = np.loadtxt(path, dtype=np.int64)
    directed = igraph.Graph(edges=rows[:, :2], directed=True)
    undirected = igraph.Graph(edges=rows[:, :2])
    weights = rows[:, 2].astype(float).tolist()
    arpack = igraph.ARPACKOptions()
    arpack.tol = tolerance

    def distances(result: list[list[float]]) -> list[float]:
        return [-1 if math.isinf(distance) else distance for distance in result[0]]

    def clustering() -> Any:
        return undirected.transitivity_local_undirected(mode="zero")

    def triangles(shares: list[float]) -> list[float]:
        return [round(share * d * (d - 1) / 2) for share, d in zip(shares, undirected.degree(), strict=True)]

    def shares_of_sum(scores: list[float]) -> list[float]:
        total = sum(scores)
        return [score / total for score in scores]

    return {
        "pagerank": (directed.pagerank, list),
        "components": (lambda: directed.connected_components("weak").membership, list),
        "strong-components": (lambda: directed.connected_components("strong").membership, list),
        "bfs": (lambda: directed.distances(source), distances),
        "shortest-paths": (lambda: directed.distances(source, weights=weights, algorithm="dijkstra"), distances),
        "label-propagation": (lambda: undirected.community_label_propagation().membership, list),
        "triangles": (clustering, triangles),
        "clustering": (clustering, list),
        "cores": (undirected.coreness, list),
        "hits": (lambda: directed.hub_score(arpack_options=arpack), shares_of_sum),
    }


def main() -> None:
    # Sinks have no hub score, which igraph takes for a sign of trouble. The answer is checked anyway.
    warnings.filterwarnings("ignore", "More than 30% of hub")
    request = json.loads(sys.argv[1])
    start = time.perf_counter()
    calls = calls_on(request["path"], request["source"], request["tolerance"])
    say("loaded", ms=1000 * (time.perf_counter() - start))
    for name in request["names"]:
        run, values = calls[name]
        times: list[float] = []
        while len(times) < request["runs"] and sum(times) < request["enoughMs"]:
            say("started", name=name)
            start = time.perf_counter()
            result = run()
            times.append(1000 * (time.perf_counter() - start))
            say("ran", name=name, ms=times[-1])
        say("answered", name=name, answer=values(result))


if __name__ == "__main__":
    main()
