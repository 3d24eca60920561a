"""This module turns an existing layout into the start of a search."""

from __future__ import annotations

import numpy as np

from ...algorithms.base.arrays import NONE
from ...algorithms.base.control import Control
from ...algorithms.evaluate import evaluate
from ...algorithms.routes.start import Start
from ...algorithms.validation import not_allowed
from ...algorithms.validation.rings import shape_faults
from ...gis.farm.farm import Farm
from ...gis.farm.moved_nodes import fitted_to_nodes
from ...gis.farm.tracing import TOLERANCE_M, trace
from ...gis.reading.geometry.layers import Layer
from ...gis.results.cable_layer import cable_layer
from ...messages import listing, tr
from .judging import faults_as_written


def start_of(layer: Layer, farm: Farm, change_price: float, control: Control) -> Start:
    """Return the start. It has a network only if the layout keeps every rule as it is drawn."""
    drawn = fitted_to_nodes(farm.projection.lines_in_metres(layer, control), farm.problem, control)
    traced = trace(drawn, farm.problem, TOLERANCE_M)
    start = Start(traced.parent, links=traced.ends, change_price=change_price)
    if not len(traced.ends):
        raise layer.table.error(tr("none of its lines links two turbines or substations."))
    if (traced.parent == NONE).any():
        names = listing(farm.problem.names[t] for t in np.flatnonzero(traced.parent == NONE))
        control.warn(tr("The start layout does not connect {names}; they are added.", names=names))
        return start
    used = np.arange(len(traced.ends)) if farm.problem.rules.has_rings else traced.link_of
    ends = traced.ends[used]
    faults = list(shape_faults(farm.problem, ends)) if farm.problem.rules.has_rings else []
    if not faults:
        network = evaluate(farm.problem, ends, traced.lines[used])
        built = farm.built_for(ends)
        own, as_built = (
            farm.with_substations(built),
            network.renumbered(farm.problem.numbers(built)),
        )
        found = faults_as_written(own, as_built, cable_layer(own, as_built))
        faults = not_allowed(found, farm.problem.rules)
    if faults:
        text = tr("The start layout breaks a rule, and is repaired. {fault}", fault=faults[0].text)
        control.warn(text)
        return start
    if len(traced.ends) > len(used) or len(traced.loose_ends):
        control.warn(tr("The start layout has loops or loose ends; those lines are left out."))
    cost = network.totals.total_cost
    control.info(tr("With the best cable types, the start layout costs {cost:,.0f}.", cost=cost))
    return start._replace(network=network)
