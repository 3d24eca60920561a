"""On each computer the set-up ends in a working solver, or in a message that names the cause."""

import hashlib
import json
import platform
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from in_qgis import computers
from in_qgis.servers import Index, serving

WORKS = "The solver works. Total cost:"


@pytest.fixture
def bare(tmp_path):
    """A QGIS with no Python in reach."""
    return {"prefix": tmp_path, "executable": tmp_path / "qgis", "variables": {"PATH": tmp_path}}


def test_osgeo4w_gets_a_working_solver_and_no_console_window(set_up, wheels, tmp_path):
    computer = computers.osgeo4w(tmp_path / "Program Files" / "QGIS 3.40 für Jörg")
    subprocess.run(
        [
            computer["prefix"] / "bin" / computers.NAME,
            "-m",
            "venv",
            "--without-pip",
            tmp_path / "plain",
        ]
    )
    plain = subprocess.run(
        [tmp_path / "plain/bin/python", "-c", "import sqlite3"], capture_output=True
    )
    assert b"DLL load failed" in plain.stderr, "the mock must fail as OSGeo4W does"

    computer["variables"]["PATH"] = tmp_path
    report = set_up(**computer, parameters={"WHEELS": wheels}, diagnose=True)
    assert report["ok"], report["log"]
    assert "GEOS, PROJ, GDAL: ok" in report["diagnosis"]
    assert WORKS in report["diagnosis"]
    assert report["flags"] == [0x08000000]

    shutil.rmtree(computer["prefix"])
    assert "which is gone" in set_up(parameters={"PYTHON": "none"}, diagnose=True)["diagnosis"]


def test_a_python_is_proved_before_the_download_and_the_next_is_tried(set_up, tmp_path):
    computer = computers.osgeo4w(tmp_path / "OSGeo4W", libraries=["libssl-3.dll"])
    good = computers.python_at(tmp_path / "other")
    # Another version's Python, and one that needs PYTHONHOME in its environment.
    computers.script_at(
        tmp_path / "OSGeo4W/bin/python3",
        'echo \'windcable:[[3, 9], "win-amd64", "AMD64", true, ""]\'',
    )
    computers.script_at(tmp_path / "OSGeo4W/bin/python", f'PYTHONHOME=/nowhere exec "{good}" "$@"')
    with serving(Index, files={}) as index:
        computer["variables"] |= {"PATH": good.parent, "PIP_INDEX_URL": f"{index.url}/simple"}
        log = set_up(**computer)["log"]
    assert "ImportError: DLL load failed while importing _sqlite3" in log
    assert "It is Python 3.9, and the solver needs 3.11 to 3.14." in log
    assert "No module named 'encodings'" in log
    assert f"{good}: The index has no wheel of" in log
    assert len(index.asked) == 1


def test_a_python_without_pip_names_the_package_to_install(set_up, bare, tmp_path):
    python = computers.python_at(tmp_path, without=["ensurepip"])
    report = set_up(**bare, diagnose=True)
    assert f"{python}: It has no pip. On Linux, install the package python3-venv" in report["log"]
    assert "FETCH_PYTHON" in report["log"]
    assert report["diagnosis"].count("It has no pip") > 1  # now, and in the last log
    assert "The solver is not set up yet" in report["diagnosis"]


def test_the_pip_of_the_base_stands_in_for_ensurepip(set_up, bare, wheels, tmp_path):
    import pip

    computers.python_at(tmp_path, without=["ensurepip"])
    (tmp_path / "lib" / computers.NAME / "pip").symlink_to(Path(pip.__file__).parent)
    report = set_up(**bare, parameters={"WHEELS": wheels}, diagnose=True)
    assert WORKS in report["diagnosis"], report["log"]


@pytest.fixture(scope="module")
def archive(tmp_path_factory):
    return computers.archive_of_a_python(tmp_path_factory.mktemp("standalone"))


@pytest.fixture
def mac(wheels, uv_wheel, archive, tmp_path):
    """With an index that also has uv, and a Python that uv is told of."""
    files = {path.name: path for path in (*wheels.iterdir(), uv_wheel, archive)}
    with serving(Index, files=files) as index:
        major, minor, patch = sys.version_info[:3]
        build = {
            **{"name": "cpython", "os": "linux", "libc": "gnu", "prerelease": "", "variant": None},
            **{"major": major, "minor": minor, "patch": patch},
            "arch": {"family": platform.machine(), "variant": None},
            "url": f"{index.url}/files/{archive.name}",
            "sha256": hashlib.sha256(archive.read_bytes()).hexdigest(),
        }
        (tmp_path / "builds.json").write_text(json.dumps({"ours": build}))
        variables = {"PATH": tmp_path, "PIP_INDEX_URL": f"{index.url}/simple"}
        variables["UV_PYTHON_DOWNLOADS_JSON_URL"] = tmp_path / "builds.json"
        yield index, {**computers.macos_bundle(tmp_path), "variables": variables}


def test_the_macos_bundle_is_skipped_and_a_python_is_fetched_after_asking(set_up, mac):
    index, computer = mac
    unasked = set_up(**computer)
    assert "MacOS/python: It is part of a signed macOS program" in unasked["log"]
    assert (unasked["ok"], index.asked) == (False, [])
    report = set_up(**computer, parameters={"FETCH_PYTHON": True}, diagnose=True)
    assert WORKS in report["diagnosis"], report["log"]


@pytest.mark.parametrize("changed", ["uv", "python"])
def test_a_changed_download_is_not_run(changed, set_up, mac, uv_wheel, archive, tmp_path):
    index, computer = mac
    path = {"uv": uv_wheel, "python": archive}[changed]
    content = bytearray(path.read_bytes())
    content[5] ^= 1  # a byte that neither zip nor gzip checks
    index.files[path.name] = tmp_path / "changed"
    index.files[path.name].write_bytes(content)
    report = set_up(**computer, parameters={"FETCH_PYTHON": True})
    assert "does not have the checksum" in report["log"]
    assert "Creating an environment" not in report["log"]


def test_python_3_14_is_the_last_choice_and_none_on_an_intel_mac(set_up, bare, tmp_path):
    for name, minor, system in [
        ("python3.13", 14, "linux-x86_64"),
        ("python3.12", 14, "macosx-10.15-universal2"),
        ("python3.11", 12, "win-arm64"),
        ("python3", 11, "linux-x86_64"),
    ]:
        answer = json.dumps([[3, minor], system, "x86_64", True, ""])
        computers.script_at(tmp_path / name, f"""[ "$1" = -c ] && echo 'windcable:{answer}'""")
    log = set_up(**bare)["log"]
    assert log.index("(3.11, linux-x86_64)") < log.index("(3.14, linux-x86_64)")
    assert "It is Python 3.14, and the solver needs 3.11 to 3.13." in log
    assert "no wheels for this build: win-arm64" in log
