"""Joints, the currency, and what a bidder gets: quantities, schedule, layers and drawings."""

import math
import xml.etree.ElementTree as ET

import geopandas as gpd
import numpy as np
import openpyxl
import pandas as pd
import pytest
import shapely
from farms import frames, layers_in, point_frame
from grounds import one_link, shapes_layer

import windcable
from windcable import InputError

TURBINES = frames()[0]
CABLES = pd.DataFrame({"name": ["0095", "=thick"], "capacity": [2, 5]}).assign(
    **{"cost (EUR/m)": [101, 181], "drum_length_m": [1500, 500]}
)
EXPORTS = pd.DataFrame({"name": ["+big"], "capacity": [7], "cost_per_m": [701]})
FARM = TURBINES, point_frame([(1400, -600)], "S").assign(id=['007 "ü"']), CABLES
OPTIONS = {
    "effort": "quick",
    "trench_price": 41,
    "joint_price": 3001,
    "bay_price": 20_001,
    "substation_price": 500_001,
    "barriers": shapes_layer(
        [shapely.LineString([(-20_000, y), (20_000, y)]) for y in (-300, -2000)],
        name=["=road", "1"],
    ),
    "barrier_price": 7001,
    "grid_point": point_frame([(1400, -4000)], "G"),
    "export_cables": EXPORTS.assign(drum_length_m=1000),
}


@pytest.fixture(scope="module")
def design():
    return windcable.design(*FARM, **OPTIONS)


@pytest.fixture
def folder(design, tmp_path):
    design.hand_over(tmp_path / "tender")
    return tmp_path / "tender"


def cells_of(path):
    book = openpyxl.load_workbook(path)
    return [cell for sheet in book for row in sheet.iter_rows() for cell in row]


@pytest.mark.parametrize(("length", "joints"), [(499, 0), (500, 0), (501, 1), (2000, 3)])
def test_a_cable_has_one_joint_fewer_than_it_needs_drums(length, joints):
    turbine, substation, cable = one_link((length, 0))
    farm = turbine, substation, cable.assign(drum_length_m=500)
    design = windcable.design(*farm, joint_price=70, method="exact")
    assert (design.cables.joints.tolist(), design.summary["joint_cost"]) == ([joints], 70 * joints)
    assert design.total_cost == pytest.approx(100 * length + 70 * joints)
    assert design.summary["optimal"]
    assert windcable.check(design.cables, *farm, joint_price=70).total_cost == design.total_cost


def test_the_search_avoids_a_dear_joint():
    turbines = point_frame([(600, 0), (1200, 250)], "T")
    cables = pd.DataFrame({"name": ["a", "b"], "capacity": [1, 2], "cost_per_m": [100, 300]})
    farm = turbines, point_frame([(0, 0)], "S"), cables.assign(drum_length_m=1000)
    assert windcable.design(*farm).cables.joints.tolist() == [0, 1]
    assert windcable.design(*farm, joint_price=1e6).cables.joints.tolist() == [0, 0]


@pytest.mark.parametrize(
    ("price", "wanted"), [(9_000, ["a", 2, "load"]), (11_000, ["b", 0, "joints"])]
)
def test_a_dearer_type_is_laid_where_its_longer_drum_saves_more(price, wanted):
    turbine, substation, _ = one_link((2000, 0))
    cables = pd.DataFrame(
        {"name": ["a", "b"], "capacity": 1, "cost_per_m": [100, 110], "drum_length_m": [900, 5000]}
    )
    design = windcable.design(turbine, substation, cables, joint_price=price)
    assert design.cables[["cable_type", "joints", "sized_by"]].iloc[0].tolist() == wanted


