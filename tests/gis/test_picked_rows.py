"""Which rows, symbols and folders are turbines or substations."""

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
    advice = str(refusal.value).rpartition("FILE")[2].removesuffix(".")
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
