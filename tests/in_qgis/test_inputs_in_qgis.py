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


def test_a_crs_keeps_its_definition_after_the_thread_that_made_it(qgis):
    assert "UTM zone 33S" in qgis.script("lost_crs.py")


def test_a_crs_that_only_the_solver_knows_is_passed_on(run_in_qgis, tmp_path):
    tables = {
        "TURBINES": "id,x,y\nT1,0,1000\nT2,0,2000\n",
        "SUBSTATIONS": "id,x,y\nS,0,0\n",
        "CABLES": "name,capacity,cost_per_m\nthin,2,1\n",
    }
    for key, text in tables.items():
        (tmp_path / f"{key}.csv").write_text(text)
    files = {key: tmp_path / f"{key}.csv" for key in tables}
    done = run_in_qgis("design", **files, CRS="local", OUTPUT="TEMPORARY_OUTPUT")
    assert done.ok, done.log
    assert done.results["TOTAL_COST"] == pytest.approx(2000)
