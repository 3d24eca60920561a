"""This module names the layers that may stand beside the cables of a result."""

from .installation import SECTOR_FIELDS, SECTORS

# A layer is filled only if one of its options is given.
COMPANIONS = {
    "trenches": ("trench_price",),
    "crossings": ("barriers",),
    "export": ("grid_point",),
    "sectors": (*SECTORS, *SECTOR_FIELDS),
    "built_substations": ("substation_price", "substation_price_field"),
}
