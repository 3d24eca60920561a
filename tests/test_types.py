"""A type checker sees the public interface of the package, as the wheel installs it."""

import os
import re
import shutil
import subprocess
import sys
import zipfile

import typed_keywords
from farms import ROOT
from make_zip import CODE

import windcable

# mypy must find the fault that a line's comment names, and no other.
PROGRAM = """
from pathlib import Path
from typing import Any, assert_type

import numpy as np
import pyproj

import windcable
from windcable import Control, Design, design

farm = windcable.generate(turbines=20, preset="N1")
files = [Path("t.csv"), Path("s.csv"), Path("c.csv")]
common: dict[str, Any] = {"effort": "quick"}
result = design(*farm, effort="quick", crs=32631, clearance=30, time_limit=None, control=Control())
design(*files, obstacles=files, keep=[result.cables, "kept.gpkg"], border="border.gpkg")
design(settings=Path("run.toml"), output_crs=pyproj.CRS(25832), seed=np.int64(2), effort=None)
design(*farm, derating=[1, 0.83], elevation=Path("depth.tif"), balanced=True, **common)
verdict = windcable.check(result.cables, *farm, tolerance=5, types="best", derating="1,0.83")
windcable.compare(*farm, methods=["auto", "mst"], topologies="radial,ring")
windcable.batch("manifest.csv", Path("results"), options="--effort quick", jobs=2)
plant = windcable.from_windio("plant.yaml", farm=2, layout="base", crs="EPSG:25832")
windcable.to_windio(result.cables, *plant[:3], name="North").wind_farm["name"]

assert_type(result, Design)
assert_type(result.warnings, list[str])
assert_type(verdict.valid, bool)
assert_type(verdict.as_design().to_html(), str)
assert_type(windcable.diff("old.gpkg", verdict.priced, tolerance=1).headline(), str)
assert_type(windcable.place_substations(farm.turbines, farm.cables, count=2).total_cost, float)
assert_type(windcable.__version__, str)

windcable.desing  # attr-defined
result.total_costs  # attr-defined
verdict.is_valid  # attr-defined
design(*farm, max_feeder=3)  # call-arg
design(*farm, tolerance=3)  # call-arg
design(*farm, max_feeders="3")  # arg-type
design(*farm, effort="fast")  # arg-type
windcable.check("layout.gpkg", types="worst")  # arg-type
windcable.diff("old.gpkg", "new.gpkg", effort="quick")  # call-arg
windcable.place_substations(count=1.5)  # arg-type
windcable.batch("manifest.csv", "results", hand_over="yes")  # arg-type
windcable.compare(methods=["best"])  # list-item
windcable.generate(turbine=20)  # call-arg
windcable.from_windio("plant.yaml", capacity_unit="kA")  # arg-type
windcable.to_windio("layout.gpkg", topology="star")  # arg-type
"""


def installed_from_a_wheel(folder):
    source = folder / "source"
    for room in CODE:  # A build leaves files behind, so it gets a copy.
        shutil.copytree(ROOT / room, source / room, ignore=shutil.ignore_patterns("__pycache__"))
    for file in filter(os.path.isfile, ROOT.iterdir()):
        shutil.copy(file, source)
    subprocess.run([sys.executable, "-m", "build", "--wheel", "-o", folder, source], check=True)
    with zipfile.ZipFile(next(folder.glob("*.whl"))) as wheel:
        wheel.extractall(folder / "installed")
    return folder / "installed"


def test_mypy_accepts_a_right_call_and_finds_a_wrong_one(tmp_path):
    installed = installed_from_a_wheel(tmp_path)
    assert (installed / "windcable" / "py.typed").exists()
    lines = [*PROGRAM.splitlines(), *(f"windcable.{name}" for name in windcable.__all__)]
    (tmp_path / "program.py").write_text("\n".join(lines))
    done = subprocess.run(
        [sys.executable, "-m", "mypy", "--strict", "program.py"],
        cwd=tmp_path,
        env={**os.environ, "PYTHONPATH": str(installed)},
        capture_output=True,
        text=True,
    )
    found = re.findall(r"(?m)^program.py:(\d+): error: .*\[([\w-]+)\]$", done.stdout)
    marked = [(str(n), line.split("  # ")[1]) for n, line in enumerate(lines, 1) if "  # " in line]
    assert found == marked, done.stdout + done.stderr


def test_the_typed_keywords_are_current():
    text = typed_keywords.MODULE.read_text(encoding="utf-8")
    assert text == typed_keywords.module_text(), "run `make generated`"
