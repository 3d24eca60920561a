"""This module compiles the machine code in parts, which several processes can share out.

All of it takes minutes to compile, and a run needs only some. A part is compiled by solving a tiny
farm. The process that does so holds the part's lock, and leaves a mark in the cache's folder. So no
part is compiled twice, and a run can wait for one that another process has begun.
"""

from __future__ import annotations

import math
import os
import sqlite3
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from importlib import import_module
from pathlib import Path
from typing import NamedTuple, Protocol

from ..messages import tr
from .base.control import Control
from .model.problem import Problem

POLL_S = 0.2


class Part(NamedTuple):
    """A `Part` is compiled by a `function` of `tiny_farms.py`, after the parts that it `needs`.

    That takes about so many `seconds`.
    """

    seconds: int
    needs: tuple[str, ...]
    function: str
    arguments: tuple[bool, ...] = ()

    def run(self) -> None:
        getattr(import_module(".tiny_farms", __package__), self.function)(*self.arguments)


PARTS = {  # Those that more users need come first.
    "annealer": Part(30, (), "anneal_tiny_farm"),
    "routes": Part(15, (), "link_tiny_farm"),
    "recombination": Part(7, ("routes",), "recombine_tiny_farm"),
    "plain": Part(2, ("annealer", "recombination"), "search_tiny_farm", (False, False)),
    "rings": Part(40, ("plain",), "search_tiny_farm", (True, False)),
    "ground": Part(25, ("routes",), "route_tiny_farm"),
    "proof": Part(15, ("plain",), "run_the_proofs"),
    "trenches": Part(80, ("plain",), "dig_tiny_farm", (False,)),
    "sizing": Part(7, (), "size_tiny_farm"),
    "limits": Part(35, ("plain", "sizing"), "search_tiny_farm", (False, True)),
    "shaping": Part(60, ("routes",), "shape_tiny_farm"),
    "thesis": Part(12, ("routes",), "run_the_thesis"),
    "ring limits": Part(45, ("rings", "limits"), "search_tiny_farm", (True, True)),
    "trench limits": Part(2, ("trenches", "limits"), "dig_tiny_farm", (True,)),
}


class Compilers(Protocol):
    """`Compilers` start processes that call `compile_parts`."""

    def start(self, names: Sequence[str]) -> Callable[[], bool]:
        """Start on these parts, and return a function that tells whether any process is at work."""

    def start_in_background(self) -> None:
        """Start on all parts at a low priority, unless that has been done."""


# The command and the worker set this. A library must not start processes that outlive its caller.
compilers: Compilers | None = None


def routers_for(problem: Problem) -> list[str]:
    """Return the parts that draw this farm's routes."""
    rules, is_trenched = problem.rules, problem.trenching is not None
    wanted = {
        "routes": True,
        "ground": problem.ground is not None and (not is_trenched or rules.has_rings),
        "shaping": bool(rules.installation) or rules.bends_for_rules,
        "trenches": is_trenched,
    }
    return list(filter(wanted.get, wanted))


def missing(names: Sequence[str] = tuple(PARTS)) -> list[str]:
    """Return those of these parts, and of all that they need, which are not compiled yet."""
    wanted = set(names)
    for name in reversed(PARTS):
        wanted |= set(PARTS[name].needs if name in wanted else ())
    folder = marks_folder()
    return [name for name in PARTS if name in wanted and not (folder / name).exists()]


def marks_folder() -> Path:
    """Return the folder of the marks, which hold for one Python, one numba and one processor."""
    import numba  # `check` does not wait for this import.
    from llvmlite.binding import get_host_cpu_name

    from .base.code_cache import cache_folder

    system = sys.implementation.cache_tag, numba.__version__, get_host_cpu_name()
    return cache_folder() / "-".join(system)


def require(names: Sequence[str], control: Control) -> None:
    """Wait until these parts are compiled, and have all others compiled in the background."""
    if os.environ.get("NUMBA_DISABLE_JIT", "0") != "0":
        return
    # Without a folder to write to, each function is compiled when it is first called.
    with suppress(OSError, sqlite3.Error):
        if left := missing(names):
            marks_folder().mkdir(parents=True, exist_ok=True)
            marks_folder().joinpath(f"{left[0]}.lock").touch()
            text = tr("Compiling the solver for this computer. This happens once; please wait.")
            control.info(text)
            report = _progress_of(left, control)
            is_at_work = compilers.start(left) if compilers else lambda: False
            while missing(left) and is_at_work():
                report()
                time.sleep(POLL_S)
            compile_parts(left, report)
        if compilers and missing():
            compilers.start_in_background()


def compile_parts(names: Sequence[str], report: Callable[[], None] = lambda: None) -> None:
    """Compile whichever of these parts is ready and free, until all are done."""
    while left := missing(names):
        report()
        if not any(_compiled_here(name) for name in left if not set(PARTS[name].needs) & set(left)):
            time.sleep(POLL_S)


def _compiled_here(name: str) -> bool:
    with locked(name) as is_ours:
        if is_ours and missing([name]):
            PARTS[name].run()
            (marks_folder() / name).touch()
        return is_ours


@contextmanager
def locked(name: str) -> Iterator[bool]:
    """Take a lock if it is free, and tell whether it was. It ends with the block or the process.

    SQLite has such a lock on every system.
    """
    with closing(sqlite3.connect(marks_folder() / f"{name}.lock", timeout=0)) as database:
        try:
            database.execute("BEGIN IMMEDIATE")
        except sqlite3.OperationalError as error:
            if error.sqlite_errorcode != sqlite3.SQLITE_BUSY:
                raise
        yield database.in_transaction


def _progress_of(names: list[str], control: Control) -> Callable[[], None]:
    """Return a function that shows the progress, and raises `Cancelled` after Cancel.

    A part tells nothing until it is done, so the bar also creeps on with the time.
    """
    total, started = sum(PARTS[name].seconds for name in names), time.monotonic()

    def report() -> None:
        control.raise_if_cancelled()
        left = sum(PARTS[name].seconds for name in missing(names)) / total
        left = min(left, math.exp(-2 * (time.monotonic() - started) / total))
        control.progress(1 - left, tr("Compiling the solver"))

    return report
