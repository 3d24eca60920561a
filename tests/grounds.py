"""Invented ground for the tests: rasters as arrays and as files, zones and barriers."""

import dataclasses

import geopandas as gpd
import numpy as np
import pandas as pd
import rasterio
import shapely
from farms import ORIGIN, point_frame
from scipy import ndimage

from windcable.algorithms.model.ground import Ground, PricedShapes, Raster

LOW, HIGH, CELL = -1000, 4000, 25.0  # every raster covers this square, from the farms' origin
CABLE = pd.DataFrame({"name": ["any"], "capacity": [8], "cost_per_m": [100]})


def cells(value_at, cell=CELL):
    """`value_at(x, y)` at the cells' centres, north up."""
    centres = np.arange(LOW + cell / 2, HIGH, cell)
    x, y = np.meshgrid(centres, centres[::-1])
    return (value_at(x, y) + 0 * x).astype(np.float32)


def hills(seed, wave=600, cell=CELL):
    """Smooth noise, mostly between -2 and 2."""
    count = round((HIGH - LOW) / wave) + 1
    noise = np.random.default_rng(seed).normal(size=(count, count))
    return ndimage.zoom(noise, (HIGH - LOW) / cell / count).astype(np.float32)


def raster_of(values):
    cell = (HIGH - LOW) / len(values)
    return Raster(values, complex(LOW, HIGH), cell, cell)


def priced(*pairs):
    shapes, prices = zip(*pairs)
    return PricedShapes(np.array(shapes, object), np.array(prices, float), tuple(map(str, prices)))


def ground_of(closed=None, zones=(), barriers=(), risers=False, **rasters):
    parts = {name: raster_of(values) for name, values in rasters.items()}
    if closed is not None:
        parts["closed_heights"] = raster_of(closed.astype(np.uint8))
    for name, pairs in {"zones": zones, "barriers": barriers}.items():
        parts |= {name: priced(*pairs)} if pairs else {}
    return Ground((LOW, LOW, HIGH, HIGH), risers=risers, **parts)


def rough_ground(seed, **more):
    rng = np.random.default_rng(seed)
    circles = shapely.buffer(shapely.points(rng.uniform(0, 3000, (5, 2))), 400, quad_segs=3)
    lines = shapely.linestrings(rng.uniform(-500, 3500, (2, 3, 2)))
    return ground_of(
        heights=40 * hills(seed) - 20,
        prices=np.choose(np.digitize(hills(seed + 1), [-0.5, 0.5]), np.float32([5, 12, 40])),
        zones=list(zip(circles, rng.uniform(5, 30, 5))),
        barriers=list(zip(lines, [2000, 9000])),
        **more,
    )


def on(ground, problem):
    return dataclasses.replace(problem, ground=ground)


def write_raster(path, values, crs=32631, transform=None, driver="GTiff", nodata=None, **band):
    """`band` sets the dataset's properties, such as `scales`."""
    cell = (HIGH - LOW) / len(values)
    transform = transform or rasterio.Affine(cell, 0, ORIGIN[0] + LOW, 0, -cell, ORIGIN[1] + HIGH)
    crs = f"EPSG:{crs}" if isinstance(crs, int) else crs
    height, width = values.shape
    with rasterio.open(
        path, "w", driver, width, height, 1, crs, transform, values.dtype, nodata
    ) as file:
        file.write(values, 1)
        for name, value in band.items():
            setattr(file, name, value)
    return path


def shapes_layer(shapes, **fields):
    moved = shapely.transform(np.array(shapes, object), lambda points: points + ORIGIN)
    return gpd.GeoDataFrame(fields, geometry=moved, crs=32631)


def one_link(turbine=(2000, 0)):
    """From there to a substation at the origin, at 100 a metre."""
    return point_frame([turbine], "T"), point_frame([(0, 0)], "S"), CABLE
