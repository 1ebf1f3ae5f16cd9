"""What spark-submit runs: compiles the Java files beside it with Spark's own Janino, and hands over to Driver."""

import os
import shutil
import signal
import sys
import zipfile
from pathlib import Path

from pyspark.java_gateway import launch_gateway


def leave(*_: object) -> None:
    """Removes the application's folder, which a Node that was killed cannot do."""
    shutil.rmtree(sys.argv[1], ignore_errors=True)
    os._exit(0)


def main() -> None:
    """The arguments are the application's private folder, and then those of Driver.serve."""
    folder = sys.argv[1]
    signal.signal(signal.SIGTERM, leave)
    gateway = launch_gateway()
    java, janino = gateway.jvm.java, gateway.jvm.org.codehaus.janino

    def array(kind: object, items: list[object]) -> object:
        made = gateway.new_array(kind, len(items))
        for index, item in enumerate(items):
            made[index] = item
        return made

    spark_classes = java.lang.Thread.currentThread().getContextClassLoader()
    compiler = janino.Compiler()
    compiler.setIClassLoader(janino.ClassLoaderIClassLoader(spark_classes))
    compiler.setDestinationDirectory(java.io.File(folder), True)
    sources = [java.io.File(str(path)) for path in Path(__file__).parent.glob("*.java")]
    compiler.compile(array(java.io.File, sources))
    jar = Path(folder, "shuffless-bridge.jar")
    with zipfile.ZipFile(jar, "w") as archive:
        for path in Path(folder).glob("shuffless/*.class"):
            archive.write(path, path.relative_to(folder))
    loader = java.net.URLClassLoader(array(java.net.URL, [java.net.URL(jar.as_uri())]), spark_classes)
    loader.loadClass("shuffless.Driver").newInstance().serve(str(jar), *sys.argv[2:])
    leave()


if __name__ == "__main__":
    main()
