import math
import subprocess
import sys
import zipfile

import numpy as np
import pyproj
import pytest
import rasterio
import rasterio.shutil
from farms import ORIGIN, lines_layer
from grounds import HIGH, LOW, cells, one_link, write_raster

import windcable
from windcable.gis.reading.tables import limits

FARM = one_link((2000, 730))
LINE = lines_layer([[(2000, 730), (0, 0)]], cable_type=["any"])
FOOT = 0.3048


def seabed(x, y):
    return -300 + 0.1 * x + 0.05 * y


HEIGHTS = cells(seabed)
LENGTH = math.hypot(2000, 730, 236.5) + 300 + 63.5


def checked(**options):
    return windcable.check(LINE, *FARM, control=windcable.Control.silent(), **options)


def length_over(path, **options):
    return checked(elevation=path, risers=True, **options).summary["total_length_m"]


def in_crs(path, crs, transform, shape, value_at=seabed, **details):
    """The same ground on any grid."""
    row, column = np.indices(shape) + 0.5
    a, b, c, d, e, f = transform[:6]
    x, y = a * column + b * row + c, d * column + e * row + f
    if pyproj.CRS(crs).is_geographic:
        x = (x + 180) % 360 - 180
    x, y = pyproj.Transformer.from_crs(crs, 32631, always_xy=True).transform(x, y)
    values = value_at(x - ORIGIN[0], y - ORIGIN[1]).astype(np.float32)
    return write_raster(path, values, crs, transform, **details)


def grid_in(crs, cell, side=260):
    x, y = pyproj.Transformer.from_crs(32631, crs, always_xy=True).transform(*ORIGIN + 1000)
    return rasterio.Affine(cell, 0, x - side / 2 * cell, 0, -cell, y + side / 2 * cell), (
        side,
        side,
    )


@pytest.mark.parametrize(
    ("crs", "cell"), [(4326, 3e-4), (3857, 40), (32632, 25), (23031, 25), (3035, 30)]
)
def test_any_crs_gives_the_same_length(crs, cell, tmp_path):
    path = in_crs(tmp_path / "e.tif", crs, *grid_in(crs, cell))
    assert length_over(path) == pytest.approx(LENGTH, abs=0.6)
    assert [checked(elevation=path, max_slope=limit).valid for limit in (6.3, 6.45)] == [
        False,
        True,
    ]


@pytest.mark.parametrize(
    "transform",
    [
        (25, 0, ORIGIN[0] + LOW, 0, 25, ORIGIN[1] + LOW),
        (25, 0, ORIGIN[0] + LOW, 0, -40, ORIGIN[1] + HIGH),
        (24, 7, ORIGIN[0] - 2000, 7, -24, ORIGIN[1] + 2000),
    ],
    ids=["south up", "oblong cells", "turned"],
)
def test_any_grid_gives_the_same_length_and_slope(transform, tmp_path):
    path = in_crs(tmp_path / "e.tif", 32631, rasterio.Affine(*transform), (200, 200))
    assert length_over(path) == pytest.approx(LENGTH, abs=0.05)
    assert checked(elevation=path, max_slope=6.4).valid  # the plane has 6.38 degrees
    assert not checked(elevation=path, max_slope=6.35).valid


def test_longitudes_may_run_past_360(tmp_path):
    grid, shape = grid_in(4326, 3e-4)
    grid = rasterio.Affine(grid.a, 0, grid.c + 360, 0, grid.e, grid.f)
    assert length_over(in_crs(tmp_path / "e.tif", 4326, grid, shape)) == pytest.approx(
        LENGTH, abs=1
    )


def test_a_price_raster_in_degrees_keeps_its_steps(tmp_path):
    grid = grid_in(4326, 1.5e-4, 500)
    path = in_crs(tmp_path / "p.tif", 4326, *grid, lambda x, y: np.where(x > 1000, 90, 10))
    cost = checked(ground_cost=path).summary["ground_cost"]
    assert cost == pytest.approx(50 * math.hypot(2000, 730), rel=0.01)


@pytest.mark.parametrize(
    ("driver", "name"),
    [
        ("AAIGrid", "e.asc"),
        ("HFA", "e.img"),
        ("GPKG", "e.gpkg"),
        ("VRT", "e.vrt"),
        ("netCDF", "e.nc"),
    ],
)
def test_other_formats_give_the_same_length(driver, name, tmp_path):
    rasterio.shutil.copy(write_raster(tmp_path / "e.tif", HEIGHTS), tmp_path / name, driver)
    assert length_over(tmp_path / name) == pytest.approx(LENGTH)


