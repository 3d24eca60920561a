"""One farm's turbines and substation, as registers, charts, drawings and other tools have them.

Each spelling takes a farm, a folder and a random stream. It gives the two sources and the options.
"""

from typing import NamedTuple

import ezdxf
import geopandas as gpd
import numpy as np
import shapely
from farms import scatter
from spellings.files import save_table

COUNT = 9
IDS = [*(f"B{number:02}" for number in range(1, COUNT + 1)), "Hub"]
PARTS = {"turbines": slice(COUNT), "substations": slice(COUNT, None)}


class Place(NamedTuple):
    epsg: int
    zone: int
    band: str
    origin: tuple

    @property
    def metres(self):
        return scatter(3, COUNT + 1).round(1) + self.origin

    @property
    def frame(self):
        return gpd.GeoDataFrame({"id": IDS}, geometry=shapely.points(self.metres), crs=self.epsg)

    @property
    def degrees(self):
        return self.frame.to_crs(4326).get_coordinates().to_numpy()


PLACES = {
    "north-east": Place(32632, 32, "U", (431_000, 6_045_000)),
    "north-west": Place(32615, 15, "T", (442_000, 4_705_000)),
    "south-west": Place(32724, 24, "M", (571_000, 9_410_000)),
    "south-east": Place(32754, 54, "H", (562_000, 5_790_000)),
}
MAP_WORDS = [
    ("Easting", "Northing"),
    ("Rechtswert", "Hochwert"),
    ("X-koordinat", "Y-koordinat"),
    ("UTM_E", "UTM_N"),
    ("Coordenada Este", "Coordenada Norte"),
]
DEGREE_WORDS = [
    ("Längengrad", "Breitengrad"),
    ("wtg_longitude", "wtg_latitude"),
    ("Longitud", "Latitud"),
    ("Lengtegraad", "Breedtegraad"),
]
ANGLES = [
    "{d}°{minutes:08.5f}'{letter}",
    "{letter} {d} {m} {seconds:.3f}",
    "{d}° {m}\u2032 {seconds:.3f}\u2033 {letter}",
    "{degrees:.7f}° {letter}",
    "{d}-{minutes:08.5f}{letter}",
    "{sign}{d}:{m:02}:{seconds:06.3f}",
]


def tables(columns, folder, rng, header="any"):
    columns = [("Name", "", IDS), *columns]
    return [
        save_table(
            [(n, u, list(cells)[part]) for n, u, cells in columns], folder / name, rng, header
        )
        for name, part in PARTS.items()
    ]


def map_columns(points, rng, unit="m"):
    columns = [(name, unit, cells) for name, cells in zip(rng.choice(MAP_WORDS), points.T.tolist())]
    return columns[:: rng.choice([1, -1])]


def degree_columns(points, rng):
    return [(name, "", cells) for name, cells in zip(rng.choice(DEGREE_WORDS), points.T.tolist())]


def header_words(place, folder, rng):
    return tables(map_columns(place.metres, rng), folder, rng), {"crs": place.epsg}


def decimal_degrees(place, folder, rng):
    return tables(degree_columns(place.degrees, rng), folder, rng), {}


def no_header(place, folder, rng):
    x, y = place.metres.T.tolist()
    columns = [("", "", x), ("", "", y), ("", "", [120] * len(x))]
    return tables(columns, folder, rng, header=None), {"crs": place.epsg}


def minutes_and_letters(place, folder, rng):
    shape = rng.choice(ANGLES)

    def angle(value, letters):
        degrees = abs(value)
        minutes = degrees % 1 * 60
        parts = {"d": int(degrees), "m": int(minutes), "seconds": minutes % 1 * 60}
        marks = {"letter": letters[value < 0], "sign": "-" * (value < 0)}
        return shape.format(degrees=degrees, minutes=minutes, **parts, **marks)

    columns = [
        (name, "", [angle(value, letters) for value in cells])
        for (name, _, cells), letters in zip(degree_columns(place.degrees, rng), ("EW", "NS"))
    ]
    return tables(columns[:: rng.choice([1, -1])], folder, rng), {}


def zone_column(place, folder, rng):
    zones = ("UTM zone", "", [f"{place.zone}{place.band}"] * len(IDS))
    return tables([zones, *map_columns(place.metres, rng)], folder, rng), {}


def zone_prefix(place, folder, rng):
    points = np.add(place.metres, (place.zone * 1e6, 0))
    return tables(map_columns(points, rng), folder, rng), {"crs": place.epsg}


def other_unit(place, folder, rng):
    unit, metres = rng.choice([("ft", 0.3048), ("km", 1000), ("US survey feet", 1200 / 3937)])
    return tables(map_columns(place.metres / metres, rng, unit), folder, rng), {"crs": place.epsg}


