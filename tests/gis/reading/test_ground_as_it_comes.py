"""Rasters in the shapes of public ones give the cost of a clean GeoTIFF, or a true refusal."""

import zipfile

import numpy as np
import pandas as pd
import pyproj
import pytest
import rasterio
import xarray
from farms import ORIGIN
from grounds import HIGH, LOW, cells, one_link, write_raster

import windcable

STEP = 100.0
DEPTHS = cells(lambda x, y: -20 - x / 200 - y / 500 + 4 * np.sin(x / 300), STEP).round(2)
X = ORIGIN[0] + np.arange(LOW + STEP / 2, HIGH, STEP)
Y = ORIGIN[1] + np.arange(HIGH - STEP / 2, LOW, -STEP)
GRID = xarray.DataArray(DEPTHS, {"y": Y, "x": X}, name="z")
POINTS = GRID.to_dataframe().reset_index()[["x", "y", "z"]]
SHUFFLED = POINTS.sample(frac=1, random_state=1)


def design(elevation, **options):
    options = {"crs": 32631, "risers": True, "effort": "quick", **options}
    return windcable.design(*one_link(), elevation=elevation, **options)


@pytest.fixture(scope="module")
def clean_cost(tmp_path_factory):
    path = write_raster(tmp_path_factory.mktemp("clean") / "clean.tif", DEPTHS)
    return pytest.approx(design(path).total_cost, rel=1e-7)


def listed(table, header=False, **options):
    return table.to_csv(index=False, header=header, **options)


LISTS = {
    "in any order": listed(SHUFFLED, sep=" "),
    "by columns, with overlapping blocks": listed(
        pd.concat([POINTS.sort_values("x"), POINTS[:99]])
    ),
    "northing first": listed(SHUFFLED[["y", "x", "z"]], ["Northing", "Easting", "Depth"]),
    "value first": listed(SHUFFLED[["z", "x", "y"]], True, sep="\t"),
    "decimal commas": listed(SHUFFLED, sep=";", decimal=",", lineterminator="\r\n"),
    "under a title": "Survey of May\n\n# x y z\n" + listed(SHUFFLED, sep=" ").replace(" ", "   "),
    "a named value among others": listed(SHUFFLED.assign(count=4)[["x", "y", "count", "z"]], True),
    "with no data first": listed(POINTS.assign(z=POINTS.z[1:]), sep="\t", na_rep="NaN"),
    "with empty rows": listed(POINTS[:99]) + ",,\n" + listed(POINTS[99:]) + ",,\n" * 3,
    "with exponents": listed(SHUFFLED, sep=" ", float_format="%.18e"),
    "spaces and decimal commas": listed(SHUFFLED, sep=" ", decimal=","),
    "with a row of units": "x,y,altitude\nm,m,m\n" + listed(SHUFFLED),
    "beside its error": listed(SHUFFLED.assign(e=1), ["x", "y", "bathymetry", "depth_error"]),
    "in decimetres": listed(SHUFFLED.assign(z=SHUFFLED.z * 10), ["x", "y", "z [dm]"]),
    "in feet": listed(SHUFFLED.assign(z=SHUFFLED.z / 0.3048), ["X (m)", "Y (m)", "Height (ft)"]),
    "rounded unevenly": listed(SHUFFLED.assign(x=SHUFFLED.x + 1e-4 * (np.arange(2500) % 3 - 1))),
}


@pytest.mark.parametrize("kind", LISTS)
def test_a_list_of_points_is_read(kind, clean_cost, tmp_path):
    (path := tmp_path / "survey.xyz").write_bytes(LISTS[kind].encode())
    assert design(path).total_cost == clean_cost


def test_a_list_may_be_packed_and_have_a_sidecar(clean_cost, tmp_path):
    SHUFFLED.assign(z=SHUFFLED.z / 0.3048).to_csv(path := tmp_path / "a.xyz.gz", index=False)
    band = '<PAMRasterBand band="1"><UnitType>ft</UnitType></PAMRasterBand>'
    sidecar = f"<PAMDataset><SRS>EPSG:32631</SRS>{band}</PAMDataset>"
    (tmp_path / "a.xyz.gz.aux.xml").write_text(sidecar)
    assert design(path, crs=None).total_cost == clean_cost


