import geopandas as gpd
import pytest
import saved_farms as saved


def parameters_for(way, folder):
    inputs, options = saved.save(way, folder)
    return {
        **{key.upper(): str(value) for key, value in {**inputs, **options}.items()},
        "EFFORT": 0,
    }


@pytest.mark.parametrize("way", saved.WAYS)
def test_each_way_to_save_a_farm_costs_the_same_in_qgis(way, run_in_qgis, tmp_path):
    parameters = {**parameters_for(way, tmp_path), "OUTPUT": "TEMPORARY_OUTPUT"}
    for cables in (parameters["CABLES"], {"layer": parameters["CABLES"]}):
        done = run_in_qgis("design", **{**parameters, "CABLES": cables})
        assert done.ok, done.log
        assert done.results["TOTAL_COST"] == pytest.approx(saved.expected_cost(), rel=0.002)
        layer = done.temporary["OUTPUT"]
        assert (layer["rows"][0]["from_id"], layer["has_crs"]) == ("001", True)


def test_qgis_process_takes_utf_16_and_writes_a_dxf_layer_for_each_cable_type(qgis, tmp_path):
    parameters = parameters_for("utf-16 and tabs", tmp_path)
    done = qgis.process("windcable:design", **parameters, OUTPUT=tmp_path / "out.dxf")
    assert done.results, done.stderr
    assert "thin" in set(gpd.read_file(tmp_path / "out.dxf").Layer)
