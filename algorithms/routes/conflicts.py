"""Find the candidates that are in conflict: they cross, or break a route rule together.

A candidate is drawn as if it were alone, and is moved aside only when the layout is laid. So a
crossing counts only if laying cannot undo it.
"""

from __future__ import annotations

import numpy as np
import shapely

from ..base.arrays import Flags, Ints, Words
from ..base.bits import bit_of, take_lowest_bit
from ..base.geometry import bounds_of, cross, crossings_with, distance_to_line, segments_cross
from ..base.jit import compiled, kernel, subroutine
from ..base.parallel import core_count, in_order
from .links import Links
from .rules import break_a_rule_together

ASIDE_M = 5.4e-4 + 8.4e-4j  # One route is shifted by this, as both may have the same vertices.


@kernel
def in_conflict(links: Links, one: int, other: int) -> bool:
    return break_a_rule_together(links, one, other) or (
        links.rules.forbids_crossings and _cross(links, one, other)
    )


@kernel
def _cross(links: Links, one: int, other: int) -> bool:
    """Tell whether two routes cross. They keep clear of foreign nodes, so they never just touch."""
    first, second = links.start[one], links.start[other]
    if links.start[one + 1] - first > 2 or links.start[other + 1] - second > 2:
        if links.are_shaped:
            return _strays(links, one, other) or _strays(links, other, one)
        if links.on_ground:
            return _change_sides(links, one, other)
        return _bent_conflict(links, one, other)
    return _segments_cross_at(links, first, second)


@kernel
def _segments_cross_at(links: Links, first: int, second: int) -> bool:
    """Tell whether the segments that start at these two vertices cross, and share no end."""
    a, b = links.vertex[first], links.vertex[first + 1]
    c, d = links.vertex[second], links.vertex[second + 1]
    return segments_cross(a, b, c, d) and a != c and a != d and b != c and b != d


@subroutine
def _change_sides(links: Links, one: int, other: int) -> bool:
    """Tell whether two routes cross an odd number of times, and have no node in common.

    Any other two routes on the ground can swap their parts between two meetings. Both parts are the
    cheapest route between those points, so the swap costs next to nothing.
    """
    for end in range(2):
        if links.ends[one, end] in (links.ends[other, 0], links.ends[other, 1]):
            return False
    is_odd = False
    for first in range(links.start[one], links.start[one + 1] - 1):
        a, b = links.vertex[first] + ASIDE_M, links.vertex[first + 1] + ASIDE_M
        was_left = cross(b - a, links.vertex[links.start[other]] - a) > 0
        for second in range(links.start[other] + 1, links.start[other + 1]):
            is_left = cross(b - a, links.vertex[second] - a) > 0
            if is_left != was_left:
                is_odd ^= segments_cross(a, b, links.vertex[second - 1], links.vertex[second])
            was_left = is_left
    return is_odd


@subroutine
def _strays(links: Links, one: int, other: int) -> bool:
    """Tell whether a shaped route crosses another, and then goes far from it or ends there.

    Otherwise nothing lies between the two, and laying can push it back. The route is followed from
    a node that is not the other's, as it may end on either side at a node that they share.
    """
    line = links.vertex[links.start[one] : links.start[one + 1]]
    theirs = links.vertex[links.start[other] : links.start[other + 1]]
    is_turned, is_beyond = line[0] in (theirs[0], theirs[-1]), False
    width = max(links.rules.clearance, links.rules.spacing, links.rules.separation)
    for index in range(1, len(line)):
        start, end = (
            (line[-index], line[-1 - index]) if is_turned else (line[index - 1], line[index])
        )
        if end in (theirs[0], theirs[-1]):
            return False
        is_beyond ^= crossings_with(theirs, start + ASIDE_M, end + ASIDE_M) % 2 == 1
        if is_beyond and (index == len(line) - 1 or distance_to_line(end, theirs) > width):
            return True
    return False


@subroutine
def _bent_conflict(links: Links, one: int, other: int) -> bool:
    """Tell whether two flat routes cross in a way that their lanes will not undo.

    Routes round one centre are drawn on top of each other, and get their lanes later. At such a
    centre two crossings cancel. So does a single one, if both routes go on to a node that they
    share.
    """
    is_odd = False
    for first in range(links.start[one], links.start[one + 1] - 1):
        a, b = links.vertex[first], links.vertex[first + 1]
        was_left = cross(b - a, links.vertex[links.start[other]] - a) > 0
        for second in range(links.start[other], links.start[other + 1] - 1):
            is_left = cross(b - a, links.vertex[second + 1] - a) > 0
            if is_left != was_left and _segments_cross_at(links, first, second):
                if not (_bends_with(links, first, other) and _bends_with(links, second, one)):
                    return True
                is_odd = not is_odd
            was_left = is_left
    return is_odd and not _end_together(links, one, other)


