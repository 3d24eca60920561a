"""This module finds the next step for the corners of some curves, by a quadratic program.

The step minimises a model of the curves' cost: its gradient, the curvature of their lengths, a
damping term, and a quadratic penalty for each lack, with the lacks taken to be linear. The model
knows the constraints that are not yet active too, so a step does not run into them. It is solved by
Newton's method. A row touches few corners, so the matrix has a narrow envelope.

The vectors here have an entry for each corner, and one unused entry at either end of each curve. So
the four corners of a leg's row begin that many entries after the curve's `offset`.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ...base.arrays import NONE, Floats, Ints, unsigned
from ...base.geometry import Positions
from ...base.jit import kernel, subroutine
from .curve import CORNERS, Curves
from .rows import Constraints

PART = 8  # A part of a row has so many real numbers.
FIXED = 1e15  # This stiffness holds the nodes in place.
MOST_NEWTON_STEPS, MOST_LINE_STEPS = 12, 8
MOST_ENTRIES = 10_000_000  # A matrix that needs more is not solved.


class Model(NamedTuple):
    """A `Model` holds the cost's `gradient`, the `step` that is found, and scratch arrays.

    `slope` and `move` are the same memory as those two, as real numbers. `tension` is the price of
    a metre of each curve. The matrix is symmetric. Its line i is stored from the column `first[i]`
    to the diagonal, and column j of it is `matrix[base[i] + j]`.

    A row's two parts begin at its `columns`. Its `lack` is that after the step so far, and `change`
    is what the next Newton step adds to that.
    """

    offset: Ints  # by slot
    tension: Floats  # by slot
    gradient: Positions
    slope: Floats
    step: Positions
    move: Floats
    newton: Floats
    first: Ints
    base: Ints
    matrix: Floats
    columns: Ints  # by row and part
    weight: Floats  # by row
    lack: Floats  # by row
    change: Floats  # by row


def new_model(slots: int, corners: int, rows: int) -> Model:
    gradient, step = np.zeros((2, slots * (corners + 2)), complex)
    size = 2 * len(step)
    return Model(
        offset=np.zeros(slots + 1, np.int64),
        tension=np.ones(slots),
        gradient=gradient,
        slope=gradient.view(float),
        step=step,
        move=step.view(float),
        newton=np.zeros(size),
        first=np.zeros(size, np.int64),
        base=np.zeros(size, np.int64),
        matrix=np.empty(min(size * size, MOST_ENTRIES)),
        columns=np.empty((rows, 2), np.int64),
        weight=np.empty(rows),
        lack=np.empty(rows),
        change=np.empty(rows),
    )


@subroutine
def find_step(
    model: Model,
    curves: Curves,
    slots: int,
    rows: Constraints,
    stiffness: float,
    damping: float,
    hold: float,
) -> float:
    """Set `model.step`, and return what the model gains by it.

    `stiffness` weighs the penalty. A step costs half its square times `hold` at each corner.
    """
    size, penalties = 2 * model.offset[slots], rows.size[0]
    for number in range(penalties):
        row = rows.row[number]
        model.weight[number], model.lack[number] = stiffness * row.share, row.lack
        model.columns[number, 0] = 2 * (model.offset[row.slot] + row.leg)
        model.columns[number, 1] = NONE
        if row.other_slot != NONE:
            model.columns[number, 1] = 2 * (model.offset[row.other_slot] + row.other_leg)
    count = _add_legs(model, curves, slots, rows, damping)
    if _lay_out_matrix(model, count, size) > len(model.matrix):
        return 0.0
    model.move[:size] = 0.0
    before = _value(model, penalties, count, size)
    for _ in range(MOST_NEWTON_STEPS):
        _assemble(model, rows, count, slots, hold)
        _solve(model, size)
        share, is_final = _line_search(model, rows, count, size, hold)
        for index in range(size):
            model.move[index] += share * model.newton[index]
        for number in range(count):
            model.lack[number] += share * model.change[number]
        if is_final:
            break
    return before - _value(model, penalties, count, size)


@kernel
def _add_legs(model: Model, curves: Curves, slots: int, rows: Constraints, damping: float) -> int:
    """Add two rows for each leg, which are always active, and return the number of all rows.

    A leg gets longer by the square of what its ends move apart sideways, over twice its length. The
    damping charges a share of that for any move of one end against the other.
    """
    number = rows.size[0]
    for slot in range(slots):
        for leg in range(curves.size[slot, CORNERS] - 1):
            for turn, weight in ((1j, 1 + damping), (1 + 0j, damping)):
                gradient, step = rows.gradient[number, 0], turn * curves.heading[slot, leg]
                gradient[0], gradient[1], gradient[2], gradient[3] = 0, -step, step, 0
                model.weight[number] = weight * model.tension[slot] / curves.leg_length[slot, leg]
                model.columns[number, 0] = 2 * (model.offset[slot] + leg)
                model.columns[number, 1], model.lack[number] = NONE, 0.0
                number += 1
    return number


@kernel
def _lay_out_matrix(model: Model, count: int, size: int) -> int:
    """Find the envelope of the matrix, and return its number of entries."""
    for line in range(size):
        model.first[line] = line
    for number in range(count):
        one, other = model.columns[number, 0], model.columns[number, 1]
        low = one if other == NONE else min(one, other)
        for begin in (one, other):
            for line in range(begin, begin + PART * (begin != NONE)):
                model.first[line] = min(model.first[line], low)
    entries = 0
    for line in range(size):
        model.base[line] = entries - model.first[line]
        entries += line + 1 - model.first[line]
    return entries


@kernel
def _value(model: Model, penalties: int, count: int, size: int) -> float:
    value = 0.0
    for index in range(size):
        value += model.slope[index] * model.move[index]
    for number in range(count):
        if model.lack[number] > 0 or number >= penalties:
            value += model.weight[number] * model.lack[number] ** 2 / 2
    return value


@kernel
def _assemble(model: Model, rows: Constraints, count: int, slots: int, hold: float) -> None:
    """Set the matrix to the model's curvature, and `newton` to its downhill gradient."""
    size, matrix = 2 * model.offset[slots], model.matrix
    matrix[: model.base[size - 1] + size] = 0.0
    for slot in range(slots):
        begin, end = 2 * model.offset[slot], 2 * model.offset[slot + 1]
        for line in range(begin, end):
            model.newton[line] = -model.slope[line] - hold * model.move[line]
            matrix[model.base[line] + line] = hold if begin + 4 <= line < end - 4 else FIXED
    for number in range(count):
        if model.lack[number] <= 0 and number < rows.size[0]:
            continue
        parts = 1 + (model.columns[number, 1] != NONE)
        for part in range(parts):
            for one in range(PART):
                line = model.columns[number, part] + one
                weighted = model.weight[number] * rows.slope[number, part, one]
                model.newton[line] -= weighted * model.lack[number]
                for other_part in range(parts if weighted else 0):
                    begin, slope = model.columns[number, other_part], rows.slope[number, other_part]
                    for other in range(min(PART, line + 1 - begin)):
                        matrix[model.base[line] + begin + other] += weighted * slope[other]


