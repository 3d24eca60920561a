"""The installation rules, from the options to the written routes."""

import math
import re

import geopandas as gpd
import numpy as np
import pandas as pd
import pyproj
import pytest
import shapely
from farms import EXAMPLES, ORIGIN, WALNEY, frames, lines_layer, links_of, point_frame
from installation_mixes import RULES, random_mix

import windcable
from windcable.errors import InfeasibleError, InputError

ONE = pd.DataFrame({"name": ["one"], "capacity": [1], "cost_per_m": [100]})
MANY = ONE.assign(capacity=8)
AT_SEA = {"clearance": 100, "separation": 50, "run_in": 150, "bend_radius": 100}
SECTORS = {"turbine_sectors": "200-280", "substation_sectors": "150-210"}


def farm(turbines, substations=((0, 0),), cables=ONE, **columns):
    return point_frame(turbines, "T", **columns), point_frame(substations, "S"), cables


def valid_design(inputs, **options):
    design = windcable.design(*inputs, **{"effort": "quick", **options})
    rules = {k: v for k, v in options.items() if k not in ("effort", "start", "method", "bound")}
    verdict = windcable.check(design.cables, *inputs, **rules)
    assert list(verdict.faults.message) == []
    assert verdict.total_cost == pytest.approx(design.total_cost)
    return design


def vertices_of(line):
    return (shapely.get_coordinates(line) - ORIGIN) @ [1, 1j]


def turns_of(line):
    steps = np.diff(vertices_of(line))
    return np.degrees(np.angle(steps[1:] / steps[:-1]))


def barrier(*points):
    return lines_layer([points], cost=[1000])


def through(x, degrees):
    east, north = 9000 * math.cos(math.radians(degrees)), 9000 * math.sin(math.radians(degrees))
    return barrier((x - east, -north), (x + east, north))


def test_a_cable_leaves_along_the_nearer_edge_of_a_sector():
    design = valid_design(farm([(1000, 0)]), turbine_sectors="230-320")
    beyond = math.sqrt(1000**2 + 200**2 - 2 * 1000 * 200 * math.cos(math.radians(40)))
    assert design.total_length_m == pytest.approx(200 + beyond, abs=0.5)
    assert vertices_of(design.cables.geometry[0])[1].imag < 0


@pytest.mark.parametrize("radius", [1, 50, 150])
def test_the_run_in_is_straight_and_an_arc_follows(radius):
    options = {"turbine_sectors": "230-320", "run_in": 300, "bend_radius": radius}
    design = valid_design(farm([(1000, 0)]), **options)
    # The arc's centre stands beside the end of the run-in, and the rest is its tangent.
    out = np.exp(1j * np.radians(220))
    centre = 1000 + 300 * out - 1j * radius * out
    tangent = math.sqrt(abs(centre) ** 2 - radius**2)
    turn = np.angle(out / -centre) + math.asin(radius / abs(centre))
    assert design.total_length_m == pytest.approx(300 + radius * turn + tangent, abs=1.5)
    assert np.abs(turns_of(design.cables.geometry[0])).max() <= 10


def test_a_flat_crossing_gets_two_bends():
    options = {"barriers": through(1000, 20), "crossing_angle": 60}
    design = valid_design(farm([(2000, 0)]), **options)
    half = 50 * np.exp(1j * np.radians(40))
    assert design.total_length_m == pytest.approx(100 + 2 * abs(1000 - half), abs=0.5)
    assert design.crossings.angle_deg.tolist() == pytest.approx([60], abs=0.1)


@pytest.mark.parametrize("trenches", [{}, {"trench_price": 50}])
@pytest.mark.parametrize("angle", [60, 90])
def test_a_crossing_keeps_its_angle_and_its_distance_from_the_nodes(trenches, angle):
    options = {"barriers": through(250, 30), "crossing_angle": angle, "crossing_clearance": 400}
    design = valid_design(farm([(2000, 0)]), **options, **trenches)
    (crossing,) = design.crossings.itertuples()
    assert crossing.angle_deg >= angle - 0.05
    assert 400 <= abs(vertices_of(crossing.geometry)[0]) < 480
    assert design.total_length_m < 2150


