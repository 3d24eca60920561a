"""Imports point down the list of rooms and never cross the process boundary."""

import ast
import sys

import pytest
import tomllib
from farms import ROOT

SHARED = {path.stem for path in ROOT.glob("*.py")} - {"__init__", "__main__"}
MAY_IMPORT = {
    "processing_provider": {"plugin"},
    "plugin": {"processing_provider"},  # the life cycle registers the provider
    "cli": {"gis", "algorithms"},
    "gis": {"algorithms"},
    "algorithms": set(),
}
FILE_PACKAGES = {"geopandas", "pandas", "pyogrio", "pyproj"}


def imports_of(path):
    """The rooms, and the outside packages."""
    package = path.relative_to(ROOT).parts[:-1]
    rooms, outside = set(), set()
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            outside |= {alias.name.split(".")[0] for alias in node.names}
        elif isinstance(node, ast.ImportFrom) and not node.level:
            outside.add(node.module.split(".")[0])
        elif isinstance(node, ast.ImportFrom):
            target = [*package[: len(package) - node.level + 1], node.module or node.names[0].name]
            rooms.add(target[0].split(".")[0])
    return rooms, outside - sys.stdlib_module_names


@pytest.mark.parametrize("room", MAY_IMPORT)
def test_a_room_imports_only_what_it_may(room):
    for path in (ROOT / room).rglob("*.py"):
        rooms, outside = imports_of(path)
        assert rooms <= {room, *MAY_IMPORT[room], *SHARED}, path
        if room in ("plugin", "processing_provider"):
            assert outside <= {"qgis"}, path
            ast.parse(path.read_text(encoding="utf-8"), feature_version=(3, 9))
        else:
            assert "qgis" not in outside, path
        if room == "algorithms":
            assert not outside & FILE_PACKAGES, path


@pytest.mark.parametrize("module", sorted(SHARED))
def test_shared_modules_need_only_the_standard_library(module):
    rooms, outside = imports_of(ROOT / f"{module}.py")
    assert rooms <= SHARED
    assert not outside


def test_the_wheel_lists_every_package_of_the_solver():
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["setuptools"]["packages"]
    for room in ("cli", "gis", "algorithms"):
        for path in (ROOT / room).rglob("__init__.py"):
            assert ".".join(("windcable", *path.relative_to(ROOT).parts[:-1])) in listed
