"""This module turns the options into the installation rules, and puts the sectors on the map."""

from __future__ import annotations

import math
import re

import numpy as np

from ...algorithms.base.arrays import Floats
from ...algorithms.model.installation import Installation, Sector
from ...errors import InputError
from ...messages import tr
from ...options import FarmOptions
from ...options.description import flag_of
from ...options.installation import SECTOR_FIELDS, SECTORS
from ..reading.nodes.nodes import Nodes
from ..reading.tables.table import errors_about
from .projection import Projection

MOST_SECTORS = 36  # at one node
NO_SECTOR = "none"
_DEGREES = r"\s*(\d{1,3}(?:\.\d+)?)\s*\N{DEGREE SIGN}?\s*"
_SECTOR = re.compile(rf"{_DEGREES}[-\N{{EN DASH}}]{_DEGREES}")

Bearings = list[tuple[float, float]]  # Each sector's first bearing and its width, in degrees.


def installation_of(
    nodes: tuple[Nodes, Nodes], points: Floats, projection: Projection, options: FarmOptions
) -> Installation:
    """Return the rules for a farm of these turbines and substations, which stand at the points."""
    bearings = [
        each
        for kind, common, field in zip(nodes, SECTORS, SECTOR_FIELDS)
        for each in _bearings_by_node(kind, common, field, options)
    ]
    norths = projection.north_at(points) if any(bearings) else ()
    sectors = (_on_the_map(*each, options.sector_radius) for each in zip(bearings, norths))
    has_barriers = options.barriers is not None
    return Installation(
        options.separation,
        options.approach_radius,
        options.run_in,
        options.bend_radius,
        options.crossing_angle * has_barriers,
        options.crossing_run * bool(options.crossing_angle) * has_barriers,
        options.crossing_clearance * has_barriers,
        tuple(sectors),
    )


def _bearings_by_node(
    nodes: Nodes, common: str, field: str, options: FarmOptions
) -> list[Bearings]:
    """Return each node's own sectors, or else the common ones. Both are named by their options."""
    with errors_about(flag_of(common)):
        usual = _bearings_in(getattr(options, common) or NO_SECTOR)
    if not (name := getattr(options, field)):
        return [usual] * len(nodes.ids)
    found, table = [], nodes.table
    for node, text in zip(nodes.ids, table.texts(name)):
        with errors_about(f"{table.title}, {node}"):
            found.append(_bearings_in(text) if text else usual)
    return found


def _bearings_in(text: str) -> Bearings:
    """Return the sectors that a text names, with those that overlap or touch joined."""
    if text.strip().casefold() == NO_SECTOR:
        return []
    matches = [_SECTOR.fullmatch(part) for part in re.split("[,;]", text)]
    edges = [(float(each[1]), float(each[2])) for each in matches if each]
    if len(edges) < len(matches) or np.max(edges) > 360 or any(a == b for a, b in edges):
        wrong = tr(
            "{text!r} names no sectors. Give two different bearings from 0 to 360 for each, as in "
            "200-280,350-20.",
            text=text,
        )
        raise InputError(wrong)
    if len(edges) > MOST_SECTORS:
        raise InputError(tr("A node may have at most {limit} sectors.", limit=MOST_SECTORS))
    joined = _joined([(first % 360, (last - first) % 360 or 360) for first, last in edges])
    if joined[0][1] >= 360:
        raise InputError(tr("The sectors {text!r} leave no way for a cable.", text=text))
    return joined


def _joined(sectors: Bearings) -> Bearings:
    spans: list[list[float]] = []
    for first, width in sorted(sectors):
        if spans and first <= spans[-1][1]:
            spans[-1][1] = max(spans[-1][1], first + width)
        else:
            spans.append([first, first + width])
    while len(spans) > 1 and spans[-1][1] >= spans[0][0] + 360:  # The last reaches past north.
        spans[-1][1] = max(spans[-1][1], spans.pop(0)[1] + 360)
    return [(first, last - first) for first, last in spans]


def _on_the_map(bearings: Bearings, north: complex, radius: float) -> tuple[Sector, ...]:
    """Return a node's sectors. `north` is the step on the map for one metre towards true north."""
    heading, radius = math.atan2(north.imag, north.real), radius * abs(north)
    return tuple(
        Sector(heading - math.radians(first + width), math.radians(width), radius)
        for first, width in bearings
    )
