"""What a table says of its coordinates is read: their spelling, their CRS and their datum."""

import numpy as np
import pyproj
import pytest

import windcable
from windcable.gis.reading.nodes.nodes import read_node_layer, turbines_of
from windcable.gis.reading.tables.kinds import Kind
from windcable.options import FarmOptions

DEGREES = (8.2625, 53.805)  # 8° 15' 45", 53° 48' 18"
METRES = (452_800, 5_962_000)


@pytest.fixture
def read(tmp_path):
    def nodes(text, **options):
        (tmp_path / "t.csv").write_text(text, encoding="utf-8")
        chosen, control = FarmOptions(**options), windcable.Control.silent()
        layer = read_node_layer(tmp_path / "t.csv", "Turbines", Kind.TURBINE, chosen, control)
        return turbines_of(layer, chosen, control)

    return nodes


@pytest.mark.parametrize(
    "text",
    [
        "id;lon (DD.MMSS);lat (DD.MMSS)\nA;8.1545;53.4818",
        "id;Longitude DDDMM.mm;Latitude DDMM.mm\nA;00815.75;5348.30",
        "id;lon;lat\nA;00815.75E;5348.30N",
        "id;Länge;Breite\nA;8°15,75' O;53°48,3' N",
        "id;lon;lat\nA;8°15'.75 East;53°48'.3 North",
        "id;LAT_D;LAT_M;LAT_S;LON_D;LON_M;LON_S\nA;53;48;18;8;15;45",
        "id;Latitude;;;Longitude;;\n;deg;min;;deg;min;\nA;53;48.3;N;8;15.75;E",
        "id;lon;lat\nA;8.2625E+00;5.3805e1",
        "id,Latitude,Longitude\n,decimal degrees,decimal degrees\nA,53.805,8.2625",
        "id,lon,lat\nA,8.2625,53.805\nSource: survey 2023, rev. 4",
        "id;Position\nA;53°48.3'N 008°15.75'E",
        "id;lon;lat\nA;8.2625;53.805\n* Positions may change before construction",
    ],
)
def test_each_spelling_of_an_angle_is_the_same_place(text, read):
    nodes = read(text)
    assert (nodes.ids, nodes.crs.to_epsg()) == (["A"], 4326)
    assert nodes.coordinates[0] == pytest.approx(DEGREES, abs=1e-9)


@pytest.mark.parametrize(
    ("text", "options", "epsg"),
    [
        ("id;x;y;epsg\nA;452800;5962000;25832", {}, 25832),
        ("id;x;y;epsg\nA;452800;5962000;23032", {"crs": 25832}, 23032),
        ("id;X (EPSG:25832);Y (EPSG:25832)\nA;452800;5962000", {}, 25832),
        ("id,wkt\nA,SRID=25832;POINT (452800 5962000)", {}, 25832),
        ("Layout in ETRS89 / UTM zone 32N\nid;x;y\nA;452800;5962000", {}, 25832),
        ("id;E ED50 UTM32N;N ED50 UTM32N\nA;452800;5962000", {}, 23032),
        ("id;x;y\nA;452800;5962000\nNote: all in ED50, UTM 32N", {}, 23032),
        ("id;easting;northing\nA;32U 452800 mE;5962000 mN", {}, 32632),
        ("id;Easting;Northing;Height\n;m;m;m LAT\nA;452800;5962000;30", {"crs": 25832}, 25832),
        ("Coordinates: UTM (north)-WGS84 Zone: 32\nid;x;y\nA;452800;5962000", {}, 32632),
        ("id;RW;HW\nA;E 452800;N 5962000", {"crs": 25832}, 25832),
        ("id;x;y;Datum\nA;452800;5962000;2026", {"crs": 25832}, 25832),
    ],
)
def test_the_crs_that_a_table_names_is_taken(text, options, epsg, read):
    nodes = read(text, **options)
    assert (nodes.crs.to_epsg(), tuple(nodes.coordinates[0])) == (epsg, METRES)


def test_degrees_keep_the_datum_that_their_header_names(read):
    assert read("id;lon (ED50);lat (ED50)\nA;8.2625;53.805").crs.to_epsg() == 4230
    assert read("Datum: Potsdam\nid;lon;lat\nA;8.2625;53.805").crs.to_epsg() == 4314


def test_rows_in_two_zones_are_brought_into_one(read):
    east = pyproj.Transformer.from_crs(32632, 32633, always_xy=True).transform(698_000, 6e6)
    nodes = read(
        f"id;zone;x;y\nA;32N;696000;6000000\nB;32N;697000;6000000\nC;33N;{east[0]};{east[1]}"
    )
    assert np.diff(nodes.coordinates, axis=0) == pytest.approx(np.array([[1000, 0]] * 2), abs=1e-3)


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("id;lon (DMS);lat (DMS)\nA;8.1545;53.4818", {}, "speaks of minutes"),
        ("id;lon;lat\nA;8°15.75' O;53°48.3' N", {}, "east or west"),
        ("id;lon;lat\nA;8°75'E;53°48'N", {}, "must be an angle"),
        ("id;lon;lat\nA;;53.805", {}, "row 2: lon must be"),
        ("id;Position\nA;53.805, 8.2625", {}, "which number is the latitude"),
        ("A;8.2625;53.805", {"crs": 4326}, "which column is the longitude"),
        ("id;x (ED50);y (ED50)\nA;452800;5962000", {"crs": 25832}, "datum ED50.*contradicts"),
        ("id;x;y;UTM zone\nA;452800;5962000;33N", {"crs": 25832}, "zone 33.*EPSG:25833"),
        ("id;x;y\nA;32452800;5962000", {}, "zone 32.*EPSG:25832"),
        ("id;x (m);y (ft)\nA;452800;5962000", {"crs": 25832}, "not all in one unit"),
        ("id;x;y\nA;5962000;452800", {"crs": 25832}, r"\(A\).*--x-column 'y' --y-column 'x'"),
        ("id;x;y\nA;1485564;19560367", {"crs": 25832}, "if their unit were ft"),
    ],
)
def test_two_readings_or_none_are_refused_with_the_cause(text, options, cause, read):
    with pytest.raises(windcable.InputError, match=cause):
        read(text, **options)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("id;x;y\nA;5962000;452800", {"x_column": "y", "y_column": "x"}),
        ("A;452800;5962000;4200000", {"x_column": "2", "y_column": "3"}),
        ("id;x;y\nA;32452800;5962000", {}),
    ],
)
def test_following_the_advice_gives_the_right_place(text, options, read):
    assert tuple(read(text, crs=25832, **options).coordinates[0]) == METRES
