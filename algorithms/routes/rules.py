"""This module says what the `RouteRules` ask of one route, and of a pair of routes.

Every candidate link is asked here before a search may choose it, and every router's lines are
asked again in `finishing.py`. So a rule that is written here holds for all of them. The rules that
a route can keep by bending are in `shaping/constraints.py`.
"""

from __future__ import annotations

from ..base.arrays import Flags
from ..base.geometry import dot, norm, segment_distance
from ..base.jit import kernel, subroutine
from ..model.rules import RouteRules
from .links import Links


def break_a_rule_alone(links: Links) -> Flags:
    """Tell which routes may not be laid, whatever else is. They must have been measured."""
    return links.length > links.rules.max_length


@kernel
def break_a_rule_together(links: Links, one: int, other: int) -> bool:
    """Tell whether two routes rule each other out even if they do not cross."""
    if links.rules.cosine < 1 and _meet_too_sharply(links, one, other):
        return True
    can_give_way = not (_is_rigid(links, one) and _is_rigid(links, other))
    return not can_give_way and _lack_separation(links, one, other)


@kernel
def has_least_angle(rules: RouteRules, node: int) -> bool:
    return rules.cosine < 1 and node < rules.turbine_count


@kernel
def is_angle_too_small(rules: RouteRules, node: int, one: complex, other: complex) -> bool:
    """Tell whether two cables that leave the node in these directions break the least angle."""
    return has_least_angle(rules, node) and dot(one, other) > rules.cosine * norm(one) * norm(other)


@kernel
def _is_rigid(links: Links, link: int) -> bool:
    """Tell whether a route is straight, and cannot bend to keep its separation from another."""
    first = links.start[link]
    if not links.rules.separation or links.start[link + 1] - first > 2:
        return False
    return norm(links.vertex[first + 1] - links.vertex[first]) < links.rules.rigid_length


@subroutine
def _lack_separation(links: Links, one: int, other: int) -> bool:
    """Tell whether two straight routes are too near, beyond the approach to a shared node."""
    a, b = links.vertex[links.start[one]], links.vertex[links.start[one] + 1]
    c, d = links.vertex[links.start[other]], links.vertex[links.start[other] + 1]
    if b in (c, d):
        a, b = b, a
    if a == d:
        c, d = d, c
    if a == c:
        radius = links.rules.approach_radius
        if b == d or min(norm(b - a), norm(d - c)) <= radius:
            return False
        a, c = a + (b - a) * (radius / norm(b - a)), c + (d - c) * (radius / norm(d - c))
    return segment_distance(a, b, c, d) < links.rules.separation


@subroutine
def _meet_too_sharply(links: Links, one: int, other: int) -> bool:
    for end in range(2):
        for other_end in range(2):
            node = links.ends[one, end]
            if node == links.ends[other, other_end]:
                own, theirs = _first_step(links, one, end), _first_step(links, other, other_end)
                if is_angle_too_small(links.rules, node, own, theirs):
                    return True
    return False


@kernel
def _first_step(links: Links, link: int, end: int) -> complex:
    """Return the direction in which the route leaves that end."""
    tip = links.start[link + 1] - 1 if end else links.start[link]
    return links.vertex[tip + 1 - 2 * end] - links.vertex[tip]