@pytest.mark.parametrize("trenches", [{}, {"trench_price": 90}])
@pytest.mark.parametrize(
    "lines",
    [
        [[(-2000, 0), (2000, 0)]],
        [[(0, 0), (-5000, 1000)], [(0, 0), (-5000, -1000)]],
    ],
)
def test_a_cable_that_begins_on_a_barrier_does_not_cross_it(lines, trenches):
    inputs, barriers = farm([(1000, 900), (1000, -900)]), lines_layer(lines, cost=[0] * len(lines))
    rules = {"barriers": barriers, "crossing_angle": 60, "crossing_clearance": 60}
    design = valid_design(inputs, **rules, **trenches)
    assert design.total_length_m < 1.1 * 2 * math.hypot(1000, 900)


def test_a_cable_does_not_touch_the_corner_of_a_barrier():
    corner = barrier((-1000, 900), (500, 0), (2000, 900))
    design = valid_design(farm([(1000, 0)]), barriers=corner, crossing_angle=60)
    assert design.crossings.empty
    assert design.total_length_m == pytest.approx(1000, abs=0.1)


def test_feeders_in_a_narrow_fan_make_way_for_each_other():
    bearings = np.radians([-3, -1.5, 0, 1.5, 3])
    turbines = 6000 * np.c_[np.cos(bearings), np.sin(bearings)]
    design = valid_design(farm(turbines), separation=100, bend_radius=100)
    circle = shapely.Point(ORIGIN).buffer(500, quad_segs=256).exterior
    exits = np.array([vertices_of(line & circle)[0] for line in design.cables.geometry])
    assert np.abs(np.diff(exits)) == pytest.approx(100, abs=2)
    assert abs(exits[2].imag) < 5  # They give way to both sides.
    assert design.total_length_m < 5 * 6000 + 100
    for line in design.cables.geometry:  # No route wiggles.
        turns = turns_of(line)
        assert np.abs(turns).sum() - abs(turns.sum()) < 1


def test_the_search_takes_a_longer_link_that_needs_no_way_round():
    inputs = farm([(1000, 0), (600, 900)], cables=MANY, closed=["270-60", ""])
    assert ("T1", "T2") in links_of(valid_design(inputs).cables)
    design = valid_design(inputs, turbine_sectors_field="closed", sector_radius=400)
    assert links_of(design.cables) == {("S1", "T1"), ("S1", "T2")}


def test_a_field_gives_each_node_its_own_sectors():
    inputs = farm([(1000, 0), (0, 1000), (-1000, 0)], closed=["10-20; 15-40", None, "None"])
    design = valid_design(inputs, turbine_sectors="350-20,90-100", turbine_sectors_field="closed")
    found = design.sectors[["id", "from_deg", "to_deg", "radius_m"]].to_numpy().tolist()
    assert found == [["T1", 10, 40, 200], ["T2", 90, 100, 200], ["T2", 350, 20, 200]]


@pytest.mark.parametrize("crs", [32631, 32632, 4326])
def test_sectors_count_from_true_north(crs):
    turbines, substations, cables = farm([(201_000, 0)], [(200_000, 0)])
    inputs = turbines.to_crs(crs), substations.to_crs(crs), cables
    design = valid_design(inputs, turbine_sectors="260-300")
    node, corner = shapely.get_coordinates(design.cables.to_crs(4326).geometry[0])[:2]
    bearing, _, distance = pyproj.Geod(ellps="WGS84").inv(*node, *corner)
    assert (bearing % 360, distance) == pytest.approx((259.9, 200.1), abs=0.2)
    assert design.route_points.bearing_deg[0] == pytest.approx(bearing % 360, abs=0.01)


