"""Colours of cable types, thinnest first. Standard library only: both processes use them."""

# After Okabe and Ito (2008): these stay apart for colour-blind readers.
_COLOURS = ("#56b4e9", "#009e73", "#e69f00", "#d55e00", "#cc79a7", "#0072b2", "#000000")


def cable_colour(rank: int) -> str:
    return _COLOURS[rank % len(_COLOURS)]
