"""This module makes the route list, which has each straight piece and each arc of every cable.

An arc is drawn as short segments that touch it from the outside, so it is found from the vertices.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import pandas as pd

from ...algorithms.base.arrays import Flags, Floats
from ...algorithms.base.geometry import Positions, as_points
from ...algorithms.base.lines import positions_of
from ...algorithms.ground.measure import heights_at
from ...algorithms.validation.installation import ARC_FIT, LEEWAY_DEGREES, SHARPEST_TURN
from .schedule import tags_of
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
    rows, places = [], []
    for tag, route, line in zip(
        tags, site.network.routes[tags.index], shown.to_numpy()[tags.index]
    ):
        vertices = positions_of(route)
        along = np.r_[0, np.cumsum(np.abs(np.diff(vertices)))]
        pieces = pieces_of(vertices, along, problem.rules.installation.bend_radius)
        pieces.append(Piece(along[-1], complex(np.nan)))
        starts = [piece.distance for piece in pieces]
        places += np.interp(starts, along, vertices).tolist()
        points = np.interp(starts, along, positions_of(line)).tolist()
        rows += [
            (tag, number + 1, at, *each) for number, (at, each) in enumerate(zip(points, pieces))
        ]
    tag, number, point, distance, heading, radius, turn = map(
        np.array, list(zip(*rows)) or [()] * 7
    )
    metres, is_end = as_points(np.array(places, complex)), np.isnan(heading)
    table = {"tag": tag.astype(object), "point": number, "x": point.real, "y": point.imag}
    table |= {"distance_m": distance, "crs": ":".join(shown.crs.to_authority() or [shown.crs.name])}
    if problem.ground is not None and problem.ground.heights.is_given:
        table["elevation_m"] = heights_at(problem.ground.heights, metres)
    return pd.DataFrame(table).assign(
        piece=np.select([is_end, np.isnan(radius)], ["end", "straight"], "arc").astype(object),
        piece_length_m=np.where(is_end, np.nan, np.diff(distance, append=0)),
        bearing_deg=np.degrees(np.angle(projection.north_at(metres) * heading.conjugate())) % 360,
        radius_m=radius,
        turn_deg=-np.degrees(turn),
    )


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
    goes_on = np.r_[_are_in_an_arc(turns, is_round, radii, least_radius), False]
    pieces, first = [Piece(0.0, steps[0])], 0
    for last in np.flatnonzero(~goes_on[: len(turns)]).tolist():
        radius = radii[first:last].mean() if last > first else least_radius * is_round[last]
        begin, end = along[[first + 1, last + 1]] + radius * tangents[[first, last]] * [-1, 1]
        if is_round[last]:
            if begin - pieces[-1].distance < SHORTEST_M:
                begin = pieces.pop().distance
            pieces.append(Piece(begin, steps[first], radius, turns[first : last + 1].sum()))
        pieces.append(Piece(min(max(end, begin), along[-1]), steps[last + 1]))
        first = last + 1
    return pieces


def _are_in_an_arc(turns: Floats, is_round: Flags, radii: Floats, least_radius: float) -> Flags:
    """Tell which segments between two bends are part of an arc, whose radius they would give.

    Such a segment has the least radius, or the radius of the segment beside it.
    """
    could_be = is_round[1:] & is_round[:-1] & (turns[1:] * turns[:-1] > 0)
    is_alike = could_be[1:] & could_be[:-1] & np.isclose(radii[1:], radii[:-1], rtol=ARC_FIT - 1)
    is_alike &= np.isclose(turns[2:], turns[1:-1], rtol=0.1) | np.isclose(
        turns[:-2], turns[1:-1], rtol=0.1
    )
    has_twin = (np.r_[is_alike, False] | np.r_[False, is_alike])[: len(radii)]
    return could_be & (has_twin | (radii <= ARC_FIT * least_radius))
