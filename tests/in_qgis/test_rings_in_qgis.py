import pandas as pd
import pytest


def test_open_links_are_dashed_and_check_finds_the_same_costs(qgis):
    report = qgis.script("rings.py")
    assert report["strokes"] == [[0, "round"], [0, "solid"], [1, "dash"], [1, "flat"]]
    assert (report["faults"], report["ratios"]) == (0, pytest.approx([1, 1, 1]))


def test_topologies_are_compared(run_in_qgis, farm_files, tmp_path):
    given = dict(zip(("TURBINES", "SUBSTATIONS", "CABLES"), farm_files))
    done = run_in_qgis("compare", **given, TOPOLOGIES="0,2", EFFORT=0, OUTPUT=tmp_path / "t.csv")
    assert done.ok, done.log
    assert pd.read_csv(tmp_path / "t.csv").topology.tolist() == ["branched", "ring"]
