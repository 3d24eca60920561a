"""This module finds the benchmarks' input files, and writes those that are not in the repository.

Real sites come from the installed OptiWindNet package, and large farms from `windcable.generate`.
Each process writes the layers that it needs into build/benchmarks/, so none is ever stale.
"""

from __future__ import annotations

import functools
import math
from importlib.resources import files
from pathlib import Path

import geopandas as gpd
import pandas as pd
import shapely
from measure import BUILD, ROOT

import windcable

HERE = Path(__file__).resolve().parent
NODE_LAYERS = ("turbines.geojson", "substations.geojson")
TURBINES_AT_A_SUBSTATION = 36  # This leaves room under the thesis's capacity of 42.

# A site from a paper has no true position, so its turbines are centred here, in the North Sea.
CENTRE, CENTRE_CRS = (500_000, 6_000_000), "EPSG:32631"
METRES_PER_UNIT = {"cazzaro-2022": 10_000}  # The package has this site about one unit wide.

Inputs = tuple[Path, Path, Path]  # turbines, substations, cables


def locate(path: str, data: Path = BUILD) -> Path:
    """Return the file or folder for a path in a suite. Its first part says where it comes from."""
    origin, name, *rest = path.split("/")
    if origin == "sites":
        return site_folder(name).joinpath(*rest)
    return {"cables": HERE, "examples": ROOT}.get(origin, data) / path


def inputs_of(farm: Path, cables: Path) -> Inputs:
    return farm / NODE_LAYERS[0], farm / NODE_LAYERS[1], cables


def site(name: str, table: str) -> Inputs:
    """Return the inputs for one of OptiWindNet's sites with one of the tables in cables/."""
    return inputs_of(site_folder(name), locate(f"cables/{table}.csv"))


@functools.cache
def generated(turbines: int) -> Inputs:
    """Return the inputs for a random farm of this size, which is the same in every run."""
    substations = math.ceil(turbines / TURBINES_AT_A_SUBSTATION)
    farm = windcable.generate(turbines=turbines, substations=substations, seed=1)
    layers = {"turbines": farm.turbines, "substations": farm.substations.drop(columns="capacity")}
    folder = write_layers(BUILD / "generated" / str(turbines), layers)
    return inputs_of(folder, locate("cables/thesis.csv"))


@functools.cache
def site_folder(name: str) -> Path:
    """Write the layers of one of OptiWindNet's sites, and return their folder."""
    from optiwindnet import importer

    (path,) = (
        path
        for path in files("optiwindnet.data").iterdir()
        if path.name.split(".")[0].lower().replace(" ", "-").replace("ø", "o") == name
    )
    read = importer.L_from_yaml if path.name.endswith(".yaml") else importer.L_from_pbf
    location = read(path).graph
    points = location["VertexC"] * METRES_PER_UNIT.get(name, 1)
    turbine_count, zone = location["T"], location.get("utm_zone_number")
    if not zone:
        points = points + (CENTRE - points[:turbine_count].mean(axis=0)).round()
    shapes = {
        "turbines": shapely.points(points[:turbine_count]),
        "substations": shapely.points(points[-location["R"] :]),
        "border": [shapely.Polygon(points[location["border"]])],
        "obstacles": [shapely.Polygon(points[ring]) for ring in location.get("obstacles", [])],
    }
    crs = f"EPSG:{32600 + zone}" if zone else CENTRE_CRS  # All the sites lie in the north.
    layers = {key: numbered(key, each, crs) for key, each in shapes.items() if len(each)}
    layers |= _steered_links(name, pd.concat([layers["turbines"], layers["substations"]]))
    if zone:  # In degrees, windcable measures true metres, where UTM is up to 0.04 % off.
        layers = {key: layer.to_crs("EPSG:4326") for key, layer in layers.items()}
    return write_layers(BUILD / "sites" / name, layers)


def _steered_links(name: str, nodes: gpd.GeoDataFrame) -> dict[str, gpd.GeoDataFrame]:
    """Return the site's layers of kept and forbidden links, which are stored as pairs of ids."""
    table, point_of = pd.read_csv(HERE / "steered-links.csv"), nodes.set_index("id").geometry
    return {
        row.layer: numbered(
            row.layer,
            [shapely.LineString(list(point_of[link.split("-")])) for link in row.links.split()],
            nodes.crs,
        )
        for row in table[table.site == name].itertuples()
    }


def numbered(layer: str, shapes: list[shapely.Geometry], crs: object) -> gpd.GeoDataFrame:
    """Return a layer whose ids begin with the first letter of its name: T1, T2 for turbines."""
    ids = [f"{layer[0].upper()}{number + 1}" for number in range(len(shapes))]
    return gpd.GeoDataFrame({"id": ids}, geometry=shapes, crs=crs)


def write_layers(folder: Path, layers: dict[str, gpd.GeoDataFrame]) -> Path:
    """Write to about a millimetre, so that the last bits of a projection do not sway a search."""
    folder.mkdir(parents=True, exist_ok=True)
    for name, layer in layers.items():
        decimals = 8 if layer.crs.is_geographic else 3
        layer.to_file(folder / f"{name}.geojson", COORDINATE_PRECISION=decimals)
    return folder
