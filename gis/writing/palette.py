"""Maps and diagrams take the colours of cable types, trenches and changes from here."""

# Colour-blind readers can tell these apart. The first seven follow Okabe and Ito (2008).
_COLOURS = (
    *("#56b4e9", "#009e73", "#e69f00", "#d55e00", "#cc79a7", "#0072b2", "#000000"),
    *("#882255", "#332288", "#8c564b", "#117733", "#5d6d7e"),
)
SECTOR_COLOUR = "#f5c98a"
CHANGE_COLOURS = {
    "added": "#76e000",
    "removed": "#ff0033",
    "retyped": "#ffe600",
    "rerouted": "#9b30ff",
}
_EARTH = ("#d9c49f", "#b8935f", "#8f6a3c", "#684a29", "#453019")


def trench_colour(circuits: int) -> str:
    return _EARTH[min(circuits, len(_EARTH)) - 1]


def cable_colour(rank: int) -> str:
    """Return the colour of a cable type. The thinnest type of the table has rank 0."""
    return _COLOURS[rank % len(_COLOURS)]
