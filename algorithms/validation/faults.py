"""This module names what can be wrong with a network, and says where on the map to show it."""

from __future__ import annotations

import enum
from dataclasses import dataclass

import shapely

from ...messages import tr
from ..base.arrays import Ints
from ..model.problem import Problem
from ..model.rules import Rules

TOLERANCE_M = 1e-3  # A position may move this far when it goes to another CRS and back.
SAME_ROUTE_M = 0.5  # Two lines that lie this near each other take the same route.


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
    VOLTAGE_RISE = "voltage rise"
    CHARGING = "charging current"
    SHORT_CIRCUIT = "short circuit"
    LOSS = "loss"
    CABLE_TYPES = "cable types"
    SEPARATION = "separation"
    RUN_IN = "run-in"
    BEND_RADIUS = "bend radius"
    SECTOR = "closed sector"
    CROSSING_ANGLE = "crossing angle"
    CROSSING_RUN = "crossing run"
    CROSSING_CLEARANCE = "crossing clearance"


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
    FaultKind.VOLTAGE_RISE,
    FaultKind.CHARGING,
    FaultKind.SHORT_CIRCUIT,
    FaultKind.LOSS,
    FaultKind.SEPARATION,
    FaultKind.RUN_IN,
    FaultKind.BEND_RADIUS,
    FaultKind.SECTOR,
    FaultKind.CROSSING_ANGLE,
    FaultKind.CROSSING_RUN,
    FaultKind.CROSSING_CLEARANCE,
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


def crossing_at(problem: Problem, two_links: Ints, position: tuple[float, float]) -> Fault:
    """Return the fault of two links that cross. Each is a row of two nodes."""
    one, other = (link_name(problem, ends) for ends in two_links)
    text = tr("The cables {first} and {second} cross, touch or overlap.", first=one, second=other)
    return Fault(FaultKind.CROSSING, text, position)


def link_name(problem: Problem, ends: Ints) -> str:
    return f"{problem.names[ends[0]]} \N{RIGHTWARDS ARROW} {problem.names[ends[1]]}"


def not_allowed(faults: list[Fault], rules: Rules) -> list[Fault]:
    """Return the faults without the crossings, if the rules allow those."""
    return [f for f in faults if not (rules.allow_crossings and f.kind is FaultKind.CROSSING)]