@pytest.mark.parametrize(
    ("header", "cell", "joints"),
    [("Trommellänge (km)", "0,8", 2), ("Drum length (ft)", 5000, 1), ("drum_length_m", None, 0)],
)
def test_a_drum_s_length_is_read_in_its_unit(header, cell, joints):
    *nodes, cable = one_link()
    design = windcable.design(*nodes, cable.assign(**{header: [cell]}), joint_price=1)
    assert design.summary["joints"] == joints


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({}, "--joint-price needs a column drum_length_m"),
        ({"drum_length_m": 0.8}, "at least 50 m"),
        ({"drum length": 800}, "has no unit"),
    ],
)
def test_a_joint_price_needs_usable_drum_lengths(columns, message):
    *nodes, cable = one_link()
    with pytest.raises(InputError, match=message):
        windcable.design(*nodes, cable.assign(**columns), joint_price=1)


def test_a_user_s_own_field_of_that_name_stays():
    *nodes, cable = one_link()
    layout = windcable.design(*nodes, cable).cables.assign(joints="mine")
    assert windcable.check(layout, *nodes, cable).priced.joints.tolist() == ["mine"]
    priced = windcable.check(layout, *nodes, cable.assign(drum_length_m=900)).priced
    assert priced[["joints", "drawn_joints"]].to_numpy().tolist() == [[2, "mine"]]


def test_the_quantities_add_up_to_the_layers(design, folder):
    table = pd.read_excel(folder / "quantities.xlsx", dtype={"description": str})
    found = {item: own.set_index("description").quantity for item, own in table.groupby("item")}
    by_type, (export,) = design.cables.groupby("cable_type"), design.export.itertuples()
    assert found["cable"].to_dict() == pytest.approx(by_type.length_m.sum().to_dict())
    assert found["joints"].to_dict() == by_type.joints.sum().to_dict()
    assert found["terminations"].to_dict() == (2 * by_type.size()).to_dict()
    assert found["bays"].to_dict() == {'007 "ü"': design.summary["feeders"]}
    assert found["trenches"].sum() == pytest.approx(design.trenches.length_m.sum())
    assert found["crossings"].sum() + found["export crossings"].sum() == len(design.crossings)
    assert found["export cable"]["+big"] == pytest.approx(2 * export.length_m)
    assert found["export joints"]["+big"] == 2 * (math.ceil(export.length_m / 1000) - 1)
    assert table[["unit_price", "total", "remarks"]].isna().all(axis=None)

    drums = design.drums.groupby("cable_type").length_m
    laid, counted = (pd.concat([found[n], found[f"export {n}"]]) for n in ("cable", "drums"))
    assert drums.sum().to_dict() == pytest.approx(laid.to_dict())
    assert drums.size().to_dict() == counted.to_dict()
    assert (drums.max()[["0095", "=thick", "+big"]] <= [1500, 500, 1000]).all()
    assert found["drums"]["0095"] < by_type.size()["0095"]


@pytest.mark.parametrize("name", ["quantities.xlsx", "schedule.xlsx", "diagram.svg", "drawing.dxf"])
def test_no_price_stands_in_what_a_bidder_gets(name, design, folder, tmp_path):
    """Every price is doubled, which changes no cable. So it must change nothing in these files."""
    doubled = {key: 2 * value for key, value in OPTIONS.items() if key.endswith("price")}
    doubled["export_cables"] = OPTIONS["export_cables"].assign(cost_per_m=1402)
    dearer = windcable.design(
        *FARM[:2], CABLES.assign(**{"cost (EUR/m)": [202, 362]}), **OPTIONS | doubled
    )
    assert dearer.total_cost == pytest.approx(2 * design.total_cost)
    dearer.hand_over(tmp_path / "dearer")

    def content(path):
        return [c.value for c in cells_of(path)] if path.suffix == ".xlsx" else path.read_bytes()

    assert content(tmp_path / "dearer" / name) == content(folder / name)


