import pytest
from farms import frames

import windcable


def test_a_good_start_is_never_made_dearer():
    farm = frames(60)
    good = windcable.design(*farm)
    again = windcable.design(*farm, start=good.cables, effort="quick", seed=9)
    assert again.total_cost <= good.total_cost * (1 + 1e-12)
    assert again.warnings == []


def test_a_start_with_crossings_is_repaired_and_improved():
    farm = frames(40)
    poor = windcable.design(*farm, method="mqt")
    better = windcable.design(*farm, start=poor.cables, effort="quick")
    assert poor.summary["crossings"] > better.summary["crossings"] == 0
    assert better.total_cost < poor.total_cost
    assert "breaks a rule" in better.warnings[0]


def test_turbines_that_the_start_lacks_are_added():
    turbines, *rest = frames(20)
    earlier = windcable.design(turbines[:18], *rest, effort="quick")
    result = windcable.design(turbines, *rest, start=earlier.cables, effort="quick")
    assert len(result.cables) == 20
    assert "T19, T20" in result.warnings[0]


def test_a_method_that_takes_no_start_says_so():
    start = windcable.design(*frames(), method="mst").cables
    with pytest.raises(windcable.InputError, match="auto and exact"):
        windcable.design(*frames(), method="mst", start=start)
