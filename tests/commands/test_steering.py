"""Kept and forbidden links, as users draw them."""

import geopandas as gpd
import pandas as pd
import pytest
from farms import lines_layer, links_of, point_frame
from six_turbines import FARM, S, T

import windcable


def design(**options):
    lines = {key: lines_layer(options[key]) for key in ("keep", "forbid") if key in options}
    return windcable.design(*FARM, **{"effort": "quick", **options, **lines})


@pytest.mark.parametrize("method", ["auto", "exact"])
def test_a_kept_link_keeps_its_route_and_a_forbidden_one_is_not_used(method):
    route = [T[5], (1150, 300), T[2]]
    assert links_of(design().cables) & {("T2", "T3"), ("T2", "T5")} == {("T2", "T3")}
    result = design(keep=[route], forbid=[[T[3], T[2]]], method=method, bound=True)
    assert ("T2", "T3") not in links_of(result.cables)
    assert result.cables.hausdorff_distance(lines_layer([route]).geometry[0]).min() < 0.01
    assert design().total_cost < result.summary["lower_bound"] <= result.total_cost


def test_a_kept_cables_type_and_direction_follow_its_load():
    earlier = design().cables
    thin = earlier[earlier.from_id == "T3"]
    assert (thin.to_id.item(), thin.cable_type.item()) == ("T2", "thin")
    around = [[T[2], node] for node in (T[1], T[4], T[5], T[6], S)]
    again = windcable.design(*FARM, keep=thin, forbid=lines_layer(around)).cables
    assert again[again.from_id == "T2"].to_id.item() == "T3"


@pytest.mark.parametrize(
    "lines",
    [
        [[T[1], T[5]], [T[5], T[3]]],
        [[T[3], T[5], T[1]]],
        [[(503, -4), (996, 603)], [(1500, 7), (1000, 595)]],
        [[T[1], T[5]], [T[5], T[1]], [T[5], T[3]]],
    ],
    ids=["plain", "a whole string", "off the nodes", "twice"],
)
def test_links_are_kept_however_they_are_drawn(lines):
    result = windcable.design(*FARM, keep=lines_layer(lines).to_crs(4326), effort="quick")
    assert {("T1", "T5"), ("T3", "T5")} <= links_of(result.cables)
    assert result.warnings == []


@pytest.mark.parametrize("text", ["wkt_geom\tname\n{}\tA", 'name, WKT\nA,"{}"'])
def test_a_table_of_lines_is_not_split_at_their_spaces(text, tmp_path):
    lines = lines_layer([[T[1], T[5]]])
    (tmp_path / "keep.csv").write_text(text.format(lines.geometry[0].wkt))
    result = windcable.design(*FARM, keep=tmp_path / "keep.csv", crs=lines.crs, effort="quick")
    assert ("T1", "T5") in links_of(result.cables)


def test_several_layers_and_multi_lines_all_count():
    both = lines_layer([[T[1], T[5]], [T[5], T[3]]]).dissolve()
    result = windcable.design(*FARM, keep=[both, lines_layer([[T[6], T[3]]])], effort="quick")
    assert {("T1", "T5"), ("T3", "T5"), ("T3", "T6")} <= links_of(result.cables)


def test_a_rough_line_is_moved_onto_its_nodes_and_a_stray_one_is_refused():
    rough = design(keep=[[(560, 30), T[5]]])
    assert ("T1", "T5") in links_of(rough.cables)
    assert rough.warnings[0].endswith("moved onto them: T1.")
    for key in ("keep", "forbid"):
        with pytest.raises(windcable.InputError, match=r"do not link two .*: 2\."):
            design(**{key: [[T[1], T[5]], [T[3], (1250, 300)]]})


def test_pieces_and_a_bend_near_a_node_are_read_with_a_warning():
    pieces = design(keep=[[T[1], (750, 300)], [T[5], (750, 300)]])
    assert ("T1", "T5") in links_of(pieces.cables)
    assert "meet at no node are joined, into T1" in pieces.warnings[0]
    bent = design(keep=[[T[1], (1000, 40), T[3]]])
    assert ("T1", "T3") in links_of(bent.cables)
    assert "do not link them: T2." in bent.warnings[0]
    assert windcable.design(*FARM, keep=bent.cables, effort="quick").warnings == []


@pytest.mark.parametrize("has_ids", [True, False])
def test_two_links_stay_two_when_the_turbine_between_them_has_moved(has_ids):
    lines, both = lines_layer([[T[1], T[2]], [T[2], T[3]]]), {("T1", "T2"), ("T2", "T3")}
    if has_ids:
        lines = lines.assign(from_id=["T1", "T2"], to_id=["T2", "T3"])

    def moved(north, **options):
        turbines = point_frame(list({**T, 2: (1000, north)}.values()), "T")
        return windcable.design(turbines, *FARM[1:], effort="quick", **options)

    assert both <= links_of(moved(50, keep=lines).cables)
    without = moved(12, forbid=lines)
    assert not both & links_of(without.cables)
    assert without.warnings[0].endswith("moved onto them: T2.")
    if has_ids:
        with pytest.raises(windcable.InputError, match="do not link two"):
            moved(200, forbid=lines)
    else:
        assert "are joined" in moved(200, forbid=lines).warnings[0]


