"""These tests cover the proof behind `--bound` and `--gap`: cuts, branching and regions."""

import itertools
import math
from dataclasses import replace

import brute_force
import numpy as np
import pytest
from brute_force import case_with_rules, tiny_case
from farms import faults_of, plain_cost, problem_of, random_problem, scatter, total_cost

from windcable.algorithms import solve_with_proof
from windcable.algorithms.base.control import Control
from windcable.algorithms.proof import bound, regions, relaxation
from windcable.algorithms.proof.bound import Proof, lower_bound
from windcable.algorithms.proof.branching import BranchAndCut
from windcable.algorithms.proof.cuts import CapacityCuts
from windcable.algorithms.proof.formulation import Formulation
from windcable.algorithms.proof.lengths import LinkTable
from windcable.algorithms.proof.tree_bound import tree_bound
from windcable.algorithms.routes.start import forest_of
from windcable.algorithms.search import efforts
from windcable.algorithms.solve import solve
from windcable.options import DesignOptions

CASES = [(case, seed) for case in (tiny_case, case_with_rules) for seed in range(30)]


def solved(problem, **options):
    return solve(problem, DesignOptions(**options), Control.silent())


def proof_of(problem, cutoff, work=20):
    """Return a proof that has run without a layout to start from."""
    proof, control = Proof(problem, Control()), Control()
    list(proof.prover.begin(work, cutoff, control))
    list(proof.prover.resume(work, cutoff, control))
    return proof


@pytest.fixture
def in_regions(monkeypatch):
    def cut_into(size, neighbours):
        monkeypatch.setattr(bound, "MOST_TURBINES", 0)
        monkeypatch.setattr(regions, "REGION_SIZE", size)
        monkeypatch.setattr(regions, "NEIGHBOURS", neighbours)

    return cut_into


@pytest.fixture
def without_cuts(monkeypatch):
    """Switch separation off, as few tiny farms would otherwise need to branch."""
    monkeypatch.setattr(
        relaxation.MasterProblem, "_separate", lambda self: self.program.row_maker.none()
    )


@pytest.mark.parametrize(("case", "seed"), CASES)
def test_cuts_and_branches_never_pass_the_optimum(case, seed):
    problem, optimum = case(seed)
    assert proof_of(problem, 1.2 * optimum).bound.value <= optimum * (1 + 1e-9)


