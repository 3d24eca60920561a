"""The annealers add up each edit. After many edits and their undoing, that must still be true."""

from dataclasses import replace

import numpy as np
import pytest
from brute_force_rings import FAILURES
from farms import random_problem

from windcable import Control
from windcable.algorithms.base.randomness import new_stream
from windcable.algorithms.routes.graph import build_graph
from windcable.algorithms.routes.loading import cost_in
from windcable.algorithms.search import driver
from windcable.algorithms.search.annealing import run as trees
from windcable.algorithms.search.annealing.schedule import Schedule
from windcable.algorithms.search.annealing.state import COST
from windcable.algorithms.search.partition import Partition
from windcable.algorithms.search.rings import run as rings
from windcable.options import DesignOptions

LOSSY = (2, 10.0, 0.4), (4, 14.0, 0.2), (7, 25.0, 0.1)
RULES = [
    {"bay": 700.0, "branch_price": 300.0, "cables": LOSSY},
    {"capacity": 14, "feeders": 4, "most_cables": 3, "min_angle": 50.0},
    {"feeder_count": 6, "balanced": True},
    {"load": np.arange(24) % 2 + 1, "cables": LOSSY, "slack": 0.05, "end_length": 20.0},
]
NO_STOP = np.zeros(1, np.int64)
HOT, NO_STEPS = Schedule(3000, 3.0, NO_STOP), Schedule(0, 1.0, NO_STOP)


def first_region(problem):
    options, graph = DesignOptions(effort="normal"), build_graph(problem, 12, None)
    layout = next(driver._starts(graph, options, Control.silent(), False))
    return layout, Partition(layout.choices, layout.laid, 100, 0).subproblem(0)


def state_after(module, annealer, start, plan, monkeypatch):
    """Run the annealer as the search does, and catch the state that it leaves."""
    states, new_state = [], module.new_state
    with monkeypatch.context() as patch:
        patch.setattr(module, "new_state", lambda *a: states.append(new_state(*a)) or states[-1])
        outcome = annealer.run(start, plan, new_stream(1))
    return states[0], outcome


def assert_alike(running, fresh, names):
    assert running.totals == pytest.approx(fresh.totals)
    for name in names:
        assert np.array_equal(getattr(running, name), getattr(fresh, name)), name


@pytest.mark.parametrize("number", range(len(RULES)))
def test_the_running_cost_of_trees_is_that_of_a_fresh_state(number, monkeypatch):
    problem = replace(random_problem(number, 24, 2, **RULES[number]), failures=FAILURES)
    layout, part = first_region(problem)
    annealer = trees.TreeAnnealer(part.region)
    running, outcome = state_after(trees, annealer, part.start, HOT, monkeypatch)
    fresh, _ = state_after(trees, annealer, running.link, NO_STEPS, monkeypatch)
    assert (running.link != part.start).sum() > 5
    assert_alike(running, fresh, ("parent", "load", "cables", "laid", "counts"))
    assert outcome.valid
    assert outcome.cost == pytest.approx(cost_in(problem, layout.links, part.links[outcome.links]))


@pytest.mark.parametrize("rating", ["half", "full"])
@pytest.mark.parametrize("number", range(len(RULES)))
def test_the_running_cost_of_rings_is_that_of_a_fresh_state(number, rating, monkeypatch):
    rules = {**RULES[number], "cables": [(2 * n, *rest) for n, *rest in LOSSY]}
    problem = replace(random_problem(number, 24, 2, ring_rating=rating, **rules), failures=FAILURES)
    layout, part = first_region(problem)
    annealer = rings.RingAnnealer.of(problem, part.region, part.nodes)
    running, outcome = state_after(rings, annealer, part.start, HOT, monkeypatch)
    links = np.empty(48, np.int64)
    rings._write_layout(running, links)
    fresh, _ = state_after(rings, annealer, links[links >= 0], NO_STEPS, monkeypatch)
    assert len(np.setdiff1d(links[links >= 0], part.start)) > 5
    assert_alike(running, fresh, ("load", "feeders", "laid"))
    assert outcome.valid and running.totals[COST] > 0
    assert outcome.cost == pytest.approx(cost_in(problem, layout.links, part.links[outcome.links]))
