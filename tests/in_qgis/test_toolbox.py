import pandas as pd
import pytest
from farms import HORNS_REV


@pytest.fixture(scope="module")
def report(qgis, tmp_path_factory):
    return qgis.script("toolbox_uses.py", tmp_path_factory.mktemp("batch"))


def test_memory_layers_selections_and_filters(report):
    assert report["memory"] == ["memory", 87]
    assert report["selected"] == ["T1", "T2", "T3"]
    assert report["filtered"] == 10


def test_selected_cables_of_a_result_are_kept_or_forbidden(report):
    steered = report["steered"]
    assert steered["kept"] == steered["selected"] > 0
    assert (steered["forbidden"], steered["changed"]) == (0, 0)
    assert steered["ratio"] < 0.99


def test_check_passes_a_design_at_its_cost(report):
    assert report["check"] == [0, pytest.approx(1)]


def test_the_example_model_places_designs_and_uses_the_total_cost(report):
    assert report["model"] == [True, 2, pytest.approx(1)]


def test_the_batch_dialog_goes_on_after_a_failing_row(report):
    assert report["batch"] == ["6.gpkg", "9.gpkg"]


def test_a_manifest_of_several_sites_with_one_failing_row(qgis, farm_files, tmp_path):
    rows = [["a", *farm_files, ""], ["b", *farm_files, "--max-feeders 1"], ["c", *HORNS_REV, ""]]
    columns = ["name", "turbines", "substations", "cables", "options"]
    pd.DataFrame(rows, columns=columns).to_csv(tmp_path / "manifest.csv", index=False)
    parameters = {"MANIFEST": tmp_path / "manifest.csv", "OUTPUT": tmp_path / "out"}
    done = qgis.process("windcable:batch", **parameters, OPTIONS="--effort quick")
    assert "failed: 1" in done.stderr
    assert pd.read_csv(tmp_path / "out" / "summary.csv").status.tolist() == [
        "done",
        "failed",
        "done",
    ]


def test_the_dialog_and_the_solver_speak_german(qgis):
    title, help, log = qgis.script("german.py", LANG="de_DE.UTF-8", LC_ALL="de_DE.UTF-8")
    assert title == "Kabelnetz entwerfen"
    assert help.startswith("Der Abstand")
    assert "Umspannwerke sind zu klein" in log
