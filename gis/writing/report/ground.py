"""This module draws the ground under the report's map."""

from __future__ import annotations

import base64
import warnings

import numpy as np
import shapely

from ....algorithms.base.arrays import Floats
from ....algorithms.ground.closed import states_at
from ....algorithms.ground.measure import heights_at
from ....algorithms.model.ground import STEEP, UNKNOWN, Ground

LIGHT = np.array([-0.5, 0.5, 0.71])  # The light comes from the north-west.
LOW, HIGH = np.array([226, 236, 236]), np.array([250, 246, 234])
DEAR, TOO_STEEP = np.array([196, 140, 60]), np.array([213, 70, 60])
USUAL_RISE = 0.25  # A flat seabed is exaggerated until it shows this slope.


def ground_picture(ground: Ground | None, east: Floats, north: Floats) -> str:
    """Return a picture as a data URL, with a pixel for each coordinate, or "" without a raster."""
    if ground is None or not (ground.heights.is_given or ground.prices.is_given):
        return ""
    shape, points = (len(north), len(east)), np.stack(np.meshgrid(east, north), -1).reshape(-1, 2)
    colour = np.full((len(points), 3), HIGH, float)
    if ground.heights.is_given:
        height = heights_at(ground.heights, points)
        colour = LOW + (HIGH - LOW) * _shares(height)[:, None]
        colour *= _shade(height.reshape(shape), east[1] - east[0]).reshape(-1, 1)
    if ground.prices.is_given:
        colour += 0.5 * (DEAR - colour) * _shares(ground.prices.at(points))[:, None]
    is_known = shapely.intersects_xy(shapely.box(*ground.extent), points)
    for closed in (each for each in (ground.closed_heights, ground.closed_prices) if each.is_given):
        state = states_at(closed, points)[0]
        colour += 0.45 * (TOO_STEEP - colour) * (state == STEEP)[:, None]
        is_known &= state != UNKNOWN
    colour[~is_known] = 255
    return _as_data_url(colour.T.reshape(3, *shape).clip(0, 255).astype(np.uint8))


def _shares(values: Floats) -> Floats:
    low, high = np.percentile(values, [1, 99])
    return ((values - low) / max(high - low, 1e-9)).clip(0, 1)


def _shade(height: Floats, pixel_m: float) -> Floats:
    southwards, eastwards = np.gradient(height, pixel_m)
    rise = np.percentile(np.hypot(southwards, eastwards), 95)
    scale = np.clip(USUAL_RISE / max(rise, 1e-9), 1, 30)
    normal = np.stack([-scale * eastwards, scale * southwards, np.ones(height.shape)], -1)
    return 0.66 + 0.45 * (normal @ LIGHT / np.linalg.norm(normal, axis=-1)).clip(0)


def _as_data_url(bands: np.ndarray) -> str:
    from rasterio.io import MemoryFile

    _, height, width = bands.shape
    with warnings.catch_warnings(), MemoryFile() as file:
        warnings.simplefilter("ignore")  # rasterio warns that the picture has no position.
        with file.open("JPEG", width, height, 3, dtype="uint8", quality=85) as picture:
            picture.write(bands)
        return "data:image/jpeg;base64," + base64.b64encode(file.read()).decode()