@pytest.mark.parametrize(
    ("options", "text"),
    [
        ({"turbine_sectors": "north"}, "--turbine-sectors: 'north' names no sectors"),
        ({"turbine_sectors": "200"}, "names no sectors"),
        ({"turbine_sectors": "10-10"}, "names no sectors"),
        ({"substation_sectors": "10-400"}, "--substation-sectors"),
        ({"turbine_sectors": "0-360"}, "leave no way"),
        ({"turbine_sectors": "10-200,190-20"}, "leave no way"),
        ({"turbine_sectors": ",".join(["1-2"] * 37)}, "at most 36"),
        ({"turbine_sectors_field": "id"}, "T1: 'T1' names no sectors"),
        ({"separation": 50, "allow_crossings": True}, "cannot keep a separation"),
        ({"crossing_angle": 91}, "at most 90"),
        ({"trench_price": 9, "run_in": 50}, "--run-in cannot be used with trenches"),
        ({"trench_price": 9, "turbine_sectors": "1-2"}, "cannot be used with trenches"),
    ],
)
def test_wrong_rules_are_refused(options, text):
    with pytest.raises(InputError, match=text):
        windcable.design(*farm([(1000, 0)]), **options)


@pytest.mark.parametrize(
    ("turbines", "options", "text"),
    [
        ([(900, 0)], {"turbine_sectors": "200-340", "run_in": 500, "straight": True}, "sectors"),
        ([(900, 0), (900, 150)], {"turbine_sectors": "350-10"}, "T2, as it stands in .* of T1"),
        ([(3000, 0), (3000, 150)], {"separation": 200}, r"Near T\d, .* the separation"),
    ],
)
def test_a_refusal_names_the_rule_and_the_place(turbines, options, text):
    with pytest.raises(InfeasibleError, match=text) as caught:
        windcable.design(*farm(turbines), **options)
    assert "T1" in str(caught.value)


STRAIGHT_ON, SHARP = [(2000, 0), (0, 0)], [(2000, 0), (1900, 100), (0, 0)]


@pytest.mark.parametrize(
    ("route", "options", "kind", "place"),
    [
        (SHARP, {"run_in": 150}, "run-in", 1900 + 100j),
        (SHARP, {"bend_radius": 10}, "bend radius", 1900 + 100j),
        ([(2000, 0), (1000, 50), (0, 0)], {"bend_radius": 5000, "run_in": 0}, None, 0),
        ([(2000, 0), (1990, 1), (0, 0)], {"bend_radius": 500}, "bend radius", 1990 + 1j),
        (STRAIGHT_ON, {"turbine_sectors": "260-280"}, "closed sector", 1900),
        (STRAIGHT_ON, {"barriers": through(700, 30), "crossing_angle": 45}, "crossing angle", 700),
        (STRAIGHT_ON, {"barriers": through(700, 45), "crossing_angle": 45}, None, 0),
        (SHARP, {"barriers": through(1870, 90), "crossing_angle": 45}, "crossing run", 1870 + 98j),
        (SHARP, {"barriers": through(1870, 90), "crossing_clearance": 99}, None, 0),
        (
            STRAIGHT_ON,
            {"barriers": through(150, 90), "crossing_clearance": 200},
            "crossing clearance",
            150,
        ),
        (STRAIGHT_ON, {"barriers": barrier((700, 0), (900, 10)), "crossing_angle": 45}, None, 0),
    ],
)
def test_check_shows_each_breach_at_its_place_and_a_kept_one_is_refused(
    route, options, kind, place
):
    inputs, drawn = farm([(2000, 0)]), lines_layer([route])
    faults = windcable.check(drawn, *inputs, **options).faults
    assert list(faults.kind) == [kind] * bool(kind)
    if kind:
        assert vertices_of(faults.geometry[0])[0] == pytest.approx(place, abs=1)
        with pytest.raises(InputError, match=f"kept links. The cable T1 → S1 .*{kind}"):
            windcable.design(*inputs, keep=drawn, **options)


def test_the_separation_holds_only_beyond_the_approach():
    inputs = farm([(2000, 0), (2000, 160)])
    drawn = lines_layer([[(2000, 0), (0, 0)], [(2000, 160), (0, 0)]])
    (fault,) = windcable.check(drawn, *inputs, separation=50).faults.itertuples()
    assert "come within 39.9 m" in fault.message
    assert vertices_of(fault.geometry)[0] == pytest.approx(499 + 20j, abs=1)
    assert windcable.check(drawn, *inputs, separation=50, approach_radius=640).valid


