"""Narrow places, and how many cables fit through each side by side.

A gap is a line from a centre that cables bend around to a wall or a node beyond them. Any such line
limits the cables that cross it, but few matter, so they are found where a layout overfills them.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import shapely

from ..base.arrays import NONE, Flags, Floats, Ints, among, keys_of
from ..base.geometry import Positions, as_points
from ..base.lines import positions_of
from ..ground.visibility import CORNER_RADIUS_M, VisibilityGraph, centre_of, visibility_of
from ..model.problem import Problem
from .candidates import links_on
from .conflicts import boxes_of
from .kept import are_fences
from .links import Links, joined, select, shapes_of

INTO_THE_WALL_M = 0.02  # so that no route slips past a gap's end
MOST_CLOSED_ALONE = 8  # each needs a visibility graph of its own


class Passages(NamedTuple):
    sides: Positions  # two for each
    nodes: Ints  # at these sides; NONE at a wall
    capacity: Ints  # in cables

    def pick(self, chosen: np.ndarray) -> Passages:
        return Passages(*(array[chosen] for array in self))

    def joined(self, more: Passages) -> Passages:
        return Passages(*(np.r_[own, others] for own, others in zip(self, more)))

    @property
    def width(self) -> Floats:
        return np.abs(self.sides[:, 1] - self.sides[:, 0])

    @property
    def ends(self) -> Positions:
        step = np.diff(self.sides) / self.width[:, None]
        return self.sides + step * [-INTO_THE_WALL_M, INTO_THE_WALL_M]

    @property
    def lines(self) -> np.ndarray:
        return shapely.linestrings(as_points(self.ends.ravel()).reshape(-1, 2, 2))


NO_PASSAGES = Passages(np.zeros((0, 2), complex), np.zeros((0, 2), np.int64), np.zeros(0, np.int64))


def links_through(passages: Passages, links: Links, chosen: Ints) -> tuple[Ints, Ints]:
    """Pairs of a place in `chosen` and a gap that this link passes through."""
    if not len(passages.capacity):
        return chosen[:0], chosen[:0]
    index = shapely.STRtree(passages.lines)
    near = np.unique(index.query(shapely.box(*boxes_of(links, chosen)))[0])
    shapes = shapes_of(links, chosen[near])
    shape, passage = index.query(shapes, "intersects")
    link = near[shape]
    # A link bounds a gap, and does not pass it, if it ends at its side or is the fence there.
    bounds = (links.ends[chosen[link], :, None] == passages.nodes[passage, None]).any(axis=(1, 2))
    fence = are_fences(links, chosen[link])
    sides = shapely.points(as_points(passages.sides[passage[fence]].ravel())).reshape(-1, 2)
    bounds[fence] |= shapely.dwithin(shapes[shape[fence], None], sides, INTO_THE_WALL_M).any(axis=1)
    return link[~bounds], passage[~bounds]


def overfull_passages(
    problem: Problem, links: Links, laid: Ints, only: Flags, margin: int = 0
) -> Passages:
    """At the bends of `only` these cables. A `margin` finds gaps that are just full, too.

    Lanes that bend need a little more room than straight ones, so a full gap may fail.
    """
    visibility, cables = visibility_of(problem), select(links, laid[only])
    owner = np.repeat(np.arange(len(cables.ends)), np.diff(cables.start))
    bends = np.unique(np.c_[centre_of(cables.pivot), owner], axis=0)[:, 0]
    centres, sharing = np.unique(
        bends[(bends >= 0) & (bends < len(visibility.centres))], return_counts=True
    )
    if sharing.max(initial=0) < 2 and only.all():
        return NO_PASSAGES
    passages = _lines_across(problem, visibility, centres, 2 * sharing + 2)
    link, passage = links_through(passages, links, laid)
    count = np.bincount(passage, minlength=len(passages.capacity))
    found = np.flatnonzero((count + margin > passages.capacity) & (count > 1))
    passages = passages._replace(capacity=np.minimum(passages.capacity, count - 1))
    narrowest: dict[frozenset[int], int] = {}  # of those that the same cables pass
    for number in found[np.argsort(passages.width[found], kind="stable")]:
        narrowest.setdefault(frozenset(link[passage == number].tolist()), number)
    return passages.pick(np.array(list(narrowest.values()), np.int64))


def _lines_across(
    problem: Problem, visibility: VisibilityGraph, centres: Ints, lanes: Ints
) -> Passages:
    """From each centre to every wall and node within that many lanes."""
    rules, count, radius = problem.rules, problem.node_count, visibility.radii[0]
    walls = as_points(np.c_[visibility.walls.start, visibility.walls.end].ravel()).reshape(-1, 2, 2)
    things = np.r_[shapely.points(problem.points), shapely.linestrings(walls)]
    origins = shapely.points(as_points(visibility.centres[centres]))
    origin, thing = shapely.STRtree(things).query(
        origins, "dwithin", distance=lanes * rules.spacing + 2 * radius
    )
    across = shapely.shortest_line(origins[origin], things[thing])
    nodes = np.c_[centres[origin], thing]
    sides = positions_of(across).reshape(-1, 2)
    far_radius = np.select(
        [thing < count, thing < count + visibility.first_fence],
        [rules.clearance, CORNER_RADIUS_M],
        rules.spacing - CORNER_RADIUS_M,
    )
    free = shapely.length(across) - visibility.radii[centres[origin]] - far_radius
    capacity = 1 + free // (rules.spacing + 0.01)
    passages = Passages(sides, np.where(nodes < count, nodes, NONE), capacity.astype(np.int64))
    # Cables converge on their substation, and need no spacing there.
    to_substation = np.abs(sides[:, :1] - visibility.nodes[problem.turbine_count :]).min(axis=1)
    return passages.pick((free >= 0) & (to_substation > rules.convergence))


def with_detours(
    problem: Problem, links: Links, known: Passages, new: Passages
) -> tuple[Links, Ints]:
    """More routes for the links through the new gaps, and the numbers that the old links get.

    A gap beside a node needs none, as feeders have detours round the turbines.
    """
    known, new = (passages.pick((passages.nodes == NONE).all(axis=1)) for passages in (known, new))
    number = np.arange(len(links.ends))
    alone = [new.pick(np.array([passage])) for passage in range(len(new.capacity))][
        :MOST_CLOSED_ALONE
    ]
    together = [known.joined(new)] * (
        len(new.capacity) > 0 and len(known.capacity) + len(new.capacity) > 1
    )
    for closed in alone + together:
        through = links_through(closed, links, np.arange(len(links.ends)))[0]
        pairs = np.unique(links.ends[through], axis=0)
        pairs = pairs[~among(pairs, problem.rules.steering.kept)]
        more = links_on(visibility_of(problem).with_walls(*closed.ends.T), problem, pairs)
        links, moved_to = joined(links, _without_repeats(more, links))
        number = moved_to[number]
    return links, number


def _without_repeats(more: Links, links: Links) -> Links:
    """Twins of a route differ by their hairs alone."""

    def names(each: Links) -> list[tuple[int, ...]]:
        pivots = np.split(each.pivot, each.start[1:-1])
        return [(key, *own.tolist()) for key, own in zip(keys_of(each.ends).tolist(), pivots)]

    known = set(names(select(links, np.flatnonzero(among(links.ends, more.ends)))))
    return select(more, np.flatnonzero([name not in known for name in names(more)]))
