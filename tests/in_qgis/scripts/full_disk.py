"""Design twice. The second time QGIS can write only the start of a file, and the worker all."""

import json
import resource
import sys
from pathlib import Path

from application import Run, finish

given, folder = json.loads(sys.argv[1]), Path(sys.argv[2])
first = Run("windcable:design", **given).wait()
before = {path: path.read_bytes() for path in folder.iterdir()}
resource.setrlimit(resource.RLIMIT_FSIZE, (10_000, resource.RLIM_INFINITY))
second = Run("windcable:design", **given, SLACK=0.1).wait()
finish(
    {
        "ok": [first.ok, second.ok],
        "log": second.feedback.textLog(),
        "are_files_as_before": before == {path: path.read_bytes() for path in folder.iterdir()},
    }
)
