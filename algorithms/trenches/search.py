"""Rounds of annealing on a web, each followed by a polish whose trenches the next web takes up."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ...errors import InfeasibleError
from ...messages import listing, tr
from ...options import SearchOptions
from ..base.arrays import NONE, Flags, Ints
from ..base.control import Control
from ..base.geometry import GOLDEN_ANGLE
from ..base.lines import positions_of
from ..base.parallel import in_order
from ..base.randomness import new_stream
from ..electrical.catalogue import catalogue_of
from ..evaluate import evaluate
from ..ground.trenches import without_loops
from ..model.network import Network
from ..model.parents import feeder_heads
from ..model.problem import Problem
from ..model.trenching import Trenching
from ..routes.finishing import finish
from ..routes.start import Start, links_in
from ..search.partition import feeder_groups
from .annealing import Cooling, annealed
from .data import data_of
from .drafts import Draft, DraftMaker
from .graph import GraphBuilder, TrenchGraph
from .paths import Paths, lines_along, objective_of, paths_along, state_of


class TrenchRound(NamedTuple):
    runs: int  # of a farm that is one region; a larger one has half their work, in one run for each
    sweeps: int  # steps of a run, for each turbine
    hottest: float  # of the mean cost of a link
    narrow: bool = False  # see `GraphBuilder.graph_with`


EFFORTS = {
    "quick": (TrenchRound(2, 15, 0.2), TrenchRound(2, 30, 0.1, narrow=True)),
    "normal": (
        TrenchRound(2, 40, 0.3),
        TrenchRound(4, 120, 0.4, narrow=True),
        TrenchRound(2, 30, 0.2),
        TrenchRound(4, 120, 0.3, narrow=True),
        TrenchRound(4, 100, 0.15, narrow=True),
        TrenchRound(2, 100, 0.04, narrow=True),
        TrenchRound(2, 20, 0.01),
    ),
}
_DEEPER = (
    TrenchRound(2, 80, 0.3),
    TrenchRound(8, 300, 0.4, narrow=True),
    TrenchRound(4, 200, 0.1, narrow=True),
)
EFFORTS["thorough"] = (*EFFORTS["normal"][:-1], *4 * _DEEPER, EFFORTS["normal"][-1])
REPAIRS = tuple(TrenchRound(2, sweeps, 0.1) for sweeps in (30, 100, 250))  # while a rule is broken
REGION_SIZE = 110
DRAFTS_IN_A_GRAPH = 6


class TrenchSearch:
    def __init__(
        self,
        problem: Problem,
        trenching: Trenching,
        options: SearchOptions,
        control: Control,
        start: Start | None = None,
        fixed: Ints | None = None,
    ) -> None:
        """With `fixed` links it chooses only their routes."""
        self.problem, self.options, self.control = problem, options, control
        ground = problem.ground.usual_price if problem.ground else 0.0
        metre_price = catalogue_of(problem).usual_price + trenching.price + ground
        data = data_of(problem, start, fixed, metre_price)
        self.maker = DraftMaker(
            GraphBuilder(problem, trenching, metre_price),
            data,
            problem.rules.steering.kept,
            metre_price,
        )
        self.drafts: list[Draft] = []  # the best first
        self._rounds_done = 0

    @property
    def best(self) -> Draft:
        return self.drafts[0]

    def offer(self, network: Network) -> None:
        self.offer_routes(network.parent, network.routes)

    def offer_routes(self, parent: Ints, routes: np.ndarray) -> None:
        lines = [positions_of(without_loops(route)) for route in routes]
        self._keep([self.maker.polished(parent, lines)])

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
        """If the time is up, a little more is better than nothing."""
        for each in REPAIRS:
            self.control.raise_if_cancelled()
            if self.best.is_valid:
                return
            if self.control.should_stop:
                with self.control.overtime():
                    return self._round(EFFORTS["quick"][0])
            self._round(each)

    def network(self) -> Network:
        self.control.raise_if_cancelled()
        if self.best.is_valid:
            routes, is_faulty = finish(self.problem, self._ends(), self.best.lines)
            if not is_faulty.any():
                return evaluate(self.problem, self._ends(), routes)
        raise self._no_layout()

    def _ends(self) -> Ints:
        return links_in(self.best.parent)

    def _keep(self, found: list[Draft]) -> None:
        """The best, and of the others the latest: they differ most from what has been tried."""
        drafts = [*sorted(found, key=lambda draft: draft.cost), *self.drafts]
        best = min(drafts, key=lambda draft: draft.cost)
        self.drafts = [best, *(draft for draft in drafts if draft is not best)][:DRAFTS_IN_A_GRAPH]

    def _round(self, plan: TrenchRound) -> None:
        (builder, data, kept, metre_price), best = self.maker, self.best
        graph = builder.graph_with(
            best.lines, [line for d in self.drafts[1:] for line in d.lines], plan.narrow
        )
        paths = paths_along(graph, data, best.parent, builder.finer(best.lines))
        regions, heat = self._regions(), plan.hottest * metre_price * builder.mean_link
        sweeps = plan.sweeps if len(regions) == 1 else plan.sweeps * plan.runs // 2
        self._rounds_done += 1

        def run(number: int) -> tuple[Paths, Flags]:
            free = regions[number % len(regions)]
            schedule = Cooling(sweeps * int(free.sum()), heat)
            stream = new_stream(self.options.seed, self._rounds_done, number)
            own, stop = data._replace(is_free=free), self.control.stop_flag
            return annealed(graph, own, paths, kept, schedule, stream, stop)

        def polished(found: Paths) -> Draft:
            self.control.raise_if_cancelled()
            return self.maker.polished(found.parent, lines_along(graph, data, found))

        threads, runs = self.options.threads, plan.runs if len(regions) == 1 else len(regions)
        found, tried = map(list, zip(*in_order(run, range(runs), threads)))
        builder.note_tried(graph, np.any(tried, axis=0))
        if len(regions) > 1:
            found = [self._merged(graph, paths, regions, found)]
        self._keep(list(in_order(polished, found, threads)))

    def _regions(self) -> list[Flags]:
        """Of whole feeders, cut anew in each round. A loose group must be free to join any."""
        parent, count = self.best.parent, self.problem.turbine_count
        if (parent == NONE).any():
            return [np.ones(count, bool)]
        return self._groups(feeder_heads(parent))

    def _groups(self, head: Ints) -> list[Flags]:
        count = self.problem.turbine_count
        size = math.ceil(count / (2 * math.ceil(count / REGION_SIZE / 2)))  # an even number
        size = count if count <= REGION_SIZE else size
        groups = feeder_groups(self.problem, head, size, self._rounds_done * GOLDEN_ANGLE)
        return [np.isin(np.arange(count), group) for group in groups]

    def _merged(
        self, graph: TrenchGraph, paths: Paths, regions: list[Flags], found: list[Paths]
    ) -> Paths:
        """Each region has counted on the others' trenches as they were, so each must pay anew."""
        _, data, kept, _ = self.maker
        least = objective_of(data, state_of(graph, data, paths, kept))
        for region, own in zip(regions, found):
            mixed = paths.mixed(own, region)
            if (cost := objective_of(data, state_of(graph, data, mixed, kept))) < least:
                paths, least = mixed, cost
        return paths

    def _loose_turbines(self) -> Ints:
        return np.flatnonzero(self.best.parent == NONE)

    def _no_layout(self) -> InfeasibleError:
        problem, rules = self.problem, self.problem.rules
        remedies = [
            (self.control.should_stop, tr("raise the time limit")),
            (bool(problem.derating), tr("give derating factors for more circuits")),
            (problem.spaces_trenches, tr("lower the cable spacing")),
            *rules.remedies,
            (True, tr("add a thicker cable")),
        ]
        text = tr(
            "Found no trenches that keep every rule. Try one of these: {remedies}.",
            remedies="; ".join(remedy for applies, remedy in remedies if applies),
        )
        if len(loose := self._loose_turbines()):
            names = listing(problem.names[turbine] for turbine in loose)
            text += " " + tr("These have no cable: {names}.", names=names)
        return InfeasibleError(text)
