"""This module makes those rows of the bill of materials that follow the cable types."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from ...algorithms.ground.pricing import crossings_of, ground_costs
from .ground_layers import export_layer
from .site_record import SiteRecord
from .trench_layer import trench_rows


def further_rows(site: SiteRecord) -> Iterator[tuple[Any, ...]]:
    """Yield a name, a count, a length and a cost for each item that is no cable of the farm.

    A row of the ground counts the cables or the stretches of trench that pay, or the crossings.
    """
    problem, network = site.farm.problem, site.network
    if network.trenches is not None:
        yield from trench_rows(network.trenches)
    if (ground := problem.ground) is not None:
        raster, zones, crossings = ground_costs(ground, *network.priced_lines)
        if ground.prices.is_given:
            yield "ground: raster", np.count_nonzero(raster), np.nan, raster.sum()
        if len(ground.zones.price):
            yield "ground: zones", np.count_nonzero(zones), np.nan, zones.sum()
        if len(ground.barriers.price):
            count = len(crossings_of(ground.barriers, *network.priced_lines).route)
            yield "ground: crossings", count, np.nan, crossings.sum()
    if problem.rules.joint_price:
        yield "joints", site.cables["joints"].sum(), np.nan, network.totals.joint_cost
    if problem.rules.substation_price is not None:
        count = len(problem.substations_in(network.ends))
        yield "substations", count, np.nan, network.totals.substation_cost
    if (exports := site.exports) is not None:
        for name, own in export_layer(site.farm, network, exports).groupby("cable_type"):
            circuits, length = own["circuits"].sum(), own["circuits"] @ own["length_m"]
            yield f"export: {name or 'cable'}", circuits, length, own["cost"].sum()
        if paying := np.count_nonzero(exports.ground_cost):
            yield "export: ground", paying, np.nan, exports.ground_cost.sum()
