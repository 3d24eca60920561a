"""Which rows, symbols and folders are turbines or substations."""

import re

import ezdxf
import pandas as pd
import pytest
from farms import frames

import windcable

TURBINES, SUBSTATIONS, CABLES = frames(6)
PLACES = TURBINES.get_coordinates().to_numpy()
COST = windcable.design(TURBINES, SUBSTATIONS, CABLES, method="mst").total_cost


def design(turbines, substations=SUBSTATIONS):
    return windcable.design(turbines, substations, CABLES, method="mst", crs=32631)


def with_others(column, turbine, *others):
    """The turbines, the substation, and further rows."""
    more = [
        SUBSTATIONS.assign(id=f"X{n}", geometry=SUBSTATIONS.translate(90 * n))
        for n in range(len(others))
    ]
    return pd.concat([TURBINES, *more]).assign(**{column: [turbine] * 6 + list(others)})


def drawing(path, **layers):
    """Each layer has the turbines' circles, so many metres to the east."""
    document = ezdxf.new()
    for layer, shift in layers.items():
        for x, y in PLACES:
            document.modelspace().add_circle((x + shift, y), 9, dxfattribs={"layer": layer})
    document.saveas(path)
    return path


@pytest.mark.parametrize(
    "table",
    [
        with_others("Asset type", "Wind turbine", "Offshore substation", "Met mast"),
        with_others("type", "V164 platform", "Substation"),
        with_others("type", "Turbine with transformer", "Transformer station"),
        with_others("is_substation", 0, 1),
    ],
    ids=["a mast", "a model", "a transformer", "a flag"],
)
def test_other_rows_are_left_out_by_name(table):
    alone, both = design(table), design(table, table)
    assert [alone.total_cost, both.total_cost] == pytest.approx([COST] * 2)
    assert "something else: 7 (X0)" in alone.warnings[0]


def test_an_unknown_type_is_refused_and_the_advised_filter_settles_it(tmp_path):
    with_others("type", "WTG", "Spare").to_file(path := tmp_path / "all.gpkg")
    with pytest.raises(windcable.InputError, match="others are: Spare") as refusal:
        design(path)
    advice = str(refusal.value).rpartition("FILE")[2].replace(", 'Spare'", "")
    assert design(f"{path}{advice}").total_cost == pytest.approx(COST)


def test_one_table_that_does_not_tell_them_apart_is_refused():
    with pytest.raises(windcable.InputError, match="nothing in it tells them apart"):
        design(TURBINES, TURBINES)


@pytest.mark.parametrize(
    "layers",
    [
        {"WTG rev A": 200, "WTG rev B": 0},
        {"Existing turbines": 200, "Proposed": 0},
        {"A": 200, "B": 0},
    ],
)
def test_a_drawing_with_two_layouts_needs_a_choice(layers, tmp_path):
    path, meant = drawing(tmp_path / "plan.dxf", **layers), list(layers)[1]
    with pytest.raises(windcable.InputError, match="which of these are meant"):
        design(path)
    for choice in (f"layername={meant}", f"subset=Layer IN ('{meant}')"):
        assert design(f"{path}|{choice}").total_cost == pytest.approx(COST)


def test_a_symbol_drawn_on_two_layers_is_one_turbine(tmp_path):
    path = drawing(tmp_path / "plan.dxf", WTG_tower=0, WTG_rotor=0)
    assert design(path).total_cost == pytest.approx(COST)


@pytest.mark.parametrize(
    ("column", "turbine", "station"),
    [
        ("note", "", "UW Nord"),
        ("type", "T", "S"),
        ("Description", "Turbine", "Substation"),
        ("key", "A", "S1"),
    ],
)
def test_the_substations_own_row_is_no_turbine(column, turbine, station):
    table = with_others(column, turbine, station)
    result = design(
        table.set_geometry(table.translate(20)),
        SUBSTATIONS.set_geometry(SUBSTATIONS.translate(25)).to_crs(4326),
    )
    assert (len(result.cables), "7 (X0)" in result.warnings[0]) == (6, True)


