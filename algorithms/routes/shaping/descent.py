"""This module finds the next step for a curve's corners, by sequential quadratic programming.

The step minimises a model of the curve's cost: its gradient, the curvature of its length, a damping
term, and a quadratic penalty for each lack, with the lacks taken to be linear. The model knows the
constraints that are not yet active too, so a step does not run into them. It is solved by Newton's
method. A row touches only four corners, so the matrix is a narrow band.

The vectors here have two numbers for each corner, and those of one unused corner at either end. So
the four corners of a leg's row begin at entry `2 * leg`.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ...base.arrays import Floats
from ...base.geometry import Positions
from ...base.jit import kernel, subroutine
from .breaches import BETWEEN_CABLES
from .constraints import Constraints
from .curve import CORNERS, Curve

BAND = 8
FIXED = 1e15  # This stiffness holds the nodes in place.
MOST_NEWTON_STEPS, MOST_LINE_STEPS = 12, 8
LEG = 0  # This is the rule of a row that stands for the curvature of a leg's length.


class Model(NamedTuple):
    """A `Model` holds the cost's `gradient`, the `step` that is found, and scratch arrays.

    `slope` and `move` are the same memory as those two, as real numbers. Row i of `matrix` has the
    entries from the diagonal to the left. By row, `lack` is that after the step so far, and
    `change` is what the next Newton step adds to it.
    """

    gradient: Positions
    slope: Floats
    step: Positions
    move: Floats
    newton: Floats
    matrix: Floats
    weight: Floats
    lack: Floats
    change: Floats


def new_model(corners: int, rows: int) -> Model:
    gradient, step = np.zeros((2, corners + 2), complex)
    newton, matrix = np.zeros(2 * len(step)), np.zeros((2 * len(step), BAND))
    views = gradient, gradient.view(float), step, step.view(float)
    return Model(*views, newton, matrix, *np.empty((3, rows)))


@subroutine
def find_step(
    model: Model,
    curve: Curve,
    found: Constraints,
    stiffness: float,
    firmness: float,
    damping: float,
) -> float:
    """Set `model.step`, and return what the model gains by it.

    `stiffness` is the weight of a squared lack, and `firmness` is that towards another cable.
    """
    size, count = 2 * curve.size[CORNERS] + 4, _add_legs(model, curve, found)
    for row in range(count):
        if row < found.count[0]:
            model.weight[row] = firmness if found.rows[row].rule & BETWEEN_CABLES else stiffness
        model.lack[row] = found.rows[row].lack
    model.move[:size] = 0.0
    before = _value(model, found, count, size, damping)
    for _ in range(MOST_NEWTON_STEPS):
        _assemble(model, found, count, size, damping)
        _solve(model.matrix, model.newton, size)
        share, is_final = _line_search(model, found, count, size, damping)
        for index in range(size):
            model.move[index] += share * model.newton[index]
        for row in range(count):
            model.lack[row] += share * model.change[row]
        if is_final:
            break
    return before - _value(model, found, count, size, damping)


@kernel
def _add_legs(model: Model, curve: Curve, found: Constraints) -> int:
    """Add a row for each leg, and return the number of all rows.

    A leg gets longer by the square of what its ends move apart sideways, over twice its length.
    """
    for leg in range(curve.size[CORNERS] - 1):
        at, aside = found.count[0] + leg, 1j * curve.heading[leg]
        row, gradient = found.rows[at], found.gradient[at]
        row.lack, row.rule, row.leg, model.weight[at] = 0.0, LEG, leg, 1 / curve.leg_length[leg]
        gradient[0], gradient[1], gradient[2], gradient[3] = 0, -aside, aside, 0
    return found.count[0] + curve.size[CORNERS] - 1


@kernel
def _is_active(found: Constraints, row: int, lack: float) -> bool:
    return lack > 0 or found.rows[row].rule == LEG


@kernel
def _value(model: Model, found: Constraints, count: int, size: int, damping: float) -> float:
    value = 0.0
    for index in range(size):
        value += (model.slope[index] + damping * model.move[index] / 2) * model.move[index]
    for row in range(count):
        if _is_active(found, row, model.lack[row]):
            value += model.weight[row] * model.lack[row] ** 2 / 2
    return value


@kernel
def _assemble(model: Model, found: Constraints, count: int, size: int, damping: float) -> None:
    """Set the matrix to the model's curvature, and `newton` to its downhill gradient."""
    for index in range(size):
        model.matrix[index, :] = 0.0
        model.matrix[index, 0] = damping if 4 <= index < size - 4 else FIXED
        model.newton[index] = -model.slope[index] - damping * model.move[index]
    for row in range(count):
        if _is_active(found, row, model.lack[row]):
            first, slope = 2 * found.rows[row].leg, found.slope[row]
            for one in range(BAND):
                weighted = model.weight[row] * slope[one]
                model.newton[first + one] -= weighted * model.lack[row]
                for other in range(one + 1):
                    model.matrix[first + one, one - other] += weighted * slope[other]


@kernel
def _solve(matrix: Floats, vector: Floats, size: int) -> None:
    """Solve the banded system in place, by Cholesky's method."""
    for row in range(size):
        for column in range(max(0, row - BAND + 1), row + 1):
            total = matrix[row, row - column]
            for inner in range(max(0, row - BAND + 1), column):
                total -= matrix[row, row - inner] * matrix[column, column - inner]
            if column < row:
                matrix[row, row - column] = total / matrix[column, 0]
                vector[row] -= matrix[row, row - column] * vector[column]
            else:
                matrix[row, 0] = math.sqrt(max(total, 1e-12))
        vector[row] /= matrix[row, 0]
    for row in range(size - 1, -1, -1):
        vector[row] /= matrix[row, 0]
        for column in range(max(0, row - BAND + 1), row):
            vector[column] -= matrix[row, row - column] * vector[row]


@kernel
def _line_search(
    model: Model, found: Constraints, count: int, size: int, damping: float
) -> tuple[float, bool]:
    """Return the best share of the Newton step, and whether it changes no row's activity."""
    linear, quadratic, is_final = 0.0, 0.0, True
    for index in range(size):
        linear += (model.slope[index] + damping * model.move[index]) * model.newton[index]
        quadratic += damping * model.newton[index] ** 2
    for row in range(count):
        first, change, lack = 2 * found.rows[row].leg, 0.0, model.lack[row]
        for one in range(BAND):
            change += found.slope[row, one] * model.newton[first + one]
        model.change[row] = change
        is_final &= _is_active(found, row, lack) == _is_active(found, row, lack + change)
    share = 1.0
    for _ in range(0 if is_final else MOST_LINE_STEPS):
        slope, curvature = linear + quadratic * share, quadratic
        for row in range(count):
            lack = model.lack[row] + share * model.change[row]
            if _is_active(found, row, lack):
                slope += model.weight[row] * lack * model.change[row]
                curvature += model.weight[row] * model.change[row] ** 2
        if not slope > 1e-9:
            break
        share = max(share - slope / curvature, share / 1000)
    return share, is_final
