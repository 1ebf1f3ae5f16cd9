"""Runs a notebook from top to bottom in its own folder, and writes the outputs into it: execute.py NOTEBOOK.

Beside it, NOTEBOOK.updates.json lists the texts that outputs showed before they were replaced.
"""

import json
import sys
from pathlib import Path
from typing import Any

import nbformat
from nbclient import NotebookClient


def main(path: Path) -> None:
    notebook = nbformat.read(path, as_version=4)
    client = NotebookClient(
        notebook,
        timeout=240,
        startup_timeout=240,
        # By default, outputs that come over 4 seconds after a cell's reply are dropped.
        iopub_timeout=240,
        raise_on_iopub_timeout=True,
        allow_errors=True,
        record_timing=False,
        coalesce_streams=False,
        shutdown_kernel="immediate",
        resources={"metadata": {"path": str(path.parent)}},
    )
    updates: list[str] = []
    process_message = client.process_message

    def record(message: dict[str, Any], cell: Any, index: int) -> Any:
        updates.append(message["content"].get("data", {}).get("text/plain", ""))
        return process_message(message, cell, index)

    client.process_message = record
    client.execute()
    nbformat.write(notebook, path)
    path.with_suffix(".updates.json").write_text(json.dumps([text for text in updates if text]))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
