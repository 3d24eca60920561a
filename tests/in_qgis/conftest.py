"""The real QGIS, headless, in a clean profile."""

import fcntl
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
from farms import ROOT

# This is the system's QGIS, or one that conda has installed into a folder.
PREFIX = os.environ.get("WINDCABLE_QGIS", "/usr")
QGIS_PYTHON = f"{PREFIX}/bin/python3"
OF_CONDA = {
    "PYTHONPATH": f"{PREFIX}/share/qgis/python",
    "QGIS_PREFIX_PATH": PREFIX,
    "QT_PLUGIN_PATH": f"{PREFIX}/plugins",
    "PROJ_DATA": f"{PREFIX}/share/proj",
    "GDAL_DATA": f"{PREFIX}/share/gdal",
}
# The desktop loads the plugin, and asks no server for news or fonts.
DESKTOP_SETTINGS = r"""
[PythonPlugins]
windcable=true
[core]
NewsFeed\httpsfeedqgisorg\disabled=true
[app]
news-feed\items\httpsfeedqgisorg\disabled=true
[fonts]
downloadMissingFonts=false
"""
SCRIPTS = Path(__file__).with_name("scripts")


class Qgis:
    def __init__(self, folder, program):
        self.folder, self.program, self.wrapper = folder, program, []
        self.plugins = folder / "plugins"
        self.plugins.mkdir()
        self.variables = {
            **os.environ,
            **(OF_CONDA if PREFIX != "/usr" else {}),
            "PATH": f"{PREFIX}/bin:/usr/bin:/bin",  # another Python first on the path breaks PyQGIS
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

    def desktop(self, name, folder, language="en"):
        """Run a script in QGIS's own window, in a new profile, and return what it reports."""
        settings = folder / "profiles" / "default" / "QGIS" / "QGIS3.ini"
        settings.parent.mkdir(parents=True)
        settings.write_text(DESKTOP_SETTINGS)
        words = ["--profiles-path", folder, "--lang", language, "--noversioncheck", "--nologo"]
        variables = {"QGIS_CUSTOM_CONFIG_PATH": None, "WORK": str(folder), "SCRIPTS": str(SCRIPTS)}
        screen = ["xvfb-run", "--auto-servernum", "--server-args=-screen 0 1600x1000x24"]
        words = [*screen, f"{PREFIX}/bin/qgis", *words, "--code", SCRIPTS / name]
        done = self.call(*words, **variables, QT_QPA_PLATFORM="xcb")
        assert (folder / "report.json").exists(), done.stdout + done.stderr
        report = json.loads((folder / "report.json").read_text())
        assert not report["errors"], "\n".join(report["errors"])
        return report

    def enable_plugin(self):
        done = self.call(self.program, "plugins", "enable", "windcable")
        assert done.returncode == 0, done.stdout + done.stderr


@pytest.fixture(scope="session")
def new_qgis(tmp_path_factory):
    # Debian's `qgis_process` wrapper is broken.
    programs = f"{PREFIX}/bin/qgis_process.bin", f"{PREFIX}/bin/qgis_process"
    program = next(filter(None, map(shutil.which, programs)), None)
    if not program:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("QGIS is not installed")
    return lambda: Qgis(tmp_path_factory.mktemp("qgis"), program)


@pytest.fixture(scope="session")
def qgis(new_qgis):
    qgis = new_qgis()
    (qgis.plugins / "windcable").symlink_to(ROOT)
    qgis.enable_plugin()
    return qgis


@pytest.fixture(scope="session")
def run_in_qgis(qgis):
    """Run an algorithm as the toolbox does. The tests share this QGIS and its warm worker."""
    words, errors = [QGIS_PYTHON, SCRIPTS / "serve.py"], qgis.folder / "errors.txt"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with (
        errors.open("w") as stderr,
        subprocess.Popen(words, env=qgis.variables, cwd=qgis.folder, stderr=stderr, **pipes) as app,
    ):

        def run(algorithm, **parameters):
            print(json.dumps([algorithm, parameters], default=str), file=app.stdin, flush=True)
            for line in app.stdout:
                if line.startswith("reply "):
                    return SimpleNamespace(**json.loads(line.removeprefix("reply ")))
            pytest.fail(f"QGIS has ended: {errors.read_text()}")

        yield run


@pytest.fixture(scope="session")
def download(tmp_path_factory, worker_id):
    """The folder with a lock's wheels. Of the processes of a test run, the first one fills it."""
    own = tmp_path_factory.getbasetemp()
    shared = own if worker_id == "master" else own.parent

    def wheels_of(lock):
        folder = shared / f"wheels of {lock}"
        words = ["--quiet", "--no-deps", "--only-binary", ":all:", "--dest", folder]
        with (shared / f"{lock}.lock").open("w") as turn:
            fcntl.flock(turn, fcntl.LOCK_EX)
            if not any(folder.glob("*.whl")):  # pip saves nothing until it has every wheel
                words += ["-r", ROOT / "plugin" / lock]
                subprocess.run([sys.executable, "-m", "pip", "download", *words], check=True)
        return folder

    return wheels_of


@pytest.fixture(scope="session")
def wheels(download):
    """For the tests' own Python, which must be of the same version as that of QGIS."""
    return download("requirements.txt")


@pytest.fixture(scope="session")
def uv_wheel(download):
    return next(download("requirements-uv.txt").iterdir())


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
