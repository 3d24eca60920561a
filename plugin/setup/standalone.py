"""This module fetches a Python for a computer that has no suitable one.

uv downloads it, and verifies the archive against the checksum that is built into uv. As there is no
pip yet, QGIS downloads uv's wheel, which is verified against our lock file.
"""

from __future__ import annotations

import hashlib
import html
import io
import json
import os
import platform
import re
import sys
import tempfile
import zipfile
from pathlib import Path, PurePosixPath
from urllib.parse import urljoin

from qgis.core import QgsBlockingNetworkRequest, QgsFeedback, QgsNetworkReplyContent
from qgis.PyQt.QtCore import QUrl
from qgis.PyQt.QtNetwork import QNetworkReply, QNetworkRequest

from ...errors import Cancelled, WindcableError
from .. import environment, locks
from ..processes import run
from ..translation import tr
from . import network
from .causes import Cause, advice_for, cause_in
from .indexes import index_url
from .journal import Journal
from .pythons import fetched_folder

VERSIONS = "cpython>=3.11,<3.14"  # uv takes the newest of these.
SERVERS_REFUSALS = (401, 403, 404, *range(500, 512))


def fetch_python(journal: Journal) -> None:
    journal.say(tr("Downloading a Python for the solver."))
    feedback = journal.feedback
    # The system's folder for temporary files will not do, as it may forbid programs to run.
    with tempfile.TemporaryDirectory(dir=environment.home()) as scratch:
        uv = [_fetch_uv(Path(scratch), feedback), "--no-config", "--no-cache", "python"]
        listed = run(
            [*uv, "list", "--only-downloads", "--output-format", "json", VERSIONS], feedback
        )
        builds = [build for line in listed.lines if line[:2] == "[{" for build in json.loads(line)]
        variables = {
            **network.proxy_variables(str(build["url"]) for build in builds[:1]),
            **network.certificate_variables(Path(scratch, "trusted.pem")),
        }
        words = ["--install-dir", fetched_folder(), "--no-bin", "--no-registry", "--reinstall"]
        ended = run([*uv, "install", *words, VERSIONS], feedback, variables, journal.quote)
    if not ended.ok:
        raise _failure(cause_in(ended.last(12)), ended.last(12))


def _fetch_uv(folder: Path, feedback: QgsFeedback) -> Path:
    index = index_url()
    if index is None:
        text = tr("This computer has no pip to name a package index. Name one in PIP_INDEX_URL.")
        raise _failure(Cause.UNKNOWN, text)
    page = f"{index.rstrip('/')}/uv/"
    name = re.escape(min(locks.pins_in(locks.UV)).replace("==", "-"))
    links = re.findall(
        rf"""href=["']((?:[^"'#]*/)?{name}-py3-none-{_system_pattern()}\.whl[^"'#]*)""",
        _download(page, feedback).decode(errors="replace"),
    )
    if not links:
        raise _failure(Cause.UNKNOWN, tr("The index has no wheel of uv for this computer."))
    wheel = _download(urljoin(page, html.unescape(links[0])), feedback)
    if hashlib.sha256(wheel).hexdigest() not in locks.checksums_in(locks.UV):
        raise _failure(Cause.CHECKSUM, links[0])
    program = folder / ("uv.exe" if os.name == "nt" else "uv")
    with zipfile.ZipFile(io.BytesIO(wheel)) as archive:
        member = next(n for n in archive.namelist() if PurePosixPath(n).name == program.name)
        program.write_bytes(archive.read(member))
    program.chmod(0o700)
    return program


def _system_pattern() -> str:
    if os.name == "nt":
        return "win_amd64"  # This holds on Arm too, for which numba has no wheels.
    return rf"{'macosx' if sys.platform == 'darwin' else 'manylinux'}[\w.]*_{platform.machine()}"


def _download(url: str, feedback: QgsFeedback) -> bytes:
    request, asking = QgsBlockingNetworkRequest(), QNetworkRequest(QUrl(url))
    asking.setRawHeader(b"Accept", b"text/html, */*;q=0.1")
    status = request.get(asking, True, feedback)
    if feedback.isCanceled():
        raise Cancelled
    if status != QgsBlockingNetworkRequest.ErrorCode.NoError:
        raise _failure(_cause_of(request.reply(), url), request.errorMessage())
    return bytes(request.reply().content())


def _cause_of(reply: QgsNetworkReplyContent, url: str) -> Cause:
    if reply.error() == QNetworkReply.NetworkError.SslHandshakeFailedError:
        return Cause.CERTIFICATE
    if reply.attribute(QNetworkRequest.Attribute.HttpStatusCodeAttribute) in SERVERS_REFUSALS:
        return Cause.REFUSED
    return Cause.NETWORK if network.proxy_for(url) is None else Cause.PROXY


def _failure(cause: Cause, details: str) -> WindcableError:
    text = tr("No Python could be downloaded. You can also install Python 3.13 from python.org.")
    return WindcableError(f"{text} {advice_for(cause)}\n{details}")
