import geopandas as gpd
import pandas as pd


def test_generate_feeds_compare(qgis, tmp_path):
    files = {
        "TURBINES": tmp_path / "t.gpkg",
        "SUBSTATIONS": tmp_path / "s.gpkg",
        "CABLES": tmp_path / "c.csv",
    }
    outputs = {f"OUTPUT_{key}": path for key, path in files.items()}
    done = qgis.process("windcable:generate", TURBINES=25, SUBSTATIONS=2, **outputs)
    assert done.results, done.stderr
    assert gpd.read_file(files["TURBINES"]).crs == 32631

    table = tmp_path / "table.csv"
    options = {"METHODS": "3,4", "SUBSTATION_CAPACITY_FIELD": "capacity"}
    done = qgis.process("windcable:compare", **files, **options, OUTPUT=table)
    assert done.results, done.stderr
    assert pd.read_csv(table).method.tolist() == ["adoption-mover", "mqt"]
