"""What the set-up installs. `make lock` checks that each system has its wheels."""

import re

import pytest
import tomllib
from farms import ROOT

from windcable.plugin import locks


def test_every_dependency_is_locked_and_its_import_is_checked():
    needed = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    names = {requirement.split(">")[0] for requirement in needed}
    assert names <= set(locks.IMPORTS) <= locks.names_of(locks.pins_in(locks.SOLVER))


@pytest.mark.parametrize("path", [locks.SOLVER, locks.CLUSTER, locks.UV], ids=lambda p: p.name)
def test_each_version_has_checksums_and_no_address(path):
    text = path.read_text(encoding="utf-8")
    assert len(re.findall(r"==.*\\\n +--hash=sha256:", text)) == len(locks.pins_in(path))
    assert "://" not in text


def test_dask_comes_later_and_replaces_nothing():
    solver, cluster = (
        locks.names_of(locks.pins_in(each)) for each in (locks.SOLVER, locks.CLUSTER)
    )
    assert {"dask", "distributed"} <= cluster
    assert not solver & cluster
