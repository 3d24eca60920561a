"""This module builds a new environment beside the present one, and switches only if it works."""

from __future__ import annotations

import secrets
import shutil
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from qgis.core import QgsProcessingFeedback, QgsProcessingMultiStepFeedback

from ...errors import Cancelled, WindcableError
from .. import environment, locks
from ..translation import tr
from ..worker_client import shut_down_workers
from . import packages, pythons, trial, venvs
from .causes import advice_for, cause_in
from .disk import require_disk_space
from .journal import Journal
from .pythons import Python, Unsuitable
from .standalone import fetch_python

_ONE_AT_A_TIME = threading.Lock()


def install(
    named_python: str, wheels: str, may_fetch_python: bool, feedback: QgsProcessingFeedback
) -> str:
    """Build the solver's environment, and return its interpreter.

    If `wheels` names a folder, nothing is downloaded.
    """
    steps, earlier = QgsProcessingMultiStepFeedback(2, feedback), environment.current_folder()
    folder = environment.home() / f"env-{secrets.token_hex(4)}"
    python = str(environment.python_in(folder))
    with _journal(steps) as journal:
        try:
            require_disk_space(folder)
            _Builder(folder, _folder_of(wheels), journal).build(named_python, may_fetch_python)
            environment.switch_to(folder)
        except BaseException:
            shutil.rmtree(folder, ignore_errors=True)
            raise
        journal.say(tr("The solver is ready."))
    if earlier is not None:
        shut_down_workers()
        shutil.rmtree(earlier, ignore_errors=True)
    return python


def add_if_missing(package: str, lock: Path, text: str, feedback: QgsProcessingFeedback) -> None:
    """Install the lock if our environment lacks the package. A failure leaves it as it was."""
    folder = environment.current_folder()
    if folder is None or environment.solver_python() != str(environment.python_in(folder)):
        return
    if package not in environment.locked_packages(lock):
        with _journal(feedback, keeps_earlier=True) as journal:
            journal.say(text)
            packages.install(venvs.pip_of(folder), lock, None, journal)
            environment.switch_to(folder)


@contextmanager
def _journal(feedback: QgsProcessingFeedback, keeps_earlier: bool = False) -> Iterator[Journal]:
    if not _ONE_AT_A_TIME.acquire(blocking=False):
        raise WindcableError(tr("Another set-up is running."))
    try:
        journal = Journal(feedback, keeps_earlier)
        try:
            environment.home().mkdir(parents=True, exist_ok=True)
            yield journal
        except OSError as error:
            text = tr("Cannot write {path}. {reason}", path=environment.home(), reason=error)
            raise WindcableError(
                journal.note(f"{text} {advice_for(cause_in(str(error)))}")
            ) from None
        except WindcableError as error:
            raise type(error)(journal.note(str(error))) from None
    finally:
        _ONE_AT_A_TIME.release()


def _folder_of(wheels: str) -> Path | None:
    if wheels and not any(Path(wheels).glob("*.whl")):
        raise WindcableError(tr("There are no wheels (.whl) in {path}.", path=wheels))
    return Path(wheels).absolute() if wheels else None


class _Builder:
    """A `_Builder` tries one Python after another, until one works or no other could help."""

    def __init__(self, folder: Path, wheels: Path | None, journal: Journal) -> None:
        self.folder, self.wheels, self.journal = folder, wheels, journal
        self.refused: dict[str, str] = {}
        self.running: set[str] = set()
        self.without_wheels: dict[tuple[int, str], Unsuitable] = {}

    def build(self, named: str, may_fetch: bool) -> None:
        if self._build_on_any([shutil.which(named) or named] if named else pythons.candidates()):
            return
        can_fetch = not named and self.wheels is None and self._another_may_help()
        if can_fetch and may_fetch:
            try:
                fetch_python(self.journal)
            except Cancelled:
                raise
            except WindcableError as error:
                raise WindcableError("\n".join([*self._refusals(), str(error)])) from None
            if self._build_on_any(list(map(str, pythons.fetched_pythons()[:1]))):
                return
        lines = self._refusals()
        if can_fetch and not may_fetch:
            lines.append(tr("Run the set-up again, and allow it to download one (FETCH_PYTHON)."))
        elif not can_fetch:
            lines.append(
                tr("The manual's page Install says which Python and which wheels are needed.")
            )
        raise WindcableError("\n".join(lines))

    def _refusals(self) -> list[str]:
        lines = [f"{path}: {reason}" for path, reason in self.refused.items()]
        return [tr("No Python was found that can run the solver."), *lines]

    def _another_may_help(self) -> bool:
        """Return whether fetching a Python could help.

        A fetched one that runs is never replaced, as the present environment may be built on it.
        """
        has_one = self.running & set(map(str, pythons.fetched_pythons()))
        return not has_one and all(minor == pythons.MINORS[-1] for minor, _ in self.without_wheels)

    def _build_on_any(self, paths: list[str]) -> bool:
        for python in self._last_choice_last(paths):
            with self._trying(python.path):
                self._build_on(python)
                return True
        return False

    def _last_choice_last(self, paths: list[str]) -> Iterator[Python]:
        waiting = []
        for path in paths:
            python = None
            with self._trying(path):
                python = pythons.probed(path, self.journal.feedback)
                self.running.add(path)
            if python and python.minor == pythons.MINORS[-1]:
                waiting.append(python)
            elif python:
                yield python
        yield from waiting

    @contextmanager
    def _trying(self, path: str) -> Iterator[None]:
        try:
            yield
        except Unsuitable as error:
            self.refused[path] = str(error)
            self.journal.say(f"{path}: {error}")

    def _build_on(self, python: Python) -> None:
        feedback, kind = self.journal.feedback, (python.minor, python.system)
        if kind in self.without_wheels:
            raise self.without_wheels[kind]
        if self.wheels:
            packages.require_wheels_for(python, self.wheels)
        self.journal.say(
            tr(
                "Creating an environment with {python}.",
                python=f"{python.path} (3.{python.minor}, {python.system})",
            )
        )
        pip = venvs.create(self.folder, python, feedback)
        self.journal.say(tr("Installing the solver's packages."))
        try:
            packages.install(pip, environment.REQUIREMENTS, self.wheels, self.journal)
            if self.wheels and any(self.wheels.glob("distributed-*.whl")):
                packages.install(pip, locks.CLUSTER, self.wheels, self.journal)
        except packages.NoWheel as error:
            self.without_wheels[kind] = error
            raise
        self._try_out(str(environment.python_in(self.folder)))

    def _try_out(self, python: str) -> None:
        feedback = self.journal.feedback
        ended = trial.imports(python, feedback)
        self.journal.note("\n".join(ended.lines))
        if not ended.ok:
            reason = trial.failure_in(ended)
            raise Unsuitable(tr("The packages do not load in it. {reason}", reason=reason))
        feedback.setCurrentStep(1)
        try:
            # This compiles what a plain design needs, and leaves the rest to the background.
            trial.ask_new_worker(python, feedback, command="prepare")
        except Cancelled:
            raise
        except WindcableError as error:
            feedback.setCurrentStep(0)
            raise Unsuitable(str(error)) from None
