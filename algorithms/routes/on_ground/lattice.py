"""Build the lattice over which a first, rough path runs: one point in each square of a grid.

A point leaves its square's centre for the edge of an obstacle or a zone, or for a cheaper cell of a
fine raster. So a path finds passages that are much narrower than a square.

`STEPS` lists the moves from a square to its neighbours, shortest first, and without their
opposites. With the first `FEW_STEPS`, a path is up to 2.7 % longer than a straight line, and with
`ALL_STEPS` up to 1.3 %.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
import shapely

from ...base.arrays import Floats
from ...base.geometry import Positions, norm
from ...base.jit import compiled, kernel
from ...base.lines import positions_of
from ...ground.cells import place_in, value_in
from ...ground.surface import CostSurface, is_closed, segment_cost
from ...model.ground import Ground

_STEPS = [(1, 0), (1, 1), (2, 1), (1, 2), (3, 1), (1, 3), (3, 2), (2, 3)]
STEPS = np.array([step for east, north in _STEPS for step in ((east, north), (-north, east))])
FEW_STEPS, ALL_STEPS = 8, len(STEPS)
OFF_AN_EDGE_M = 0.3  # A point at an edge stands this far outside the zone, or inside the area.
SAMPLES = 5  # A square is searched for a cheaper cell at this many points along each side.
MUCH_CHEAPER = 0.8  # A point leaves its square's centre only for less than this share of its price.


class Lattice(NamedTuple):
    """A `Lattice` has squares of side `step`, counted from its south-west `corner`.

    `position` holds the points by column and row. `segments` caches two numbers by column, row and
    entry of `STEPS`: the length, and 1 plus the ground cost. Both are 0 until a path asks for them.
    """

    corner: complex
    step: float
    position: Positions
    segments: np.ndarray


def lattice_of(
    ground: Ground, area: shapely.Geometry | None, surface: CostSurface, step: float, box: Floats
) -> Lattice:
    """Return a lattice over the box, with squares of about this `step`.

    The squares are whole cells of the raster that matters most, or equal parts of its cells.
    """
    west, south, east, north = box.tolist()
    rasters = ground.closed_prices, ground.closed_heights, ground.prices
    raster = next((each for each in rasters if each.is_given), None)
    if raster is not None:
        ratio = raster.width / step
        step = raster.width / round(ratio) if ratio >= 1 else raster.width * round(1 / ratio)
        west -= (west - raster.corner.real) % step
        south -= (south - raster.corner.imag) % step
    shape = math.ceil((east - west) / step), math.ceil((north - south) / step)
    column, row = np.ogrid[: shape[0], : shape[1]]
    corner = complex(west, south)
    position = np.asarray(corner + step * (column + 0.5 + 1j * (row + 0.5)), np.complex128)
    if raster is not None and raster.width < step:
        _to_cheaper_cells(surface, position, step, ground.least_price)
    outlines = [shapely.buffer(ground.zones.shapes, OFF_AN_EDGE_M, join_style="mitre")]
    if area is not None:
        inside = area.intersection(shapely.box(*box))
        outlines.append(shapely.buffer([inside], -OFF_AN_EDGE_M, join_style="mitre"))
    for polygons in outlines:  # The later points win a square.
        rings = shapely.get_rings(shapely.get_parts(polygons))
        for lines in (shapely.segmentize(rings, step / 2), shapely.simplify(rings, step / 10)):
            points = positions_of(lines)
            place = (points - corner) / step
            column, row = np.floor([place.real, place.imag]).astype(np.int64)
            within = (column >= 0) & (column < shape[0]) & (row >= 0) & (row < shape[1])
            position[column[within], row[within]] = points[within]
    return Lattice(corner, step, position, np.zeros((*shape, ALL_STEPS, 2), np.float32))


@compiled
def _to_cheaper_cells(surface: CostSurface, position: Positions, step: float, least: float) -> None:
    """Move each point to the cheapest sample in its square, if that is much cheaper."""
    for column in range(position.shape[0]):
        for row in range(position.shape[1]):
            centre = position[column, row]
            best = MUCH_CHEAPER * _price_at(surface, centre)
            for sample in range(SAMPLES * SAMPLES if best > least else 0):
                offset = complex(sample // SAMPLES, sample % SAMPLES) - (1 + 1j) * (SAMPLES // 2)
                point = centre + offset * (step / SAMPLES)
                price = _price_at(surface, point) + 1e-9 * norm(offset)  # The nearest wins a tie.
                if price < best:
                    best, position[column, row] = price, point


@kernel
def _price_at(surface: CostSurface, point: complex) -> float:
    if is_closed(surface, point, point + 0.01, False, False):
        return math.inf
    place = place_in(surface.prices, point)
    column, row = int(place.real), int(place.imag)
    return value_in(surface.prices, column, row) if surface.prices.values.size else 0.0


@kernel
def step_cost(
    surface: CostSurface, lattice: Lattice, column: int, row: int, step: int, price: float
) -> float:
    """Return the cost of one step for a cable of this price, and fill the cache if need be.

    Threads share the cache. Two that fill an entry at once write the same numbers.
    """
    length, ground = lattice.segments[column, row, step, 0], lattice.segments[column, row, step, 1]
    if not (length and ground):
        start = lattice.position[column, row]
        end = lattice.position[column + STEPS[step, 0], row + STEPS[step, 1]]
        length, ground = np.float32(1), np.float32(math.inf)
        if not is_closed(surface, start, end, False, False):
            along, cost = segment_cost(surface, start, end)
            length, ground = np.float32(along), np.float32(1 + cost)
        lattice.segments[column, row, step, 0] = length
        lattice.segments[column, row, step, 1] = ground
    return length * price + ground - 1
