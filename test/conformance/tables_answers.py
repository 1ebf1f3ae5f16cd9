"""DuckDB, pyarrow and Spark read our tables, and write their own of the same rows. Spark SQL runs our statements.

The request, on standard input, has `folder` (with ours-FORMAT in it), `rows`, and `statements` by the table's name.
"""

import json
import os
import sys
import time
from datetime import UTC, date, datetime
from pathlib import Path
from typing import Any

import duckdb
import pyarrow as pa
import pyarrow.csv
import pyarrow.dataset as ds
import pyarrow.parquet
from pyspark.sql import SparkSession

FORMATS = ["parquet", "csv", "jsonl"]
SCHEMA = pa.schema(
    {
        "id": pa.int32(),
        "text": pa.string(),
        "real": pa.float64(),
        "flag": pa.bool_(),
        "at": pa.timestamp("ms", "UTC"),
        "k": pa.string(),
    }
)
# Spark ships Hive without the module that has its JsonSerDe. Spark fetches it, in the version of its own Hive.
JSON_SERDE = "ivy://org.apache.hive.hcatalog:hive-hcatalog-core:2.3.10?transitive=false"
Tables = dict[str, Any]


def with_duckdb(folder: Path, table: Any) -> Tables:
    db = duckdb.connect(config={"autoinstall_known_extensions": False, "threads": 1})
    db.register("given", table)
    readers = {"parquet": "read_parquet(", "csv": "read_csv(", "jsonl": "read_json("}
    found = {}
    for name in FORMATS:
        kind = name.removesuffix("l")
        db.execute(f"COPY given TO '{folder}/duckdb-{name}' (FORMAT {kind}, PARTITION_BY k)")
        more = ", allow_quoted_nulls = false" if name == "csv" else ""
        query = f"FROM {readers[name]}'{folder}/ours-{name}/*/part-*', hive_partitioning = true{more})"
        found[f"duckdb {name}"] = pa.table(db.sql(query)).to_pylist()
    return found


def with_pyarrow(folder: Path, table: Any) -> Tables:
    """It has no writer of JSON."""
    csv = ds.CsvFileFormat(
        parse_options=pa.csv.ParseOptions(newlines_in_values=True),
        convert_options=pa.csv.ConvertOptions(strings_can_be_null=True, quoted_strings_can_be_null=False),
    )
    found = {}
    for name, kind in zip(FORMATS, ["parquet", csv, "json"], strict=True):
        if name != "jsonl":
            ds.write_dataset(
                table, folder / f"pyarrow-{name}", format=name, partitioning=["k"], partitioning_flavor="hive"
            )
        schema = None if name == "parquet" else SCHEMA
        ours = ds.dataset(folder / f"ours-{name}", schema, format=kind, partitioning="hive")
        found[f"pyarrow {name}"] = ours.to_table().to_pylist()
    return found


def start_spark(folder: Path) -> Any:
    os.environ.update(SPARK_LOCAL_IP="127.0.0.1", SPARK_LOCAL_HOSTNAME="localhost", LC_ALL="C.UTF-8")
    settings = {
        "spark.ui.enabled": "false",
        "spark.ui.showConsoleProgress": "false",
        "spark.driver.host": "127.0.0.1",
        "spark.driver.bindAddress": "127.0.0.1",
        "spark.driver.extraJavaOptions": "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC",
        "spark.jars.ivy": str(folder / "ivy"),
        "spark.jars.ivySettings": str(Path(__file__).resolve().with_name("ivy-settings.xml")),
        "spark.local.dir": str(folder / "spark"),
        "spark.sql.session.timeZone": "UTC",
        "spark.hadoop.hive.exec.scratchdir": str(folder / "hive"),
    }
    # The metastore and the warehouse are made in the working folder.
    os.chdir(folder)
    spark = SparkSession.builder.master("local[1]").config(map=settings).enableHiveSupport().getOrCreate()
    spark.sparkContext.setLogLevel("OFF")
    return spark


def with_spark(folder: Path, statements: dict[str, str]) -> Tables:
    spark = start_spark(folder)
    given = spark.read.parquet(str(folder / "given.parquet"))
    csv = {"header": True, "multiLine": True, "escape": '"', "inferSchema": True, "ignoreLeadingWhiteSpace": False}
    frames = {}
    for name in FORMATS:
        kind, options = name.removesuffix("l"), csv if name == "csv" else {}
        given.write.save(str(folder / f"spark-{name}"), kind, partitionBy="k", **options)
        frames[f"spark {name}"] = spark.read.load(str(folder / f"ours-{name}"), kind, **options)
    spark.sql(f"ADD JAR '{JSON_SERDE}'")
    for name, statement in statements.items():
        spark.sql(statement)
        spark.sql(f"MSCK REPAIR TABLE {name}")
        frames[f"sql {name}"] = spark.sql(f"SELECT * FROM {name}")
    found = {name: [row.asDict(recursive=True) for row in frame.collect()] for name, frame in frames.items()}
    spark.stop()
    return found


def time_text(moment: date) -> str:
    if not isinstance(moment, datetime):
        return moment.isoformat()
    return moment.astimezone(UTC).isoformat(timespec="milliseconds").replace("+00:00", "Z")


def main() -> None:
    # Peers give times with no zone, which are UTC.
    os.environ["TZ"] = "UTC"
    time.tzset()
    request = json.load(sys.stdin)
    folder = Path(request["folder"])
    rows = [{**row, "at": row["at"] and datetime.fromisoformat(row["at"])} for row in request["rows"]]
    table = pa.Table.from_pylist(rows, SCHEMA)
    pa.parquet.write_table(table, folder / "given.parquet")
    # Spark's own output must not get into the answer.
    answer = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)
    found = with_duckdb(folder, table) | with_pyarrow(folder, table) | with_spark(folder, request["statements"])
    with answer:
        json.dump(found, answer, default=time_text)


if __name__ == "__main__":
    main()
