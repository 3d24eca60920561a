"""This module states the limits on input, so that a huge one is refused before it fills memory.

Each limit is above anything real.
"""

from __future__ import annotations

from ....errors import InputError
from ....messages import tr

MEGABYTE = 1_000_000
TURBINES = 50_000
SUBSTATIONS = 2_000
PRICED_SUBSTATIONS = 200  # A design chooses among so many.
CABLE_TYPES = 200
FOLDERS = 2_000  # per KML file
FEATURES = 100_000  # per layer; also rows per table
COLUMNS = 200
CELLS = 3_000_000
VERTICES = 500_000  # per border or layout; of obstacles, zones and barriers, those near the farm
CHART_VERTICES = 5_000_000  # per whole layer of obstacles, zones, barriers or roads
LISTED_CELLS = 50_000_000  # per grid that is a list of points
CELLS_KEPT = 50_000_000  # If more cells of a raster lie under one farm, they are averaged.
CELLS_READ = 4_000_000_000
PRICE = 1e9  # per metre of ground, or per crossing
SUBSTATION_PRICE = 1e12
EXPORT_CIRCUITS = 100  # for a whole farm, of the type that carries most
EXPORT_M = 500_000
TABLE_BYTES = 20 * MEGABYTE
UNPACKED_BYTES = 100 * MEGABYTE  # per spreadsheet
TEXT_LAYER_BYTES = 40 * MEGABYTE  # GeoJSON and the like are read whole.
SETTINGS_BYTES = MEGABYTE
YAML_BYTES = 10 * MEGABYTE
YAML_DEPTH = 50
YAML_VALUES = 500_000  # An alias counts as all the values that it stands for.
INCLUDES = 20  # per chain


def check(amount: int, limit: int, unit: str) -> None:
    if amount > limit:
        raise InputError(tr("it is beyond the limit of {limit:,} {unit}.", limit=limit, unit=unit))
