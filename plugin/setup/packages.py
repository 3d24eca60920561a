"""This module installs a lock file's wheels with pip, from the user's index or from a folder."""

from __future__ import annotations

import os
import re
import tempfile
from pathlib import Path

from ...errors import WindcableError
from .. import locks
from ..processes import Ended, run
from ..translation import tr
from . import network
from .causes import Cause, advice_for, cause_in
from .indexes import usual_urls
from .journal import Journal
from .pythons import Python, Unsuitable

STRICT = ("--only-binary", ":all:", "--require-hashes", "--no-deps")
QUIET = ("--no-input", "--disable-pip-version-check", "--no-warn-script-location", "--no-user")
NO_BYTECODE = "--no-compile"  # That of all modules takes longer than the rest, and few are used.
TARGET_VARIABLES = ("PIP_TARGET", "PIP_PREFIX", "PIP_ROOT")
# Old and new versions of pip begin errors so. A "hint:" would speak of proxies in any case.
_ERROR_LINE = re.compile(r"ERROR|HINT|error: |[\w.]+Error|[\u00d7\u2570]")
DOWNLOAD_SHARE = 60  # Downloads fill this percentage of the bar; pip then unpacks in silence.


class NoWheel(Unsuitable):
    """A wheel is missing for this Python, and so for any other of its version and system."""


def require_wheels_for(python: Python, wheels: Path) -> None:
    versions = {
        found[1]
        for path in wheels.glob("numba-*.whl")
        if (found := re.search(r"-cp3(\d+)-", path.name))
    }
    if versions and str(python.minor) not in versions:
        text = tr(
            "It is Python 3.{minor}, and the folder has the wheels for {versions}.",
            minor=python.minor,
            versions=", ".join(f"3.{each}" for each in sorted(versions)),
        )
        raise Unsuitable(text)


def install(pip: list[str], lock: Path, wheels: Path | None, journal: Journal) -> None:
    """Install the packages. The user's pip settings hold, unless they would install elsewhere."""
    expected, begun = len(locks.names_of(locks.pins_in(lock))), 0

    def show(line: str) -> None:
        nonlocal begun
        begun += line.startswith(("Collecting", "Processing"))
        journal.feedback.setProgress(DOWNLOAD_SHARE * min(1, begun / expected))
        journal.quote(line)

    with tempfile.TemporaryDirectory() as scratch:
        details = Path(scratch, "pip.log")  # Only there does pip say why it found no versions.
        words: list[object] = [*STRICT, *QUIET, NO_BYTECODE, "--log", details]
        words += ["--requirement", lock]
        variables = {name: "" for name in TARGET_VARIABLES if name in os.environ}
        if wheels is None:
            variables |= _network_variables(pip, Path(scratch, "trusted.pem"), journal)
        else:
            words += ["--isolated", "--no-index", "--find-links", wheels]
        ended = run([*pip, "install", *words], journal.feedback, variables, show)
        if not ended.ok:
            log = details.read_text(encoding="utf-8", errors="replace") if details.exists() else ""
            raise _failure(ended, log, wheels, "http_proxy" in variables)


def _network_variables(pip: list[str], bundle: Path, journal: Journal) -> dict[str, str]:
    listed = "\n".join(run([*pip, "config", "list"], journal.feedback).lines)

    def setting(name: str) -> list[str]:
        return re.findall(rf"^(?::env:|install|global)\.{name}='(.*)'$", listed, re.MULTILINE)

    version = run([*pip, "--version"], journal.feedback).last()
    usual = usual_urls(*re.findall(r" from (.+)[/\\]pip \(", version))
    indexes = setting("index-url") or usual[:1]
    more = " ".join(setting("extra-index-url") + setting("find-links")).replace("\\n", " ").split()
    own = run([pip[0], "-m", "pip._vendor.certifi"], journal.feedback).last()
    files = [own, *(path.replace("\\\\", "\\") for path in setting("cert"))]
    proxies = network.proxy_variables([*indexes, *usual[1:], *more])
    if proxies:
        journal.say(tr("The proxy is {address}.", address=proxies["https_proxy"]))
    return {**proxies, **network.certificate_variables(bundle, files)}


def _failure(ended: Ended, log: str, wheels: Path | None, has_proxy: bool) -> WindcableError:
    """Explain why pip failed. It says "no matching distribution" for a dead network too."""
    said = "\n".join(line for line in ended.lines if _ERROR_LINE.match(line))
    missing = re.search(r"No matching distribution found for (([\w.-]+)\S*)", said)
    if missing:
        tries = re.findall(rf"Could not fetch URL http\S+/{re.escape(missing[2])}/: (.*)", log)
        said = "\n".join(each for each in tries if not each.startswith("404"))
        if not said and wheels:
            return NoWheel(tr("The folder has no wheel of {package} for it.", package=missing[1]))
        if not said:
            text = tr("The index has no wheel of {package} for it.", package=missing[1])
            if "(from versions: none)" in "".join(ended.lines):
                return NoWheel(f"{text} " + tr("A mirror or a firewall may withhold the package."))
            return NoWheel(f"{text} " + tr("The system may be too old, or a mirror not current."))
    cause = cause_in(said)
    if has_proxy and re.search(r"(403|5\d\d) \w+ Error.* http://", said):  # HTTP has no tunnel.
        cause = Cause.PROXY
    text = f"{tr('The packages could not be installed.')} {advice_for(cause)}"
    return WindcableError(f"{text}\n{said[-1000:] or ended.last(6)}")