@pytest.mark.parametrize("seed", range(12))
def test_branching_alone_finds_and_proves_the_optimum(seed, without_cuts):
    load = 1 + np.arange(6) % (1 + seed % 2)
    problem = random_problem(seed, 6, 1 + seed % 3 // 2, load=load, allow_crossings=True)
    optimum = brute_force.optimum(problem)
    proof = proof_of(problem, 1.1 * optimum, work=1000)
    assert proof.bound.value == pytest.approx(optimum)
    parent = forest_of(problem, proof.prover.take_layouts()[0][1])
    assert plain_cost(problem, parent) == pytest.approx(optimum)


@pytest.mark.parametrize(("case", "seed"), CASES)
def test_no_bound_from_regions_is_above_the_optimum(case, seed, in_regions):
    in_regions(size=2 + seed % 2, neighbours=2)
    problem, optimum = case(seed)
    proof = proof_of(problem, optimum, work=0.5)
    assert isinstance(proof.prover, regions.RegionProver)
    assert proof.bound.value <= optimum * (1 + 1e-9)


@pytest.mark.parametrize(
    "rules", [{}, {"radial": True, "bay": 4000.0}, {"load": 1 + np.arange(60) % 2, "capacity": 35}]
)
def test_regions_come_near_the_bound_of_the_whole_farm(rules, in_regions):
    problem = random_problem(3, 60, 3, **rules)
    best = total_cost(solved(problem))
    in_regions(size=20, neighbours=8)
    found = solved(problem, effort="quick", bound=True).bound
    assert max(0.95 * best, 1.03 * tree_bound(problem)) < found.value <= best


def test_regions_see_a_feeder_that_is_kept_to_a_far_substation(in_regions):
    substations = [(-500, 0), (5000, 0), (0, 5000), (5000, 5000), (2500, -600), (20000, 20000)]
    problem = problem_of(scatter(1, 30), substations, kept=[(0, 35)], allow_crossings=True)
    cost = total_cost(solved(problem))
    in_regions(size=80, neighbours=20)
    assert 0.95 * cost < lower_bound(problem, Control()).value <= cost


def test_the_bound_from_regions_accounts_for_every_link(in_regions):
    """The prover looks only at the heads that are near enough to matter."""
    in_regions(size=12, neighbours=4)
    problem = random_problem(8, 50, 2, kept=[(0, 1)], branch_price=900.0, allow_crossings=True)
    prover = Proof(problem, Control()).prover
    every = prover._costs(np.arange(52), 50)
    for _ in range(3):
        list(prover._pass(0.5, Control()))
        least = prover.rows.reduced(every, prover.duals).min(axis=(1, 2))
        found = prover._farm_bound(np.split(np.arange(50), 10), Control())
        assert found == pytest.approx(prover.duals @ prover.rows.lower + least.sum())


@pytest.mark.parametrize("rules", [{}, {"radial": True}, {"load": np.array([1, 2, 1, 3, 2])}])
def test_every_layout_keeps_every_cut(rules):
    problem = random_problem(1, 5, cables=((2, 10.0), (4, 14.0)), allow_crossings=True, **rules)
    model, rng = Formulation(problem), np.random.default_rng(1)
    cost = model.costs(LinkTable(np.arange(6), 1 / (1 - np.eye(5, 6) + 1e-9), np.zeros((5, 6))))
    arcs = relaxation.Arcs(*np.nonzero(np.isfinite(cost) & ~np.eye(5, 6, dtype=bool)[:, :, None]))
    finder, found = CapacityCuts(model, np.arange(5), 6), []
    for seed in range(20):
        values = rng.random(len(arcs.tail)) * (rng.random(len(arcs.tail)) < 0.1) / 2
        found += [finder.at_turbines(arcs, values), finder.of_sets(arcs, values, (seed,))]
    cuts = found[0].joined(*found[1:])
    assert cuts.row_count > 100
    for parent in itertools.product(range(6), repeat=5):
        incoming = np.bincount(parent, minlength=6)
        if plain_cost(problem, parent) < math.inf and all(incoming <= problem.rules.most_incoming):
            sides = cuts.matrix(model.arcs_of(np.array(parent))).sum(axis=1)
            assert (sides >= cuts.lower - 1e-9).all()


@pytest.mark.parametrize(
    "rule", [{"radial": True}, {"feeders": 4}, {"feeder_count": 9}, {"kept": [(0, 23)]}]
)
def test_a_rule_raises_the_bound_above_the_best_cost_without_it(rule):
    free = random_problem(2, 24, allow_crossings=True)
    ruled = random_problem(2, 24, allow_crossings=True, **rule)
    bound = lower_bound(ruled, Control()).value
    assert total_cost(solved(free)) < bound <= total_cost(solved(ruled)) + 1e-6


def test_straight_cables_on_a_grid_raise_the_bound():
    grid = [(x, y) for x in range(0, 3000, 500) for y in range(0, 2000, 500)]
    bent, straight = (
        problem_of(grid, [(-500, 0)], cables=((3, 10.0),), straight=each) for each in (False, True)
    )
    solution = solved(straight, gap=0.5)
    assert total_cost(solved(bent)) < solution.bound.value
    assert 0.995 <= solution.bound.value / total_cost(solution) <= 1 + 1e-9


def test_a_gap_ends_once_an_integral_layout_caps_the_bound(without_cuts, monkeypatch):
    capped, branch = [], BranchAndCut.branch
    monkeypatch.setattr(
        BranchAndCut, "branch", lambda *a: capped.append(a[0].is_capped) or branch(*a)
    )
    monkeypatch.setattr(solve_with_proof, "WORK_OF_A_TURN", 0.1)
    monkeypatch.setitem(solve_with_proof.WORK, "normal", solve_with_proof.ProofWork(1, 1))
    problem = random_problem(4, 6, allow_crossings=True)
    star = solved(problem.with_rules(feeder_count=6)).network
    options = DesignOptions(gap=0, method="mqt")
    network, proved = solve_with_proof.ProofAndSearch(
        problem, star, options, Control(), None
    ).narrow_the_gap()
    assert (network, proved.value) == (star, pytest.approx(brute_force.optimum(problem)))
    assert sum(capped) <= 2


def test_the_proof_improves_a_search_that_has_stopped_short(monkeypatch):
    idle = efforts.EFFORTS["normal"]._replace(whole=efforts.HASTY_PASS)
    monkeypatch.setitem(efforts.EFFORTS, "normal", idle)
    problem = random_problem(6, 40)
    first, closed = solved(problem), solved(problem, bound=True)
    assert closed.bound.value <= total_cost(closed) + 1e-6
    assert total_cost(closed) < 0.998 * total_cost(first)
    assert faults_of(problem, closed) == []


def test_a_layout_from_a_branch_is_taken(without_cuts, monkeypatch):
    problem = random_problem(4, 6, allow_crossings=True)
    star = solved(problem.with_rules(feeder_count=6)).network
    monkeypatch.setattr(
        solve_with_proof.ProofAndSearch, "_search_promising_links", lambda self: True
    )
    monkeypatch.setattr(
        solve_with_proof, "MENDING_PASS", efforts.Pass(99, (efforts.Round(1, 1, 1e-3),))
    )
    monkeypatch.setitem(solve_with_proof.WORK, "normal", solve_with_proof.ProofWork(1, 15))
    network, proved = solve_with_proof.ProofAndSearch(
        problem, star, DesignOptions(), Control(), None
    ).narrow_the_gap()
    assert plain_cost(problem, network.parent) == pytest.approx(proved.value)


@pytest.mark.parametrize("size", [None, 15])
def test_threads_change_neither_the_bound_nor_the_layout(size, in_regions):
    if size:
        in_regions(size, neighbours=6)
    points = scatter(7, 46)
    problem = problem_of(points[:45], points[45:], cables=((7, 10.0),))
    options = DesignOptions(bound=True, effort="quick" if size else "normal")
    one, three = (solve(problem, replace(options, threads=n), Control()) for n in (1, 3))
    assert one.bound == three.bound
    assert one.network.parent.tolist() == three.network.parent.tolist()