def test_names_as_qgis_gives_them_are_read(tmp_path):
    plain = write_raster(tmp_path / "e.tif", HEIGHTS)
    rasterio.shutil.copy(plain, tmp_path / "e.gpkg", "GPKG")
    with zipfile.ZipFile(tmp_path / "e.zip", "w") as archive:
        archive.write(plain, "e.tif")
    for name in (f"GPKG:{tmp_path}/e.gpkg:e", f"/vsizip/{tmp_path}/e.zip/e.tif"):
        assert length_over(name) == pytest.approx(LENGTH)


@pytest.mark.parametrize(
    ("values", "details", "options"),
    [
        (
            ((HEIGHTS + 500) * 8).round().astype(np.int16),
            {"scales": [1 / 8], "offsets": [-500]},
            {},
        ),
        (HEIGHTS / FOOT, {"units": ["foot"]}, {}),
        (HEIGHTS / FOOT, {"units": ["US survey foot"]}, {}),
        (HEIGHTS / FOOT, {"crs": "EPSG:32631+8228"}, {}),
        (HEIGHTS / FOOT, {}, {"elevation_unit": "ft"}),
        (-HEIGHTS, {}, {"elevation_values": "depths"}),
        (-HEIGHTS, {"crs": "EPSG:32631+5715"}, {}),
        (HEIGHTS, {"crs": None}, {"crs": 32631}),
        (HEIGHTS, {"units": ["metre"]}, {}),
        (HEIGHTS * 10, {"units": ["dm"]}, {}),
        (HEIGHTS * 100, {}, {"elevation_unit": "cm"}),
    ],
)
def test_scales_feet_and_depths_give_the_same_length(values, details, options, tmp_path):
    path = write_raster(tmp_path / "e.tif", values, **details)
    assert length_over(path, **options) == pytest.approx(LENGTH, abs=0.1)


def test_positive_depths_and_feet_are_asked_for_and_not_guessed(tmp_path):
    path = write_raster(tmp_path / "e.tif", -HEIGHTS)
    with pytest.raises(windcable.InputError, match="--elevation-values"):
        length_over(path)
    with pytest.raises(windcable.InputError, match="not negative at T1"):  # S1 stands ashore
        length_over(write_raster(tmp_path / "shore.tif", cells(lambda x, y: x / 50 - 5)))
    on_land = checked(elevation=path, risers=True, elevation_values="heights")
    assert "get no riser: T1" in on_land.summary["warnings"][0]
    in_feet = "+proj=utm +zone=31 +datum=WGS84 +units=us-ft"
    path = in_crs(tmp_path / "e.tif", in_feet, *grid_in(in_feet, 80))
    with pytest.raises(windcable.InputError, match="--elevation-unit"):
        length_over(path)
    assert length_over(path, elevation_unit="m") == pytest.approx(LENGTH)


@pytest.mark.parametrize(("mark", "nodata"), [(-9999, -9999), (-9999, None), (np.nan, None)])
def test_a_hole_in_the_elevation_is_filled_with_a_warning(mark, nodata, tmp_path):
    holed = cells(lambda x, y: np.where(np.hypot(x - 1000, y - 365) < 150, mark, seabed(x, y)))
    verdict = checked(elevation=write_raster(tmp_path / "e.tif", holed, nodata=nodata), risers=True)
    assert verdict.valid
    assert verdict.summary["total_length_m"] == pytest.approx(LENGTH, rel=1e-3)
    assert "filled from their rims" in verdict.summary["warnings"][-1]


def test_a_river_without_data_is_filled_though_it_leaves_the_raster(tmp_path):
    striped = cells(lambda x, y: np.where(abs(x - 1000) < 30, np.nan, seabed(x, y)))
    verdict = checked(elevation=write_raster(tmp_path / "e.tif", striped), risers=True)
    assert (verdict.valid, verdict.summary["total_length_m"]) == (
        True,
        pytest.approx(LENGTH, abs=1),
    )


def test_a_collar_of_zeros_gets_a_warning(tmp_path):
    path = write_raster(tmp_path / "e.tif", cells(lambda x, y: 450 * (x < 1900)))
    assert "leap from 0 to 450" in checked(elevation=path).summary["warnings"][0]


@pytest.mark.parametrize(("unit", "price"), [("EUR/km", 0.05), ("USD/ft", 50 / FOOT), ("EUR", 50)])
def test_a_price_raster_has_its_unit(unit, price, tmp_path):
    path = write_raster(tmp_path / "p.tif", cells(lambda x, y: 50), units=[unit])
    cost = checked(ground_cost=path).summary["ground_cost"]
    assert cost == pytest.approx(price * math.hypot(2000, 730))


@pytest.mark.parametrize("side", [1, 2, 7])
def test_a_raster_of_a_few_cells_is_enough(side, tmp_path):
    path = write_raster(tmp_path / "e.tif", np.ones((side, side), np.float32))
    design = windcable.design(*FARM, elevation=path, ground_cost=path)
    assert design.total_cost == pytest.approx(101 * math.hypot(2000, 730))


