"""These tests cover the parts of benchmarks/ that need neither OptiWindNet nor further data."""

import csv
import importlib
import re
import sys

import pandas as pd
import pytest
from farms import ROOT

import windcable

BENCHMARKS = ROOT / "benchmarks"


@pytest.fixture
def script(monkeypatch):
    """Import a module of benchmarks/, and forget it afterwards, as their names are common words."""
    monkeypatch.syspath_prepend(BENCHMARKS)
    before = set(sys.modules)
    yield importlib.import_module
    for name in {path.stem for path in BENCHMARKS.glob("*.py")} - before:
        sys.modules.pop(name, None)


@pytest.mark.parametrize("path", sorted(BENCHMARKS.glob("suites/*.csv")), ids=lambda p: p.stem)
def test_every_case_has_valid_options_and_a_known_source(path, script, monkeypatch, tmp_path):
    inputs, suites = script("inputs"), script("suites")
    monkeypatch.setattr(inputs, "site_folder", lambda name: tmp_path)
    for row in csv.DictReader(path.read_text(encoding="utf-8").splitlines()):
        suites.options_from(row["options"])
        assert float(row["reference"]) > 0
        for name in (row["farm"], row["cables"], *re.findall(r"\S+/\S+", row["options"])):
            is_elsewhere = name.startswith(("sites/", *suites.SOURCES))
            assert is_elsewhere or inputs.locate(name, tmp_path).exists(), name


def test_cases_without_data_are_skipped_with_their_source(script, tmp_path, capsys):
    cases = script("suites").read_suite("terrain", tmp_path)
    assert [case.name for case in cases] == ["bayreuth/zones"]
    assert re.search(r"Skipped 3 of 4 cases of terrain.*SRTM.*IEA Wind", capsys.readouterr().out)


def test_a_converted_case_gives_a_row_of_the_manual_s_table(script, monkeypatch, tmp_path, capsys):
    (tmp_path / "data_07.turb").write_text("368000\t5700000 -1\n369000 5700000 1\n370000 5700000 1")
    (tmp_path / "data_07.cbl").write_text("  1  3000.0 999\n  2  5555.1714 999\n")
    for name, argument in (("published", tmp_path), ("quality", "published")):
        monkeypatch.setattr(sys, "argv", [name, str(argument), "--data", str(tmp_path)])
        script(name).main()
    *_, header, _, row = capsys.readouterr().out.splitlines()
    assert header in (ROOT / "docs" / "benchmarks.md").read_text(encoding="utf-8")
    # The prices are such that the two links cost the reference of case 07.
    assert row.startswith("| `published` | `--effort normal` | 1 | 1.0000 | 1.0000 to 1.0000 |")


def test_a_generated_farm_can_be_designed(script, monkeypatch, tmp_path):
    inputs = script("inputs")
    monkeypatch.setattr(inputs, "BUILD", tmp_path)
    summary = windcable.design(*inputs.generated(40), method="mst").summary
    assert (summary["turbines"], summary["substations"]) == (40, 2)


def test_a_ring_is_priced_for_its_rating(script):
    ring_cost = script("optiwindnet_runs").ring_cost
    table = pd.DataFrame({"capacity": [1, 3], "cost_per_m": [1, 10]})
    assert ring_cost([5, 1, 1, 2], table, "half") == 5 + 1 + 1 + 20  # The second link is open.
    assert ring_cost([5, 1, 1, 2], table, "full") == 90
    assert ring_cost([1] * 5, table, "full") == float("inf")


def test_the_manual_names_only_scripts_that_exist():
    text = "".join(page.read_text(encoding="utf-8") for page in ROOT.glob("docs/*.md"))
    assert all((ROOT / name).exists() for name in re.findall(r"benchmarks/\w+\.py", text))
