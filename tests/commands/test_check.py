import geopandas as gpd
import pandas as pd
import pytest
import shapely
from farms import ORIGIN, WALNEY, lines_layer, point_frame
from six_turbines import FARM, S, T

import windcable

# The valid layout has two strings of three.
VALID = [[T[3], T[2]], [T[2], T[1]], [T[1], S], [T[6], T[5]], [T[5], T[4]], [T[4], S]]
BRANCHED = [[T[3], T[5]], *VALID[1:]]
COST = 2 * (1000 * 100 + (500**2 + 300**2) ** 0.5 * 180)


@pytest.mark.parametrize(
    "lines",
    [
        VALID,
        [line[::-1] for line in VALID],
        [[(x + 3, y - 4) for x, y in line] for line in VALID],
        [[S, T[1], T[2], T[3]], [T[6], T[4], S]],
        [[T[3], (1250, 0)], [(1250, 0), T[2]], *VALID[1:]],
    ],
    ids=["plain", "backwards", "off the nodes", "whole strings", "in pieces"],
)
def test_a_valid_layout_is_priced_however_it_is_drawn(lines):
    verdict = windcable.check(lines_layer(lines).to_crs(4326), *FARM)
    assert verdict.valid
    assert verdict.total_cost == pytest.approx(COST)


@pytest.mark.parametrize(
    ("kind", "lines", "options"),
    [
        ("unconnected", VALID[1:], {}),
        ("loose end", [*VALID, [T[3], (1900, 0)]], {}),
        ("loop", [*VALID, [T[3], T[6]]], {}),
        ("overload", [*VALID[:5], [T[4], T[1]]], {}),
        ("crossing", [[T[3], T[5]], *VALID[1:3], [T[6], T[2]], *VALID[4:]], {}),
        ("clearance", [[T[3], (1000, -15), S], *VALID[1:]], {}),
        ("clearance", [[T[3], (1000, -5), (500, -90), (0, 0), S], *VALID[1:]], {}),
        ("spacing", [[T[3], (1300, 597), T[2]], *VALID[1:]], {}),
        ("bend", [[T[3], (1300, 90), T[2]], *VALID[1:]], {"straight": True}),
        ("branch", [[T[3], T[5]], *VALID[1:]], {"topology": "radial"}),
        ("feeder limit", [[T[3], (700, 300), S], *VALID[1:]], {"max_feeders": 2}),
        (
            "outside",
            VALID,
            {"obstacles": lines_layer([[(700, -50), (700, 50)]]), "obstacle_buffer": 5},
        ),
    ],
)
def test_each_kind_of_fault_is_found(kind, lines, options):
    assert kind in set(windcable.check(lines_layer(lines), *FARM, **options).faults.kind)


@pytest.mark.parametrize(
    ("kinds", "broken", "kept"),
    [
        (["branch"], {"max_cables": 2}, {"max_cables": 3}),
        (["angle"], {"min_angle": 51}, {"min_angle": 50}),
        (["length"], {"max_length": 781}, {"max_length": 782}),
        (["length"], {"max_length": 800, "slack": 0.03}, {"max_length": 800, "end_length": 9}),
        (["feeder count"], {"feeder_count": 3}, {"feeder_count": 2}),
        (["balance"], {"balanced": True}, {}),
        (["kept link"], {"keep": VALID[:1]}, {"keep": VALID[1:]}),
        (["kept link"], {"keep": [[T[2], (750, 9), T[1]]]}, {"keep": [[T[1], T[2]]]}),
        (["forbidden link"], {"forbid": [[T[1], (750, 90), T[2]]]}, {"forbid": VALID[:1]}),
    ],
)
def test_each_of_the_engineers_rules_is_judged_at_its_limit(kinds, broken, kept):
    def faults(rules):
        lines = {key: lines_layer(rules[key]) for key in ("keep", "forbid") if key in rules}
        return windcable.check(lines_layer(BRANCHED), *FARM, **rules | lines).faults.kind.tolist()

    assert (faults(broken), faults(kept)) == (kinds, [])


