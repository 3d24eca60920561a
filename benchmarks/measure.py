"""What the benchmarks share: run the real command, and print a Markdown table."""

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


def data_folder(description: str | None) -> Path:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("data", type=Path, help="the benchmark data (docs/benchmarks.md)")
    return parser.parse_args().data.resolve()


def synthetic(data: Path, turbines: int) -> list[Path]:
    folder = data / "synthetic" / str(turbines)
    return [folder / "turbines.geojson", folder / "substations.geojson", data / "cables/thesis.csv"]


def run_command(*words: object, **variables: str) -> dict[str, float]:
    """The seconds and peak memory of one whole `windcable` process."""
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
    """The summary of `windcable design`, with the figures of its process."""
    with tempfile.TemporaryDirectory() as folder:
        outputs = ["-o", Path(folder, "out.gpkg"), "--summary", Path(folder, "summary.json")]
        figures = run_command("design", *words, *outputs, **variables)
        return {**json.loads(Path(folder, "summary.json").read_text()), **figures}


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    print("\n| " + " | ".join(header) + " |\n" + "|---" * len(header) + "|")
    for row in rows:
        print("| " + " | ".join(map(str, row)) + " |", flush=True)