@pytest.mark.parametrize("name", ["quantities.xlsx", "schedule.xlsx"])
def test_ids_stay_text(name, folder):
    cells = cells_of(folder / name)
    assert {"0095", "=thick", "+big", '007 "ü"'} <= {c.value for c in cells if c.data_type == "s"}
    assert not [cell for cell in cells if cell.data_type == "f"]


@pytest.mark.parametrize("cell", ["E2", "I3", "A40"])
def test_a_bid_is_not_replaced(cell, design, folder):
    design.hand_over(folder)
    book = openpyxl.load_workbook(folder / "quantities.xlsx")
    book["quantities"][cell] = 99
    book.save(folder / "quantities.xlsx")
    with pytest.raises(InputError, match="may hold a bid"):
        design.hand_over(folder)


def test_the_schedule_has_the_export_the_crossings_and_the_trenches(design, folder):
    sheets = pd.read_excel(folder / "schedule.xlsx", sheet_name=None)
    assert list(sheets) == ["cables", "points", "export", "crossings", "trenches"]
    assert sheets["export"][["tag", "circuits"]].to_numpy().tolist() == [["E01", 2]]
    assert set(sheets["crossings"].tag) <= {"E01", *sheets["cables"].tag}
    assert sheets["crossings"].x.tolist() == pytest.approx(design.crossings.geometry.x.tolist())
    in_trenches = sheets["trenches"].assign(tag=lambda own: own.tags.str.split(", ")).explode("tag")
    lengths = sheets["cables"].set_index("tag").route_length_m
    assert in_trenches.groupby("tag").length_m.sum().to_dict() == pytest.approx(lengths.to_dict())


def test_a_schedule_s_table_of_an_earlier_run_is_emptied(command, farm_files, tmp_path):
    words = "design", *farm_files, "--effort", "quick", "-o", tmp_path / "o.gpkg"
    command(*words, "--schedule", tmp_path / "s.csv", "--trench-price", 40)
    assert len(pd.read_csv(tmp_path / "s_trenches.csv"))
    command(*words, "--schedule", tmp_path / "s.csv")
    assert pd.read_csv(tmp_path / "s_trenches.csv").empty
    assert not (tmp_path / "s_export.csv").exists()


def test_the_layers_and_the_drawing_are_the_layout(design, folder):
    wanted = {"cables", "clusters", "trenches", "crossings", "export", "built_substations"}
    assert set(layers_in(folder / "layers.gpkg")) == wanted
    for name in ("layers.gpkg", "drawing.dxf"):
        verdict = windcable.check(folder / name, *FARM, crs=32631, **OPTIONS)
        assert (verdict.valid, verdict.total_cost) == (True, pytest.approx(design.total_cost))
    drawing = gpd.read_file(folder / "drawing.dxf")
    assert set(drawing.Text.dropna()) == {*TURBINES.id, '007 "ü"'}
    export = drawing[drawing.Layer == "windcable_export"]
    assert np.allclose(export.length, design.export.length_m)


def test_the_diagram_has_the_export_and_a_title_block(design):
    svg = ET.fromstring(design.to_svg())
    export, block = (svg.find(f".//{{*}}g[@class='{name}']") for name in ("export", "title-block"))
    label = f"2 \N{MULTIPLICATION SIGN} +big; {design.export.length_m[0]:.0f} m"
    assert [text.text for text in export.findall("{*}text")] == ["E01", label, "G1"]
    assert {"Approved", f"windcable {windcable.__version__}"} <= set(block.itertext())


def test_costs_show_the_table_s_currency(design):
    total = f"{design.total_cost:,.0f} EUR"
    assert design.summary["currency"] == "EUR" and total in design.headline()
    assert total in design.to_html() and "Cost (EUR)" in design.to_html()
    assert total in windcable.diff(design.cables, design.cables).headline()
    *nodes, cable = one_link()
    assert "200,000 $;" in windcable.design(*nodes, cable.assign(cost_per_m="$100")).headline()
    assert "currency" not in windcable.design(*nodes, cable).summary
