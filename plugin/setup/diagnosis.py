"""This module writes the text for a bug report.

Each part stands alone, so that it works when all else is broken.
"""

from __future__ import annotations

import os
import platform
import shutil
import sys
import tempfile
import threading
from collections.abc import Callable, Iterator
from pathlib import Path

from qgis.core import Qgis, QgsProcessingFeedback
from qgis.PyQt.QtCore import PYQT_VERSION_STR, QT_VERSION_STR, Qt
from qgis.PyQt.QtNetwork import QSslConfiguration

from ...errors import Cancelled
from ...version import VERSION
from .. import environment
from ..translation import tr
from . import network, pythons, trial, venvs
from .indexes import index_url
from .journal import last_log, without_passwords

LOG_LINES = 150
DESIGN_TIMEOUT_S = 600  # The solver may have to be compiled first.
VARIABLES = ("WINDCABLE_", "OSGEO4W_ROOT", "PIP_INDEX_URL", *network.BUNDLE_VARIABLES)
TINY_FARM = {
    "turbines": "id,lon,lat\nA,3,54.01\nB,3,54.02\nC,3.02,54.02",
    "substations": "id,lon,lat\nS,3,54",
    "cables": "name,capacity,cost_per_m\nthin,1,100\nthick,3,150",
}
Part = Callable[[QgsProcessingFeedback], Iterator[str]]


def diagnose(feedback: QgsProcessingFeedback) -> str:
    parts: dict[str, Part] = {
        tr("Versions"): _versions,
        tr("Network"): _network,
        tr("Pythons"): _pythons,
        tr("The solver's imports"): _imports,
        tr("A tiny farm"): _tiny_farm,
        tr("The last set-up"): _last_setup,
    }
    texts = []
    for number, (title, part) in enumerate(parts.items(), 1):
        lines = [f"## {title}"]
        try:
            lines.extend(part(feedback))
        except Exception as error:  # Any error belongs in the report.
            lines.append(str(error) or type(error).__name__)
        if feedback.isCanceled():
            raise Cancelled
        texts.append(without_passwords("\n".join(lines)))
        feedback.pushInfo(texts[-1])
        feedback.setProgress(100 * number / len(parts))
    return "\n\n".join(texts) + "\n"


def _versions(_: QgsProcessingFeedback) -> Iterator[str]:
    yield f"windcable {VERSION}: {environment.PLUGIN_FOLDER}"
    yield f"QGIS {Qgis.version()}; Qt {QT_VERSION_STR}; PyQt {PYQT_VERSION_STR}"
    yield f"Python {platform.python_version()}: {sys.base_prefix}"
    yield f"{platform.platform()}; {platform.machine()}"
    home = environment.home()
    free = shutil.disk_usage(next(each for each in (home, *home.parents) if each.exists())).free
    yield tr("{path}: {free:.1f} GB free", path=home, free=free / 1e9)


def _network(_: QgsProcessingFeedback) -> Iterator[str]:
    for name, value in sorted(os.environ.items()):
        if name.upper().startswith(VARIABLES) or name.lower() in network.PROXY_VARIABLES:
            yield f"{name}={value}"
    proxy = network.proxy_for(index_url() or "")
    if proxy is None:
        yield tr("QGIS names no proxy.")
    else:
        yield tr("The proxy is {address}.", address=f"{proxy.hostName()}:{proxy.port()}")
    count = len(QSslConfiguration.systemCaCertificates())
    yield tr("Certificates in the system's store: {count}", count=count)


def _pythons(feedback: QgsProcessingFeedback) -> Iterator[str]:
    paths, home = pythons.candidates(), environment.home()
    beside = home if home.is_dir() else None  # Elsewhere, programs may be forbidden to run.
    if not paths:
        yield tr("No Python was found that can run the solver.")
    for path in paths:
        try:
            python = pythons.probed(path, feedback)
            with tempfile.TemporaryDirectory(dir=beside) as scratch:
                venvs.create(Path(scratch, "env"), python, feedback)
            yield f"{path}: " + tr("suitable") + f" (3.{python.minor}, {python.system})"
        except (pythons.Unsuitable, OSError) as error:
            yield f"{path}: {error}"


def _imports(feedback: QgsProcessingFeedback) -> Iterator[str]:
    python = environment.solver_python()
    yield python
    yield from trial.imports(python, feedback).lines


def _tiny_farm(feedback: QgsProcessingFeedback) -> Iterator[str]:
    python, own = environment.solver_python(), QgsProcessingFeedback()
    feedback.canceled.connect(own.cancel, Qt.ConnectionType.DirectConnection)
    timer = threading.Timer(DESIGN_TIMEOUT_S, own.cancel)
    with tempfile.TemporaryDirectory() as scratch:
        files = {name: Path(scratch, f"{name}.csv") for name in TINY_FARM}
        for name, path in files.items():
            path.write_text(TINY_FARM[name], encoding="utf-8")
        layers = {name: [{"file": str(path), "crs": None}] for name, path in files.items()}
        timer.start()
        try:
            reply = trial.ask_new_worker(python, own, command="design", layers=layers)
            yield tr("The solver works. Total cost: {total_cost:,.0f}", **reply["summary"])
        except Cancelled:
            yield tr("No answer within {seconds:g} s.", seconds=DESIGN_TIMEOUT_S)
        finally:
            timer.cancel()


def _last_setup(_: QgsProcessingFeedback) -> Iterator[str]:
    if not last_log().exists():
        yield tr("There is no log.")
        return
    lines = last_log().read_text(encoding="utf-8", errors="replace").splitlines()
    if len(lines) > LOG_LINES:  # The Pythons that were tried come first, and the error last.
        lines[LOG_LINES // 3 : -2 * LOG_LINES // 3] = ["..."]
    yield from lines
