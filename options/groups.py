"""The headings under which the dialog, `--help`, the manual and a settings file list options."""

from __future__ import annotations

import enum


class Group(enum.Enum):
    """In the order in which they are shown."""

    OWN = "Options"  # of one command alone
    SETTINGS = "Settings file"
    SITE = "Site"
    RATINGS = "Ratings"
    RULES = "Rules"
    STEERING = "Steering"
    COSTS = "Further costs"
    GROUND = "Ground"
    TRENCHES = "Trenches"
    SEARCH = "Search"
    READING = "Reading the inputs"
    WRITING = "Writing the results"
