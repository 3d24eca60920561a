"""This module runs the trench search in rounds of annealing and polishing.

The annealing can change links and sharing, but only along the edges of a graph. The polish can move
trenches anywhere, but changes no link. Each round's graph therefore holds the polished trenches of
the latest drafts, so that each of the two builds on the other's result.

In `EFFORTS`, rounds on the whole graph discover edges, and longer rounds on the edges that were
tried combine them. A large farm is cut into regions, which are annealed side by side.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ...errors import InfeasibleError
from ...messages import listing, tr
from ...options import SearchOptions
from ..base.arrays import NONE, Flags, Ints
from ..base.control import Control
from ..base.geometry import GOLDEN_ANGLE, Positions
from ..base.lines import positions_of
from ..base.parallel import in_order
from ..base.randomness import new_stream
from ..evaluate import evaluate
from ..ground.trenches import without_loops
from ..model.network import Network
from ..model.parents import feeder_heads
from ..model.problem import Problem
from ..routes.finishing import finish
from ..routes.start import links_in
from ..search.partition import feeder_groups
from .annealing import Cooling, anneal
from .data import ProblemData
from .drafts import Draft, polished_draft
from .graph import GraphBuilder, TrenchGraph
from .layout import EdgeLayout, layout_along, lines_along, objective_of, state_of
from .steiner import routes_along_a_steiner_tree


class TrenchRound(NamedTuple):
    """A `TrenchRound` says how much work one round does, and how far it may stray.

    A farm that is one region gets so many `runs`, each with `sweeps` steps for each turbine. A
    larger farm gets half that work, in one run for each region. `hottest` is the first temperature,
    as a share of the mean cost of a link. `GraphBuilder.graph_with` explains `tried_only`.
    """

    runs: int
    sweeps: int
    hottest: float
    tried_only: bool = False


EFFORTS = {
    "quick": (TrenchRound(2, 15, 0.2), TrenchRound(2, 30, 0.1, tried_only=True)),
    "normal": (
        TrenchRound(2, 40, 0.3),
        TrenchRound(4, 120, 0.4, tried_only=True),
        TrenchRound(2, 30, 0.2),
        TrenchRound(4, 120, 0.3, tried_only=True),
        TrenchRound(4, 100, 0.15, tried_only=True),
        TrenchRound(2, 100, 0.04, tried_only=True),
        TrenchRound(2, 20, 0.01),
    ),
}
_DEEPER = (
    TrenchRound(2, 80, 0.3),
    TrenchRound(8, 300, 0.4, tried_only=True),
    TrenchRound(4, 200, 0.1, tried_only=True),
)
EFFORTS["thorough"] = (*EFFORTS["normal"][:-1], *4 * _DEEPER, EFFORTS["normal"][-1])
ROUTING_ROUNDS = (TrenchRound(1, 4, 0.02),)  # They find routes for given links.
REPAIR_ROUNDS = tuple(TrenchRound(2, sweeps, 0.1) for sweeps in (30, 100, 250))
REGION_SIZE = 110  # Smaller regions give more threads work, but fewer feeders can trade turbines.
DRAFTS_IN_A_GRAPH = 6  # More drafts offer more polished trenches, but make the graph larger.


class TrenchSearch:
    """A `TrenchSearch` improves the drafts that it is offered. The best draft comes first."""

    def __init__(
        self, builder: GraphBuilder, data: ProblemData, options: SearchOptions, control: Control
    ) -> None:
        self.problem, self.builder, self.data = builder.problem, builder, data
        self.options, self.control = options, control
        self.drafts: list[Draft] = []
        self._rounds_done = 0

    @property
    def best(self) -> Draft:
        return self.drafts[0]

    def offer(self, network: Network) -> None:
        self.offer_routes(network.parent, network.routes)

    def offer_routes(self, parent: Ints, routes: np.ndarray) -> None:
        self.offer_lines(parent, [positions_of(without_loops(route)) for route in routes])

    def offer_lines(self, parent: Ints, lines: list[Positions]) -> None:
        self._add_drafts([polished_draft(self.builder, self.data, parent, lines)])

    def offer_steiner_tree(self, network: Network) -> None:
        """Add a draft with the network's links, whose cables all follow one short tree."""
        stream = new_stream(self.options.seed)
        if lines := routes_along_a_steiner_tree(self.builder.nodes, network.ends, stream):
            self.offer_lines(network.parent, lines)

    def run(self, rounds: tuple[TrenchRound, ...]) -> None:
        work, done = sum(each.runs * each.sweeps for each in rounds), 0
        for each in rounds:
            self.control.raise_if_cancelled()
            if self.control.should_stop:
                return
            self.control.progress(done / work, tr("Sharing trenches"))
            self._round(each)
            done += each.runs * each.sweeps

    def repair(self) -> None:
        """Run ever longer rounds while the best draft breaks a rule.

        If the time is up, run one short round all the same, as a late layout is better than none.
        """
        for each in REPAIR_ROUNDS:
            self.control.raise_if_cancelled()
            if self.best.is_valid:
                return
            if self.control.should_stop:
                with self.control.overtime():
                    return self._round(EFFORTS["quick"][0])
            self._round(each)

    def network(self) -> Network:
        """Return the best draft as a network, or raise `InfeasibleError` if it breaks a rule."""
        self.control.raise_if_cancelled()
        if self.best.is_valid:
            routes, is_faulty = finish(self.problem, self._ends(), self.best.lines)
            if not is_faulty.any():
                return evaluate(self.problem, self._ends(), routes)
        raise no_trenches_found(self.problem, self.control.should_stop, self._loose_turbines())

    def _ends(self) -> Ints:
        return links_in(self.best.parent)

    def _add_drafts(self, found: list[Draft]) -> None:
        """Keep the best draft and the latest others, which differ most from what was tried."""
        drafts = [*sorted(found, key=lambda draft: draft.cost), *self.drafts]
        best = min(drafts, key=lambda draft: draft.cost)
        self.drafts = [best, *(draft for draft in drafts if draft is not best)][:DRAFTS_IN_A_GRAPH]

    def _round(self, spec: TrenchRound) -> None:
        """Anneal the best draft on a new graph, and add the polished results to the drafts."""
        builder, data, best = self.builder, self.data, self.best
        other_lines = [line for draft in self.drafts[1:] for line in draft.lines]
        graph = builder.graph_with(best.lines, other_lines, spec.tried_only)
        layout = layout_along(graph, data, best.parent, builder.subdivided(best.lines))
        regions, hottest = self._regions(), spec.hottest * builder.metre_price * builder.mean_link
        sweeps = spec.sweeps if len(regions) == 1 else spec.sweeps * spec.runs // 2
        self._rounds_done += 1

        def run(number: int) -> tuple[EdgeLayout, Flags]:
            region = regions[number % len(regions)]
            cooling = Cooling(sweeps * int(region.sum()), hottest, self.control.stop_flag)
            stream = new_stream(self.options.seed, self._rounds_done, number)
            return anneal(graph, data._replace(in_region=region), layout, cooling, stream)

        def polished(found: EdgeLayout) -> Draft:
            self.control.raise_if_cancelled()
            return polished_draft(builder, data, found.parent, lines_along(graph, data, found))

        threads, runs = self.options.threads, spec.runs if len(regions) == 1 else len(regions)
        found, tried = map(list, zip(*in_order(run, range(runs), threads)))
        builder.mark_tried(graph, np.any(tried, axis=0))
        if len(regions) > 1:
            found = [self._merged(graph, layout, regions, found)]
        self._add_drafts(list(in_order(polished, found, threads)))

    def _regions(self) -> list[Flags]:
        """Return the turbines of each region, which is cut anew from whole feeders in each round.

        A loose group must be free to join any feeder, so with one the farm is a single region.
        """
        parent, count = self.best.parent, self.problem.turbine_count
        if (parent == NONE).any():
            return [np.ones(count, bool)]
        return self._regions_of(feeder_heads(parent))

    def _regions_of(self, head: Ints) -> list[Flags]:
        """Cut the farm into regions, so that turbines with the same `head` stay together."""
        count = self.problem.turbine_count
        size = math.ceil(count / (2 * math.ceil(count / REGION_SIZE / 2)))  # Regions come in pairs.
        size = count if count <= REGION_SIZE else size
        groups = feeder_groups(self.problem, head, size, self._rounds_done * GOLDEN_ANGLE)
        return [np.isin(np.arange(count), group) for group in groups]

    def _merged(
        self, graph: TrenchGraph, layout: EdgeLayout, regions: list[Flags], found: list[EdgeLayout]
    ) -> EdgeLayout:
        """Take over each region's result in turn, if that lowers the cost of the whole layout.

        Each run has counted on the other regions' trenches as they were, so its gain may be gone.
        """
        least, _ = objective_of(self.data, state_of(graph, self.data, layout))
        for region, own in zip(regions, found):
            mixed = layout.with_cables_of(own, region)
            if (cost := objective_of(self.data, state_of(graph, self.data, mixed))[0]) < least:
                layout, least = mixed, cost
        return layout

    def _loose_turbines(self) -> Ints:
        return np.flatnonzero(self.best.parent == NONE)


def no_trenches_found(problem: Problem, is_out_of_time: bool, loose: Ints) -> InfeasibleError:
    """Return an error with the changes that may help. The `loose` turbines have no cable."""
    remedies = [
        (is_out_of_time, tr("raise the time limit")),
        (bool(problem.derating), tr("give derating factors for more circuits")),
        (problem.spaces_trenches, tr("lower the cable spacing")),
        (problem.rules.always_clear, tr("lower the clearance")),
        *problem.rules.remedies,
        (True, tr("add a thicker cable")),
    ]
    text = tr(
        "Found no trenches that keep every rule. Try one of these: {remedies}.",
        remedies="; ".join(remedy for applies, remedy in remedies if applies),
    )
    if len(loose):
        names = listing(problem.names[turbine] for turbine in loose)
        text += " " + tr("These have no cable: {names}.", names=names)
    return InfeasibleError(text)
