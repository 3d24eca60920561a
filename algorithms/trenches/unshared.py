"""This module gives the problem without trenches that comes nearest to one with them.

The methods solve that problem quickly, and their layout is the start of the trench search.
"""

from __future__ import annotations

from dataclasses import replace

from ..electrical.catalogue import catalogue_of
from ..model.installation import Installation
from ..model.problem import Problem

OWN_SHARE = 0.5  # A cable is taken to bear this share of its trench's price.


def start_effort(problem: Problem, effort: str) -> str:
    """Return the effort to spend on the layout that the trench search starts from.

    Where a trench is dearer than a cable, a better layout without sharing is no better start.
    """
    if problem.trenching is None or problem.rules.has_rings:  # Rings mostly keep these links.
        return effort
    has_prices = problem.ground is not None and problem.ground.has_prices
    return "quick" if has_prices or is_digging_dear(problem) else effort


def is_digging_dear(problem: Problem) -> bool:
    trenching = problem.trenching
    return trenching is not None and trenching.price >= catalogue_of(problem).usual_price


def unshared(problem: Problem, on_ground: bool) -> Problem:
    """Return the problem in which each cable lies alone, and its price holds part of a trench.

    Unless it is solved `on_ground`, the farm is flat, and the ground's usual price counts as part
    of the trench. The clearance and the rules for crossings are left to the trench search.
    """
    if problem.trenching is None:
        return problem
    ground = problem.ground if on_ground else None
    trench = problem.trenching.price
    if problem.ground is not None and not on_ground:
        trench += problem.ground.usual_price
    types = tuple(
        replace(cable, cost_per_m=cable.cost_per_m + OWN_SHARE * trench)
        for cable in problem.types_by_circuits[0]
    )
    rules = replace(problem.rules, installation=Installation(), always_clear=False)
    return replace(problem, cable_types=types, rules=rules, ground=ground, trenching=None)
