"""The nearest problem without trenches. Its methods are quick, and give the search its start."""

from __future__ import annotations

from dataclasses import replace

from ..electrical.catalogue import catalogue_of
from ..model.problem import Problem

OWN_SHARE = 0.5  # of a trench's price, that a cable is taken to bear


def start_effort(problem: Problem, effort: str) -> str:
    """Where a trench is dearer than a cable, a better layout without sharing is no better start."""
    trenching, ground = problem.trenching, problem.ground
    if trenching is None or problem.rules.has_rings:  # their links stay
        return effort
    is_cheap = trenching.price < catalogue_of(problem).usual_price
    return effort if is_cheap and not (ground and ground.has_prices) else "quick"


def unshared(problem: Problem, on_ground: bool) -> Problem:
    """Each cable has the capacity of a lone one, and its part of the trench in its price."""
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
    return replace(problem, cable_types=types, ground=ground, trenching=None)
