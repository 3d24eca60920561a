"""The set-up and then the diagnosis, on the computer that a JSON text describes."""

import json
import os
import shutil
import subprocess
import sys

from application import Run, app, finish
from qgis.core import (
    QgsAuthCertUtils,
    QgsNetworkAccessManager,
    QgsSettings,
)
from qgis.PyQt.QtNetwork import QNetworkProxy

from windcable.plugin.setup import disk, network

computer = json.loads(sys.argv[1])
sys.base_prefix = computer.get("prefix", sys.base_prefix)
sys.executable = computer.get("executable", sys.executable)
os.environ.update(computer.get("variables", {}))
if "free_bytes" in computer:
    usage = shutil.disk_usage(".")._replace(free=computer["free_bytes"])
    shutil.disk_usage = lambda _: usage
if "longest_path" in computer:
    disk._longest_path = lambda: computer["longest_path"]
if "trusted" in computer:
    app.authManager().storeCertAuthorities(QgsAuthCertUtils.certsFromFile(computer["trusted"]))
    app.authManager().rebuildCaCertsCache()
    app.authManager().rebuildTrustedCaCertsCache()
for key, value in computer.get("proxy", {}).items():
    QgsSettings().setValue(f"proxy/proxy{key}", value)
QgsNetworkAccessManager.instance().setupDefaultProxyAndCache()


class SystemWithAScript:
    """Debian's Qt runs no auto-config script. As that of Windows does, this answers by the URL."""

    @staticmethod
    def systemProxyForQuery(query):
        proxy = QNetworkProxy(QNetworkProxy.ProxyType.HttpProxy, "127.0.0.1", computer["script"])
        return [proxy] * (query.url().path() == "/simple")


if "script" in computer:
    network.QNetworkProxyFactory = SystemWithAScript
flags, usual_start = set(), subprocess.Popen.__init__


def start(self, command, creationflags=0, **details):
    flags.add(creationflags)
    usual_start(self, command, **details)


subprocess.CREATE_NO_WINDOW, subprocess.Popen.__init__ = 0x08000000, start
run = Run("windcable:setup", **computer.get("parameters", {})).wait()
report = {"ok": run.ok, "log": run.feedback.textLog(), "flags": list(flags)}
if computer.get("diagnose"):
    report["diagnosis"] = Run("windcable:diagnose").wait().results["TEXT"]
finish(report)
