"""The real QGIS, headless, in a clean profile."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from farms import ROOT

QGIS_PYTHON = "/usr/bin/python3"
SCRIPTS = Path(__file__).with_name("scripts")


class Qgis:
    def __init__(self, folder, program):
        self.folder, self.program, self.wrapper = folder, program, []
        self.plugins = folder / "plugins"
        self.plugins.mkdir()
        self.variables = {
            **os.environ,
            "PATH": "/usr/bin:/bin",  # another Python first on the path breaks PyQGIS
            "QT_QPA_PLATFORM": "offscreen",
            "QGIS_PLUGINPATH": str(self.plugins),
            "QGIS_CUSTOM_CONFIG_PATH": str(folder / "profile"),
            "WINDCABLE_PYTHON": sys.executable,
        }

    def call(self, *words, **variables):
        env = {k: v for k, v in {**self.variables, **variables}.items() if v is not None}
        words = list(map(str, (*self.wrapper, *words)))
        return subprocess.run(words, env=env, cwd=self.folder, capture_output=True, text=True)

    def process(self, algorithm, variables=None, **parameters):
        """Run qgis_process. Its JSON, if it succeeds, is in `.results`."""
        words = [f"{key}={value}" for key, value in parameters.items()]
        done = self.call(self.program, "--json", "run", algorithm, "--", *words, **variables or {})
        done.results = None if done.returncode else json.loads(done.stdout)["results"]
        return done

    def script(self, name, *arguments, **variables):
        """Run a script in a QGIS application, and return the JSON of its last line."""
        done = self.call(QGIS_PYTHON, SCRIPTS / name, *arguments, **variables)
        assert done.returncode == 0, done.stderr
        return json.loads(done.stdout.splitlines()[-1])

    def enable_plugin(self):
        done = self.call(self.program, "plugins", "enable", "windcable")
        assert done.returncode == 0, done.stdout + done.stderr


@pytest.fixture(scope="session")
def new_qgis(tmp_path_factory):
    # Debian's `qgis_process` wrapper is broken.
    program = shutil.which("qgis_process.bin") or shutil.which("qgis_process")
    if not program:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("QGIS is not installed")
    return lambda: Qgis(tmp_path_factory.mktemp("qgis"), program)


@pytest.fixture(scope="session")
def qgis(new_qgis):
    qgis = new_qgis()
    (qgis.plugins / "windcable").symlink_to(ROOT)
    qgis.enable_plugin()
    return qgis


def download(lock, folder):
    words = ["--quiet", "--no-deps", "--only-binary", ":all:", "--dest", folder, "-r", lock]
    subprocess.run([sys.executable, "-m", "pip", "download", *words], check=True)
    return folder


@pytest.fixture(scope="session")
def wheels(tmp_path_factory):
    """For the tests' own Python, which must be of the same version as that of QGIS."""
    return download(ROOT / "plugin" / "requirements.txt", tmp_path_factory.mktemp("my wheels"))


@pytest.fixture(scope="session")
def uv_wheel(tmp_path_factory):
    folder = download(ROOT / "plugin" / "requirements-uv.txt", tmp_path_factory.mktemp("uv"))
    return next(folder.iterdir())


@pytest.fixture
def set_up(new_qgis):
    """Run scripts/set_up.py in a clean profile, without this computer's own settings of pip."""
    qgis = new_qgis()
    (qgis.plugins / "windcable").symlink_to(ROOT)
    own = ("PIP_", "UV_", "WINDCABLE_PYTHON", "HTTP_PROXY", "HTTPS_PROXY", "NO_PROXY")
    qgis.variables = {k: v for k, v in qgis.variables.items() if not k.upper().startswith(own)}
    qgis.variables |= {"PIP_CONFIG_FILE": os.devnull, "PIP_RETRIES": "0", "PIP_NO_CACHE_DIR": "1"}
    yield lambda **computer: qgis.script("set_up.py", json.dumps(computer, default=str))
    shutil.rmtree(qgis.folder)  # a gigabyte
