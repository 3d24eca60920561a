"""A file's place says what it may import."""

import ast
import functools
import re
import sys
from collections import Counter

import networkx as nx
import pytest
import tomllib
from farms import ROOT
from make_zip import CODE

# A room imports only itself and those before it. A folder that is not listed is in its parent's.
BOTH_SIDES = [".", "options"]
IN_QGIS = [
    *BOTH_SIDES,
    "plugin",
    "processing_provider",
    "plugin/workbench",
    "plugin/menu.py",
    "plugin/lifecycle.py",
]
IN_THE_WORKER = [
    *BOTH_SIDES,
    "algorithms/base",
    "algorithms/model",
    "algorithms/electrical",
    "algorithms/ground",
    "algorithms/evaluate.py",
    "algorithms/routes",
    "algorithms/thesis",
    "algorithms/search",
    "algorithms/trenches",
    "algorithms/proof",
    "algorithms",
    "algorithms/siting",
    "algorithms/validation",  # last, so that no method can use it
    "gis/reading/tables",
    "gis/reading/formats",
    "gis/reading/rows",
    "gis/reading/geometry",
    "gis/reading/nodes",
    "gis/reading/cables",
    "gis/reading/rasters",
    "gis/reading/windio",
    "gis/reading",
    "gis/farm",
    "gis/results",
    "gis/writing",
    "gis",
    "commands",
    "cli",
]
ROOMS = list(dict.fromkeys([*IN_THE_WORKER, *IN_QGIS]))
ENTRY_POINTS = {ROOT / "__init__.py", ROOT / "__main__.py"}
FILES = sorted(
    {*ROOT.glob("*.py"), *(path for folder in CODE for path in (ROOT / folder).rglob("*.py"))}
    - ENTRY_POINTS
)
FILE_PACKAGES = {"geopandas", "pandas", "pyogrio", "pyproj", "rasterio"}


def room_of(path):
    own = path.relative_to(ROOT)
    return next(p.as_posix() for p in (own, *own.parents) if p.as_posix() in ROOMS)


def file_of(module):
    candidates = module.with_suffix(".py"), module / "__init__.py"
    return next((path for path in candidates if path.is_file()), None)


@functools.cache
def imports_of(path):
    """Our own files, and the outside packages. Imports inside functions count too."""
    own, outside = set(), set()
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            outside |= {alias.name.split(".")[0] for alias in node.names}
        elif isinstance(node, ast.ImportFrom) and not node.level:
            outside.add(node.module.split(".")[0])
        elif isinstance(node, ast.ImportFrom):
            module = path.parents[node.level - 1].joinpath(*(node.module or "").split("."))
            own |= {file_of(module / alias.name) or file_of(module) for alias in node.names}
    return own, outside - sys.stdlib_module_names


def files_in(room):
    return [path for path in FILES if room_of(path) == room]


@pytest.mark.parametrize("room", ROOMS)
def test_a_room_imports_only_the_rooms_before_it(room):
    order = IN_QGIS if room in IN_QGIS else IN_THE_WORKER
    allowed = set(order[: order.index(room) + 1])
    assert files_in(room)
    for path in files_in(room):
        assert set(map(room_of, imports_of(path)[0])) <= allowed, path


def test_there_is_no_import_circle():
    imports = nx.DiGraph((path, other) for path in FILES for other in imports_of(path)[0])
    assert next(nx.simple_cycles(imports), None) is None


@pytest.mark.parametrize("room", ROOMS)
def test_a_room_uses_only_the_packages_of_its_side(room):
    for path in files_in(room):
        outside = imports_of(path)[1]
        if room in IN_QGIS:
            assert outside <= (set() if room in BOTH_SIDES else {"qgis", "processing"}), path
            ast.parse(path.read_text(encoding="utf-8"), feature_version=(3, 9))
        else:
            assert not outside & {"qgis", "windcable"}, path
            assert not (room.startswith("algorithms") and outside & FILE_PACKAGES), path


def test_the_validator_shares_no_logic_with_the_methods():
    used = {other for path in files_in("algorithms/validation") for other in imports_of(path)[0]}
    foreign = {path.stem for path in used if room_of(path) != "algorithms/validation"}
    assert foreign <= {
        "errors",
        "messages",
        "arrays",
        "problem",
        "rules",
        "network",
        "ground",
        "export",
        "trenching",
        "cable_type",
    }


def test_a_cable_type_is_chosen_only_in_the_electrical_room():
    choosing = {path for path in FILES if "cheapest_type(" in path.read_text(encoding="utf-8")}
    assert set(map(room_of, choosing)) == {"algorithms/electrical"}


def test_only_the_evaluation_makes_a_network():
    making = [path for path in FILES if re.search(r"\bNetwork\(", path.read_text(encoding="utf-8"))]
    assert making == [ROOT / "algorithms" / "evaluate.py"]


def test_no_two_classes_of_the_solver_have_one_name():
    names = Counter(
        node.name.lstrip("_")
        for path in (ROOT / "algorithms").rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.ClassDef)
    )
    assert [name for name in names if names[name] > 1] == []


def test_the_wheel_lists_every_package_of_the_worker():
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["setuptools"]["packages"]
    folders = {path.parent for path in FILES if room_of(path) in IN_THE_WORKER}
    assert set(listed) == {".".join(("windcable", *f.relative_to(ROOT).parts)) for f in folders}