def test_a_row_at_the_substation_that_says_nothing_is_a_warning():
    result = design(
        with_others("type", "A", "A"), SUBSTATIONS.set_geometry(SUBSTATIONS.translate(25))
    )
    assert "within 30 m of a substation: X0." in result.warnings[0]


@pytest.mark.parametrize(("column", "odd"), [("type", "WTG + met mast"), ("name", "Mast Farm 1")])
def test_a_turbine_with_an_odd_text_stays(column, odd):
    assert design(TURBINES.assign(**{column: ["WTG"] * 5 + [odd]})).total_cost == pytest.approx(
        COST
    )


@pytest.mark.parametrize("choice", ["", "|layername=Turbines"])
@pytest.mark.parametrize(
    "shape",
    [
        "(Turbines 0 1 (A 2 3)(B 4 5))",
        "(Turbines (A 0 1 2)(B 3 4 5))",
        "(N (Turbines 0 1 2))(S (Turbines 3 4 5))",
    ],
)
def test_a_kml_folder_includes_its_subfolders_and_its_namesakes(shape, choice, tmp_path):
    marks = [
        f"<Placemark><Point><coordinates>{x},{y}</coordinates></Point></Placemark>"
        for x, y in TURBINES.to_crs(4326).get_coordinates().to_numpy()
    ]
    body = re.sub(r"\((\w+)", r"<Folder><name>\1</name>", shape).replace(")", "</Folder>")
    body = re.sub(r" (\d)", lambda found: marks[int(found[1])], body)
    (tmp_path / "t.kml").write_text(
        f'<kml xmlns="http://www.opengis.net/kml/2.2"><Document>{body}</Document></kml>'
    )
    assert design(f"{tmp_path / 't.kml'}{choice}").total_cost == pytest.approx(COST, rel=1e-3)


def test_several_outlines_of_one_substation_are_one_node():
    fence, house = SUBSTATIONS.buffer(60), SUBSTATIONS.translate(20).buffer(9)
    halves = SUBSTATIONS.translate(-25).buffer(20).union(SUBSTATIONS.translate(25).buffer(20))
    for shapes in (pd.concat([house, fence]), halves):
        assert design(TURBINES, shapes.to_frame("geometry")).total_cost == pytest.approx(COST)


@pytest.mark.parametrize("with_symbols", [True, False])
def test_a_crane_pad_or_a_bare_label_does_not_move_a_turbine(with_symbols, tmp_path):
    document = ezdxf.new()
    for x, y in PLACES:
        document.modelspace().add_text(f"At {x:.0f}").set_placement((x, y))
        if with_symbols:
            document.modelspace().add_circle((x, y), 9)
            pad = [(x + 12, y), (x + 70, y), (x + 70, y + 30), (x + 12, y + 30)]
            document.modelspace().add_lwpolyline(pad, close=True)
    document.saveas(tmp_path / "plan.dxf")
    assert design(tmp_path / "plan.dxf").total_cost == pytest.approx(COST)


def test_a_turbine_far_from_all_others_is_named():
    stray = TURBINES.set_geometry(
        [*TURBINES.geometry[:5], TURBINES.translate(0, 90_000)[5]], crs=32631
    )
    with pytest.raises(windcable.InputError, match=r"apart from all other nodes.*: T6\."):
        design(stray)


@pytest.mark.parametrize("factor", [0.001, 50])
def test_turbines_at_no_farms_spacing_are_refused(factor):
    turbines, substations = (
        frame.set_geometry(frame.scale(factor, factor, origin=tuple(PLACES[0])))
        for frame in (TURBINES, SUBSTATIONS)
    )
    with pytest.raises(windcable.InputError, match=r"T1.*another unit"):
        design(turbines, substations)