def test_a_cable_gives_way_to_a_kept_one():
    kept = lines_layer([[(2000, 0), (0, 0)]])
    design = valid_design(farm([(2000, 0), (3000, 120)]), keep=kept, **AT_SEA)
    assert design.cables.geometry[0].equals(kept.geometry[0])
    assert len(design.cables.geometry[1].coords) > 2


@pytest.mark.parametrize("more", [{}, {"trench_price": 50}, AT_SEA])
def test_a_row_gets_its_ring_under_a_least_angle(more):
    inputs = farm([(500 * k, 0) for k in range(1, 9)], cables=ONE.assign(capacity=4))
    design = valid_design(inputs, topology="ring", min_angle=20, **more)
    assert design.summary["rings"] == 1
    assert design.total_length_m < 8150


@pytest.mark.parametrize("topology", ["branched", "ring"])
def test_a_trench_passes_a_turbine_at_its_side(topology):
    row = [(600 * k, 0) for k in range(1, 7)]
    inputs, options = farm(row, cables=ONE.assign(capacity=2)), {"topology": topology}
    free = valid_design(inputs, trench_price=500, **options)
    clear = valid_design(inputs, trench_price=500, clearance=25, **options)
    faults = windcable.check(free.cables, *inputs, trench_price=500, clearance=25, **options).faults
    assert set(faults.kind) == {"clearance"}
    assert clear.trenches.circuits.max() >= 2
    assert clear.total_cost < 1.04 * free.total_cost


def test_the_export_cable_keeps_the_rules():
    options = {"grid_point": point_frame([(-6000, 1500)], "G"), "export_price": 500}
    options |= {"barriers": barrier((-9000, -2000), (7000, 7000)), "crossing_angle": 80}
    inputs = frames(12)
    design = valid_design(inputs, **options, **AT_SEA, substation_sectors="230-310")
    export = design.export.geometry[0]
    assert np.abs(turns_of(export)).max() <= 10
    assert not export.intersects(design.sectors.buffer(-0.1)[0])
    outside = export - inputs[1].geometry[0].buffer(501)
    assert design.cables.distance(outside).min() > 49.9
    assert design.crossings.query("cable == 'export'").angle_deg.min() > 79.9


@pytest.mark.parametrize("seed", [5106, 5238])  # Two barriers meet, or one ends at the substation.
def test_the_export_cable_swings_wide_of_an_awkward_crossing(seed):
    inputs, options = random_mix(seed, 10)
    options |= {"grid_point": point_frame([(-6000, 800)], "G"), "export_price": 500}
    assert valid_design(inputs, **options).export.length_m.max() < 10_000


def test_a_cable_between_two_turbines_bends_for_the_least_angle():
    inputs = farm([(-2011, -2072), (-1805, -3534), (1400, -654)], cables=MANY)
    design = valid_design(inputs, topology="ring", min_angle=60, clearance=100, bend_radius=250)
    assert len(design.cables) == 4


def test_a_straight_kept_line_is_not_blamed_for_a_corner_that_it_never_had():
    with pytest.raises(InputError, match="passes T1"):
        valid_design(farm([(600, 0), (1200, 0)]), keep=lines_layer([[(1200, 0), (0, 0)]]), **AT_SEA)


def test_the_sectors_keep_their_fields_from_a_site_field():
    turbines, substations, cables = farm([(1000, 0)], from_deg=["a"])
    inputs = turbines, substations.assign(from_deg="a"), cables
    with pytest.raises(InputError, match="Rename the site field"):
        windcable.design(*inputs, site_field="from_deg", **SECTORS)


def test_the_rules_hold_beside_the_electrical_limits():
    options = {"turbine_mw": 8, "voltage_kv": 66, "max_voltage_rise": 0.25, "max_types": 2}
    inputs = (*frames(14)[:2], EXAMPLES / "catalogue-66kv.csv")
    design = valid_design(inputs, **options, **AT_SEA, **SECTORS)
    assert design.cables.voltage_rise_pct.max() <= 0.25


