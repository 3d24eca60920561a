"""The script that QGIS runs. It starts the worker from the plugin's own copy of the code.

So the two sides always match, whatever the plugin's folder is called and whichever windcable
the interpreter may have installed.
"""

import importlib
import importlib.util
import sys
from pathlib import Path

if __name__ == "__main__":
    folder = Path(__file__).resolve().parent
    sys.path[:] = [entry for entry in sys.path if Path(entry).resolve() != folder]
    spec = importlib.util.spec_from_file_location("windcable", folder.parent / "__init__.py")
    if spec is None or spec.loader is None:
        sys.exit(f"There is no windcable in {folder.parent}")
    sys.modules["windcable"] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(sys.modules["windcable"])
    importlib.import_module("windcable.cli.worker").serve()
