"""`check` judges each site on its own, as `design` has made them."""

import geopandas as gpd
import pandas as pd
import pytest
from farms import frames

import windcable

RULES = {"site_field": "park", "feeder_count": 3, "effort": "quick"}


@pytest.fixture(scope="module")
def farm():
    """Two sites with the same ids, whose turbines alternate in their layer."""
    sites = {"north": frames(9, seed=1), "south": frames(8, seed=2)}
    layers = [
        pd.concat(
            own[kind].assign(park=name).set_geometry(own[kind].translate(0, -8000 * number))
            for number, (name, own) in enumerate(sites.items())
        ).sort_index(kind="stable", ignore_index=True)
        for kind in (0, 1)
    ]
    return *layers, frames()[2]


@pytest.fixture(scope="module")
def design(farm):
    return windcable.design(*farm, **RULES)


def test_the_untouched_result_has_no_fault_and_the_same_figures(design, farm):
    verdict = windcable.check(design.cables, *farm, **RULES, compare=True)
    assert (verdict.valid, verdict.summary["warnings"]) == (True, [])
    assert verdict.summary["saving"] == pytest.approx(0)
    for site, own in design.summary["sites"].items():
        assert verdict.summary["sites"][site]["total_cost"] == pytest.approx(own["total_cost"])


def test_the_priced_layer_is_the_design_with_the_users_fields(design, farm):
    drawn = design.cables.assign(note=design.cables.park + design.cables.from_id)
    verdict = windcable.check(drawn.sample(frac=1, random_state=1), *farm, **RULES)
    pd.testing.assert_frame_equal(verdict.priced, drawn, check_like=True)
    pd.testing.assert_frame_equal(verdict.as_design().schedule, design.schedule)


def test_a_redrawn_line_with_no_site_belongs_to_the_nearest(design, farm):
    drawn = design.cables.assign(park=design.cables.park.where(design.cables.index > 3))
    assert windcable.check(drawn, *farm, **RULES).priced.park.equals(design.cables.park)


def test_a_fault_names_its_site(design, farm):
    is_cut = (design.cables.park == "south") & (design.cables.load == 1)
    verdict = windcable.check(design.cables.drop(is_cut.idxmax()), *farm, **RULES)
    assert set(verdict.faults.park) == {"south"}
    assert verdict.faults.message.str.startswith("Site south: ").all()
    counts = [own["faults"] for own in verdict.summary["sites"].values()]
    assert counts == [0, verdict.summary["faults"]]


def test_no_line_and_no_site_is_left_out_in_silence(design, farm):
    with pytest.raises(windcable.InputError, match="no lines for these sites: south"):
        windcable.check(design.cables.query("park == 'north'"), *farm, **RULES)
    with pytest.raises(windcable.InputError, match="belong to no site with turbines"):
        windcable.check(design.cables, farm[0].query("park == 'north'"), *farm[1:], **RULES)


def test_the_settings_of_a_design_check_it(design, farm, command, tmp_path):
    design.cables.to_file(tmp_path / "o.gpkg")
    design.save_settings(tmp_path / "run.toml")
    outputs = "--priced", tmp_path / "p.shp", "-o", tmp_path / "f.csv", "--report", tmp_path / "r"
    for _ in range(2):
        done = command("check", tmp_path / "o.gpkg", "--settings", tmp_path / "run.toml", *outputs)
        assert done.exit_code == 0, done.output
    assert gpd.read_file(tmp_path / "p.shp").park.tolist() == design.cables.park.tolist()
