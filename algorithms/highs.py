"""Linear and integer programs, handed to HiGHS as sparse matrices."""

from __future__ import annotations

from typing import Any

import highspy
import numpy as np
from scipy import sparse

from .arrays import Floats


def new_model(row_lower: Floats, row_upper: Floats, **options: Any) -> highspy.Highs:
    """A silent model with empty rows."""
    model = highspy.Highs()
    for name, value in {"output_flag": False, **options}.items():
        model.setOptionValue(name, value)
    add_rows(model, sparse.csr_array((len(row_lower), 0)), row_lower, row_upper)
    return model


def add_rows(model: highspy.Highs, matrix: sparse.sparray, lower: Floats, upper: Floats) -> None:
    rows = sparse.csr_array(matrix, dtype=float)
    model.addRows(len(lower), lower, upper, rows.nnz, rows.indptr[:-1], rows.indices, rows.data)


def add_columns(
    model: highspy.Highs, matrix: sparse.sparray, cost: Floats, upper: float = 1.0
) -> None:
    """Variables from 0 to `upper`."""
    columns, count = sparse.csc_array(matrix, dtype=float), len(cost)
    entries = columns.nnz, columns.indptr[:-1], columns.indices, columns.data
    model.addCols(count, cost, np.zeros(count), np.full(count, upper), *entries)


def make_integer(model: highspy.Highs) -> None:
    count = model.getNumCol()
    model.changeColsIntegrality(count, np.arange(count, dtype=np.int32), np.ones(count, np.uint8))


def has_solution(model: highspy.Highs) -> bool:
    return model.getInfo().primal_solution_status == highspy.kSolutionStatusFeasible


def is_optimal(model: highspy.Highs) -> bool:
    return model.getModelStatus() == highspy.HighsModelStatus.kOptimal


def column_values(model: highspy.Highs) -> Floats:
    return np.array(model.getSolution().col_value)
