"""QGIS gives what Python gives for the same files, by path and as layers of the project."""

import random

import geopandas as gpd
import pytest
import shapely
from spellings import cables, nodes

import windcable

PLACE = nodes.PLACES["north-east"]
COMMON = {"EFFORT": 0, "OUTPUT": "TEMPORARY_OUTPUT"}
COMMON |= {name.upper(): value for name, value in cables.OPTIONS.items()}
LAYERS = [nodes.multi_point, nodes.footprints, nodes.filtered, nodes.drawing]


def local_metres(place, folder, rng):
    frame = place.frame.set_geometry(place.frame.translate(*(-each for each in place.origin)))
    crs = 'LOCAL_CS["Site",UNIT["metre",1]]'
    paths = [folder / f"{name}.gpkg" for name in nodes.PARTS]
    for part, path in zip(nodes.PARTS.values(), paths):
        frame[part].set_crs(crs, allow_override=True).to_file(path)
    return paths, {}


def two_obstacles(place, folder, rng):
    """One across each of two cables, as a closed line and as a polygon."""
    sources, _ = nodes.layers([place.frame[part] for part in nodes.PARTS.values()], folder, rng)
    laid = windcable.design(*sources, cables.CLEAN, effort="quick", **cables.OPTIONS).cables
    middle = laid.to_crs(place.epsg).centroid.buffer(120)
    middle[:1].boundary.to_file(folder / "a.gpkg")
    middle[4:5].to_file(folder / "b.gpkg")
    return sources, {"obstacles": [str(folder / "a.gpkg"), str(folder / "b.gpkg")]}


def border_of_corners(place, folder, rng):
    sources, options = nodes.header_words(place, folder, rng)
    outline = shapely.concave_hull(shapely.multipoints(place.metres), 0.1).buffer(40, quad_segs=2)
    gpd.GeoSeries([outline]).get_coordinates().to_csv(folder / "border.csv", index=False)
    return sources, {**options, "border": str(folder / "border.csv")}


RUNS = [(way, False) for way in (*nodes.RIGHT, local_metres, two_obstacles, border_of_corners)]
RUNS += [(way, True) for way in (*LAYERS, local_metres, two_obstacles)]


def name_of(run):
    return run[0].__name__ + " as layers" * run[1]


def parameters_of(sources, options, as_layers):
    def given(source):
        return {"layer": str(source)} if as_layers else str(source)

    parameters = {**COMMON, **{name.upper(): value for name, value in options.items()}}
    parameters |= dict(zip(("TURBINES", "SUBSTATIONS", "CABLES"), map(given, sources)))
    if "crs" in options:
        parameters["CRS"] = f"EPSG:{options['crs']}"
    if as_layers and "obstacles" in options:  # as the dialog has them
        first, *more = map(given, options["obstacles"])
        parameters |= {"OBSTACLES": first, "MORE_OBSTACLES": more}
    return parameters


@pytest.mark.parametrize("run", RUNS, ids=name_of)
def test_qgis_gives_the_cost_that_python_gives(run, run_in_qgis, tmp_path):
    way, as_layers = run
    sources, options = way(PLACE, tmp_path, random.Random(name_of(run)))
    cables.CLEAN.to_csv(tmp_path / "cables.csv", index=False)
    sources = [*sources, tmp_path / "cables.csv"]
    expected = windcable.design(*sources, effort="quick", **cables.OPTIONS, **options).total_cost
    done = run_in_qgis("design", **parameters_of(sources, options, as_layers))
    assert done.results.get("TOTAL_COST") == pytest.approx(expected), done.log
