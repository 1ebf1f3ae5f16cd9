"""NetworkX's answers about a graph file, which is read here with no help from shuffless.

The request is {"graph": {...}, "questions": [{"algorithm": name, "options": {...}}, ...]}. Each answer is a list of
[vertex, value], with null for infinity. To check another algorithm, add it to ALGORITHMS.
"""

import csv
import gc
import json
import math
import sys
from collections import Counter
from collections.abc import Callable, Mapping
from functools import cache
from typing import Any

import networkx as nx
import scipy.io
from networkx.algorithms.link_analysis import hits_alg


def read_graph(path: str, directed: bool = True, columns: list[str] | None = None) -> nx.MultiGraph:
    """A multigraph, since repeated edges count. `columns` names a CSV file's source, target and weight."""
    kind = nx.MultiDiGraph if directed else nx.MultiGraph
    if path.endswith(".mtx"):
        matrix = nx.from_scipy_sparse_array(scipy.io.mmread(path, spmatrix=False), create_using=kind)
        return nx.relabel_nodes(matrix, lambda row: row + 1)
    if path.endswith(".gexf"):
        return kind(nx.read_gexf(path))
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


def simple(graph: nx.MultiGraph, directed: bool) -> nx.Graph:
    """Without self-loops, repeated edges and weights."""
    result = nx.DiGraph() if directed else nx.Graph()
    result.add_nodes_from(graph)
    result.add_edges_from((a, b) for a, b in graph.edges() if a != b)
    return result


def by_smallest(groups: Any) -> dict[Any, Any]:
    return {vertex: label for group in groups for label in [min(group)] for vertex in group}


def components(graph: nx.MultiGraph) -> dict[Any, Any]:
    return by_smallest((nx.weakly_connected_components if graph.is_directed() else nx.connected_components)(graph))


def strong_components(graph: nx.MultiGraph) -> dict[Any, Any]:
    return by_smallest(nx.strongly_connected_components(graph)) if graph.is_directed() else components(graph)


def or_infinity(graph: nx.MultiGraph, distances: Mapping[Any, float]) -> dict[Any, float]:
    return {vertex: distances.get(vertex, math.inf) for vertex in graph}


def label_propagation(graph: nx.MultiGraph, iterations: int) -> dict[Any, Any]:
    """Graphalytics' definition, since NetworkX has only asynchronous and semi-synchronous ones."""
    voters: dict[Any, list[Any]] = {vertex: [] for vertex in graph}
    for a, b in graph.edges():
        voters[a].append(b)
        if a != b or graph.is_directed():
            voters[b].append(a)
    labels = {vertex: vertex for vertex in graph}
    for _ in range(iterations):
        votes = {vertex: Counter(labels[voter] for voter in voters[vertex] or [vertex]) for vertex in graph}
        labels = {vertex: min((-n, label) for label, n in votes[vertex].items())[1] for vertex in graph}
    return labels


def clustering(graph: nx.MultiGraph) -> Any:
    """For a directed graph Graphalytics' definition, which is not NetworkX's."""
    if not graph.is_directed():
        return nx.clustering(simple(graph, False))
    targets = {vertex: set(graph.succ[vertex]) - {vertex} for vertex in graph}

    def density(group: set[Any]) -> float:
        return sum(len(targets[each] & group) for each in group) / max(1, len(group) * (len(group) - 1))

    return {vertex: density(set(nx.all_neighbors(graph, vertex)) - {vertex}) for vertex in graph}


@cache
def hits(graph: nx.MultiGraph) -> Any:
    if len(graph) < 10:
        # Tiny graphs often have many answers, of which NetworkX's SVD may give one with negative scores. Its power
        # iteration gives the one that equal hub scores lead to.
        start = dict((graph.in_degree if graph.is_directed() else graph.degree)(weight="weight"))
        return hits_alg._hits_scipy(graph, max_iter=10_000, tol=1e-14, nstart=start)
    return nx.hits(graph, max_iter=10_000, tol=1e-14, nstart=dict.fromkeys(graph, 1.0))


ALGORITHMS: dict[str, Callable[..., Mapping[Any, Any]]] = {
    "pageRank": page_rank,
    "connectedComponents": components,
    "stronglyConnectedComponents": strong_components,
    "breadthFirstSearch": lambda g, source: or_infinity(g, nx.single_source_shortest_path_length(g, source)),
    "shortestPaths": lambda g, source: or_infinity(g, nx.single_source_dijkstra_path_length(g, source)),
    "labelPropagation": label_propagation,
    "triangleCount": lambda g: nx.triangles(simple(g, False)),
    "clusteringCoefficient": clustering,
    "coreNumbers": lambda g: nx.core_number(simple(g, g.is_directed())),
    "hubs": lambda g: hits(g)[0],
    "authorities": lambda g: hits(g)[1],
}


def main() -> None:
    gc.disable()  # Little dies, and the collector would walk millions of edges again and again.
    request = json.load(sys.stdin)
    graph = read_graph(**request["graph"])
    answers = [ALGORITHMS[each["algorithm"]](graph, **each.get("options", {})) for each in request["questions"]]
    json.dump([[(v, None if x == math.inf else x) for v, x in answer.items()] for answer in answers], sys.stdout)


if __name__ == "__main__":
    main()
