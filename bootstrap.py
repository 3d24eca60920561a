"""Make this folder the package `windcable` in a new process.

As a script, it then starts the worker, or with arguments compiles those parts of the solver.

That way QGIS, its worker and a batch's processes all run one copy of the code, whatever the
plugin's folder is called and whichever windcable the interpreter may have installed.
"""

import importlib
import importlib.util
import sys
from pathlib import Path

if "windcable" not in sys.modules:
    folder = Path(__file__).resolve().parent
    sys.path[:] = [entry for entry in sys.path if Path(entry).resolve() != folder]
    spec = importlib.util.spec_from_file_location("windcable", folder / "__init__.py")
    if spec is None or spec.loader is None:
        sys.exit(f"There is no windcable in {folder}")
    sys.modules["windcable"] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(sys.modules["windcable"])

if __name__ == "__main__" and sys.argv[1:]:
    importlib.import_module("windcable.cli.compilers").compile_as_asked(sys.argv[1:])
elif __name__ == "__main__":
    importlib.import_module("windcable.cli.worker").serve()
