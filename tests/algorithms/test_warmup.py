"""A run loads only what it uses, and all of that before its clock starts."""

import subprocess
import sys

import pytest
from farms import HORNS_REV

LOADED = """
import sys, windcable
windcable.design(*sys.argv[1:], effort="quick")
print(*sys.modules)
"""
EVERYTHING = """
import sys
from windcable.algorithms import warmup
warmup.compile_everything(warmup.Control.silent())
print(*sys.modules)
"""
LOADED_LATE = """
import sys, windcable
from numba.core import dispatcher
from windcable.commands.design import one_farm

def loaded():
    modules = [module for name, module in sys.modules.items() if name.startswith("windcable")]
    found = {f for m in modules for f in vars(m).values() if isinstance(f, dispatcher.Dispatcher)}
    code = {(f.__name__, str(signature)) for f in found for signature in f.signatures}
    return code | {(name, "") for name in sys.modules if name.startswith("scipy")}

def solve(*arguments, solve=one_farm.solve):
    before = loaded()
    solution = solve(*arguments)
    print(*sorted(name for name, _ in loaded() - before))
    return solution

one_farm.solve = solve
windcable.design(*sys.argv[1:], effort="quick", **%r)
"""


def printed(code):
    words = [sys.executable, "-c", code, *HORNS_REV]
    return subprocess.run(words, check=True, capture_output=True, text=True).stdout.split()


def test_a_quick_design_on_a_flat_sheet_imports_little():
    printed(LOADED)  # it may have to compile
    modules = printed(LOADED)
    unused = ["sklearn", "windcable.algorithms.proof", "windcable.algorithms.routes.on_ground"]
    unused += ["windcable.algorithms.routes.shaping.shaper"]
    unused += ["scipy.sparse", "scipy.spatial", "scipy.linalg"]
    assert "windcable.algorithms.search.driver" in modules
    assert not set(unused) & set(modules)


def test_all_cached_code_runs_without_the_compiler():
    printed(EVERYTHING)  # it may have to compile
    modules = printed(EVERYTHING)
    assert "windcable.algorithms.trenches.graph" in modules
    assert "numba.cpython.printimpl" not in modules  # only the compiler imports it


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"bound": True},
        {"gap": 3, "straight": True},
        {"max_feeders": 12},
        {"topology": "ring"},
        {"min_angle": 30},
        {"separation": 50, "run_in": 100},
    ],
)
def test_no_code_is_loaded_once_the_clock_runs(options):
    assert printed(LOADED_LATE % options) == []