def test_the_quick_effort_bends_a_feeder_where_there_is_no_other_way():
    turbines = point_frame([(1000, -600), (1000, 600), (1500, 0)], "T")
    lines = {"keep": [[(1000, -600), (1000, 600)]], "forbid": [[(1500, 0), (1000, 600)]]}
    rules = {key: lines_layer(each) for key, each in lines.items()}
    result = windcable.design(turbines, *FARM[1:], feeder_count=2, effort="quick", **rules)
    assert {("T1", "T2"), ("S1", "T3")} <= links_of(result.cables)


def test_a_straight_line_past_a_turbine_is_bent_to_keep_clear():
    result = design(keep=[[T[1], T[3]]])
    assert ("T1", "T3") in links_of(result.cables)
    assert "within the clearance of T2" in result.warnings[0]
    with pytest.raises(windcable.InputError, match=r"T1 → T3.*T2"):
        design(keep=[[T[1], T[3]]], straight=True)


STAR = [[T[2], T[1]], [T[2], T[3]], [T[2], T[5]]]


@pytest.mark.parametrize(
    ("keep", "options", "message"),
    [
        ([[T[1], T[2], T[5], T[1]]], {}, "loop: .*T2 → T5"),
        ([[S, T[1], T[4], S]], {}, "loop: .*T1 → T4"),
        ([[T[1], T[2]], [T[1], (750, 90), T[2]]], {}, "loop: T1 → T2, T1 → T2"),
        ([[T[1], T[5]], [T[2], T[4]]], {}, "T1 → T5 and T2 → T4 cross"),
        ([[T[1], T[2]]], {"forbid": [[T[2], T[1]]]}, "T1 → T2 is forbidden"),
        (STAR, {"max_cables": 2}, "T2 has 3 cables; the limit is 2"),
        (STAR, {"min_angle": 100}, "leave T2 90.0 degrees apart"),
        (STAR, {"max_length": 620, "end_length": 15}, "T2 → T5 is 630.0 m long"),
        (STAR, {"feeder_count": 2, "balanced": True}, "T1, T2, T3, T5 on one feeder.* at most 3"),
        ([*STAR, [T[4], T[5], T[6]]], {}, "6 turbines, where the thickest cable takes 5"),
        ([[T[1], S, T[4]], [T[2], S]], {"feeder_count": 2}, "more than 2 feeders: T1 → S1"),
        ([[T[1], (750, 90), T[2]]], {"straight": True}, "T1 → T2 is not straight"),
    ],
)
def test_kept_links_that_break_a_rule_are_refused_by_name(keep, options, message):
    with pytest.raises(windcable.InputError, match=f"kept links.*{message}"):
        design(keep=keep, **options)


def test_a_kept_link_through_an_obstacle_is_refused():
    rock = lines_layer([[(750, -50), (750, 50)]])
    with pytest.raises(windcable.InputError, match=r"kept links.*T1 → T2"):
        design(keep=[[T[1], T[2]]], obstacles=rock, obstacle_buffer=5)


def test_a_thesis_method_avoids_forbidden_links_and_warns_of_each_rule_that_it_breaks():
    rules = {"keep": [[T[3], T[4]]], "min_angle": 179, "feeder_count": 5, "allow_crossings": True}
    result = design(method="mqt", forbid=[[T[2], T[3]]], bound=True, **rules)
    assert ("T2", "T3") not in links_of(result.cables)
    for words in ("T3 → T4 is missing", "the least is 179", "must have 5"):
        assert any("mqt has broken a rule" in text and words in text for text in result.warnings)
    assert result.summary["lower_bound"] <= result.total_cost


def test_each_site_keeps_its_own_links():
    far = [frame.set_geometry(frame.translate(9000, 0)) for frame in FARM[:2]]
    nodes = (pd.concat([a.assign(park="W"), b.assign(park="E")]) for a, b in zip(FARM, far))
    keep = lines_layer([[T[1], T[5]], [(10_500, 0), (10_000, 600)]])
    cables = windcable.design(*nodes, FARM[2], site_field="park", keep=keep, effort="quick").cables
    diagonals = {("T1", "T5"), ("T3", "T5")}
    found = {park: links_of(own) & diagonals for park, own in cables.groupby("park")}
    assert found == {"W": {("T1", "T5")}, "E": {("T3", "T5")}}


def test_substations_are_placed_under_the_rules():
    rules = {"keep": lines_layer([[T[1], T[5]]]), "feeder_count": 2, "slack": 0.1}
    proposal = windcable.place_substations(FARM[0], FARM[2], effort="quick", **rules)
    again = windcable.design(FARM[0], proposal.substations, FARM[2], **rules)
    assert proposal.total_cost == pytest.approx(again.total_cost)


def test_a_batch_passes_the_rules_on_and_notices_a_changed_kept_layer(farm_files, tmp_path):
    for frame, path in zip(FARM[:2], farm_files):
        frame.to_file(path)
    row = ["a", *farm_files, "--keep keep.geojson --start keep.geojson --feeder-count 3"]
    columns = ["name", "turbines", "substations", "cables", "options"]
    pd.DataFrame([row], columns=columns).to_csv(tmp_path / "manifest.csv", index=False)
    for turbine in (1, 3):
        lines_layer([[T[turbine], T[5]]]).to_file(tmp_path / "keep.geojson")
        table = windcable.batch(tmp_path / "manifest.csv", tmp_path / "out")
        assert (table.status.item(), table.feeders.item()) == ("done", 3)
        assert table.changed_links.item() == 5
        assert (f"T{turbine}", "T5") in links_of(gpd.read_file(tmp_path / "out" / "a.gpkg"))
