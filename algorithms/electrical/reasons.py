"""This module says why each link has its cable type: what would go wrong with a cheaper one."""

from __future__ import annotations

import math

import numpy as np

from ..base.arrays import NONE, Flags
from ..model.network import Network
from ..model.problem import Problem
from .catalogue import catalogue_of, joint_prices
from .study import Study

NEARLY = 0.995  # A cheaper type's figures are only estimated, so this share of a limit counts too.


def reasons_for_types(problem: Problem, network: Network, study: Study | None) -> np.ndarray:
    """Return each link's reason, or "" if a cheaper type would do.

    It is "types" if only the number or the price of types stands against some cheaper one.
    Otherwise it is the first limit that the next cheaper type breaks.
    """
    every, links = np.arange(len(problem.cable_types)), np.arange(len(network.ends))
    catalogue = catalogue_of(problem)
    rating = catalogue.rating(every, network.circuits[:, None])
    fits = np.floor(rating + 1e-9) >= network.rated_load[:, None]
    investment, losses = catalogue.bill(1.0, every, network.load[:, None])
    price = investment + losses
    is_cheaper = fits & (price < price[links, network.cable, None] * (1 - 1e-9))
    broken = _limits_broken(problem, network, study) if study and is_cheaper.any() else {}
    is_new = ~np.isin(every, network.cable) & problem.rules.limits_types
    next_cheaper = np.where(is_cheaper, price, -math.inf).argmax(axis=1)
    is_sound = ~np.any([np.zeros_like(fits), *broken.values()], axis=0)
    costs_less_to_buy = (fits & (investment < investment[network.cable, None])).any(axis=1)
    reasons = np.full(len(links), "", object)
    for reason, breaks in reversed(broken.items()):
        reasons[breaks[links, next_cheaper]] = reason
    reasons[(is_cheaper & is_sound & is_new).any(axis=1)] = "types"
    if (joints := joint_prices(problem, network.sections)) is not None:
        whole = np.where(fits, price + joints, math.inf)
        reasons[whole[links, network.cable] <= whole.min(axis=1) * (1 + 1e-9)] = "joints"
    return np.where(is_cheaper.any(axis=1), reasons, np.where(costs_less_to_buy, "losses", "load"))


def _limits_broken(problem: Problem, network: Network, study: Study) -> dict[str, Flags]:
    """Tell, by reason, link and type, whether a limit would be broken if the link had that type."""
    if (flow := study.flow) is None:
        return {}
    rules, types = problem.rules, problem.cable_types
    rating, ampacity = np.array([(cable.short_circuit_ka, cable.ampacity) for cable in types]).T
    ampacity = ampacity * catalogue_of(problem).derating_factor(network.circuits)[:, None]
    ohms = np.array([cable.impedance for cable in types], complex)
    more = (ohms - ohms[network.cable, None]) * network.length[:, None] / study.point.voltage_kv**2
    more_rise = (
        100 * (more * (flow.current * flow.voltage.conj() / abs(flow.voltage))[:, None]).real
    )
    highest, parent = flow.rise_pct, study.radial.parent
    for link in np.argsort(network.load, kind="stable").tolist():
        if parent[link] != NONE:
            highest[parent[link]] = max(highest[parent[link]], highest[link])
    more_loss = np.abs(flow.current[:, None]) ** 2 * more.real
    return {
        "short circuit": study.fault_ka[:, None] * math.sqrt(rules.clearing_time)
        > rating * (1 + 1e-9),
        "charging": flow.amperes[:, None] > ampacity * NEARLY,
        "voltage": (highest[:, None] + more_rise > rules.max_voltage_rise * NEARLY)
        & (more_rise > 0),
        "losses": flow.loss_mw + more_loss > problem.max_loss_mw * NEARLY,
    }
