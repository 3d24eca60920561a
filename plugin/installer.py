"""Build the solver's environment beside the present one, and switch only when it works."""

from __future__ import annotations

import os
import shutil
import subprocess  # nosec B404
import sys
import tempfile
import threading
from collections import deque
from pathlib import Path

from qgis.core import QgsProcessingFeedback, QgsProcessingMultiStepFeedback

from ..errors import Cancelled, WindcableError
from . import environment
from .proxy import proxy_variables
from .pythons import MINORS, suitable_pythons
from .translation import language, tr
from .worker_client import POOL, Worker

POLL_S = 0.1
EXPECTED_LINES = 120  # of pip; only the progress bar relies on it


def install(named_python: str, feedback: QgsProcessingFeedback) -> str:
    """Returns the new interpreter."""
    home, steps = environment.home(), QgsProcessingMultiStepFeedback(2, feedback)
    try:
        home.mkdir(parents=True, exist_ok=True)
        folder = Path(tempfile.mkdtemp(prefix="env-", dir=home))
    except OSError as error:
        raise WindcableError(
            tr("Cannot write {path}. {reason}", path=home, reason=error)
        ) from error
    python, earlier = str(environment.python_in(folder)), environment.current_folder()
    try:
        pip = _create_environment(folder, named_python, feedback)
        feedback.pushInfo(tr("Installing the solver's packages."))
        wheels = ["--only-binary", ":all:", "--requirement", str(environment.REQUIREMENTS)]
        # A user's pip settings hold, except those that would install somewhere else.
        problem = _run([*pip, "install", "--no-user", "--no-input", *wheels], steps, show=True)
        if problem is not None:
            text = tr("The packages could not be installed. Check the network and QGIS's proxy.")
            raise WindcableError(f"{text}\n{problem}")
        steps.setCurrentStep(1)
        _compile(python, steps)
        environment.switch_to(folder)
    except BaseException:
        shutil.rmtree(folder, ignore_errors=True)
        raise
    if earlier is not None:
        POOL.shut_down()
        shutil.rmtree(earlier, ignore_errors=True)
    return python


def _create_environment(folder: Path, named: str, feedback: QgsProcessingFeedback) -> list[str]:
    """Returns the command of a pip that installs into it."""
    python, problem = str(environment.python_in(folder)), None
    for base in suitable_pythons(named):
        feedback.pushInfo(tr("Creating an environment with {python}.", python=base))
        own_pip, outer_pip = [python, "-m", "pip"], [base, "-m", "pip", "--python", python]
        for creation, pip in (
            (["venv", "--clear"], own_pip),
            (["venv", "--clear", "--without-pip"], outer_pip),  # Debian without ensurepip
            (["virtualenv", "--clear"], own_pip),
        ):
            failure = _run([base, "-m", *creation, str(folder)], feedback)
            if failure is None and _run([*pip, "--version"], feedback) is None:
                return pip
            problem = problem or failure
    raise WindcableError("\n".join(filter(None, [_what_to_install(problem is not None), problem])))


def _what_to_install(python_found: bool) -> str:
    if python_found and sys.platform == "linux":
        return tr(
            "Python cannot create an environment here. Install the package python3-venv (Debian, "
            "Ubuntu) or python3-pip (other systems), and run the set-up again."
        )
    return tr(
        "The solver needs a 64-bit Python from 3.{oldest} to 3.{newest}, with venv. Install Python "
        "3.{newest} from python.org or your package manager, and run the set-up again.",
        oldest=min(MINORS),
        newest=max(MINORS),
    )


def _run(command: list[str], feedback: QgsProcessingFeedback, show: bool = False) -> str | None:
    """None on success; else the last lines that the command printed."""
    last_lines: deque[str] = deque(maxlen=6)
    elsewhere = {
        name: "" for name in ("PIP_TARGET", "PIP_PREFIX", "PIP_ROOT") if name in os.environ
    }
    pipes = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    try:
        process = environment.start_process(command, {**proxy_variables(), **elsewhere}, **pipes)
    except OSError as error:
        return str(error)
    unread: deque[str] = deque()
    reader = threading.Thread(target=unread.extend, args=(process.stdout or (),), daemon=True)
    reader.start()
    count = 0
    while reader.is_alive() or unread:
        if feedback.isCanceled():
            environment.kill_with_children(process)
            raise Cancelled
        reader.join(0 if unread else POLL_S)
        if unread:
            last_lines.append(unread.popleft().rstrip())
            count += 1
            if show:
                feedback.pushConsoleInfo(last_lines[-1])
                feedback.setProgress(100 * count / (count + EXPECTED_LINES / 3))
    return "\n".join(last_lines) if process.wait() else None


def _compile(python: str, feedback: QgsProcessingFeedback) -> None:
    """Also the proof that the environment works."""
    worker = Worker(python)
    request = {"command": "prepare", "layers": {}, "options": {}, "input_files": [], "outputs": []}
    try:
        worker.run({**request, "language": language()}, feedback)
    finally:
        worker.kill()
