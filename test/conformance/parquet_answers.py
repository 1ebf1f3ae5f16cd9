"""Reads Parquet files and folders with pyarrow and DuckDB, and prints their rows in the form that the test compares."""

import json
import sys
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path
from typing import Any

import duckdb
import pyarrow as pa
import pyarrow.dataset as ds
import pyarrow.parquet as pq


def plain(value: Any, kind: Any) -> Any:
    """Long integers and decimals are text, so that JSON loses no digit."""
    if value is None or isinstance(value, bool | str | float):
        return value
    if pa.types.is_map(kind):
        return [[plain(key, kind.key_type), plain(item, kind.item_type)] for key, item in value]
    if pa.types.is_struct(kind):
        return {field.name: plain(value[field.name], field.type) for field in kind}
    if isinstance(value, list):
        return [plain(item, kind.value_type) for item in value]
    if isinstance(value, bytes):
        return value.hex()
    if isinstance(value, datetime):
        return value.isoformat(timespec="milliseconds") + "Z"
    if isinstance(value, date):
        return f"{value.isoformat()}T00:00:00.000Z"
    if isinstance(value, Decimal):
        return format(value, "f")
    return float(value) if abs(value) < 2**53 else str(value)


def rows_of(table: Any) -> list[Any]:
    kind = pa.struct(table.schema)
    return [plain(row, kind) for row in table.to_pylist()]


def by_pyarrow(path: str) -> Any:
    if Path(path).is_dir():
        return ds.dataset(path, format="parquet", partitioning="hive").to_table()
    return pq.read_table(path, coerce_int96_timestamp_unit="us")


def by_duckdb(path: str) -> Any:
    files = f"{path}/**/[!_.]*.parquet" if Path(path).is_dir() else path
    return duckdb.execute("select * from read_parquet(?)", [files]).to_arrow_table()


paths = json.load(sys.stdin)
answers = {path: {"pyarrow": rows_of(by_pyarrow(path)), "duckdb": rows_of(by_duckdb(path))} for path in paths}
json.dump(answers, sys.stdout)
