"""A drawn layout as a `Network`, with the cable types that it names."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace

import numpy as np
import pandas as pd
import shapely

from ...algorithms.base.arrays import NONE, Ints
from ...algorithms.base.control import Control
from ...algorithms.ground.trenches import ground_by_link
from ...algorithms.model.network import Network, Sections
from ...algorithms.model.problem import Problem
from ...messages import listing, tr
from ..reading.tables.table import GROUP, Form, Table
from .cad_layers import types_on
from .drawn_loops import opened
from .tracing import DrawnSections, Traced


def drawn_network(
    table: Table, traced: Traced, problem: Problem, control: Control, as_named: bool = True
) -> tuple[Network, Ints]:
    """Also the row of each section. One that names no type gets the best for its link.

    The links are in the order of a method's network, as far as the turbines are connected.
    """
    stated, need = np.full(len(traced.sections.row), NONE), None
    if as_named:
        stated = _stated_types(table, traced.sections.row, problem, control)
    if problem.rules.has_rings:
        circuits = np.ones(len(traced.ends), np.int64)
        if problem.derating:
            circuits = ground_by_link(problem, traced.lines)[1]
        traced, need = opened(table, traced, stated, circuits, problem, control)
    traced, order = _in_order(traced)
    need = None if need is None else need[order]
    ground, circuits, trenches = ground_by_link(problem, traced.lines)
    link, _, length = traced.sections
    best = problem.best_cable(traced.load, circuits, need)[link]
    network = Network(
        turbine_count=problem.turbine_count,
        ends=traced.ends,
        routes=traced.lines,
        load=traced.load,
        is_open=traced.load == 0,
        sections=Sections(link, np.where(stated == NONE, best, stated), length),
        ground_cost=ground,
        trenches=trenches,
        need=need,
    )
    return network, traced.sections.row


def _in_order(traced: Traced) -> tuple[Traced, Ints]:
    """The open links come last, and start at a turbine. The sections keep their places."""
    is_open, (link, row, length) = traced.load == 0, traced.sections
    order = np.lexsort((np.where(is_open, 0, traced.ends[:, 0]), is_open))
    turned = is_open & (traced.ends[:, 0] > traced.ends[:, 1])
    return replace(
        traced,
        ends=np.where(turned[:, None], traced.ends[:, ::-1], traced.ends)[order],
        lines=np.where(turned, shapely.reverse(traced.lines), traced.lines)[order],
        load=traced.load[order],
        sections=DrawnSections(np.argsort(order)[link], row, length),
    ), order


def named_types(table: Table, known: Collection[str]) -> pd.Series:
    """By row; empty where it names none. In a drawing, the CAD layer names one of the `known`."""
    if table.has_column("cable_type"):
        return table.texts("cable_type")
    if table.form is not Form.DRAWING:
        return pd.Series("", table.frame.index, object)
    return types_on(table.texts(GROUP), known)


def _stated_types(table: Table, rows: Ints, problem: Problem, control: Control) -> Ints:
    """Of these rows; NONE where there is none."""
    known = {cable.name: index for index, cable in enumerate(problem.cable_types)}
    if table.has_column("cable_type"):
        names = table.texts("cable_type")
    else:  # a drawing may have layers that name no type
        names = pd.Series("", table.frame.index, object)
        if table.has_column(GROUP):
            on_layers = types_on(table.texts(GROUP), known)
            names = on_layers.where(on_layers.isin(list(known)), "")
        if not names.any():
            text = tr("it has no field cable_type, so each line gets the best type for its load.")
            control.warn(table.about(text))
            return np.full(len(rows), NONE)
    if unknown := sorted(set(names) - {"", *known}):
        text = tr("these cable types are not in the cable table: {names}.", names=listing(unknown))
        raise table.error(text)
    stated = names.map(known | {"": NONE}).to_numpy(np.int64)[rows]
    if (stated == NONE).any():
        text = tr(
            "these lines have no cable_type, so each gets the best type for its load: {features}.",
            features=listing(names.index[np.unique(rows[stated == NONE])]),
        )
        control.warn(table.about(text))
    return stated
