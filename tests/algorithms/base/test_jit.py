"""Compiled code is cached under a name that changes with all that it is built from."""

import os
import shutil
import subprocess
import sys

import pytest
from farms import ROOT

from windcable.algorithms.base import code_cache

CALL = """
import numpy as np
from windcable.algorithms.model.parents import link_loads

print(link_loads(np.array([1, 2]), np.array([1, 1])).tolist(), len(link_loads.stats.cache_hits))
"""


def fingerprint_with(folder, kernel="x = 1", plain="LIMIT = 1", constant="SEAM = 1"):
    room = folder / "room" / "below"
    room.mkdir(parents=True)
    (room / "step.py").write_text(f"from ...jit import kernel\nfrom ..model import TWO\n{kernel}")
    (folder / "room" / "model.py").write_text("from .below.units import SEAM\nTWO = 2 * SEAM")
    (room / "units.py").write_text(constant)
    (room / "driver.py").write_text(plain)
    return code_cache.fingerprint(folder)


@pytest.mark.parametrize("change", [{"kernel": "x = 2"}, {"constant": "SEAM = 2"}])
def test_a_changed_kernel_or_constant_in_any_folder_is_compiled_again(change, tmp_path):
    assert fingerprint_with(tmp_path / "a") != fingerprint_with(tmp_path / "b", **change)


def test_a_change_to_plain_python_keeps_the_cache(tmp_path):
    assert fingerprint_with(tmp_path / "a") == fingerprint_with(tmp_path / "b", plain="LIMIT = 2")


def test_the_fingerprint_covers_all_of_the_solver():
    assert code_cache.ALGORITHMS.samefile(ROOT / "algorithms")


def test_a_damaged_cache_is_mended_and_a_copy_of_the_code_uses_it(tmp_path):
    def call(**more):
        variables = {**os.environ, "NUMBA_CACHE_DIR": str(tmp_path / "cache"), **more}
        return subprocess.check_output([sys.executable, "-c", CALL], env=variables, text=True)

    assert call() == "[1, 2] 0\n"
    for pattern, share in (("*.nbi", 0), ("*.nbc", 0.5)):
        for path in tmp_path.rglob(pattern):
            os.truncate(path, int(share * path.stat().st_size))
        assert call() == "[1, 2] 0\n"
    copy = tmp_path / "elsewhere" / "windcable"
    shutil.copytree(ROOT / "algorithms", copy / "algorithms", copy_function=shutil.copyfile)
    for path in ROOT.glob("*.py"):
        shutil.copyfile(path, copy / path.name)
    assert call(PYTHONPATH=str(copy.parent)) == "[1, 2] 1\n"
