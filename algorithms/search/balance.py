"""This module searches for balanced feeders when their number is not given.

The annealers can balance only a known number of feeders. So the likely numbers are tried with the
quick effort, and the best of them with the full one.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from contextlib import nullcontext
from dataclasses import replace

import numpy as np

from ...errors import InfeasibleError
from ...messages import tr
from ...options import SearchOptions
from ..base.control import Control
from ..model.network import Network
from ..model.problem import Problem
from ..routes.graph import CandidateGraph
from ..routes.start import objective
from .infeasibility import refuse_the_impossible

Search = Callable[[CandidateGraph, SearchOptions, Control], Network]
FINALISTS = 2  # A quick trial may misjudge, so this many numbers get the full effort.
TRIAL_SHARE = 0.3  # The trials get this share of the progress bar and of a time limit.
SMALL_FARM = 12  # Up to this many turbines, every number can be tried.


def with_best_feeder_count(
    search: Search, graph: CandidateGraph, options: SearchOptions, control: Control
) -> Network:
    problem, quick = graph.problem, replace(options, effort="quick")
    found: list[tuple[float, int, Network]] = []
    failures = []

    def attempt(count: int, chosen: SearchOptions) -> None:
        counted = replace(graph, problem=problem.with_rules(feeder_count=count))
        try:
            with control.without_overtime() if found else nullcontext():
                network = search(counted, chosen, control)
            found.append((objective(network, graph.start), count, network))
        except InfeasibleError as error:
            failures.append(error)
        if not found:
            control.raise_if_cancelled()

    with control.time_limit(TRIAL_SHARE * control.seconds_left), control.muted():
        free = search(replace(graph, problem=problem.with_rules(balanced=False)), quick, control)
        counts = _likely_counts(problem, int((free.ends >= problem.turbine_count).sum()))
        for count in counts:
            if not (found and control.should_stop):
                attempt(count, quick)
    ranked = dict.fromkeys([*(count for _, count, _ in sorted(found, key=lambda f: f[0])), *counts])
    for place, count in enumerate([] if options.effort == "quick" else list(ranked)[:FINALISTS]):
        begin, end = np.linspace(TRIAL_SHARE, 1, FINALISTS + 1)[place : place + 2]
        if not (found and control.should_stop):
            with control.stage(begin, end):
                attempt(count, options)
    if not found:
        raise failures[0]
    return min(found, key=lambda each: each[0])[2]


def possible_counts(problem: Problem) -> list[int]:
    """Return the numbers of feeders that counting does not rule out."""
    return _possible(problem, list(range(problem.fewest_feeders, problem.turbine_count + 1)))


def _likely_counts(problem: Problem, free: int) -> list[int]:
    """Return the numbers of feeders worth a trial, those nearest to `free` first.

    `free` is the number in a layout without balance. The others lie near it, give feeders of about
    its size, or just fill a cable type.
    """
    load, count = problem.total_load, problem.turbine_count
    if count <= SMALL_FARM:
        return possible_counts(problem)
    together = problem.rules.feeders_together
    limits = (min(cable.capacity, problem.max_load) for cable in problem.cable_types)
    loads = (problem.rules.feeder_or_ring_limit(most) for most in limits if most)
    full = (together * math.ceil(load / each) for each in loads)
    sizes = range(max(1, count // free), count // free + 2)
    even = (together * math.ceil(count / size / together) for size in sizes)
    near = (free + together * more for more in (-1, 0, 1, 2))
    wanted = {*near, *even, *(n for n in full if n <= 2 * free)}
    return _possible(problem, sorted(wanted - {0}, key=lambda each: abs(each - free)))


def _possible(problem: Problem, counts: list[int]) -> list[int]:
    possible = []
    for count in counts:
        try:
            refuse_the_impossible(problem.with_rules(feeder_count=count))
            possible.append(count)
        except InfeasibleError:
            continue
    if not possible:
        text = tr(
            "No likely number of balanced feeders fits the substations' limits. Raise those "
            "limits, give the number of feeders, or drop the balance."
        )
        raise InfeasibleError(text)
    return possible
