"""A set-up behind a proxy that refuses, and one that is cancelled."""

import http.server
import os
import threading

from application import Run, algorithm, finish
from qgis.core import QgsNetworkAccessManager, QgsSettings

from windcable.plugin import environment

asked = []


class Refusing(http.server.BaseHTTPRequestHandler):
    def do_GET(self):
        asked.append(self.path)
        self.send_error(403)


proxy = http.server.ThreadingHTTPServer(("127.0.0.1", 0), Refusing)
threading.Thread(target=proxy.serve_forever, daemon=True).start()
settings = {"Enabled": True, "Type": "HttpProxy", "Host": "127.0.0.1", "Port": proxy.server_port}
for key, value in settings.items():
    QgsSettings().setValue(f"proxy/proxy{key}", value)
QgsNetworkAccessManager.instance().setupDefaultProxyAndCache()
# Only a proxy is asked for a whole URL; a server is asked for a path.
os.environ.update(PIP_INDEX_URL=f"http://127.0.0.1:{proxy.server_port}/index", PIP_RETRIES="0")

before = sorted(os.listdir(environment.home())), environment.solver_python()
refused = Run("windcable:setup").wait()
cancelled = Run("windcable:setup")
cancelled.wait(until=lambda: len(os.listdir(environment.home())) > len(before[0]))
cancelled.task.cancel()
cancelled.wait()
QgsSettings().remove("proxy")
QgsSettings().sync()
after = sorted(os.listdir(environment.home())), environment.solver_python()

environment.REQUIREMENTS.write_text("numpy==0.1")  # as an upgrade of the plugin would
finish(
    {
        "ok": [refused.ok, cancelled.ok],
        "log": refused.feedback.textLog(),
        "asked": asked,
        "unchanged": before == after,
        "after_upgrade": algorithm("windcable:design").canExecute(),
    }
)
