"""This module hands linear and integer programs to HiGHS as sparse matrices, and runs them."""

from __future__ import annotations

import threading
from typing import Any

import highspy
import numpy as np
import scipy

from .arrays import Floats
from .control import Control

Model = highspy.Highs

POLL_S = 0.05  # The stop flag is read this often.
PATIENCE_S = 0.2  # After a stop, HiGHS has this long to end before it is left behind.
# These suit a program that is solved often as rows come and go. Steepest edge repays its cost.
FOR_CUTS = {"presolve": "off", "simplex_scale_strategy": 0, "simplex_dual_edge_weight_strategy": 2}


def new_model(row_lower: Floats, row_upper: Floats, **options: Any) -> Model:
    """Return a silent model with empty rows. It uses one thread, as we share out the cores."""
    model = highspy.Highs()
    for name, value in {"output_flag": False, "parallel": "off", "threads": 1, **options}.items():
        model.setOptionValue(name, value)
    add_rows(model, scipy.sparse.csr_array((len(row_lower), 0)), row_lower, row_upper)
    return model


def add_rows(model: Model, matrix: scipy.sparse.sparray, lower: Floats, upper: Floats) -> None:
    rows = scipy.sparse.csr_array(matrix, dtype=float)
    model.addRows(len(lower), lower, upper, rows.nnz, rows.indptr[:-1], rows.indices, rows.data)


def add_columns(
    model: Model, matrix: scipy.sparse.sparray, cost: Floats, upper: float = 1.0
) -> None:
    """Add variables that range from 0 to `upper`."""
    columns, count = scipy.sparse.csc_array(matrix, dtype=float), len(cost)
    entries = columns.nnz, columns.indptr[:-1], columns.indices, columns.data
    model.addCols(count, cost, np.zeros(count), np.full(count, upper), *entries)


def make_integer(model: Model) -> None:
    """Make all variables integer that the model has so far."""
    count = model.getNumCol()
    model.changeColsIntegrality(count, np.arange(count, dtype=np.int32), np.ones(count, np.uint8))


def prefer_primal_simplex(model: Model, is_primal: bool) -> None:
    """Choose the simplex method. After new columns, only the primal one keeps its old basis."""
    strategy = highspy.simplex_constants.SimplexStrategy
    chosen = strategy.kSimplexStrategyPrimal if is_primal else strategy.kSimplexStrategyDual
    model.setOptionValue("simplex_strategy", int(chosen))


def has_solution(model: Model) -> bool:
    return model.getInfo().primal_solution_status == highspy.kSolutionStatusFeasible


def is_optimal(model: Model) -> bool:
    return model.getModelStatus() == highspy.HighsModelStatus.kOptimal


def is_interrupted(model: Model) -> bool:
    """Tell whether a limit of `run_simplex` ended the run, with valid duals. It can then go on."""
    status = highspy.HighsModelStatus
    is_at_limit = model.getModelStatus() in (status.kIterationLimit, status.kTimeLimit)
    return is_at_limit and model.getSolution().dual_valid


def column_values(model: Model) -> Floats:
    return np.array(model.getSolution().col_value)


def run_to_the_end(model: Model) -> None:
    """Solve the model, whatever the time.

    The run has a thread of its own, because HiGHS keeps one number of threads for each calling
    thread, and ours may have used another number.
    """
    thread = threading.Thread(target=model.run)
    thread.start()
    thread.join()


def run(model: Model, control: Control) -> bool:
    """Solve until HiGHS is done or the control stops it. Return False if HiGHS is still busy.

    HiGHS looks for an interrupt only now and then, so it gets a thread that can be left behind.
    After False, the model must not be used again.
    """
    abandoned = threading.Event()

    def interrupt(event: Any) -> None:
        if control.should_stop or abandoned.is_set():
            event.interrupt()

    checks = model.cbSimplexInterrupt, model.cbIpmInterrupt, model.cbMipInterrupt
    for check in checks:
        check.subscribe(interrupt)
    try:
        if not _ends_in_time(model, control):
            return False
    finally:
        abandoned.set()
    for check in checks:
        check.unsubscribe(interrupt)
    return True


def run_simplex(model: Model, control: Control, most_pivots: int) -> bool:
    """Solve as `run` does, but stop by limits on the pivots and on the time.

    A check for an interrupt at each pivot would wait for the GIL, which other threads hold.
    """
    model.setOptionValue("simplex_iteration_limit", most_pivots)
    model.setOptionValue("time_limit", model.getRunTime() + control.seconds_left)
    return _ends_in_time(model, control)


def _ends_in_time(model: Model, control: Control) -> bool:
    thread = threading.Thread(target=model.run)
    thread.start()
    while thread.is_alive() and not control.should_stop:
        thread.join(POLL_S)
    thread.join(PATIENCE_S)
    return not thread.is_alive()


def is_infeasible(model: Model) -> bool:
    return model.getModelStatus() == highspy.HighsModelStatus.kInfeasible


def start_from(model: Model, values: Floats) -> None:
    model.setSolution(len(values), np.arange(len(values), dtype=np.int32), values)
