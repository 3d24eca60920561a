"""The dialog, `--help`, the manual and a settings file list the options under these headings."""

from __future__ import annotations

import enum


class Group(enum.Enum):
    """A `Group` is a heading. The groups are shown in the order in which they stand here."""

    OWN = "Options"  # These belong to one command alone.
    SETTINGS = "Settings file"
    SITE = "Site"
    RATINGS = "Ratings"
    RULES = "Rules"
    INSTALLATION = "Installation"
    LIMITS = "Electrical limits"
    STEERING = "Steering"
    COSTS = "Further costs"
    GROUND = "Ground"
    TRENCHES = "Trenches"
    SEARCH = "Search"
    READING = "Reading the inputs"
    WRITING = "Writing the results"
