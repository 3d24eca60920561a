"""Every option, once. The command line, QGIS and Python are all built from these classes.

Standard library only, and Python 3.9: both processes import them. QGIS models store a choice by
its position, so only ever append to an option's choices.
"""

from .batch import BatchOptions
from .check import CheckOptions, DiffOptions, LayoutOptions
from .design import CompareOptions, DesignOptions
from .electrical import ElectricalOptions
from .generate import GenerateOptions
from .ground import GroundOptions
from .placement import PlacementOptions
from .reading import ReadingOptions
from .rules import FarmOptions
from .search import MethodOptions, SearchOptions
from .windio import WindioOptions

__all__ = [
    "BatchOptions",
    "CheckOptions",
    "CompareOptions",
    "DesignOptions",
    "DiffOptions",
    "ElectricalOptions",
    "FarmOptions",
    "GenerateOptions",
    "GroundOptions",
    "LayoutOptions",
    "MethodOptions",
    "PlacementOptions",
    "ReadingOptions",
    "SearchOptions",
    "WindioOptions",
]
