import dataclasses
import math
import subprocess
import sys

import numpy as np
import pytest
from farms import problem_of

from windcable.errors import InfeasibleError, InputError

# S - 0 - 1, and 2 on a feeder of its own
FARM = [(300, 0), (700, 0), (0, 500)], [(0, 0)]
CABLES = (1, 10.0, 1.0), (3, 15.0, 0.5)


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
