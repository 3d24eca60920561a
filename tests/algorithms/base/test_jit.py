"""Compiled code is cached under a name that changes with any code that it may call."""

from farms import ROOT

from windcable.algorithms.base import jit


def fingerprint_with(folder, kernel, plain="LIMIT = 1"):
    room = folder / "room" / "below"
    room.mkdir(parents=True)
    (room / "step.py").write_text(f"from ...jit import kernel\n{kernel}\n")
    (room / "driver.py").write_text(plain)
    return jit._fingerprint(folder)


def test_a_changed_kernel_in_any_folder_is_compiled_again(tmp_path):
    assert fingerprint_with(tmp_path / "a", "x = 1") != fingerprint_with(tmp_path / "b", "x = 2")


def test_a_change_to_plain_python_keeps_the_cache(tmp_path):
    changed = fingerprint_with(tmp_path / "b", "x = 1", plain="LIMIT = 2")
    assert fingerprint_with(tmp_path / "a", "x = 1") == changed


def test_the_fingerprint_covers_all_of_the_solver():
    assert jit.ALGORITHMS.samefile(ROOT / "algorithms")
