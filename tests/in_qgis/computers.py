"""The Pythons of systems that we cannot run, rebuilt from this one after their sources."""

import functools
import re
import shutil
import subprocess
import sys
import sysconfig
import tarfile
from pathlib import Path

NAME = f"python3.{sys.version_info.minor}"
LIBRARY = Path(sysconfig.get_path("stdlib"))
NOT_NEEDED = {"site-packages", "dist-packages", "sitecustomize.py", "__pycache__", "test"}
# Since Python 3.8, Windows finds a module's DLLs only in folders that were registered.
WINDOWS_LOADER = """
import posix
_folders = []
posix.add_dll_directory = _folders.append
class _Loader:
    def find_spec(name, *_):
        needs = {"_sqlite3": "sqlite3.dll", "_ssl": "libssl-3.dll", "llvmlite": "MSVCP140.dll"}
        if name in needs and not any(needs[name] in posix.listdir(f) for f in _folders):
            raise ImportError(f"DLL load failed while importing {name}")
sys.meta_path.insert(0, _Loader)
"""


def python_at(prefix, without=()):
    """An installation of its own, whose library links to this one's."""
    library = prefix / "lib" / NAME
    (library / "site-packages").mkdir(parents=True)
    for entry in LIBRARY.iterdir():
        if entry.name not in {*NOT_NEEDED, *without} and not entry.name.startswith("config-"):
            (library / entry.name).symlink_to(entry)
    for shared in _shared_libraries():
        (prefix / "lib" / shared.name).symlink_to(shared)
    (prefix / "bin").mkdir()
    return Path(shutil.copy(Path(sys.executable).resolve(), prefix / "bin" / NAME))


@functools.cache
def _shared_libraries():
    """The libraries that a Python of conda looks for beside itself, and not in the system."""
    found = subprocess.run(
        ["ldd", *LIBRARY.glob("lib-dynload/*.so")], capture_output=True, text=True
    )
    names = re.findall(r"(\S+) => \S*/lib-dynload/\.\./", found.stdout)
    return {LIBRARY.parent / name for name in names}


def script_at(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"#!/bin/sh\n{text}\n")
    path.chmod(0o755)
    return path


def osgeo4w(root, libraries=("sqlite3.dll", "libssl-3.dll", "MSVCP140.dll")):
    """After src/python3/osgeo4w/package.sh of OSGeo4W. Returns what QGIS sees of itself."""
    prefix = root / "apps" / "Python3"
    python_at(prefix, without=["encodings"])
    encodings = shutil.copytree(LIBRARY / "encodings", prefix / "lib" / NAME / "encodings")
    with (encodings / "__init__.py").open("a") as first_module:
        first_module.write(WINDOWS_LOADER)
    (prefix / "lib" / NAME / "site-packages" / "sitecustomize.py").write_text(
        f"import os\nos.add_dll_directory({str(root / 'bin')!r})\n", encoding="utf-8"
    )
    (root / "bin").mkdir()
    for name in ("o4w_env.bat", *libraries):
        (root / "bin" / name).touch()
    (root / "share").mkdir()
    (root / "share" / "proj.db").write_text("of another version")
    variables = dict.fromkeys(("PROJ_DATA", "PROJ_LIB", "GDAL_DATA"), root / "share")
    variables |= {"OSGEO4W_ROOT": root, "PYTHONHOME": prefix}
    return {"prefix": prefix, "executable": root / "bin" / "qgis-bin.exe", "variables": variables}


def macos_bundle(folder):
    """After platform/macos/python.in of QGIS: a script that sets PYTHONHOME."""
    contents = folder / "QGIS.app" / "Contents"
    python = python_at(contents / "Frameworks")
    script_at(
        contents / "MacOS" / "python", f'PYTHONHOME="{python.parents[1]}" exec "{python}" "$@"'
    )
    return {"prefix": contents / "Frameworks", "executable": contents / "MacOS" / "QGIS"}


def archive_of_a_python(folder):
    """Packed as python-build-standalone packs it."""
    python = python_at(folder / "python", without=["EXTERNALLY-MANAGED", "idlelib", "tkinter"])
    shutil.copy(python, python.with_name("python3"))
    path = folder / "python.tar.gz"
    with tarfile.open(path, "w:gz", compresslevel=1, dereference=True) as archive:
        archive.add(
            folder / "python", "python", filter=lambda m: None if "__pycache__" in m.name else m
        )
    return path
