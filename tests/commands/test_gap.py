"""`--gap`, as a user meets it."""

import pandas as pd
import pytest
from farms import frames, point_frame

import windcable
from windcable import Control, InputError


def cancelling():
    """At the first word of a bound."""
    control = Control(lambda _, text: text.startswith("Lower bound") and control.cancel())
    return control


def test_it_works_until_the_gap_is_proven_and_shows_it_closing():
    shown = []
    control = Control(lambda fraction, text: "gap" in text and shown.append((fraction, text)))
    options = {"effort": "quick", "gap": 0.3, "allow_crossings": True}
    result = windcable.design(*frames(40), **options, control=control)
    assert 0 <= result.summary["gap"] <= 0.003
    assert result.summary["lower_bound"] == pytest.approx(result.total_cost, rel=0.003)
    assert result.warnings == []
    gaps = [float(text.split()[-1].rstrip("%")) for _, text in shown]
    assert gaps == sorted(gaps, reverse=True)
    assert gaps[0] > 0.3 >= gaps[-1]
    assert shown[0][0] < shown[-1][0] == 1


@pytest.mark.parametrize("method", ["auto", "exact"])
def test_a_wide_gap_stops_the_proof_early(method):
    summary = windcable.design(*frames(70), method=method, gap=20).summary
    assert 0.005 < summary["gap"] <= 0.2


@pytest.mark.parametrize("method", ["auto", "exact"])
def test_at_the_time_limit_it_says_that_the_gap_is_not_proven(method):
    result = windcable.design(*frames(150), method=method, gap=0, time_limit=1)
    assert result.summary["gap"] > 0
    assert result.warnings == ["A gap of 0 % is not proven. The time is up."]


def test_a_bound_without_time_says_that_it_is_weak():
    result = windcable.design(*frames(150), bound=True, time_limit=1e-3)
    assert result.summary["bound_source"] == "spanning tree"
    assert "valid but weak" in result.warnings[-1]


@pytest.mark.parametrize("options", [{"method": "mst"}, {"trench_price": 50}])
def test_a_gap_that_is_out_of_reach_ends_by_itself(options):
    result = windcable.design(*frames(12), effort="quick", gap=0, **options)
    assert result.summary["gap"] > 0.001
    assert "The bound can rise no more" in result.warnings[-1]


def test_a_layout_that_makes_room_for_the_export_cable_says_so():
    turbines = point_frame([(x, y) for x in (-600, 0, 600) for y in (-600, 0, 600) if x or y], "T")
    farm = turbines, point_frame([(0, -1500)], "S"), frames()[2]
    grid = {"grid_point": point_frame([(250, 3000)], "G"), "export_price": 1e6}
    result = windcable.design(*farm, gap=0.01, **grid)
    assert "makes room for the export cables" in result.warnings[-1]


def test_a_price_of_changes_keeps_the_layout():
    farm = frames(20)
    start = windcable.design(*farm, feeder_count=12)
    result = windcable.design(*farm, start=start.cables, change_price=1e9, gap=1)
    assert result.summary["changed_links"] == 0
    assert "not proven" in result.warnings[-1]


@pytest.mark.parametrize("has_grid", [False, True])
def test_cancel_keeps_the_best_so_far(has_grid):
    farm, grid = frames(70), {"grid_point": point_frame([(-3000, 0)], "G"), "export_price": 500}
    result = windcable.design(*farm, gap=0, control=cancelling(), **(grid if has_grid else {}))
    assert 0 < result.summary["gap"] < 0.3
    assert ("export_cost" in result.summary) == has_grid
    assert result.warnings[-1] == "A gap of 0 % is not proven. The run was cancelled."
    assert windcable.check(result.cables, *farm).faults.empty


def test_cancel_in_the_first_search_keeps_a_balanced_layout():
    control = Control(lambda _, text: text.startswith("Best cost") and control.cancel())
    result = windcable.design(*frames(30), balanced=True, gap=0, control=control)
    assert result.warnings[-1].endswith("The run was cancelled.")
    assert windcable.check(result.cables, *frames(30), balanced=True).faults.empty


def test_cancel_in_a_plain_bound_gives_nothing():
    with pytest.raises(windcable.Cancelled):
        windcable.design(*frames(40), bound=True, effort="quick", control=cancelling())


def test_after_cancel_the_later_sites_get_a_quick_layout():
    turbines, substations, cables = frames(40)
    layers = (
        pd.concat([each.assign(site="A"), each.assign(site="B", geometry=each.translate(2e4))])
        for each in (turbines, substations)
    )
    result = windcable.design(*layers, cables, site_field="site", gap=0, control=cancelling())
    assert len(result.cables) == 80
    assert ["gap" in site for site in result.summary["sites"].values()] == [True, False]
    assert result.warnings[-1] == "Site B: After Cancel, it gets a quick layout and no bound."


def test_a_batch_and_a_settings_file_take_a_gap(farm_files, tmp_path):
    (tmp_path / "proven.toml").write_text("gap = 2")
    farm = dict(zip(("turbines", "substations", "cables"), farm_files))
    options = {"a": "--gap 2", "b": "--settings proven.toml", "c": ""}
    rows = [{"name": name, "options": words} for name, words in options.items()]
    pd.DataFrame([farm | row for row in rows]).to_csv(tmp_path / "rows.csv", index=False)
    table = windcable.batch(tmp_path / "rows.csv", tmp_path / "out", jobs=1)
    assert table.status.tolist() == ["done"] * 3
    assert (table.gap <= 0.02).tolist() == [True, True, False]


@pytest.mark.parametrize("gap", [-1, 101, float("nan"), "1 %"])
def test_a_gap_that_is_no_percentage_is_refused(gap):
    with pytest.raises(InputError, match="gap"):
        windcable.design(*frames(), gap=gap)