def test_cells_that_a_list_leaves_out_are_holes(tmp_path):
    holed = DEPTHS.copy()
    holed[38:42, 18:21] = np.nan
    (tmp_path / "s.txt").write_text(listed(POINTS[np.isfinite(holed.ravel())].sort_values("x")))
    twin = design(write_raster(tmp_path / "holed.tif", holed))
    assert design(tmp_path / "s.txt").total_cost == pytest.approx(twin.total_cost, rel=1e-7)


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("a.emo", listed(POINTS.assign(most=-40), sep=";"), "several columns of values: 3, 4"),
        ("a.xyz", listed(POINTS[["y", "x", "z"]]), "x and y axes swapped"),
        ("a.xyz", listed(pd.concat([POINTS, POINTS[:1].assign(z=-9)])), "a place twice"),
        ("a.xyz", listed(POINTS + np.random.default_rng(1).uniform(0, 60, (2500, 3))), "no even"),
        ("a.xyz", listed(POINTS.assign(x=POINTS.x + 20_000)), "the right tile"),
        ("a.xyz", listed(POINTS.assign(x=POINTS.x[1:])), "has no position"),
        ("a.map", "Hills\n0 0 0 0\n1 0 1 0\n1 0\n10.0 2\n5 5\n9 9\n", "contour lines"),
    ],
    ids=lambda value: value[:20],
)
def test_a_list_that_is_no_clear_grid_is_refused_with_its_cause(name, text, cause, tmp_path):
    (tmp_path / name).write_text(text)
    with pytest.raises(windcable.InputError, match=cause):
        design(tmp_path / name)


def zipped(path, *files):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("readme.txt", "Not for navigation")
        for file in files:
            archive.write(file, f"tile/{file.name}")
    return path


def test_the_one_raster_in_a_zip_is_read_also_by_a_batch(clean_cost, tmp_path):
    write_raster(tmp_path / "a.asc", DEPTHS, driver="AAIGrid")
    (tmp_path / "a.xyz").write_text(LISTS["in any order"])
    with_prj = zipped(tmp_path / "asc.zip", tmp_path / "a.asc", tmp_path / "a.prj")
    assert design(with_prj, crs=None).total_cost == clean_cost
    zipped(tmp_path / "xyz.zip", tmp_path / "a.xyz")
    for frame, name in zip(one_link(), ("t.gpkg", "s.gpkg")):
        frame.to_file(tmp_path / name)
    one_link()[2].to_csv(tmp_path / "c.csv", index=False)
    rows = [
        f"{n},t.gpkg,s.gpkg,c.csv,--elevation {file} --risers --crs EPSG:32631 --effort quick"
        for n, file in enumerate(("asc.zip", "xyz.zip", "a.xyz"))
    ]
    (tmp_path / "m.csv").write_text("\n".join(["name,turbines,substations,cables,options", *rows]))
    table = windcable.batch(tmp_path / "m.csv", tmp_path / "out", jobs=1)
    assert table.total_cost.tolist() == [clean_cost] * 3


def test_a_zip_of_several_rasters_says_how_to_name_one(clean_cost, tmp_path):
    files = [write_raster(tmp_path / name, DEPTHS) for name in ("a.tif", "b.tif")]
    with pytest.raises(windcable.InputError, match="several rasters") as refusal:
        design(zipped(tmp_path / "two.zip", *files))
    assert design(str(refusal.value).rpartition(", ")[2][:-1]).total_cost == clean_cost
    with pytest.raises(windcable.InputError, match="holds no raster"):
        design(zipped(tmp_path / "none.zip"))


