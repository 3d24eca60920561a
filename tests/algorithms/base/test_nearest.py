"""Few points are compared each with each, and many through a tree. Both give the same."""

import numpy as np
import pytest
from scipy.spatial import KDTree

from windcable.algorithms.base.nearest import FEW, nearest_points


@pytest.mark.parametrize("count", [1, 3, FEW, FEW + 1])
@pytest.mark.parametrize("most", [1, 5])
def test_the_nearest_come_first(count, most):
    points, places = np.random.default_rng(count).uniform(5e5, 6e5, (2, count, 2))
    distance, near = nearest_points(points, places, most)
    expected = KDTree(points).query(places, range(1, min(most, count) + 1))
    assert distance == pytest.approx(expected[0])
    assert near.tolist() == expected[1].tolist()


def test_no_places_have_no_rows():
    assert nearest_points(np.ones((4, 2)), np.zeros((0, 2)), 2)[1].shape == (0, 2)
