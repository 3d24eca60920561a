"""This module makes the route list, which has each straight piece and each arc of every cable.

An arc is drawn as short segments that touch it from the outside, so it is found from the vertices.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import pandas as pd
import shapely

from ...algorithms.base.arrays import Flags, Floats
from ...algorithms.base.geometry import Positions, as_points
from ...algorithms.base.lines import positions_of
from ...algorithms.ground.measure import heights_at
from ...algorithms.validation.installation import ARC_FIT, LEEWAY_DEGREES, SHARPEST_TURN
from .schedule import crs_name, tags_of
from .site_record import SiteRecord

LEAST_TURN = 1e-6  # A vertex that turns by less, in radians, has no arc.
SHORTEST_M = 0.01  # Two arcs with less between them follow each other directly.


class Piece(NamedTuple):
    """A `Piece` begins at a `distance` along its line. A straight one has no radius and no turn.

    `turn` is in radians, and positive to the left.
    """

    distance: float
    heading: complex
    radius: float = np.nan
    turn: float = np.nan


def route_points_of(site: SiteRecord) -> pd.DataFrame:
    """Return a row where each piece begins, and one for each cable's end, from `from_id` on.

    The points are in the CRS of the results, and distances are those on the map.
    """
    tags, problem, projection = tags_of(site), site.farm.problem, site.farm.projection
    shown = projection.as_output(site.cables).geometry
    radius, lines = problem.rules.installation.bend_radius, shown.to_numpy()
    rows = [
        (tag, *row)
        for link, tag in tags.items()
        for row in _rows_of(site.network.routes[link], lines[link], radius)
    ]
    found = pd.DataFrame(rows, columns=["tag", "point", "shown", "place", *Piece._fields])
    point, place, heading = (found[n].to_numpy(complex) for n in ("shown", "place", "heading"))
    table = found[["tag", "point"]].assign(
        x=point.real,
        y=point.imag,
        distance_m=found["distance"],
        crs=crs_name(shown.crs),
    )
    if problem.ground is not None and problem.ground.heights.is_given:
        table["elevation_m"] = heights_at(problem.ground.heights, as_points(place))
    is_end, north = np.isnan(heading), projection.north_at(as_points(place))
    return table.assign(
        piece=np.select([is_end, found["radius"].isna()], ["end", "straight"], "arc"),
        piece_length_m=-found["distance"].diff(-1).mask(is_end),
        bearing_deg=np.degrees(np.angle(north * heading.conjugate())) % 360,
        radius_m=found["radius"],
        turn_deg=-np.degrees(found["turn"].astype(float)),
    )


def _rows_of(route: shapely.LineString, shown: shapely.LineString, radius: float) -> list[tuple]:
    """Return each piece with its number, and with its first point as it is shown and in metres."""
    vertices = positions_of(route)
    along = np.r_[0, np.cumsum(np.abs(np.diff(vertices)))]
    pieces = [*pieces_of(vertices, along, radius), Piece(along[-1], complex(np.nan))]
    starts = [piece.distance for piece in pieces]
    points, places = (np.interp(starts, along, line) for line in (positions_of(shown), vertices))
    return [(i + 1, points[i], places[i], *piece) for i, piece in enumerate(pieces)]


def pieces_of(vertices: Positions, along: Floats, least_radius: float) -> list[Piece]:
    """Return the pieces of a line whose vertices lie at the distances `along` it.

    Without a least radius, and at a vertex that is too sharp, the line has a corner.
    """
    steps = np.diff(vertices)
    turns = np.angle(steps[1:] * steps[:-1].conjugate())
    is_round = (np.abs(turns) > LEAST_TURN) & (least_radius > 0)
    is_round &= np.degrees(np.abs(turns)) <= SHARPEST_TURN + LEEWAY_DEGREES
    tangents = np.tan(np.abs(turns) / 2)
    radii = np.abs(steps[1:-1]) / np.maximum(tangents[1:] + tangents[:-1], LEAST_TURN)
    is_tightest = radii <= ARC_FIT * least_radius
    goes_on = np.r_[_are_in_an_arc(turns, is_round, np.abs(steps[1:-1]), is_tightest), False]
    pieces, first = [Piece(0.0, steps[0])], 0
    for last in np.flatnonzero(~goes_on[: len(turns)]).tolist():
        radius = np.median(radii[first:last]) if last > first else least_radius * is_round[last]
        begin, end = along[[first + 1, last + 1]] + radius * tangents[[first, last]] * [-1, 1]
        if is_round[last]:
            if begin - pieces[-1].distance < SHORTEST_M:
                begin = pieces.pop().distance
            pieces.append(Piece(begin, steps[first], radius, turns[first : last + 1].sum()))
        pieces.append(Piece(min(max(end, begin), along[-1]), steps[last + 1]))
        first = last + 1
    return pieces


def _are_in_an_arc(turns: Floats, is_round: Flags, length: Floats, is_tightest: Flags) -> Flags:
    """Tell which segments between two bends are part of an arc.

    Such a segment is as short as the least radius allows, or as long as the segment beside it.
    """
    could_be = is_round[1:] & is_round[:-1] & (turns[1:] * turns[:-1] > 0)
    is_alike = could_be[1:] & could_be[:-1] & np.isclose(length[1:], length[:-1], rtol=ARC_FIT - 1)
    has_twin = (np.r_[is_alike, False] | np.r_[False, is_alike])[: len(length)]
    return could_be & (has_twin | is_tightest)
