"""What NetworkX reads in the graph file at the request's "path". It also writes the graph to "graphml"."""

import json
import sys

import networkx as nx
import scipy.io


def read(path: str) -> nx.Graph:
    if path.endswith(".gexf"):
        return nx.read_gexf(path)
    kind = nx.Graph if scipy.io.mminfo(path)[5] == "symmetric" else nx.DiGraph
    matrix = nx.from_scipy_sparse_array(scipy.io.mmread(path, spmatrix=False), create_using=kind)
    return nx.relabel_nodes(matrix, lambda row: row + 1)


def main() -> None:
    request = json.load(sys.stdin)
    graph = read(request["path"])
    edges = [(a, b, float(weight)) for a, b, weight in graph.edges(data="weight", default=1)]
    ranks = nx.pagerank(graph, max_iter=10_000, tol=1e-14 / len(graph))
    # GraphML cannot hold GEXF's nested attributes.
    for attributes in (graph.graph, *graph.nodes.values()):
        attributes.clear()
    nx.write_graphml(graph, request["graphml"])
    json.dump({"directed": graph.is_directed(), "edges": edges, "ranks": list(ranks.items())}, sys.stdout)


if __name__ == "__main__":
    main()
