"""An existing layout, as the start of a search."""

from __future__ import annotations

import numpy as np
import shapely

from ...algorithms.base.arrays import NONE
from ...algorithms.base.control import Control
from ...algorithms.model.totals import totals_of
from ...algorithms.routes.graph import Start
from ...algorithms.routes.laying import network_of
from ...algorithms.validation import not_allowed
from ...gis.farm.farm import Farm
from ...gis.farm.tracing import trace
from ...gis.reading.geometry.layers import Layer, read_shapes
from ...gis.reading.tables.kinds import Kind
from ...gis.results.cable_layer import cable_layer
from ...messages import listing, tr
from ...options import DesignOptions
from .judging import faults_as_written

TOLERANCE_M = 10.0


def read_start_layer(options: DesignOptions, control: Control) -> Layer | None:
    if options.start is None:
        return None
    return read_shapes(options.start, tr("Start layout"), Kind.CABLE, options, control)


def start_of(layer: Layer, farm: Farm, control: Control) -> Start:
    """With its network only if it keeps every rule as it is drawn."""
    traced = trace(layer, farm, TOLERANCE_M, control)
    if (traced.parent == NONE).all():
        raise layer.table.error(tr("none of its lines connects a turbine to a substation."))
    if (traced.parent == NONE).any():
        names = listing(farm.problem.names[t] for t in np.flatnonzero(traced.parent == NONE))
        control.warn(tr("The start layout does not connect {names}; they are added.", names=names))
        return Start(traced.parent)
    lines = [shapely.get_coordinates(line) for line in traced.lines[traced.link_of]]
    network = network_of(farm.problem, traced.parent, lines)
    found = faults_as_written(farm, network, cable_layer(farm, network))
    if faults := not_allowed(found, farm.problem.rules):
        control.warn(
            tr("The start layout breaks a rule, and is repaired. {fault}", fault=faults[0].text)
        )
        return Start(traced.parent)
    if len(traced.ends) > len(lines) or len(traced.loose_ends):
        control.warn(tr("The start layout has loops or loose ends; those lines are left out."))
    cost = totals_of(farm.problem, network).total_cost
    control.info(tr("With the best cable types, the start layout costs {cost:,.0f}.", cost=cost))
    return Start(traced.parent, network)
