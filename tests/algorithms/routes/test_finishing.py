import dataclasses

import numpy as np
import pytest
import shapely
from farms import problem_of
from grounds import on, rough_ground

from windcable import Control, InfeasibleError
from windcable.algorithms.base.parallel import ONE_THREAD
from windcable.algorithms.model.export import GridConnection
from windcable.algorithms.model.trenching import Trenching
from windcable.algorithms.routes import finishing
from windcable.algorithms.routes.on_ground.export import Exporter
from windcable.algorithms.solve import solve
from windcable.options import DesignOptions

# Turbine 1 leads to turbine 0, and that and turbine 2 to the substation.
FARM = [(1000, 0), (2000, 0), (1000, 1000)], [(0, 0)]
ENDS = np.array([(0, 3), (1, 0), (2, 3)])


def faulty(bends=None, **rules):
    problem, bends = problem_of(*FARM, **rules), bends or {}
    nodes = problem.points @ [1, 1j]
    lines = [np.array([nodes[a], *bends.get(a, ()), nodes[b]]) for a, b in ENDS.tolist()]
    return np.flatnonzero(finishing.finish(problem, ENDS, lines)[1]).tolist()


@pytest.mark.parametrize(
    ("case", "links"),
    [
        ({}, []),
        ({"max_length": 1200.0}, [2]),
        ({"area": shapely.box(-9, -9, 2009, 1009) - shapely.box(1400, -5, 1500, 5)}, [1]),
        ({"bends": {2: [1000 + 15j, 500 + 300j]}}, [2]),
        ({"bends": {2: [1000 + 15j, 500 + 300j]}, "allow_crossings": True}, []),
        ({"bends": {2: [500 + 3j, 200 + 200j]}}, [0, 2]),
        ({"bends": {2: [500 - 300j]}}, [0, 2]),
        ({"bends": {1: [900 - 100j]}, "min_angle": 50.0}, [0, 1]),
        ({"bends": {1: [900 - 100j]}, "min_angle": 45.0}, []),
        ({"bends": {2: [500 - 300j]}, "kept": [(0, 3)]}, [2]),
    ],
)
def test_each_rule_names_the_routes_that_break_it(case, links):
    assert faulty(**case) == links


def flat(problem):
    return solve(problem, DesignOptions(effort="quick"), Control.silent()).network


def on_the_ground(problem):
    return flat(on(rough_ground(0), problem))


def in_trenches(problem):
    problem = problem.with_rules(allow_crossings=True)
    return flat(dataclasses.replace(problem, trenching=Trenching(50.0)))


def exported(problem):
    grid = GridConnection(
        np.array([(0.0, 2500.0)]), ("G",), problem.cable_types, 100.0, rough_ground(0), None
    )
    return Exporter(grid, problem).route_past(
        problem, np.array([0]), ENDS[:0], np.zeros(0, object), ONE_THREAD
    )


@pytest.mark.parametrize("router", [flat, on_the_ground, in_trenches, exported])
def test_every_router_ends_in_the_finishing_stage(router, monkeypatch):
    problem = problem_of(*FARM)
    assert len(router(problem).routes)
    monkeypatch.setattr(finishing, "break_a_rule_alone", lambda links: links.length > 0)
    with pytest.raises(InfeasibleError):
        router(problem)
