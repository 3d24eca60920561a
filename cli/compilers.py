"""This module starts the processes that compile the solver, on all cores.

They outlive the command or the worker that has started them, so neither the end of a run nor Cancel
wastes their work. `algorithms/code_parts.py` shares the parts out among them.
"""

from __future__ import annotations

import os
import subprocess  # nosec B404
import sys
from collections.abc import Callable, Sequence

from .. import bootstrap
from ..algorithms import code_parts
from ..algorithms.base.parallel import core_count

MOST_PROCESSES = 6  # No more parts can be compiled at once, and each process takes up to a GB.
NICENESS = 10  # With the highest, a run that waits for a part would starve on a busy computer.
IN_BACKGROUND = "background"


class CompilerProcesses:
    def start(self, names: Sequence[str]) -> Callable[[], bool]:
        processes = [_start(names) for _ in range(min(core_count(), MOST_PROCESSES, len(names)))]
        return lambda: any(process.poll() is None for process in processes)

    def start_in_background(self) -> None:
        for number in range(min(core_count(), MOST_PROCESSES, len(code_parts.missing()))):
            with code_parts.locked(name := f"{IN_BACKGROUND}-{number}") as is_free:
                pass
            if is_free:
                _start([name], getattr(subprocess, "BELOW_NORMAL_PRIORITY_CLASS", 0))


def compile_in_processes() -> None:
    """Let all later runs of this process have their code compiled by others."""
    code_parts.compilers = CompilerProcesses()


def _start(arguments: Sequence[str], priority: int = 0) -> subprocess.Popen[bytes]:
    """Start a process with no window and no pipe, in a folder that nobody will want to delete."""
    folder = code_parts.marks_folder()
    return subprocess.Popen(  # nosec B603
        [sys.executable, bootstrap.__file__, *arguments],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        cwd=folder.anchor,
        env={**os.environ, "NUMBA_CACHE_DIR": str(folder.parents[1])},
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0) | priority,
        process_group=0,  # In a session of its own, Linux would ignore its low priority.
    )


def compile_as_asked(arguments: Sequence[str]) -> None:
    """Compile the parts that the arguments name, or all as one of the background's processes."""
    if not arguments[0].startswith(IN_BACKGROUND):
        return code_parts.compile_parts(arguments)
    if hasattr(os, "nice"):
        os.nice(NICENESS)
    with code_parts.locked(arguments[0]) as is_ours:
        return code_parts.compile_parts(list(code_parts.PARTS) if is_ours else [])