@kernel
def _bends_with(links: Links, segment: int, other: int) -> bool:
    """Tell whether an end of the segment is at a centre that route `other` bends round too."""
    for entry in range(links.start[other] + 1, links.start[other + 1] - 1):
        centre = abs(links.pivot[entry])
        if centre == abs(links.pivot[segment]) or centre == abs(links.pivot[segment + 1]):
            return True
    return False


@kernel
def _end_together(links: Links, one: int, other: int) -> bool:
    """Tell whether two routes leave a node that they share towards the same pivot."""
    for end in range(2):
        for other_end in range(2):
            same_node = links.ends[one, end] == links.ends[other, other_end]
            if same_node and _first_pivot(links, one, end) == _first_pivot(links, other, other_end):
                return True
    return False


@kernel
def _first_pivot(links: Links, link: int, end: int) -> int:
    """Return the pivot nearest to that end of the route, with its side as seen from that end."""
    return -links.pivot[links.start[link + 1] - 2] if end else links.pivot[links.start[link] + 1]


@compiled
def boxes_of(links: Links, chosen: Ints) -> np.ndarray:
    """Return the routes' bounding boxes as four rows: west, south, east and north.

    They are wider by half the separation, so those of two routes in conflict always meet.
    """
    boxes, margin = np.empty((4, len(chosen))), links.rules.separation / 2
    for index in range(len(chosen)):
        first, stop = links.start[chosen[index]], links.start[chosen[index] + 1]
        west, south, east, north = bounds_of(links.vertex[first:stop])
        boxes[0, index], boxes[1, index] = west - margin, south - margin
        boxes[2, index], boxes[3, index] = east + margin, north + margin
    return boxes


def overlapping_boxes(links: Links, first: Ints, second: Ints) -> Ints:
    """Return the indices into `first` and `second` of all pairs whose bounding boxes meet."""
    index = shapely.STRtree(shapely.box(*boxes_of(links, second)))
    return index.query(shapely.box(*boxes_of(links, first)))


def conflicts_between(links: Links, first: Ints, second: Ints) -> tuple[Ints, Ints]:
    """Return the indices into `first` and `second` of all pairs that are in conflict."""
    one, other = overlapping_boxes(links, first, second)
    found = pairs_in_conflict(links, first[one], second[other])
    return one[found], other[found]


@compiled
def pairs_in_conflict(links: Links, first: Ints, second: Ints) -> np.ndarray:
    found = np.zeros(len(first), np.bool_)
    for index in range(len(first)):
        one, other = first[index], second[index]
        found[index] = one != other and in_conflict(links, one, other)
    return found


@kernel
def _overlap(boxes: np.ndarray, one: int, others: np.ndarray, other: int) -> bool:
    east_west = (boxes[0, one] <= others[2, other]) & (others[0, other] <= boxes[2, one])
    return east_west & (boxes[1, one] <= others[3, other]) & (others[1, other] <= boxes[3, one])


def conflict_bits(links: Links, chosen: Ints, threads: int = 1) -> Words:
    """Return the conflicts among the chosen candidates as a matrix of bits, with a row for each."""
    bits = np.zeros((len(chosen), (len(chosen) + 63) // 64), np.uint64)
    step = threads or core_count()
    list(in_order(lambda first: _mark_earlier(links, chosen, bits, first, step), range(step), step))
    _mirror(bits)
    return bits


@compiled
def _mark_earlier(links: Links, chosen: Ints, bits: Words, first: int, step: int) -> None:
    """Mark the conflicts with earlier candidates in every `step`th row, from row `first` on.

    Each thread has rows of its own, so the threads can share the matrix.
    """
    boxes = boxes_of(links, chosen)
    for one in range(first, len(chosen), step):
        link = chosen[one]
        for other in range(one):
            if _overlap(boxes, one, boxes, other) and in_conflict(links, link, chosen[other]):
                bits[one, other >> 6] |= bit_of(other)


@compiled
def _mirror(bits: Words) -> None:
    """Copy the matrix's lower triangle into its upper one."""
    for one in range(len(bits)):  # The later rows have not yet written into this one.
        for word in range((one >> 6) + 1):
            unread = bits[one, word]
            while unread:
                lowest, unread = take_lowest_bit(unread)
                bits[64 * word + lowest, one >> 6] |= bit_of(one)


@compiled
def count_conflicts(links: Links, chosen: Ints, fixed: Ints) -> Ints:
    """Count, for each chosen candidate, the fixed ones that it is in conflict with."""
    boxes, fixed_boxes = boxes_of(links, chosen), boxes_of(links, fixed)
    count = np.zeros(len(chosen), np.int64)
    for one in range(len(chosen)):
        for other in range(len(fixed)):
            if _overlap(boxes, one, fixed_boxes, other):
                count[one] += in_conflict(links, chosen[one], fixed[other])
    return count


def crossed_links(links: Links, laid: Ints) -> Flags:
    """Tell which of the laid candidates are in conflict with another of them."""
    return np.bincount(conflicts_between(links, laid, laid)[0], minlength=len(laid)) > 0
