"""Runs a command, given as a JSON list, on a pseudo-terminal, and prints as JSON all that it wrote there."""

import contextlib
import json
import os
import pty
import subprocess
import sys


def main() -> None:
    screen, terminal = pty.openpty()
    written = b""
    with subprocess.Popen(json.load(sys.stdin), stdout=terminal, stderr=terminal, env={**os.environ, "TERM": "xterm"}):
        os.close(terminal)
        # Linux reports the end of a terminal's output as an error.
        with contextlib.suppress(OSError):
            while chunk := os.read(screen, 65536):
                written += chunk
    json.dump(written.decode(), sys.stdout)


if __name__ == "__main__":
    main()