def test_without_rasterio_the_error_says_what_to_do(tmp_path, monkeypatch):
    path = write_raster(tmp_path / "e.tif", HEIGHTS)
    monkeypatch.setitem(sys.modules, "rasterio", None)
    with pytest.raises(windcable.InputError, match="Set up the solver"):
        checked(elevation=path)


@pytest.mark.parametrize("option", ["elevation", "ground_cost"])
def test_ground_without_data_is_a_fault_and_gets_no_cable(option, tmp_path):
    bay = cells(lambda x, y: np.where((abs(x - 1000) < 100) & (y < 600), np.nan, 5))
    given = {option: write_raster(tmp_path / "r.tif", bay)}
    assert checked(**given).faults.kind.tolist() == ["no data"]
    design = windcable.design(*FARM, effort="quick", **given)
    assert design.total_length_m == pytest.approx(
        math.hypot(900, 600) + math.hypot(1100, 130), abs=1
    )


@pytest.mark.parametrize(
    ("values", "details", "message"),
    [
        (HEIGHTS[:, :100], {}, r"Elevation \(e.tif\): it has no data at T1\."),
        (cells(lambda x, y: np.where(x > 1500, np.nan, 0)), {}, r"no data at T1\."),
        (HEIGHTS, {"crs": 32617}, "Is its CRS right. Outside it: T1, S1"),
        (HEIGHTS, {"crs": None}, "names no CRS"),
    ],
)
def test_a_raster_that_misses_the_farm_names_what_is_outside(values, details, message, tmp_path):
    with pytest.raises(windcable.InputError, match=message):
        checked(elevation=write_raster(tmp_path / "e.tif", values, **details))


def test_what_is_no_raster_of_values_is_refused(tmp_path):
    (tmp_path / "text.tif").write_text("no raster")
    grid = rasterio.Affine(25, 0, ORIGIN[0], 0, -25, ORIGIN[1])
    with rasterio.open(tmp_path / "map.tif", "w", "GTiff", 9, 9, 3, "EPSG:32631", grid, "uint8"):
        pass
    for given, message in {
        tmp_path / "none.tif": "there is no file",
        "https://example.invalid/e.tif": "there is no file",
        tmp_path / "text.tif": "cannot be read",
        tmp_path / "map.tif": "picture in colours",
        write_raster(tmp_path / "p.tif", cells(lambda x, y: -9999 * (x > 500))): "not -9999",
        3.5: "not float",
    }.items():
        with pytest.raises(windcable.InputError, match=message):
            checked(ground_cost=given)


def test_only_the_window_of_a_national_model_is_read(tmp_path):
    """400 km a side at 1 m, of which the file stores one tile."""
    west, north = ORIGIN[0] - 200_000, ORIGIN[1] + 200_000
    place = f'xOff="{200_000 + LOW}" yOff="{200_000 - HIGH}" xSize="5000" ySize="5000"'
    write_raster(tmp_path / "tile.tif", cells(lambda x, y: -40))
    (tmp_path / "national.vrt").write_text(
        f"""<VRTDataset rasterXSize="400000" rasterYSize="400000"><SRS>EPSG:32631</SRS>
        <GeoTransform>{west}, 1, 0, {north}, 0, -1</GeoTransform>
        <VRTRasterBand dataType="Float32" band="1"><SimpleSource>
        <SourceFilename relativeToVRT="1">tile.tif</SourceFilename><SourceBand>1</SourceBand>
        <SrcRect xOff="0" yOff="0" xSize="200" ySize="200"/><DstRect {place}/>
        </SimpleSource></VRTRasterBand></VRTDataset>"""
    )
    assert length_over(tmp_path / "national.vrt") == pytest.approx(math.hypot(2000, 730) + 80)


def test_too_many_cells_are_averaged_but_a_steep_one_still_counts(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "CELLS_KEPT", 4000)
    assert length_over(write_raster(tmp_path / "e.tif", HEIGHTS)) == pytest.approx(LENGTH)
    ditch = write_raster(tmp_path / "e.tif", cells(lambda x, y: -20 * (abs(x - 1010) < 5)))
    verdict = checked(elevation=ditch, max_slope=15)
    assert verdict.faults.kind.tolist() == ["steep"]
    assert "3 by 3 are averaged" in verdict.summary["warnings"][0]


def test_a_flat_run_imports_no_raster_library(farm_files):
    script = (
        "import sys, windcable; windcable.design(*sys.argv[1:], effort='quick').to_html();"
        "assert not {'rasterio', 'affine', 'skimage'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script, *farm_files], check=True)