@pytest.mark.parametrize("crs", [32631, None])
def test_a_raster_in_degrees_needs_no_crs(crs, tmp_path):
    lon, lat = pyproj.Transformer.from_crs(32631, 4326, always_xy=True).transform(*ORIGIN)
    place = rasterio.Affine(0.002, 0, round(lon - 0.03, 3), 0, -0.002, round(lat + 0.05, 3))
    twin = design(write_raster(tmp_path / "twin.tif", DEPTHS, 4326, place))
    bare = write_raster(tmp_path / "bare.asc", DEPTHS, None, place, "AAIGrid")
    assert design(bare, crs=crs).total_cost == pytest.approx(twin.total_cost, rel=1e-7)


def labelled(grid):
    return grid.assign_coords(x=grid.x.assign_attrs(axis="X"), y=grid.y.assign_attrs(axis="Y"))


def converted(refusal, path, monkeypatch):
    """Run the line of Python that the refusal ends with."""
    monkeypatch.chdir(path.parent)
    eval(
        str(refusal.value).partition("writes: ")[2], {"pandas": pd, "xarray": xarray, "FILE": path}
    )
    return path.with_name("grid.csv")


@pytest.mark.parametrize(
    ("grid", "cause"), [(GRID, "x and y axes"), (labelled(GRID[1:]).T, "transposed")]
)
def test_a_netcdf_grid_that_gdal_cannot_place_is_converted(
    grid, cause, clean_cost, tmp_path, monkeypatch
):
    grid.to_netcdf(path := tmp_path / "seabed.nc")
    with pytest.raises(windcable.InputError, match=cause) as refusal:
        design(path)
    assert design(converted(refusal, path, monkeypatch)).total_cost == clean_cost


def test_uneven_steps_are_named(tmp_path):
    labelled(GRID[:, [0, 5, 6, 7, 20, 21, 40]]).to_netcdf(tmp_path / "seabed.nc")
    with pytest.raises(windcable.InputError, match="spacing of its axes is uneven"):
        design(tmp_path / "seabed.nc")


def test_a_moorpy_grid_is_converted(clean_cost, tmp_path, monkeypatch):
    rows = pd.DataFrame(-DEPTHS, Y, X).to_csv(sep=" ")
    (path := tmp_path / "bathy.txt").write_text(f"--- Depths ---\nnGridX 50\nnGridY 50\n{rows}")
    with pytest.raises(windcable.InputError, match="MoorPy") as refusal:
        design(path)
    grid = converted(refusal, path, monkeypatch)
    assert design(grid, elevation_values="depths").total_cost == clean_cost


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("gap", [np.s_[38:42, 18:21], np.s_[39:41, 29:31], np.s_[:45, 20]])
def test_zeros_with_a_wall_around_them_are_no_data(gap, sign, tmp_path):
    results, meaning = [], {1: "heights", -1: "depths"}[sign]
    for mark in (0, np.nan):
        values = sign * DEPTHS
        values[gap] = mark
        path = write_raster(tmp_path / f"{mark}.tif", values)
        results.append(design(path, elevation_values=meaning))
    assert results[0].total_cost == results[1].total_cost
    assert "values such as 0 are taken for no data" in results[0].warnings[0]


def test_a_shore_at_zero_is_ground_and_a_wide_one_behind_a_wall_gets_a_warning(tmp_path):
    island = cells(lambda x, y: np.clip((200 - np.hypot(x - 1000, y)) / 25, -20, 0))
    assert design(write_raster(tmp_path / "island.tif", island)).warnings == []
    result = design(write_raster(tmp_path / "quay.tif", cells(lambda x, y: -20.0 * (y < 500))))
    assert result.total_cost == pytest.approx(100 * (2000 + 2 * 20))
    assert "leap from 0 to -20" in result.warnings[0]


def test_a_fjord_between_steep_banks_stays_open(tmp_path):
    fjord = cells(lambda x, y: 20.0 * (np.abs(x - 1000) > 200))
    result = design(write_raster(tmp_path / "fjord.tif", fjord), risers=False)
    assert 100 * 2000 < result.total_cost <= 100 * (1950 + 2 * np.hypot(25, 20))
