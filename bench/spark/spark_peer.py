"""PageRank in PySpark or GraphX. The one argument is a Request of contenders.ts, as JSON."""

import json
import sys
import time
from collections.abc import Callable, Iterable
from operator import add
from pathlib import Path
from typing import Any

from pyspark import SparkContext

DAMPING = 0.85

Rank = Callable[[int], Any]


def parse(line: str) -> tuple[int, int]:
    source, target = line.split("\t")
    return int(source), int(target)


def shares(joined: tuple[int, tuple[list[int], float]]) -> Iterable[tuple[int, float]]:
    targets, score = joined[1]
    share = score / len(targets)
    return [(target, share) for target in targets]


def load_pyspark(sc: Any, path: str, partitions: int) -> Rank:
    """The links are partitioned and cached, and the scores partitioned alike, so a round has one shuffle."""
    links = sc.textFile(path, partitions).map(parse).groupByKey(partitions).mapValues(list).cache()
    links.count()

    def rank(rounds: int) -> Any:
        scores = links.mapValues(lambda _: 1.0)
        for _ in range(rounds):
            sums = links.join(scores, partitions).flatMap(shares).reduceByKey(add, partitions)
            scores = sums.mapValues(lambda total: 1 - DAMPING + DAMPING * total)
        scores.count()
        return scores

    return rank


def load_graphx(sc: Any, path: str, partitions: int) -> Rank:
    spark = sc._jvm.org.apache.spark
    memory = spark.storage.StorageLevel.MEMORY_ONLY()
    graph = spark.graphx.GraphLoader.edgeListFile(sc._jsc.sc(), path, False, partitions, memory, memory)
    graph.edges().count()
    graph.vertices().count()
    integer = sc._jvm.scala.reflect.ClassTag.Int()

    def rank(rounds: int) -> Any:
        ranks = spark.graphx.lib.PageRank.run(graph, rounds, 1 - DAMPING, integer, integer).vertices()
        ranks.count()
        return ranks

    return rank


def main() -> None:
    request = json.loads(sys.argv[1])
    spans = []

    def timed(work: Callable[[], Any]) -> Any:
        start = time.time()
        result = work()
        spans.append({"start": 1000 * start, "end": 1000 * time.time()})
        return result

    load = {"pyspark": load_pyspark, "graphx": load_graphx}[request["peer"]]
    with SparkContext() as sc:
        sc.range(0, request["partitions"], 1, request["partitions"]).count()
        rank = timed(lambda: load(sc, request["path"], request["partitions"]))
        answers = [timed(lambda: rank(request["rounds"])) for _ in range(request["runs"])]
        answers[-1].saveAsTextFile(str(Path(request["output"], "ranks")))
    Path(request["output"], "spans.json").write_text(json.dumps(spans))


if __name__ == "__main__":
    main()
