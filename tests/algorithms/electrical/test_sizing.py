import dataclasses

import numpy as np
import pytest
from farms import problem_of

from windcable.algorithms.electrical.catalogue import catalogue_of, price_with_reserve
from windcable.algorithms.electrical.loading import Loading
from windcable.algorithms.electrical.sizing import size
from windcable.algorithms.model.network import Sections
from windcable.algorithms.model.trenching import Trenching

# One string of five turbines, on a thin cable with high losses and a thick one with low losses.
STRING = [(100 * (number + 1), 0) for number in range(5)], [(0, 0)]
CABLES = (3, 10.0, 1.0), (4, 13.0, 0.25)
LOAD = np.array([5, 4, 3, 2, 1])
FEEDER = Loading(np.array([(0, 5), (1, 0), (2, 1), (3, 2), (4, 3)]), LOAD, LOAD)
SECTIONS = Sections.of(np.full(5, 100.0))


def test_the_cheapest_type_counts_its_losses_and_a_tie_goes_to_the_thicker():
    problem = problem_of(*STRING, CABLES)
    assert catalogue_of(problem).price_by_load[1:].tolist() == [11, 14, 15.25, 17]
    sizing = size(problem, FEEDER, SECTIONS)
    assert sizing.sections.cable.tolist() == [1, 1, 1, 1, 0]
    assert (sizing.investment + sizing.loss_cost).tolist() == [1925, 1700, 1525, 1400, 1100]
    assert sizing.overload.tolist() == [1, 0, 0, 0, 0]


def test_a_stated_type_stays_even_if_it_is_too_thin():
    stated = SECTIONS._replace(cable=np.array([-1, 0, -1, -1, 1]))
    sizing = size(problem_of(*STRING, CABLES), FEEDER, stated)
    assert sizing.sections.cable.tolist() == [1, 0, 1, 1, 1]
    assert sizing.overload.tolist() == [1, 1, 0, 0, 0]


def test_a_full_trench_takes_a_thicker_type():
    problem = problem_of(*STRING, ((2, 10.0), (5, 20.0)))
    problem = dataclasses.replace(problem, trenching=Trenching(1.0, derating=(1.0, 0.8)))
    sizing = size(problem, FEEDER, SECTIONS, circuits=np.array([1, 2, 2, 2, 9]))
    assert sizing.sections.cable.tolist() == [1, 1, 1, 1, 0]
    assert not sizing.overload.any()


@pytest.mark.parametrize("seed", range(5))
def test_the_searches_price_a_link_as_sizing_does(seed):
    rng = np.random.default_rng(seed)
    cables = [(n, rng.uniform(10, 30), rng.uniform(0, 1)) for n in (1, 2, 3, 5)]
    problem, rated = problem_of(*STRING, cables), np.maximum(LOAD, rng.integers(1, 6, 5))
    catalogue = catalogue_of(problem)
    plain, reserved = (
        size(problem, FEEDER._replace(rated_load=r), SECTIONS) for r in (LOAD, rated)
    )
    assert plain.investment + plain.loss_cost == pytest.approx(100 * catalogue.price_by_load[LOAD])
    prices = [
        price_with_reserve(catalogue.price_by_load, catalogue.types, *each)
        for each in zip(LOAD, rated)
    ]
    assert (reserved.investment + reserved.loss_cost) / 100 == pytest.approx(prices)
