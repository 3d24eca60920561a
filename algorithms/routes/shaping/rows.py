"""This module collects the rules that some curves nearly break, as rows of linear constraints.

Every rule is measured by a *depth* in metres, which is positive if the rule is broken. A curve aims
to stay a margin below 0, and the *lack* is the depth plus that margin.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...base.arrays import NONE, Floats, Ints, Records, record_of
from ...base.geometry import Positions
from ...base.jit import kernel

ROWS_PER_CURVE, MOST_ROWS = 4000, 100_000
NEAR_M = 30.0  # A rule that is kept by more than this is no constraint on the next step.

# A row belongs to a `leg` of the curve in a `slot`. It wants corners at a distance of `spread` on
# both sides of its `place`, or one corner there if that is 0, or none if it is negative. It may
# involve another `cable`. If that is shaped too, it involves the `other_leg` of the curve in the
# `other_slot`. The rows of one obstacle are penalised as one, and each bears its `share` of that.
ROW = record_of(
    depth=float,
    lack=float,
    place=complex,
    spread=float,
    share=float,
    slot=np.int64,
    leg=np.int64,
    cable=np.int64,
    other_slot=np.int64,
    other_leg=np.int64,
)
# `broken` has the rules that a curve breaks, of which the `deepest` is at `place`. `penalty` is
# half the sum of its squared lacks, and `toll` is the price of the barriers that it crosses.
VERDICT = record_of(broken=np.int64, deepest=float, place=complex, penalty=float, toll=float)


class Constraints(NamedTuple):
    """`Constraints` are `size[0]` rows, of at most `most`, and a verdict for each slot.

    The gradient of a row's depth has two parts, one for each curve. A part has the four corners
    from the one before its leg on. `slope` is the same memory, with eight real numbers in a part.
    """

    size: Ints
    most: int
    row: Records
    gradient: Positions  # by row, part and corner
    slope: Floats
    verdict: Records


def new_constraints(slots: int, corners: int) -> Constraints:
    """Make the arrays. They have spare rows, which `descent.py` fills with two for each leg."""
    most = min(slots * ROWS_PER_CURVE, MOST_ROWS)
    gradient = np.empty((most + 2 * slots * corners, 2, 4), complex)
    row, verdict = np.empty(len(gradient), ROW), np.zeros(slots, VERDICT)
    return Constraints(np.zeros(1, np.int64), most, row, gradient, gradient.view(float), verdict)


@kernel
def note_depth(rows: Constraints, slot: int, rule: int, depth: float, place: complex) -> None:
    verdict = rows.verdict[slot]
    if depth > 0:
        verdict.broken |= rule
    if depth > verdict.deepest:
        verdict.deepest, verdict.place = depth, place


@kernel
def new_row(
    rows: Constraints, slot: int, leg: int, rule: int, depth: float, lack: float, place: complex
) -> int:
    """Note a rule's depth, and return its row. A row that is not kept is used again by the next."""
    note_depth(rows, slot, rule, depth, place)
    number = rows.size[0]
    row = rows.row[number]
    row.depth, row.lack, row.place, row.spread, row.slot, row.leg = depth, lack, place, 0, slot, leg
    row.cable = row.other_slot = NONE
    for corner in range(4):
        rows.gradient[number, 0, corner] = rows.gradient[number, 1, corner] = 0j
    rows.size[0] += lack > -NEAR_M and number < rows.most
    return number


@kernel
def penalise(rows: Constraints, slot: int, first: int, stop: int) -> None:
    """Add the penalty for the largest lack among these rows.

    A sum over them would depend on how many vertices the lines happen to have.
    """
    most, total = 0.0, 0.0
    for number in range(first, stop):
        most, total = max(most, rows.row[number].lack), total + max(0.0, rows.row[number].lack)
    for number in range(first, stop):
        rows.row[number].share = most / total if total else 1.0
    rows.verdict[slot].penalty += most * most / 2
