import dataclasses
import math
import subprocess
import sys

import numpy as np
import pytest
import shapely
from farms import problem_of

from windcable.algorithms.model.network import Network, Sections
from windcable.algorithms.model.parents import cost_of
from windcable.algorithms.model.prices import CableType, Prices, link_cost
from windcable.algorithms.model.totals import totals_of
from windcable.algorithms.routes.laying import network_of
from windcable.errors import InfeasibleError, InputError

# S - 0 - 1, and 2 on a feeder of its own
FARM = [(300, 0), (700, 0), (0, 500)], [(0, 0)]
CABLES = (1, 10.0, 1.0), (3, 15.0, 0.5)


def test_the_best_cable_counts_its_losses_and_a_tie_goes_to_the_thicker():
    cables = CableType("thin", 3, 10.0, 1.0), CableType("thick", 4, 13.0, 0.25)
    prices = Prices(cables, max_load=4)
    assert prices.by_load[1:].tolist() == [11, 14, 15.25, 17]
    assert prices.best_cable(np.array([1, 2, 3, 4, 9])).tolist() == [0, 1, 1, 1, 1]


def test_a_method_and_the_bill_agree_on_what_a_layout_costs():
    problem, parent = problem_of(*FARM, CABLES, bay=1000), np.array([3, 0, 3])
    lines = [
        np.array(line)
        for line in ([(300, 0), (0, 0)], [(700, 0), (300, 300), (300, 0)], [(0, 500), (0, 0)])
    ]
    network = network_of(problem, parent, lines)
    assert (network.length.tolist(), network.load.tolist()) == ([300, 800, 500], [2, 1, 1])
    assert totals_of(problem, network)._asdict() == {
        "total_cost": 21_400,
        "investment": 300 * 15 + 1300 * 10,
        "bay_cost": 2000,
        "branch_cost": 0,
        "loss_cost": 300 * 0.5 * 4 + 1300,
        "ground_cost": 0,
        "failure_cost": 0,
        "total_length_m": 1600,
        "feeders": 2,
    }
    assert link_cost(problem.prices.by_load, network.length, network.load).sum() == 19_400
    assert cost_of(problem, parent, network.length, network.ground_cost) == 21_400


def test_an_open_link_is_paid_for_but_is_no_turbine_s_way():
    problem = problem_of(*FARM, CABLES, bay=1000)
    ends = np.array([(1, 3), (1, 0), (0, 3)])  # a ring; nothing reaches turbine 2
    sections = Sections(
        np.array([0, 1, 2, 2]), np.array([0, 0, 1, 0]), np.array([700.0, 400, 100, 200])
    )
    load = np.array([0, 1, 2])
    network = Network(
        3, ends, shapely.linestrings(problem.points[ends]), load, load == 0, sections, np.zeros(3)
    )
    assert network.parent.tolist() == [3, 0, -1]
    assert network.link_of.tolist() == [2, 1, -1]
    assert (network.length[2], network.cable[2]) == (300, 0)
    totals = totals_of(problem, network)
    assert (totals.investment, totals.bay_cost, totals.feeders) == (14_500, 2000, 2)


def test_rules_cannot_be_changed():
    rules = problem_of(*FARM).rules
    with pytest.raises(dataclasses.FrozenInstanceError):
        rules.clearance = 0
    for array in (rules.substation_capacity, *rules.switchgear, rules.most_feeders):
        with pytest.raises(ValueError, match="read-only"):
            array[0] = 1


@pytest.mark.parametrize(
    ("rule", "error", "cause"),
    [
        ({"bay": -1}, InputError, "negative"),
        ({"clearance": math.nan}, InputError, "negative"),
        ({"most_cables": 0}, InfeasibleError, "needs a cable"),
        ({"capacity": 2}, InfeasibleError, "too small"),
        ({"feeders": 1, "cables": [(2, 1.0)]}, InfeasibleError, "too few feeders"),
    ],
)
def test_contradictions_are_refused_before_any_work(rule, error, cause):
    with pytest.raises(error, match=cause):
        problem_of(*FARM, **rule)


def test_a_chosen_substation_keeps_its_own_limits():
    problem = problem_of(FARM[0], [(0, 0), (9, 9), (5, 5)], capacity=[1, 2, 3], feeders=[3, 2, 1])
    chosen = problem.with_substations(np.array([2, 0]), np.array([(50, 50), (0, 0)]))
    assert chosen.names[3:] == ("N5", "N3")
    assert chosen.rules.substation_capacity.tolist() == [3, 1]
    assert chosen.rules.most_feeders.tolist() == [1, 3]


def test_reading_and_checking_do_not_wait_for_numba():
    code = (
        "import sys, windcable; windcable.check, windcable.design; sys.exit('numba' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