def one_table(place, folder, rng):
    header, turbine, substation = rng.choice(
        [("Type", "WTG", "OSS"), ("Art", "Windenergieanlage", "Umspannwerk"), ("role", "t", "s")]
    )
    kinds = (header, "", [turbine] * COUNT + [substation])
    columns = [("Name", "", IDS), kinds, *degree_columns(place.degrees, rng)]
    return [save_table(columns, folder / "farm", rng)] * 2, {}


def layers(frames, folder, rng):
    suffix = rng.choice([".gpkg", ".geojson", ".shp"])
    paths = [folder / f"{name}{suffix}" for name in PARTS]
    for frame, path in zip(frames, paths):
        frame.to_crs(rng.choice([frame.crs, 4326])).to_file(path)
    return paths, {}


def multi_point(place, folder, rng):
    frame = place.frame
    return layers([frame[:COUNT].dissolve(), frame[COUNT:]], folder, rng)


def footprints(place, folder, rng):
    outlines = place.frame.buffer(rng.choice([8, 60]), cap_style=rng.choice(["round", "square"]))
    frame = place.frame.set_geometry(rng.choice([outlines, outlines.boundary]))
    return layers([frame[part] for part in PARTS.values()], folder, rng)


def filtered(place, folder, rng):
    frame = place.frame.assign(phase=[1] * COUNT + [9], x=place.metres[:, 0], y=place.metres[:, 1])
    if rng.random() < 0.5:
        frame.to_file(folder / "all.gpkg", layer="nodes")
        source = f"{folder / 'all.gpkg'}|layername=nodes"
    else:
        frame.drop(columns="geometry").to_csv(source := folder / "all.csv", index=False)
    return [f'{source}|subset="phase" < 5', f"{source}|subset=id = 'Hub'"], {"crs": place.epsg}


def drawing(place, folder, rng):
    document, symbol = ezdxf.new(), rng.choice(["block", "circle", "point"])
    block, space = document.blocks.new("SYMBOL"), document.modelspace()
    block.add_circle((0, 0), 4)
    block.add_line((0, 0), (0, 70))  # a blade, so that the middle is not the tower
    for name, (x, y), layer in zip(IDS, place.metres, ["E-WTG"] * COUNT + ["E-Substation"]):
        style = {"dxfattribs": {"layer": layer}}
        if symbol == "block":
            space.add_blockref("SYMBOL", (x, y), **style)
        elif symbol == "circle":
            space.add_circle((x, y), 10, **style)
        else:
            space.add_point((x, y), **style)
        space.add_text(name, **style).set_placement((x + 30, y + 20))
    space.add_lwpolyline(place.metres[:3] + 50, dxfattribs={"layer": "Roads"})
    document.saveas(folder / "plan.dxf")
    return [folder / "plan.dxf"] * 2, {"crs": place.epsg}


def kml_folders(place, folder, rng):
    marks = [
        f"<Placemark><name>{name}</name><Point><coordinates>{x},{y},0</coordinates></Point></Placemark>"
        for name, (x, y) in zip(IDS, place.degrees)
    ]
    cut = rng.randrange(1, COUNT)
    groups = {"Turbines east": marks[:cut], "Turbines west": marks[cut:COUNT], "OSS": marks[COUNT:]}
    body = "".join(f"<Folder><name>{n}</name>{''.join(m)}</Folder>" for n, m in groups.items())
    (folder / "farm.kml").write_text(
        f'<kml xmlns="http://www.opengis.net/kml/2.2"><Document>{body}</Document></kml>'
    )
    return [folder / "farm.kml"] * 2, {}


def swapped_axes(place, folder, rng):
    return tables(map_columns(place.metres[:, ::-1], rng), folder, rng), {"crs": place.epsg}


def stray_turbine(place, folder, rng):
    points = place.degrees
    points[4] = rng.choice(
        [points[4, ::-1], points[4] * (-1, 1), np.add(points[4], (0, 1)), (0, 0)]
    )
    return tables(degree_columns(points, rng), folder, rng), {}


def unit_left_unsaid(place, folder, rng):
    points = place.metres / rng.choice([0.3048, 1000, 0.001])
    return tables(map_columns(points, rng, ""), folder, rng), {"crs": place.epsg}


RIGHT = [
    *(header_words, decimal_degrees, no_header, minutes_and_letters, zone_column, zone_prefix),
    *(other_unit, one_table, multi_point, footprints, filtered, drawing, kml_folders),
]
WRONG = [swapped_axes, stray_turbine, unit_left_unsaid]
