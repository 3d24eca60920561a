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
