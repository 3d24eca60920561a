import geopandas as gpd
import pytest
from farms import WALNEY, frames, links_of

import windcable


def test_a_good_start_is_never_made_dearer():
    farm = frames(60)
    good = windcable.design(*farm)
    again = windcable.design(*farm, start=good.cables, effort="quick", seed=9)
    assert again.total_cost <= good.total_cost * (1 + 1e-12)
    assert again.warnings == []


def test_a_start_with_crossings_is_repaired_and_improved():
    farm = frames(40)
    poor = windcable.design(*farm, method="mqt")
    better = windcable.design(*farm, start=poor.cables, effort="quick")
    assert poor.summary["crossings"] > better.summary["crossings"] == 0
    assert better.total_cost < poor.total_cost
    assert "breaks a rule" in better.warnings[0]


def test_turbines_that_the_start_lacks_are_added():
    turbines, *rest = frames(20)
    earlier = windcable.design(turbines[:18], *rest, effort="quick")
    result = windcable.design(turbines, *rest, start=earlier.cables, effort="quick")
    assert len(result.cables) == 20
    assert "T19, T20" in result.warnings[0]


def test_a_method_that_takes_no_start_says_so():
    start = windcable.design(*frames(), method="mst").cables
    with pytest.raises(windcable.InputError, match="auto and exact"):
        windcable.design(*frames(), method="mst", start=start)


def test_a_link_is_changed_only_if_that_saves_the_change_price():
    farm = frames(40)
    poor = windcable.design(*farm, feeder_count=20, effort="quick")
    changes = []
    for price in (0, 20_000, 1e7):
        result = windcable.design(*farm, start=poor.cables, change_price=price, effort="quick")
        changes.append(result.summary["changed_links"])
        assert changes[-1] == len(links_of(result.cables) - links_of(poor.cables))
        assert result.total_cost == pytest.approx(result.cables["cost"].sum())
        assert result.total_cost + price * changes[-1] <= poor.total_cost * (1 + 1e-12)
    assert changes[0] > changes[1] > changes[2] == 0


@pytest.fixture(scope="module")
def walney():
    return windcable.design(*WALNEY, effort="quick")


@pytest.mark.parametrize("has_ids", [True, False])
@pytest.mark.parametrize(("change", "most"), [("moved", 3), ("removed", 3), ("added", 4)])
def test_a_small_change_to_the_farm_is_a_small_change_to_the_layout(walney, change, most, has_ids):
    turbines = gpd.read_file(WALNEY[0]).to_crs(32630)
    aside = turbines.translate(120, 160)[40]
    if change == "removed":
        turbines = turbines.drop(index=40)
    elif change == "moved":
        turbines.loc[40, "geometry"] = aside
    else:
        turbines.loc[99, ["id", "geometry"]] = "New", aside
    start = walney.cables if has_ids else walney.cables[["geometry"]]
    result = windcable.design(
        turbines.set_crs(32630),
        *WALNEY[1:],
        start=start,
        change_price=0.01 * walney.total_cost,
        effort="quick",
    )
    assert len(links_of(result.cables) - links_of(walney.cables)) <= most
    assert result.summary["changed_links"] <= most
    assert "Changed links" in result.to_html()


@pytest.mark.parametrize("kind", ["numbered anew", "whole strings"])
def test_a_start_follows_turbines_that_have_all_moved_a_little(walney, kind):
    turbines, start = gpd.read_file(WALNEY[0]).to_crs(32630), walney.cables
    turbines.geometry = turbines.translate(15, 15)
    if kind == "numbered anew":
        turbines["id"] = turbines["id"].to_numpy()[::-1]
    else:
        start = gpd.GeoDataFrame(geometry=start.dissolve().line_merge().explode())
    result = windcable.design(turbines, *WALNEY[1:], start=start, change_price=1e7, effort="quick")
    assert result.summary["changed_links"] == 0
    assert result.total_cost == pytest.approx(walney.total_cost, rel=0.002)


def test_a_change_price_needs_a_start():
    with pytest.raises(windcable.InputError, match="give --start"):
        windcable.design(*frames(), change_price=1)
    assert "changed_links" not in windcable.design(*frames(), method="mst").summary
