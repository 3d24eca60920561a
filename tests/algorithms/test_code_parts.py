"""The code is compiled in parts, each once, by whichever process gets to it first."""

import subprocess
import sys
import threading

import pytest

from windcable import Cancelled, Control
from windcable.algorithms import code_parts
from windcable.cli import compilers

HOLD_A_LOCK = """
import pathlib, sys
from windcable.algorithms import code_parts
code_parts.marks_folder = lambda: pathlib.Path(sys.argv[1])
with code_parts.locked("routes") as is_ours:
    print(is_ours, flush=True)
    input()
"""


@pytest.fixture
def compiled(tmp_path, monkeypatch):
    """Begin with nothing compiled, and list the parts' functions in place of running them."""
    done = []
    monkeypatch.setattr(code_parts, "marks_folder", lambda: tmp_path)
    monkeypatch.setattr(code_parts, "compilers", None)
    monkeypatch.setattr(code_parts, "POLL_S", 0.01)
    monkeypatch.setattr(code_parts.Part, "run", lambda part: done.append(part.function))
    return done


@pytest.fixture
def other_process(tmp_path):
    """A process that holds the lock of the routes."""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-c", HOLD_A_LOCK, tmp_path], **pipes) as process:
        assert process.stdout.readline() == "True\n"
        yield process
        process.kill()


class Started(list):
    """It notes what it is asked to start, and starts nothing."""

    def start(self, names):
        self.append(list(names))
        return lambda: False

    def start_in_background(self):
        self.append(code_parts.missing())

    def __bool__(self):
        return True


def test_each_part_comes_after_those_that_it_needs():
    names = list(code_parts.PARTS)
    for place, part in enumerate(code_parts.PARTS.values()):
        assert set(part.needs) <= set(names[:place])


def test_a_run_compiles_only_what_it_needs_and_says_so_once(compiled):
    log = []
    for _ in range(2):
        code_parts.require(["ground"], Control(on_message=lambda level, text: log.append(text)))
    assert compiled == ["link_tiny_farm", "route_tiny_farm"]
    assert log == ["Compiling the solver for this computer. This happens once; please wait."]


def test_the_command_leaves_the_rest_to_the_background(compiled, monkeypatch):
    monkeypatch.setattr(code_parts, "compilers", started := Started())
    code_parts.require(["plain"], Control.silent())
    assert started[0] == ["annealer", "routes", "recombination", "plain"]
    assert started[0] + started[1] == list(code_parts.PARTS)


def test_a_run_waits_with_progress_for_a_part_that_another_compiles(
    compiled, other_process, tmp_path
):
    shown = []

    def on_progress(fraction, text):
        shown.append(fraction)
        if len(shown) == 5:
            (tmp_path / "routes").touch()

    code_parts.require(["ground"], Control(on_progress, lambda level, text: None))
    assert compiled == ["route_tiny_farm"]
    assert shown == sorted(shown)
    assert 0 < shown[4] < shown[-1] < 1


def test_cancel_ends_the_waiting(compiled, other_process):
    control = Control.silent()
    threading.Timer(0.05, control.cancel).start()
    with pytest.raises(Cancelled):
        code_parts.require(["routes"], control)


def test_a_part_is_taken_over_from_a_process_that_has_died(compiled, other_process):
    threading.Timer(0.05, other_process.kill).start()
    code_parts.require(["routes"], Control.silent())
    assert compiled == ["link_tiny_farm"]


def test_a_cache_that_cannot_be_written_stops_no_run(compiled, tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setattr(code_parts, "marks_folder", lambda: tmp_path / "file" / "marks")
    code_parts.require(["plain"], Control.silent())
    assert compiled == []


def test_real_processes_compile_a_part_into_the_cache_of_their_caller(tmp_path, monkeypatch):
    marks = tmp_path.joinpath(*code_parts.marks_folder().parts[-2:])
    monkeypatch.setattr(code_parts, "marks_folder", lambda: marks)
    monkeypatch.setattr(code_parts.Part, "run", lambda part: pytest.fail("compiled by the caller"))
    monkeypatch.setattr(compilers.CompilerProcesses, "start_in_background", lambda self: None)
    monkeypatch.setattr(code_parts, "compilers", compilers.CompilerProcesses())
    code_parts.require(["sizing"], Control.silent())
    assert list(tmp_path.rglob("groups._size_groups*.nbc"))


def test_the_background_gets_a_process_for_each_core_that_has_none(compiled, monkeypatch):
    started = []
    monkeypatch.setattr(compilers, "core_count", lambda: 3)
    monkeypatch.setattr(compilers, "_start", lambda arguments, priority: started.extend(arguments))
    with code_parts.locked("background-1"):
        compilers.CompilerProcesses().start_in_background()
    assert started == ["background-0", "background-2"]