@kernel
def _solve(model: Model, size: int) -> None:
    """Solve the system for `newton` in place, by Cholesky's method."""
    matrix, vector = model.matrix, model.newton
    for line in range(size):
        first, base = model.first[line], model.base[line]
        for column in range(first, line + 1):
            total, other = matrix[base + column], model.base[column]
            for inner in range(max(first, model.first[column]), column):
                total -= matrix[unsigned(base + inner)] * matrix[unsigned(other + inner)]
            if column < line:
                matrix[base + column] = total / matrix[other + column]
                vector[line] -= matrix[base + column] * vector[column]
            else:
                matrix[base + line] = math.sqrt(max(total, 1e-12))
        vector[line] /= matrix[base + line]
    for line in range(size - 1, -1, -1):
        vector[line] /= matrix[model.base[line] + line]
        for column in range(model.first[line], line):
            vector[column] -= matrix[model.base[line] + column] * vector[line]


@kernel
def _line_search(
    model: Model, rows: Constraints, count: int, size: int, hold: float
) -> tuple[float, bool]:
    """Return the best share of the Newton step, and whether it changes no row's activity."""
    linear, quadratic, is_final, penalties = 0.0, 0.0, True, rows.size[0]
    for index in range(size):
        linear += (model.slope[index] + hold * model.move[index]) * model.newton[index]
        quadratic += hold * model.newton[index] ** 2
    for number in range(count):
        change, lack = 0.0, model.lack[number]
        for part in range(1 + (model.columns[number, 1] != NONE)):
            for one in range(PART):
                column = model.columns[number, part] + one
                change += rows.slope[number, part, one] * model.newton[column]
        model.change[number] = change
        is_final &= number >= penalties or (lack > 0) == (lack + change > 0)
    share = 1.0
    for _ in range(0 if is_final else MOST_LINE_STEPS):
        slope, curvature = linear + quadratic * share, quadratic
        for number in range(count):
            lack = model.lack[number] + share * model.change[number]
            if lack > 0 or number >= penalties:
                slope += model.weight[number] * lack * model.change[number]
                curvature += model.weight[number] * model.change[number] ** 2
        if not slope > 1e-9:
            break
        share = max(share - slope / curvature, share / 1000)
    return share, is_final
