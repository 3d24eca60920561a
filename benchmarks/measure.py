"""These helpers read a benchmark's arguments, run the real command, and print Markdown tables.

They use only the standard library, so that QGIS's Python can import them too.
"""

from __future__ import annotations

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / "build" / "benchmarks"


def parser_with(description: str | None, *flags: str) -> argparse.ArgumentParser:
    """Return a parser with those of the common flags `--seeds` and `--data` that are named."""
    common: dict[str, dict[str, Any]] = {
        "--seeds": {"type": _seeds, "default": "3", "help": "run the seeds from 1 to this one (3)"},
        "--data": {"type": Path, "default": BUILD, "help": "the folder of data from elsewhere"},
    }
    parser = argparse.ArgumentParser(description=description)
    for flag in flags:
        parser.add_argument(flag, **common[flag])
    return parser


def _seeds(count: str) -> range:
    if not count.isdecimal() or int(count) < 1:
        raise argparse.ArgumentTypeError("give a whole number from 1 up")
    return range(1, int(count) + 1)


def run_command(*words: object, **variables: str) -> dict[str, float]:
    """Return the seconds and the peak memory of one whole `windcable` process."""
    command = [sys.executable, "-m", "windcable", *map(str, words)]
    with tempfile.TemporaryFile("w+") as log:
        started = time.perf_counter()
        process = subprocess.Popen(command, env={**os.environ, **variables}, stdout=log, stderr=log)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - started
        if status:
            log.seek(0)
            raise RuntimeError(log.read())
    return {"process_seconds": seconds, "megabytes": usage.ru_maxrss / 1024}


def run_design(*words: object, **variables: str) -> dict[str, Any]:
    """Return the summary of `windcable design`, with the figures of its process."""
    with tempfile.TemporaryDirectory() as folder:
        outputs = ["-o", Path(folder, "out.gpkg"), "--summary", Path(folder, "summary.json")]
        figures = run_command("design", *words, *outputs, **variables)
        return {**json.loads(Path(folder, "summary.json").read_text()), **figures}


def print_progress(text: str) -> None:
    """Print to the standard error, so that the standard output holds only Markdown."""
    print(text, file=sys.stderr, flush=True)


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print the table in one piece when its last row is ready, or nothing if it has no row."""
    if lines := ["| " + " | ".join(map(str, row)) + " |" for row in rows]:
        print("", "| " + " | ".join(header) + " |", "|---" * len(header) + "|", sep="\n")
        print(*lines, sep="\n", flush=True)
