"""Each option is declared once, here. The command line, QGIS and Python are built from these.

Both QGIS and the worker import this package, so it uses only the standard library and runs on
Python 3.9. QGIS models store a choice by its position, so only ever append to an option's choices.
"""

from .batch import BatchOptions
from .check import CheckOptions, DiffOptions, LayoutOptions
from .design import CompareOptions, DesignOptions
from .electrical import ElectricalOptions
from .generate import GenerateOptions
from .ground import GroundOptions
from .limits import LimitOptions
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
    "LimitOptions",
    "MethodOptions",
    "PlacementOptions",
    "ReadingOptions",
    "SearchOptions",
    "WindioOptions",
]