def test_slack_end_lengths_and_branches_are_priced():
    verdict = windcable.check(lines_layer(VALID), *FARM, slack=0.02, end_length=30)
    assert verdict.total_cost == pytest.approx(COST * 1.02 + 60 * (4 * 100 + 2 * 180))
    costs = [windcable.check(lines_layer(BRANCHED), *FARM, branch_price=p) for p in (0, 700)]
    assert costs[1].total_cost - costs[0].total_cost == pytest.approx(700)


def test_an_overloaded_substation_is_found():
    two = point_frame([S, (3000, 0)], "S")
    verdict = windcable.check(lines_layer(VALID), FARM[0], two, FARM[2], substation_capacity=4)
    assert verdict.faults.kind.tolist() == ["substation overload"]
    assert verdict.faults.geometry[0] == two.geometry[0]


def test_stated_cable_types_are_priced_and_judged():
    thick = windcable.check(lines_layer(VALID, cable_type=["thick"] * 6), *FARM, compare=True)
    assert thick.total_cost == pytest.approx(COST + 2000 * 80)
    assert thick.summary["saving"] >= 1 - COST / thick.total_cost - 1e-9
    assert (
        windcable.check(lines_layer(VALID, cable_type=["thin"] * 6), *FARM).summary["faults"] == 2
    )
    with pytest.raises(windcable.InputError, match="not in the cable table: gold"):
        windcable.check(lines_layer(VALID, cable_type=["gold"] * 6), *FARM)


def test_the_exit_status_tells_a_design_from_a_faulty_copy(command, summary_of, tmp_path):
    cost = summary_of(*WALNEY, "--effort", "quick")["total_cost"]
    done = command("check", tmp_path / "out.gpkg", *WALNEY, "-o", tmp_path / "faults.gpkg")
    assert done.exit_code == 0
    assert f"{cost:,.0f}" in done.stdout
    design = gpd.read_file(tmp_path / "out.gpkg")
    pd.concat([design, design[:1]]).to_file(tmp_path / "twice.gpkg")
    assert (
        command("check", tmp_path / "twice.gpkg", *WALNEY, "-o", tmp_path / "faults.gpkg").exit_code
        == 1
    )
    assert "loop" in set(gpd.read_file(tmp_path / "faults.gpkg").kind)


def test_a_line_with_no_type_gets_the_best_and_a_warning():
    verdict = windcable.check(
        lines_layer(VALID, cable_type=["thin", None, "thick", "", "thin", "thick"]), *FARM
    )
    assert verdict.total_cost == pytest.approx(COST)
    assert verdict.summary["warnings"][0].endswith("best type for its load: 2, 4.")


@pytest.mark.parametrize("way", [1, -1])
def test_each_piece_of_a_cable_has_its_own_type(way):
    lines = [[T[1], (250, 150)], [(250, 150), S], *VALID[:2], *VALID[3:]]
    types = ["thick", "thin", "thin", "thin", "thin", "thin", "thick"]
    drawn = lines_layer([line[::way] for line in lines[::way]], cable_type=types[::way])
    verdict = windcable.check(drawn, *FARM)
    assert verdict.faults.kind.tolist() == ["overload"]
    assert verdict.total_cost == pytest.approx(COST - 80 * (250**2 + 150**2) ** 0.5)


@pytest.mark.parametrize(("top", "faults"), [(90, []), (-200, ["bend"])])
def test_only_a_bend_around_something_counts_as_straight(top, faults):
    border, rock = (
        gpd.GeoDataFrame(geometry=[shapely.box(*(ORIGIN + low), *(ORIGIN + high))], crs=32631)
        for low, high in [((-900, -900), (2500, 1500)), ((1290, -300), (1310, top - 20))]
    )
    drawn = lines_layer([[T[3], (1300, 90), T[2]], *VALID[1:]])
    verdict = windcable.check(drawn, *FARM, straight=True, border=border, obstacles=rock)
    assert verdict.faults.kind.tolist() == faults
