"""From the zip, in a clean profile, to a layout."""

import re
import shutil
import subprocess
import zipfile
from pathlib import Path

import pandas as pd
import pytest
from distributed import LocalCluster
from farms import HORNS_REV
from in_qgis.servers import Proxy, serving
from make_zip import make_zip

import windcable

INPUTS = dict(zip(("TURBINES", "SUBSTATIONS", "CABLES"), HORNS_REV))


@pytest.fixture(scope="module")
def plugins(tmp_path_factory):
    """One copy for all tests: compiled code belongs to its folder, so only the first compiles."""
    folder = tmp_path_factory.mktemp("plugins")
    with zipfile.ZipFile(make_zip(tmp_path_factory.mktemp("zip"))) as archive:
        archive.extractall(folder)
    return folder


@pytest.fixture
def qgis(new_qgis, plugins):
    qgis = new_qgis()
    del qgis.variables["WINDCABLE_PYTHON"]
    qgis.variables["QGIS_CUSTOM_CONFIG_PATH"] = str(qgis.folder / "Jörg Øst 李")
    qgis.variables["QGIS_PLUGINPATH"] = str(plugins)
    qgis.enable_plugin()
    return qgis


def test_with_a_folder_of_wheels_and_no_network(qgis, wheels, tmp_path):
    without_network = ["unshare", "--map-root-user", "--net"]
    if shutil.which("unshare") and not subprocess.run([*without_network, "true"]).returncode:
        qgis.wrapper = without_network
    with serving(Proxy) as proxy:  # where there is no unshare, this would see a request
        qgis.variables |= dict.fromkeys(("http_proxy", "https_proxy", "PIP_INDEX_URL"), proxy.url)
        done = qgis.process("windcable:setup", WHEELS=wheels)
        assert done.results, done.stderr
        done = qgis.process("windcable:design", **INPUTS, OUTPUT=tmp_path / "out.gpkg")
    assert ("Compiling" in done.stdout, proxy.asked) == (False, [])
    assert windcable.check(tmp_path / "out.gpkg", *HORNS_REV).valid

    (package,) = qgis.folder.glob("*/profiles/default/windcable/env-*/lib/*/site-packages/highspy")
    (package / "__init__.py").write_text("import os; os.abort()")
    text = qgis.process("windcable:diagnose").results["TEXT"]
    assert "highspy:\nIt ended with the status -6." in text
    assert "The solver is ready." in text


def test_with_the_network_and_dask_only_once_a_cluster_is_asked_for(qgis, tmp_path):
    done = qgis.process("windcable:setup")
    assert done.results, done.stderr
    assert qgis.call(done.results["SOLVER_PYTHON"], "-c", "import distributed").returncode

    # The last release's environment has no tomlkit, and gets it on its first run.
    python = Path(done.results["SOLVER_PYTHON"])
    assert not qgis.call(python, "-m", "pip", "uninstall", "--yes", "tomlkit").returncode
    record = python.parents[2] / "environment.json"
    record.write_text(re.sub(r'"tomlkit==[^"]*", ', "", record.read_text()))

    manifest = pd.DataFrame([["a", *HORNS_REV]], columns=["name", *map(str.lower, INPUTS)])
    manifest.to_csv(tmp_path / "manifest.csv", index=False)
    batch = {"MANIFEST": tmp_path / "manifest.csv", "OUTPUT": tmp_path, "OPTIONS": "--effort quick"}
    with LocalCluster(
        n_workers=1, processes=False, protocol="tcp", host="127.0.0.1", dashboard_address=None
    ) as cluster:
        runs = [
            qgis.process("windcable:batch", **batch, SCHEDULER=cluster.scheduler_address)
            for _ in range(2)
        ]
    assert ["Installing Dask" in run.stdout for run in runs] == [True, False], runs[0].stderr
    assert ["Installing the solver's" in run.stdout for run in runs] == [True, False]
    assert windcable.check(tmp_path / "a.gpkg", *HORNS_REV).valid

    report = qgis.script("failing_setups.py")
    assert report["ok"] == [False, False]
    assert "could not be installed" in report["log"]
    assert report["asked"][0].startswith("http://127.0.0.1")
    assert report["unchanged"]
    assert not report["after_upgrade"][0]
    assert "needs other packages" in report["after_upgrade"][1]
