"""What a search learns on the ground, where a route depends on the layout that it must pass."""

from __future__ import annotations

import numpy as np

from ..base.arrays import among, keys_of
from ..electrical.catalogue import catalogue_of
from ..evaluate import evaluate
from ..model.network import Network
from ..routes.laying import laid_out
from ..routes.links import in_weight_order, joined
from ..routes.start import objective
from .efforts import Pass, Round
from .layout import Layout

DRAFT = (Round(2, 120, 0.25),)
REPRICED = (Round(4, 150, 0.1),)
MOST_REPRICINGS = 2
WORTH_LEARNING = 0.001  # of the cost


def learn_detours(layout: Layout, region_size: int) -> None:
    """Those round two drafts. In the first, cables may cross, so it shows the links that matter."""
    from ..routes.on_ground.alternatives import detours_round

    for may_cross in (True, False):
        strict = layout.choices
        layout.choices = strict.with_crossings_allowed() if may_cross else strict
        layout.run_pass(Pass(region_size, DRAFT))
        layout.choices = strict
        more = detours_round(layout.problem, layout.links, layout.laid, layout.executor)
        layout.choose_among(*joined(layout.links, more))


def with_learnt_prices(layout: Layout, network: Network, region_size: int) -> Network:
    """Side by side in a narrow valley, cables cost more. Other links may then be better."""
    problem, found = layout.problem, [network]
    for _ in range(MOST_REPRICINGS):
        if layout.control.should_stop or not _learn_prices(layout, found[-1]):
            break
        layout.run_pass(Pass(region_size, REPRICED))
        if among(layout.ends, found[-1].ends).all() or layout.audit().troubled.any():
            break
        routes, is_faulty = laid_out(problem, layout.links, layout.laid, layout.executor)
        if is_faulty.any():
            break
        found.append(evaluate(problem, layout.links.ends[layout.laid], routes))
    return min(found, key=lambda each: objective(each, layout.choices.start))


def _learn_prices(layout: Layout, network: Network) -> bool:
    """From now on, its links cost as much as they came out at. False if that changes little."""
    links, laid = layout.links, np.empty_like(layout.laid)
    laid[np.argsort(keys_of(network.ends))] = layout.laid[np.argsort(keys_of(layout.ends))]
    price = catalogue_of(layout.problem).price_by_load[network.rated_load]
    more = (network.length - links.length[laid]) * price + network.ground_cost
    more = np.maximum(0, more - links.ground[laid])
    if more.sum() < WORTH_LEARNING * layout.cost:
        return False
    ground = links.ground + np.bincount(laid, more, len(links.ground))
    links, order = in_weight_order(links._replace(ground=ground))
    layout.choose_among(links, np.argsort(order))
    return True
