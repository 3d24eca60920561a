"""This module gives each export cable its type and its number of circuits."""

from __future__ import annotations

import numpy as np

from ..base.arrays import Floats, Ints
from ..model.cable_type import CableType
from ..model.export import ExportRoutes, Exports


def sized_exports(types: tuple[CableType, ...], routes: ExportRoutes, loads: Ints) -> Exports:
    """Return the cheapest circuits for the `loads`, which are by substation. Each route gets one.

    Every circuit pays for its ground. The circuits share the load equally, so more of them lose
    less, and one more than the load needs may pay.
    """
    load, length = loads[routes.substation, None], routes.length[:, None]
    cable = length * [each.cost_per_m for each in types]
    circuit = cable + routes.ground_cost[:, None]
    loss = length * [each.loss_price for each in types] * load**2.0  # This is with one circuit.
    # From n circuits on, one more pays if the loss is above n (n + 1) times a circuit's cost.
    paying = np.ceil(np.sqrt(0.25 + loss / circuit) - 0.5)
    circuits = np.maximum(np.ceil(load / ratings_of(types) - 1e-9), paying).clip(1)
    best = np.arange(len(load)), (circuits * circuit + loss / circuits).argmin(axis=1)
    count = circuits[best].astype(np.int64)
    costs = count * cable[best], count * routes.ground_cost, loss[best] / count
    return Exports(*routes[:4], load[:, 0], best[1], count, *costs)


def ratings_of(types: tuple[CableType, ...]) -> Floats:
    """Return the load that a circuit of each type carries. It need not be whole turbines."""
    return np.array([each.capacity + each.spare for each in types])


def usual_price(types: tuple[CableType, ...], load: int) -> float:
    """Return what a metre of one circuit costs, if one substation takes this load."""
    none = np.zeros(1, np.int64)
    metre = ExportRoutes(none, none, np.zeros(1, object), np.ones(1), np.zeros(1))
    exports = sized_exports(types, metre, np.array([load]))
    return exports.total / int(exports.circuits[0])
