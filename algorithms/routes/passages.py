"""Find the passages of a layout, how many cables fit through each, and routes that avoid them.

A passage is a line from a centre that routes bend round to a wall or a node beyond those routes.
Any such line limits the cables that cross it, but few of the lines matter. So a passage is found
only when a layout overfills it, and then becomes a limit of the search.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import shapely

from ..base.arrays import NONE, Flags, Floats, Ints, among, keys_of
from ..base.geometry import Positions, as_points
from ..base.lines import lines_between, positions_of
from ..ground.visibility import CORNER_RADIUS_M, centre_of, visibility_of
from ..model.problem import Problem
from .candidates import links_on
from .conflicts import boxes_of
from .kept import are_kept_and_bent
from .links import Links, joined, select, shapes_of

INTO_THE_WALL_M = 0.02  # A passage's line is this much longer, so that no route slips past it.
MOST_CLOSED_ALONE = 8  # Each passage that is closed alone costs a visibility graph of its own.


class Passages(NamedTuple):
    """`Passages` holds a row for each passage.

    `sides` has its two end points, and `nodes` has the node at each of those, or NONE at a wall.
    """

    sides: Positions
    nodes: Ints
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
        return lines_between(self.ends)


NO_PASSAGES = Passages(np.zeros((0, 2), complex), np.zeros((0, 2), np.int64), np.zeros(0, np.int64))


def links_through(passages: Passages, links: Links, chosen: Ints) -> tuple[Ints, Ints]:
    """Return all pairs of an index into `chosen` and a passage that this candidate runs through.

    A candidate that ends at a side of the passage, or is the kept route at that side, only bounds
    it.
    """
    if not len(passages.capacity):
        return chosen[:0], chosen[:0]
    index = shapely.STRtree(passages.lines)
    near = np.unique(index.query(shapely.box(*boxes_of(links, chosen)))[0])
    shapes = shapes_of(links, chosen[near])
    shape, passage = index.query(shapes, "intersects")
    link = near[shape]
    bounds = (links.ends[chosen[link], :, None] == passages.nodes[passage, None]).any(axis=(1, 2))
    kept = are_kept_and_bent(links, chosen[link])
    sides = shapely.points(as_points(passages.sides[passage[kept]].ravel())).reshape(-1, 2)
    bounds[kept] |= shapely.dwithin(shapes[shape[kept], None], sides, INTO_THE_WALL_M).any(axis=1)
    return link[~bounds], passage[~bounds]


def overfull_passages(
    problem: Problem, links: Links, laid: Ints, only: Flags, margin: int = 0
) -> Passages:
    """Find the passages that the layout overfills, at the bends of the links marked in `only`.

    With a `margin` of 1, passages that are just full count too, and get a capacity below their
    present use. Lanes that bend need a little more space than straight ones, so a full passage may
    fail.
    """
    visibility, cables = visibility_of(problem), select(links, laid[only])
    owner = np.repeat(np.arange(len(cables.ends)), np.diff(cables.start))
    bends = np.unique(np.c_[centre_of(cables.pivot), owner], axis=0)[:, 0]
    bends = bends[(bends >= 0) & (bends < len(visibility.centres))]
    if problem.rules.installation:
        bends = np.r_[bends, _nodes_beside(problem, shapes_of(links, laid[only]))]
    centres, sharing = np.unique(bends, return_counts=True)
    if sharing.max(initial=0) < 2 and only.all():
        return NO_PASSAGES
    passages = _lines_across(problem, centres, 2 * sharing + 2)
    link, passage = links_through(passages, links, laid)
    count = np.bincount(passage, minlength=len(passages.capacity))
    found = np.flatnonzero((count + margin > passages.capacity) & (count > 1))
    passages = passages._replace(capacity=np.minimum(passages.capacity, count - 1))
    narrowest: dict[frozenset[int], int] = {}  # by the cables that pass it
    for number in found[np.argsort(passages.width[found], kind="stable")]:
        narrowest.setdefault(frozenset(link[passage == number].tolist()), number)
    return passages.pick(np.array(list(narrowest.values()), np.int64))


def _nodes_beside(problem: Problem, routes: np.ndarray) -> Ints:
    """List each node once for every route that shaping may press against it."""
    rules = problem.rules
    reach = max(rules.clearance, rules.installation.sector_radius) + 2 * rules.lane_width
    return shapely.STRtree(shapely.points(problem.points)).query(routes, "dwithin", reach)[1]


def _lines_across(problem: Problem, centres: Ints, lanes: Ints) -> Passages:
    """Return the passages from each centre to every wall and node within that many lanes."""
    rules, count, visibility = problem.rules, problem.node_count, visibility_of(problem)
    given = rules.installation
    walls = lines_between(np.c_[visibility.walls.start, visibility.walls.end])
    limits = np.r_[shapely.points(problem.points), walls]
    origins = shapely.points(as_points(visibility.centres[centres]))
    reach = lanes * rules.lane_width + 2 * max(visibility.radii[0], given.sector_radius)
    origin, limit = shapely.STRtree(limits).query(origins, "dwithin", distance=reach)
    across = shapely.shortest_line(origins[origin], limits[limit])
    nodes = np.c_[centres[origin], limit]
    sides = positions_of(across).reshape(-1, 2)
    far_radius = np.select(
        [limit < count, limit < count + visibility.first_kept_wall],
        [rules.clearance, CORNER_RADIUS_M],
        rules.lane_width - CORNER_RADIUS_M,
    )
    free = shapely.length(across) - visibility.radii[centres[origin]] - far_radius
    if given.sectors:
        closed = _closed_shapes(problem)
        own = np.r_[closed, shapely.points(as_points(visibility.corners.position))][centres[origin]]
        free = np.minimum(free, shapely.distance(own, np.r_[closed, limits[count:]][limit]))
    capacity = 1 + free // (rules.lane_width + 0.01)
    passages = Passages(sides, np.where(nodes < count, nodes, NONE), capacity.astype(np.int64))
    # Cables converge on their substation, and need no spacing there.
    near, far = np.abs(sides.T[:, :, None] - visibility.nodes[problem.turbine_count :]).min(axis=2)
    is_beyond = (near > rules.convergence) & (free >= 0)
    if given.separation:
        is_between_walls = (passages.nodes == NONE).all(axis=1)
        distance = np.where(is_between_walls, np.minimum(near, far), np.maximum(near, far))
        is_beyond &= distance > given.approach_radius
    return passages.pick(is_beyond)


def _closed_shapes(problem: Problem) -> np.ndarray:
    """Return, for each node, its clearance together with its closed sectors."""
    shapes = shapely.buffer(shapely.points(problem.points), problem.rules.on_routes.clearance)
    for node, sectors in enumerate(problem.rules.installation.sectors):
        wedges = [each.polygon(complex(*problem.points[node])) for each in sectors]
        shapes[node] = shapely.GeometryCollection([shapes[node], *wedges])
    return shapes


def with_detours(
    problem: Problem, links: Links, known: Passages, new: Passages
) -> tuple[Links, Ints]:
    """Add routes that avoid the new passages, and return the candidates with the old ones' numbers.

    Each new passage is closed alone, and then all passages together, and the pairs that ran through
    are routed again. A passage beside a node needs none of this, as feeders have detours round
    turbines.
    """
    known, new = (passages.pick((passages.nodes == NONE).all(axis=1)) for passages in (known, new))
    number, count = np.arange(len(links.ends)), len(new.capacity)
    trials = [new.pick(np.array([passage])) for passage in range(min(count, MOST_CLOSED_ALONE))]
    if count and len(known.capacity) + count > 1:
        trials.append(known.joined(new))
    for closed in trials:
        through = links_through(closed, links, np.arange(len(links.ends)))[0]
        pairs = np.unique(links.ends[through], axis=0)
        pairs = pairs[~among(pairs, problem.rules.steering.kept)]
        more = links_on(visibility_of(problem).with_walls(*closed.ends.T), problem, pairs)
        links, moved_to = joined(links, _without_repeats(more, links))
        number = moved_to[number]
    return links, number


def _without_repeats(more: Links, links: Links) -> Links:
    """Drop the routes of `more` that have the ends and the pivots of one in `links`.

    Their vertices cannot be compared, as those differ by the jitter of the discs.
    """

    def signatures(each: Links) -> list[tuple[int, ...]]:
        pivots = np.split(each.pivot, each.start[1:-1])
        return [(key, *own.tolist()) for key, own in zip(keys_of(each.ends).tolist(), pivots)]

    known = set(signatures(select(links, np.flatnonzero(among(links.ends, more.ends)))))
    return select(more, np.flatnonzero([signature not in known for signature in signatures(more)]))
