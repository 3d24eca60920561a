import numpy as np
import pytest
import shapely
from farms import problem_of

from windcable.algorithms.electrical.export import sized_exports
from windcable.algorithms.model.export import ExportRoutes, GridConnection
from windcable.algorithms.model.network import Network, Sections
from windcable.algorithms.validation import FaultKind, export_faults, find_faults
from windcable.algorithms.validation.rings import no_ring_faults

# 2 3
# 0 1
#  S
TURBINES = [(0, 100), (100, 100), (0, 200), (100, 200)]


def drawn(parent, lines, load, cable):
    """Nothing in it is worked out by the code under test."""
    links = np.arange(len(parent))
    sections = Sections(links, np.full(len(parent), cable), shapely.length(lines))
    names = "investment", "loss_cost", "ground_cost", "outage_mwh", "breach"
    figures = dict.fromkeys(names, 0.0 * links)
    ends, load = np.c_[links, parent], np.array(load)
    return Network(
        len(parent), ends, lines, load, load, sections, **figures, trenches=None, totals=None
    )


def kinds(parent, load=(2, 2, 1, 1), cable=0, markup=0, bends=None, turbines=TURBINES, **details):
    problem = problem_of(turbines, [(50, 0)], **details)
    lines = np.array(
        [
            shapely.LineString([problem.points[t], *(bends or {}).get(t, []), problem.points[p]])
            for t, p in enumerate(parent)
        ]
    )
    cost = shapely.length(lines) * problem.cable_types[cable].cost_per_m + markup
    return {fault.kind for fault in find_faults(problem, drawn(parent, lines, load, cable), cost)}


def test_a_valid_layout_has_no_fault():
    assert kinds([4, 4, 0, 1]) == set()


@pytest.mark.parametrize(
    ("kind", "layout"),
    [
        (FaultKind.LOOP, {"parent": [2, 4, 0, 1]}),
        (FaultKind.UNCONNECTED, {"parent": [2, 4, 0, 1]}),
        (FaultKind.OVERLOAD, {"parent": [4, 0, 0, 1], "load": [4, 2, 1, 1]}),
        (FaultKind.WRONG_FIGURE, {"load": [2, 2, 2, 1]}),
        (FaultKind.WRONG_FIGURE, {"cable": 1}),
        (FaultKind.WRONG_FIGURE, {"markup": 5}),
        (FaultKind.CROSSING, {"parent": [4, 4, 1, 0]}),
        (FaultKind.CROSSING, {"bends": {2: [(100, 150)]}}),  # touches
        (FaultKind.CROSSING, {"bends": {0: [(50, 50)], 1: [(50, 50)]}}),  # overlaps
    ],
)
def test_each_fault_is_found(kind, layout):
    assert kind in kinds(**{"parent": [4, 4, 0, 1], **layout})


def test_an_overloaded_substation_is_found():
    problem = problem_of(TURBINES[:2], [(50, 0), (900, 0)], capacity=1)
    lines = shapely.linestrings(problem.points[[[0, 2], [1, 2]]])
    faults = find_faults(problem, drawn([2, 2], lines, [1, 1], 0), 10 * shapely.length(lines))
    assert [fault.kind for fault in faults] == [FaultKind.SUBSTATION_OVERLOAD]


@pytest.mark.parametrize(
    ("kind", "layout"),
    [
        (FaultKind.CLEARANCE, {"clearance": 100.5}),
        (FaultKind.FEEDER_LIMIT, {"feeders": 1}),
        (FaultKind.BRANCH, {"parent": [4, 4, 0, 0], "radial": True}),
        (FaultKind.SPACING, {"bends": {2: [(97, 150)]}}),
        (FaultKind.BEND, {"bends": {2: [(9, 150)]}, "straight": True}),
        (FaultKind.OUTSIDE, {"area": shapely.box(-9, -9, 999, 999) - shapely.box(-5, 140, 5, 160)}),
    ],
)
def test_each_broken_rule_is_found(kind, layout):
    assert kind in kinds(**{"parent": [4, 4, 0, 1], **layout})


@pytest.mark.parametrize(("grid_point", "crossed"), [((50, -500), 0), ((50, 500), 2)])
def test_an_export_cable_is_blamed_only_for_its_own_crossings(grid_point, crossed):
    problem, parent = problem_of(TURBINES, [(50, 0)]), [4, 4, 1, 0]  # The last two links cross.
    network = drawn(parent, shapely.linestrings(problem.points[np.c_[:4, parent]]), [2, 2, 1, 1], 0)
    grid = GridConnection(np.array([grid_point], float), ("G",), problem.cable_types, 1, None, None)
    first, routes = np.array([0]), shapely.linestrings([[(50, 0), grid_point]])
    route = ExportRoutes(first, first, routes, np.ones(1), np.zeros(1))
    exports = sized_exports(grid.cable_types, route, np.array([4]))
    faults = export_faults(problem, network, grid, exports)
    assert [fault.kind for fault in faults] == [FaultKind.CROSSING] * crossed
    too_thin = exports._replace(cable=first, circuits=np.array([1]))
    assert export_faults(problem, network, grid, too_thin)[0].kind is FaultKind.OVERLOAD


@pytest.mark.parametrize(
    ("ends", "is_ring", "is_part_of_one"),
    [
        ([(0, 4), (0, 1), (1, 4)], True, True),
        ([(0, 4), (0, 1)], False, True),
        ([(0, 1), (1, 3)], False, True),
        ([(0, 4), (0, 4)], False, False),
        ([(0, 4), (0, 1), (1, 5)], False, False),
        ([(0, 4), (0, 1), (0, 2)], False, False),
    ],
    ids=["ring", "string", "no feeder", "one turbine", "two substations", "branch"],
)
def test_rings_and_their_parts_are_known(ends, is_ring, is_part_of_one):
    problem = problem_of(TURBINES, [(50, 0), (900, 0)])
    passes = [not any(no_ring_faults(problem, np.array(ends), part)) for part in (False, True)]
    assert passes == [is_ring, is_part_of_one]
