import dataclasses

import geopandas as gpd
import networkx as nx
import pyproj
import pytest
import shapely
from farms import HORNS_REV, frames

import windcable
from windcable.algorithms.routes.laying import network_on_best_routes

FIELDS = "from_id to_id substation feeder cable_type load capacity length_m cost"
FIELDS += " loss_cost power_mw current_a util_pct ground_cost"
FIELDS += " sized_by voltage_rise_pct fault_ka geometry"


def test_the_layer_has_one_line_from_each_turbine_towards_the_substation():
    turbines, substations, cables = frames()
    result = windcable.design(turbines, substations, cables)
    layer = result.cables
    assert list(layer.columns) == FIELDS.split()
    assert layer.crs == turbines.crs
    assert list(shapely.get_point(layer.geometry.values, 0)) == list(turbines.geometry)
    assert layer[layer.to_id == "S1"]["load"].sum() == 12
    assert result.total_cost == pytest.approx(
        (layer.length * layer.cable_type.map({"thin": 100, "thick": 180})).sum()
    )
    assert nx.is_arborescence(result.to_networkx().reverse())


@pytest.mark.parametrize("crs", [4326, 3857, 32632, 32629, "+proj=utm +zone=32 +units=us-ft"])
def test_lengths_are_true_metres_in_any_crs(crs):
    turbines = gpd.read_file(HORNS_REV[0]).to_crs(crs)
    layer = windcable.design(turbines, *HORNS_REV[1:], method="standard-mover").cables
    geod = pyproj.Geod(ellps="WGS84")
    true_length = [geod.geometry_length(line) for line in layer.to_crs(4326).geometry]
    assert layer.crs == turbines.crs
    assert layer.length_m.tolist() == pytest.approx(true_length, rel=5e-4)


def test_crossings_are_counted_and_warned_of_unless_allowed():
    options = {"method": "standard-mover", "init": "star"}
    warned = windcable.design(*HORNS_REV, **options)
    allowed = windcable.design(*HORNS_REV, **options, allow_crossings=True)
    assert warned.summary["crossings"] == allowed.summary["crossings"] > 0
    assert "rossings" in warned.warnings[0]
    assert allowed.warnings == []


def test_a_substation_may_share_its_id_with_a_turbine():
    turbines, substations, cables = frames()
    graph = windcable.design(turbines, substations.assign(id="T1"), cables).to_networkx()
    assert graph.nodes["substation T1"]["kind"] == "substation"
    assert nx.is_arborescence(graph.reverse())


def test_a_wrong_layout_is_never_returned(monkeypatch):
    from windcable.algorithms import methods

    def one_long_string(graph, options, control):
        parent = graph.assigned * 0 + range(1, len(graph.assigned) + 1)
        return methods.MethodResult(network_on_best_routes(graph, parent))

    windcable.design(*frames(), method="single-mover")  # the warm-up must not meet the fake
    monkeypatch.setitem(methods.METHODS, "single-mover", methods.Method(one_long_string))
    with pytest.raises(windcable.WindcableError, match="own check"):
        windcable.design(*frames(), method="single-mover")


def test_cancel_raises():
    control = windcable.Control(on_progress=lambda fraction, text: control.cancel())
    with pytest.raises(windcable.Cancelled):
        windcable.design(*frames(), control=control)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"neighbors": 3}, "most similar is 'neighbours'"),
        ({"method": "best"}, "one of auto"),
        ({"neighbours": 2.5}, "whole number"),
        ({"time_limit": float("nan")}, "a number"),
        ({"substation_capacity": 0}, "at least 1"),
        ({"id_field": 1}, "--id-field must be a text, not 1"),
        ({"x_column": 2}, "--x-column must be a text, not 2"),
        ({"zone_field": ["cost"]}, "--zone-field must be a text"),
    ],
)
def test_bad_options_are_named(options, message):
    with pytest.raises(windcable.InputError, match=message):
        windcable.design(*frames(), **options)


def test_a_number_is_no_list_of_methods():
    with pytest.raises(windcable.InputError, match="--methods must be one of auto"):
        windcable.compare(*frames(), methods=3)


def test_a_false_field_is_no_field():
    assert windcable.design(*frames(), method="mst", power_field=False, id_field=0).total_cost > 0


def test_a_result_cannot_be_changed():
    result = windcable.design(*frames(), method="mst")
    for name in ("cables", "misspelt"):
        with pytest.raises(dataclasses.FrozenInstanceError):
            setattr(result, name, None)
