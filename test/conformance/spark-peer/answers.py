"""Evaluates expressions in one local Spark: Python ones in PySpark, and Scala ones in its JVM.

Standard input has {"python": [...], "scala": [...], "folder": ...}; standard output gets the two lists of answers.
An answer is {"value": ...} or {"error": ...}. Peer.scala has the same names for the Scala expressions to use.
"""

import json
import math
import os
import sys
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from operator import add
from pathlib import Path
from typing import Any

from pyspark import SparkConf, SparkContext


def start(folder: Path) -> Any:
    os.environ.update(SPARK_LOCAL_IP="127.0.0.1", SPARK_LOCAL_HOSTNAME="localhost", PYSPARK_PYTHON=sys.executable)
    settings = {
        "spark.ui.enabled": "false",
        "spark.ui.showConsoleProgress": "false",
        "spark.driver.host": "127.0.0.1",
        "spark.driver.bindAddress": "127.0.0.1",
        "spark.driver.extraClassPath": str(folder / "classes"),
        # The run is too short to repay the optimising compiler.
        "spark.driver.extraJavaOptions": "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC",
        "spark.local.dir": str(folder / "spark"),
    }
    (folder / "classes").mkdir()
    sc = SparkContext("local[2]", "conformance", conf=SparkConf().setAll(list(settings.items())))
    sc.setLogLevel("OFF")
    sc.setCheckpointDir(str(folder / "checkpoints"))
    return sc


def layout(rdd: Any) -> str:
    kinds = {"portable_hash": "hash", "rangePartitioner": "range"}
    kind = kinds.get(rdd.partitioner.partitionFunc.__name__, "custom") if rdd.partitioner else "none"
    return f"{kind} {rdd.getNumPartitions()}"


def names(sc: Any, folder: Path) -> dict[str, Any]:
    a = sc.parallelize(zip("abacbadeafcg", [1, 2, 3, 4, 5, 1, 7, 8, 9, 10, 4, 12], strict=True), 3)
    b = sc.parallelize(zip("acxaeycz", [1, 20, 30, 40, 8, 60, 4, 80], strict=True), 2)
    inputs = [(a, b), (a.partitionBy(4), b.partitionBy(4)), (a.partitionBy(2), b.partitionBy(5))]

    def observe(pipeline: Callable[[Any, Any], Any]) -> Any:
        results = [pipeline(*pair) for pair in inputs]
        return [[layout(result) for result in results], results[0].glom().collect()]

    def numbers(count: int, slices: int) -> Any:
        return sc.parallelize(range(count), slices)

    return {"sc": sc, "a": a, "b": b, "folder": str(folder), "add": add} | {
        f.__name__: f for f in (observe, numbers, layout)
    }


def plain(value: Any) -> Any:
    if isinstance(value, float) and not math.isfinite(value):
        return json.dumps(value)
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, Iterable) and not isinstance(value, str):
        return [plain(item) for item in value]
    return value


def answer(expression: str, scope: dict[str, Any]) -> dict[str, Any]:
    try:
        return {"value": plain(eval(expression, dict(scope)))}
    except Exception as error:
        return {"error": str(error)}


def compile_scala(sc: Any, expressions: list[str], folder: Path) -> None:
    """PySpark ships the Scala compiler among its jars."""
    source = folder / "Questions.scala"
    questions = ",\n".join(f"() => {expression}" for expression in expressions)
    source.write_text(
        "import org.apache.spark._\nimport conformance.Peer._\n"
        f"object Questions {{ def answers() = answerAll(Seq[() => Any](\n{questions})) }}"
    )
    words = ["-usejavacp", "-d", folder / "classes", Path(__file__).with_name("Peer.scala"), source]
    arguments = sc._gateway.new_array(sc._jvm.java.lang.String, len(words))
    for i, word in enumerate(words):
        arguments[i] = str(word)
    sc._jvm.java.lang.System.setOut(sc._jvm.java.lang.System.err)
    sc._jvm.java.lang.System.setProperty("conformance.folder", str(folder))
    if not sc._jvm.scala.tools.nsc.Main.process(arguments):
        sys.exit("The Scala expressions do not compile")


def main() -> None:
    request = json.load(sys.stdin)
    folder = Path(request["folder"])
    with start(folder) as sc, ThreadPoolExecutor(3) as pool:
        compiled = pool.submit(compile_scala, sc, request["scala"], folder)
        scope = names(sc, folder)
        python = list(pool.map(lambda expression: answer(expression, scope), request["python"]))
        compiled.result()
        # Last, and one at a time, since some change the default parallelism.
        scala = json.loads(sc._jvm.Questions.answers())
    json.dump({"python": python, "scala": scala}, sys.stdout)


if __name__ == "__main__":
    main()
