"""On the ground, a route depends on the layout that it must pass, so the search learns routes."""

from __future__ import annotations

import numpy as np

from ..base.arrays import among, keys_of
from ..electrical.catalogue import catalogue_of
from ..evaluate import evaluate
from ..model.network import Network
from ..routes.candidates import shaped
from ..routes.laying import laid_out
from ..routes.links import joined
from ..routes.start import objective
from .efforts import REPRICED_ROUNDS, TRIAL_ROUNDS, Pass
from .layout import Layout

MOST_REPRICINGS = 2  # Each takes a pass, and lays all cables again.
WORTH_LEARNING = 0.001  # Laying must have added this share of the cost to be worth a new pass.


def learn_detours(layout: Layout, region_size: int) -> None:
    """Add candidates that go round the cables of two trial layouts.

    In the first trial, cables may cross, so it shows the links that matter.
    """
    from ..routes.on_ground.alternatives import detours_round

    for may_cross in (True, False):
        strict = layout.choices
        layout.choices = strict.with_crossings_allowed() if may_cross else strict
        layout.run_pass(Pass(region_size, TRIAL_ROUNDS))
        layout.choices = strict
        more = detours_round(layout.problem, layout.links, layout.laid, layout.executor)
        layout.choose_among(*joined(layout.links, shaped(layout.problem, more, layout.executor)))


def with_learnt_prices(layout: Layout, network: Network, region_size: int) -> Network:
    """Search again with the costs that laying has shown, and return the best network.

    Side by side in a narrow valley, cables cost more than each alone. Other links may then be
    better.
    """
    problem, found = layout.problem, [network]
    for _ in range(MOST_REPRICINGS):
        if layout.control.should_stop or not _learn_prices(layout, found[-1]):
            break
        layout.run_pass(Pass(region_size, REPRICED_ROUNDS))
        if among(layout.ends, found[-1].ends).all() or layout.audit().violators.any():
            break
        routes, is_faulty = laid_out(problem, layout.links, layout.laid, layout.executor)
        if is_faulty.any():
            break
        found.append(evaluate(layout.whole_problem, layout.links.ends[layout.laid], routes))
    valid = (each for each in found if not each.breach.any())
    return min(valid, key=lambda each: objective(each, layout.choices.start))


def _learn_prices(layout: Layout, network: Network) -> bool:
    """Raise the ground cost of the laid candidates to what they came out at in `network`.

    Return False, and change nothing, if that would add little.
    """
    links, laid = layout.links, np.empty_like(layout.laid)
    laid[np.argsort(keys_of(network.ends))] = layout.laid[np.argsort(keys_of(layout.ends))]
    price = catalogue_of(layout.problem).price_by_load[network.rated_load]
    more = (network.length - links.length[laid]) * price + network.ground_cost
    more = np.maximum(0, more - links.ground_cost[laid])
    if more.sum() < WORTH_LEARNING * layout.cost:
        return False
    ground = links.ground_cost + np.bincount(laid, more, len(links.ground_cost))
    layout.reweigh(links._replace(ground_cost=ground))
    return True
