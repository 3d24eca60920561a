import geopandas as gpd
import pandas as pd


def test_generate_feeds_compare(run_in_qgis, tmp_path):
    files = {
        "TURBINES": tmp_path / "t.gpkg",
        "SUBSTATIONS": tmp_path / "s.gpkg",
        "CABLES": tmp_path / "c.csv",
    }
    outputs = {f"OUTPUT_{key}": path for key, path in files.items()}
    done = run_in_qgis("generate", TURBINES=25, SUBSTATIONS=2, **outputs)
    assert done.ok, done.log
    assert gpd.read_file(files["TURBINES"]).crs == 32631

    table = tmp_path / "table.csv"
    options = {"METHODS": "3,4", "SUBSTATION_CAPACITY_FIELD": "capacity"}
    done = run_in_qgis("compare", **files, **options, OUTPUT=table)
    assert done.ok, done.log
    assert pd.read_csv(table).method.tolist() == ["adoption-mover", "mqt"]


def test_compare_varies_options_and_keeps_the_chart_and_the_layouts(
    run_in_qgis, farm_files, tmp_path
):
    given = dict(zip(("TURBINES", "SUBSTATIONS", "CABLES"), farm_files))
    outputs = {"CHART": tmp_path / "chart.svg", "LAYOUTS": tmp_path / "layouts"}
    vary = "bay_price=0,5000\nmax_feeders=1,9"
    done = run_in_qgis(
        "compare", **given, EFFORT=0, VARY=vary, OUTPUT=tmp_path / "t.gpkg", **outputs
    )
    assert done.ok, done.log
    table = gpd.read_file(tmp_path / "t.gpkg")
    assert table.bay_price.tolist() == [0, 0, 5000, 5000]
    assert table.total_cost.isna().tolist() == [True, False] * 2
    assert (outputs["LAYOUTS"] / table.file[3]).is_file() and outputs["CHART"].is_file()
    assert {key: done.results[key] for key in outputs} == {k: str(v) for k, v in outputs.items()}
