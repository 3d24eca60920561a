"""Maps and diagrams take the colours of cable types and trenches from here.

Both QGIS and the worker import this module, so it uses only the standard library.
"""

# These follow Okabe and Ito (2008), so that colour-blind readers can tell them apart.
_COLOURS = ("#56b4e9", "#009e73", "#e69f00", "#d55e00", "#cc79a7", "#0072b2", "#000000")
_EARTH = ("#d9c49f", "#b8935f", "#8f6a3c", "#684a29", "#453019")


def trench_colour(circuits: int) -> str:
    return _EARTH[min(circuits, len(_EARTH)) - 1]


def cable_colour(rank: int) -> str:
    """Return the colour of a cable type. The thinnest type has rank 0."""
    return _COLOURS[rank % len(_COLOURS)]
