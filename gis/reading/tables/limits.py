"""Stated limits, above anything real. Larger input is refused before it can fill the memory."""

from __future__ import annotations

from ....errors import InputError
from ....messages import tr

MEGABYTE = 1_000_000
TURBINES = 50_000
SUBSTATIONS = 2_000
CABLE_TYPES = 200
FOLDERS = 2_000  # of a KML file
FEATURES = 100_000  # of any layer; also the rows of a table
COLUMNS = 200
CELLS = 3_000_000
VERTICES = 500_000  # of a border or a layout; of obstacles, zones or barriers in the farm's region
CHART_VERTICES = 5_000_000  # of those in the whole layer, and of roads
LISTED_CELLS = 50_000_000  # of a grid that is a list of points
CELLS_KEPT = 50_000_000  # of a raster under one farm; more are averaged
CELLS_READ = 4_000_000_000
PRICE = 1e9  # of a metre of ground, or of a crossing
EXPORT_M = 500_000
TABLE_BYTES = 20 * MEGABYTE
UNPACKED_BYTES = 100 * MEGABYTE  # of a spreadsheet
TEXT_LAYER_BYTES = 40 * MEGABYTE  # GeoJSON and the like, which are read whole
SETTINGS_BYTES = MEGABYTE
YAML_BYTES = 10 * MEGABYTE
YAML_DEPTH = 50
YAML_VALUES = 500_000  # with every alias written out
INCLUDES = 20  # in a chain


def check(amount: int, limit: int, unit: str) -> None:
    if amount > limit:
        raise InputError(tr("it is beyond the limit of {limit:,} {unit}.", limit=limit, unit=unit))
