"""One farm, saved in the ways that people save it."""

import functools

import geopandas as gpd
import pandas as pd
import pyproj
import shapely
from farms import frames

import windcable

TURBINES, SUBSTATIONS, _ = frames(10)
TURBINES["id"] = [f"{number:03}" for number in range(1, 11)]
OPTIONS = {"voltage_kv": 33, "turbine_mw": 8, "effort": "quick"}
CLEAN = "name,ampacity_a,cost_per_m\nthin,300,144.5\nthick,720,1214.5\n"
GERMAN = "Kabeltyp;Strombelastbarkeit (A);Kosten (€/m)\r\ndünn;300;144,5\r\ndick;720;1.214,50\r\n"
CELLS = [
    ["Our cables"],
    [],
    ["Name", "Ampacity (A)", "Cost per m"],
    ["a", 300, 144.5],
    ["b", 720, 1214.5],
]


def text(content, encoding="utf-8", name="table.csv"):
    def save(folder):
        (folder / name).write_bytes(content.encode(encoding))
        return folder / name

    return save


def sheet(cells, name):
    def save(folder):
        pd.DataFrame(cells).to_excel(
            folder / name, header=False, index=False, engine="odf" if name.endswith("ods") else None
        )
        return folder / name

    return save


def layer(frame, name="layer.gpkg"):
    def save(folder):
        frame.to_file(folder / name)
        return folder / name

    return save


def columns(crs, x, y):
    points = TURBINES.to_crs(crs)
    return pd.DataFrame({"ID": TURBINES.id, x: points.geometry.x, y: points.geometry.y})


def across_the_antimeridian(frame):
    crs = pyproj.CRS("+proj=tmerc +lon_0=180 +k=0.9996 +x_0=501200 +datum=WGS84")
    return frame.set_crs(crs, allow_override=True).to_crs(4326)


CABLE_TABLES = {
    "clean": text(CLEAN),
    "utf-8 with a mark": text(CLEAN, "utf-8-sig"),
    "utf-16 and tabs": text(CLEAN.replace(",", "\t"), "utf-16", "table.txt"),
    "utf-16 without a mark": text(CLEAN, "utf-16-le"),
    "german, cp1252": text(GERMAN, "cp1252"),
    "title and empty rows": text("sep=;\nCables, 2026;;\n;;\n" + GERMAN.replace("\r\n", "\n\n")),
    "any order and case": text('COST PER M,NAME,Ampacity (A)\n"1,214.50",b,720\n144.5,a,300\n'),
    "per km, in turbines": text("Typ;Kapazität;Preis pro km\na;2;144 500\nb;5;1.214.500\n"),
    "in MW": text("name,capacity_mw,Price (k€/km)\na,17.1,144.5\nb,41,1214.5\n"),
    "xlsx": sheet(CELLS, "table.xlsx"),
    "ods": sheet(CELLS, "table.ods"),
}
lon_lat = columns(4326, "lon", "lat")
POINTS = {
    "geojson in degrees": ({"turbines": layer(TURBINES.to_crs(4326), "t.geojson")}, {}),
    "shapefile in feet": (
        {
            "turbines": layer(
                TURBINES.to_crs("+proj=utm +zone=31 +units=us-ft +datum=WGS84"), "t.shp"
            )
        },
        {},
    ),
    "web mercator": ({"turbines": layer(TURBINES.to_crs(3857))}, {}),
    "z values": ({"turbines": layer(TURBINES.set_geometry(TURBINES.force_3d(90)))}, {}),
    "multipoints": (
        {
            "turbines": layer(
                TURBINES.set_geometry(
                    [shapely.MultiPoint([p]) for p in TURBINES.geometry], crs=32631
                )
            )
        },
        {},
    ),
    "antimeridian": (
        {
            "turbines": layer(across_the_antimeridian(TURBINES)),
            "substations": layer(across_the_antimeridian(SUBSTATIONS), "s.gpkg"),
        },
        {},
    ),
    "lon and lat": ({"turbines": text(lon_lat.to_csv(index=False), name="t.csv")}, {}),
    "xlong and ylat": (
        {"turbines": text(columns(4326, "xlong", "ylat").to_csv(index=False), name="t.csv")},
        {},
    ),
    "x and y, decimal commas": (
        {
            "turbines": text(
                columns(32631, "X", "Y").to_csv(index=False, sep=";", decimal=","), name="t.csv"
            )
        },
        {"crs": "EPSG:32631"},
    ),
    "easting and northing, xlsx": (
        {
            "turbines": sheet(
                [["ID", "Easting (m)", "Northing (m)"], *columns(32631, "x", "y").values.tolist()],
                "t.xlsx",
            )
        },
        {"crs": "EPSG:32631"},
    ),
}
WAYS = {**{name: ({"cables": save}, {}) for name, save in CABLE_TABLES.items()}, **POINTS}


def save(way, folder):
    """The three inputs by name, and the options."""
    savers, options = WAYS[way]
    usual = {
        "turbines": layer(TURBINES),
        "substations": layer(SUBSTATIONS, "s.gpkg"),
        "cables": text(CLEAN),
    }
    return {name: saver(folder) for name, saver in {**usual, **savers}.items()}, {
        **OPTIONS,
        **options,
    }


@functools.cache
def expected_cost():
    cables = pd.DataFrame({"name": ["a", "b"], "capacity": [2, 5], "cost_per_m": [144.5, 1214.5]})
    return windcable.design(TURBINES, SUBSTATIONS, cables, effort="quick").total_cost


def ids_in(path):
    return gpd.read_file(path).from_id.tolist()
