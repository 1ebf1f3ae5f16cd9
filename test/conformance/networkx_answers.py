"""NetworkX's answers about a graph file, which is read here with no help from shuffless.

The request is {"graph": {...}, "questions": [{"algorithm": name, "options": {...}}, ...]}. Each answer is a list of
[vertex, value]. To check another algorithm, add it to ALGORITHMS.
"""

import csv
import json
import sys
from collections.abc import Callable, Mapping
from typing import Any

import networkx as nx
import scipy.io


def read_graph(path: str, directed: bool = True, columns: list[str] | None = None) -> nx.MultiGraph:
    """A multigraph, since repeated edges count. `columns` names a CSV file's source, target and weight."""
    kind = nx.MultiDiGraph if directed else nx.MultiGraph
    if path.endswith(".mtx"):
        matrix = nx.from_scipy_sparse_array(scipy.io.mmread(path, spmatrix=False), create_using=kind)
        return nx.relabel_nodes(matrix, lambda row: row + 1)
    if columns is None:
        return nx.read_edgelist(path, create_using=kind, nodetype=int)
    source, target, weight = columns
    graph = kind()
    with open(path, newline="", encoding="utf-8") as file:
        graph.add_weighted_edges_from((row[source], row[target], float(row[weight])) for row in csv.DictReader(file))
    return graph


def page_rank(graph: nx.MultiGraph, damping: float = 0.85, personalization: list[Any] | None = None) -> Any:
    teleports = None if personalization is None else dict(personalization)
    # NetworkX multiplies its tolerance by the number of vertices. Starting where teleports land keeps the rank of
    # every vertex that they cannot reach at exactly 0.
    return nx.pagerank(graph, damping, teleports, max_iter=10_000, tol=1e-14 / len(graph), nstart=teleports)


ALGORITHMS: dict[str, Callable[..., Mapping[Any, Any]]] = {
    "pageRank": page_rank,
}


def main() -> None:
    request = json.load(sys.stdin)
    graph = read_graph(**request["graph"])
    answers = [ALGORITHMS[each["algorithm"]](graph, **each.get("options", {})) for each in request["questions"]]
    json.dump([list(answer.items()) for answer in answers], sys.stdout)


if __name__ == "__main__":
    main()