@pytest.mark.parametrize("options", [{"bound": True}, {"method": "exact"}])
def test_the_bound_stays_below_the_cost(options):
    design = valid_design(frames(7), **AT_SEA, **SECTORS, **options)
    free = windcable.design(*frames(7), allow_crossings=True)
    assert design.summary["lower_bound"] <= free.total_cost * (1 + 1e-6) < design.total_cost


def test_a_method_of_the_thesis_warns_of_the_rules():
    design = windcable.design(*frames(12), method="mst", **SECTORS)
    assert any("closed sector" in warning for warning in design.warnings)


def test_a_start_that_breaks_the_rules_is_repaired_and_a_valid_one_is_kept():
    free = windcable.design(*frames(12), effort="quick")
    design = valid_design(frames(12), start=free.cables, **AT_SEA, **SECTORS)
    assert any("breaks a rule" in warning for warning in design.warnings)
    again = valid_design(frames(12), start=design.cables, **AT_SEA, **SECTORS)
    assert not again.warnings
    assert again.total_cost <= design.total_cost


def test_the_route_list_has_each_straight_piece_and_each_arc():
    options = {"turbine_sectors": "230-320", "run_in": 300, "bend_radius": 150}
    design = valid_design(farm([(1000, 0)]), **options)
    rows = design.route_points
    assert list(rows.piece) == ["straight", "arc", "straight", "end"]
    assert rows.radius_m[1] == pytest.approx(150)
    assert rows.distance_m[1] == pytest.approx(300, abs=1)
    assert list(rows.bearing_deg[:2]) == pytest.approx([230, 230], abs=0.2)
    assert rows.bearing_deg[2] == pytest.approx(rows.bearing_deg[1] + rows.turn_deg[1], abs=0.01)
    assert rows.piece_length_m[1] == pytest.approx(150 * math.radians(rows.turn_deg[1]), rel=2e-3)
    assert rows.piece_length_m.sum() == pytest.approx(design.total_length_m)
    assert design.cables.geometry[0].distance(shapely.points(rows[["x", "y"]])).max() < 1e-6


def test_the_route_list_finds_the_radius_of_a_drawn_arc():
    arc = 1000 + 400j + 400 * np.exp(1j * np.radians(np.linspace(0, -90, 19)))
    line = [(1400, 1000), *zip(arc.real, arc.imag), (0, 0)]
    verdict = windcable.check(lines_layer([line]), *farm([(1400, 1000)]), bend_radius=100)
    rows = verdict.as_design().route_points
    assert verdict.valid
    assert list(rows.piece) == ["straight", "arc", "straight", "end"]
    assert rows.radius_m[1] == pytest.approx(400, rel=0.05)
    assert rows.turn_deg[1] == pytest.approx(90)


def test_the_example_keeps_its_rules_in_every_format(tmp_path, command):
    rules = ["--settings", EXAMPLES / "walney-extension" / "settings.toml"]
    for name in ("cables.gpkg", "cables.dxf"):
        output = [
            "-o",
            tmp_path / name,
            "--report",
            tmp_path / "report.html",
            "--output-crs",
            32630,
        ]
        assert command("design", *WALNEY, *rules, "--effort", "quick", *output).exit_code == 0
        assert command("check", tmp_path / name, *WALNEY, *rules, "--crs", 32630).exit_code == 0
    assert command("check", tmp_path / "cables.gpkg").exit_code == 0
    assert len(gpd.read_file(tmp_path / "cables.gpkg", layer="sectors")) == 89
    assert 'class="sectors"' in (tmp_path / "report.html").read_text()


@pytest.mark.parametrize("seed", range(60))
def test_any_mix_of_rules_gives_a_valid_layout_or_names_the_rule(seed):
    inputs, options = random_mix(seed)
    try:
        valid_design(inputs, **options)
    except InfeasibleError as error:
        assert options.get("straight")  # These farms are open enough for a cable that may bend.
        assert re.search(RULES, str(error))
        assert re.search(r"\b[TS]\d+\b", str(error))
