"""What can be wrong with a network, and where on the map to show it."""

from __future__ import annotations

import enum
from dataclasses import dataclass

import shapely

from ..base.arrays import Ints
from ..model.problem import Problem
from ..model.rules import Rules

TOLERANCE_M = 1e-3  # of a position that went to another CRS and back


class FaultKind(enum.Enum):
    UNCONNECTED = "unconnected"
    LOOP = "loop"
    LOOSE_END = "loose end"
    OVERLOAD = "overload"
    SUBSTATION_OVERLOAD = "substation overload"
    WRONG_FIGURE = "wrong figure"
    CROSSING = "crossing"
    CLEARANCE = "clearance"
    FEEDER_LIMIT = "feeder limit"
    BRANCH = "branch"
    SPACING = "spacing"
    OUTSIDE = "outside"
    BEND = "bend"
    ANGLE = "angle"
    LENGTH = "length"
    FEEDER_COUNT = "feeder count"
    BALANCE = "balance"
    KEPT_LINK = "kept link"
    FORBIDDEN_LINK = "forbidden link"
    STEEP = "steep"
    NO_DATA = "no data"
    FULL_TRENCH = "full trench"
    NO_RING = "no ring"
    RESERVE = "reserve"
    SHARED_FEEDERS = "shared feeders"


# The thesis's methods do not know these rules, so they get a warning for such a fault.
NEARNESS = {FaultKind.CROSSING, FaultKind.CLEARANCE, FaultKind.SPACING}
FURTHER_RULES = {
    FaultKind.BRANCH,
    FaultKind.ANGLE,
    FaultKind.LENGTH,
    FaultKind.FEEDER_COUNT,
    FaultKind.BALANCE,
    FaultKind.KEPT_LINK,
    FaultKind.FORBIDDEN_LINK,
    FaultKind.STEEP,
    FaultKind.NO_DATA,
}


@dataclass(frozen=True)
class Fault:
    kind: FaultKind
    text: str
    position: tuple[float, float]


def at_node(problem: Problem, node: int, kind: FaultKind, text: str) -> Fault:
    return Fault(kind, text, tuple(problem.points[node].tolist()))


def on_line(line: shapely.Geometry, kind: FaultKind, text: str) -> Fault:
    middle = shapely.get_parts(line)[0].interpolate(0.5, normalized=True)
    return Fault(kind, text, (middle.x, middle.y))


def link_name(problem: Problem, ends: Ints) -> str:
    return f"{problem.names[ends[0]]} \N{RIGHTWARDS ARROW} {problem.names[ends[1]]}"


def not_allowed(faults: list[Fault], rules: Rules) -> list[Fault]:
    """Without the crossings, if the rules allow them."""
    return [f for f in faults if not (rules.allow_crossings and f.kind is FaultKind.CROSSING)]
