"""This module holds the rules that a layout must keep, beside its cables' capacities and area."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ...errors import InfeasibleError, InputError
from ...messages import tr
from ..base.arrays import UNLIMITED, Flags, Floats, Ints, frozen
from .installation import Installation
from .steering import Steering
from .switchgear import Switchgear

CONVERGENCE_SPACINGS = 20  # The convergence distance is this many spacings.
LEAST_CLEARANCE_M = 0.002  # A cable may never run through a node.
FIRST_SEGMENT_M = 20.0  # A shorter one at a turbine would meet the least angle only on paper.
ANGLE_TOLERANCE_DEGREES = 0.005  # The right angles of a grid must pass a rule of 90 degrees.
NO_FARM_LIMITS: dict[str, Any] = {"max_loss": math.inf, "max_types": UNLIMITED, "type_price": 0.0}
NO_LIMITS = {
    "max_voltage_rise": math.inf,
    "short_circuit_ka": 0,
    "clearing_time": 1,
} | NO_FARM_LIMITS


class RouteRules(NamedTuple):
    """`RouteRules` are the rules on routes, in the form that routers and compiled code read.

    `routes/rules.py` says what they mean for one route and for a pair.
    """

    forbids_crossings: bool
    clearance: float  # This is 0 where none holds.
    spacing: float
    convergence: float
    cosine: float  # This is the cosine of the least angle at a turbine, or 1 if none is set.
    max_length: float
    turbine_count: int
    separation: float
    approach_radius: float
    rigid_length: float  # A straight route that is shorter than this cannot bend aside.

    @property
    def has_pair_rules(self) -> bool:
        """Tell whether two routes that do not cross can rule each other out."""
        return self.cosine < 1 or self.separation > 0


@dataclass(frozen=True, eq=False)
class Rules:
    """`Rules` are the user's limits on a layout. They cannot be changed.

    Rules that no farm could keep are refused as they are made. `require_capacity` tests them
    against the load of one farm.
    """

    substation_capacity: Ints  # in units of load
    switchgear: Switchgear
    allow_crossings: bool = False  # This also drops the clearance, unless `always_clear`.
    clearance: float = 20.0
    straight: bool = False
    spacing: float = 5.0  # It holds between a bend and any other cable.
    min_angle: float = 0.0  # Two cables leave a turbine at least this many degrees apart.
    max_length: float = math.inf  # It limits the ordered length of a cable.
    feeder_count: int | None = None  # All substations together have exactly this many.
    balanced: bool = False  # The balance counts turbines, whatever their ratings.
    steering: Steering = field(default_factory=Steering)
    ring_rating: str | None = None  # This is "half" or "full", or None for trees.
    max_voltage_rise: float = math.inf  # in percent
    max_loss: float = math.inf  # in percent of the farm's rating
    max_utilisation: float = 100.0  # in percent; the types' capacities have it in them already
    short_circuit_ka: float = 0.0  # This is the fault current at each busbar, or 0 if not given.
    clearing_time: float = 1.0  # in seconds
    max_types: int = UNLIMITED
    type_price: float = 0.0
    installation: Installation = field(default_factory=Installation)
    always_clear: bool = False  # The clearance holds although cables may cross, as in trenches.
    substation_price: Floats | None = None  # With it, a substation without a feeder is not built.
    joint_price: float = 0.0

    def __post_init__(self) -> None:
        most, free, price = self.switchgear
        object.__setattr__(self, "switchgear", self.switchgear.frozen())
        object.__setattr__(self, "substation_capacity", frozen(self.substation_capacity, np.int64))
        amounts = np.r_[self.substation_capacity, most, free, price, self.clearance, self.spacing]
        if not (amounts >= 0).all():
            raise InputError(tr("No limit, price or distance may be negative."))
        if (most[: self.turbine_count] < 1).any():
            raise InfeasibleError(tr("Every turbine needs a cable, but a rule allows it none."))

    @property
    def turbine_count(self) -> int:
        return len(self.switchgear.most) - len(self.substation_capacity)

    @property
    def has_rings(self) -> bool:
        return self.ring_rating is not None

    @property
    def feeders_together(self) -> int:
        """Return how many feeders come together: one in a tree, and two in a ring."""
        return 2 if self.has_rings else 1

    def feeder_or_ring_limit(self, max_load: int) -> int:
        """Return the most load on a feeder of a tree, or on a whole ring."""
        return 2 * max_load if self.ring_rating == "half" else max_load

    @property
    def limits_types(self) -> bool:
        return self.max_types < UNLIMITED or self.type_price > 0

    @property
    def bends(self) -> bool:
        """Tell whether a cable may bend around turbines, and could gain by it."""
        may_gain = not self.allow_crossings or bool(self.installation.sectors)
        return may_gain and not self.straight

    @property
    def bends_for_rules(self) -> bool:
        """Tell whether a cable may bend to keep the least angle or an installation rule."""
        return bool(self.min_angle or self.installation) and not self.straight

    @property
    def lane_width(self) -> float:
        """Return the distance between two routes that run side by side, far from their nodes."""
        return max(self.spacing, self.installation.separation)

    @property
    def has_conflicts(self) -> bool:
        """Tell whether two links can rule each other out."""
        return not self.allow_crossings or self.on_routes.has_pair_rules

    @property
    def convergence(self) -> float:
        """Return the distance from a shared node within which the spacing does not hold."""
        return CONVERGENCE_SPACINGS * self.spacing

    @cached_property
    def on_routes(self) -> RouteRules:
        clearance = max(float(self.clearance), LEAST_CLEARANCE_M)
        return RouteRules(
            forbids_crossings=not self.allow_crossings,
            clearance=clearance * (self.always_clear or not self.allow_crossings),
            spacing=float(self.spacing),
            convergence=float(self.convergence),
            cosine=math.cos(math.radians(max(0, self.min_angle - ANGLE_TOLERANCE_DEGREES))),
            max_length=float(self.max_length),
            turbine_count=self.turbine_count,
            separation=float(self.installation.separation),
            approach_radius=float(self.installation.approach_radius),
            rigid_length=math.inf if self.straight else 2.0 * self.installation.run_in,
        )

    @property
    def remedies(self) -> list[tuple[bool, str]]:
        """List the advice for a search that found no layout, each with whether it applies."""
        return [
            (self.limits_feeders, tr("allow more feeders")),
            (self.feeder_count is not None, tr("change the number of feeders")),
            (self.balanced, tr("drop the balance")),
            (self.max_length < math.inf, tr("allow longer cables")),
            (self.min_angle > 0, tr("lower the least angle")),
            *self.installation.remedies,
            (self.max_voltage_rise < math.inf, tr("allow a higher voltage rise")),
            (self.max_loss < math.inf, tr("allow a higher loss")),
            (self.short_circuit_ka > 0, tr("shorten the clearing time")),
            (self.max_types < UNLIMITED, tr("allow more cable types")),
            (bool(self.steering), tr("keep or forbid fewer links")),
        ]

    @property
    def blocks_links(self) -> bool:
        return self.max_length < math.inf or len(self.steering.forbidden) > 0

    def blocks(self, pairs: Ints, length: Floats) -> Flags:
        """Tell which links of these lengths may not be used, whatever else is laid."""
        return (length > self.max_length) | self.steering.forbids(pairs)

    @property
    def feeder_sizes(self) -> tuple[int, int]:
        """Return the fewest and the most turbines on a feeder, as far as the balance says."""
        count = self.turbine_count
        if self.balanced and self.feeder_count:
            return count // self.feeder_count, math.ceil(count / self.feeder_count)
        return 1, count

    @cached_property
    def most_incoming(self) -> Ints:
        """Return the most cables that may lead into each node.

        A turbine's own, outgoing cable does not count. No limit exceeds the number of turbines.
        """
        most, count = self.switchgear.most, self.turbine_count
        return frozen(np.minimum(most - (np.arange(len(most)) < count), count), np.int64)

    @property
    def most_feeders(self) -> Ints:
        return self.most_incoming[self.turbine_count :]

    @property
    def limits_feeders(self) -> bool:
        return bool((self.most_feeders < self.turbine_count).any())

    @property
    def limits_branches(self) -> bool:
        return bool((self.switchgear.most[: self.turbine_count] < UNLIMITED).any())

    def switchgear_with(self, most_at_a_turbine: int) -> Switchgear:
        most = self.switchgear.most.copy()
        most[: self.turbine_count] = most_at_a_turbine
        return self.switchgear._replace(most=most)

    def substation_limits(self, max_load: int) -> Ints:
        """Return the most that each substation can take, if no link carries over `max_load`."""
        count = self.most_feeders // self.feeders_together
        return np.minimum(self.substation_capacity, count * self.feeder_or_ring_limit(max_load))

    def for_substations(self, chosen: Ints) -> Rules:
        """Return the rules for a farm with only these substations, which may repeat."""
        nodes = np.r_[np.arange(self.turbine_count), self.turbine_count + chosen]
        capacity, switchgear = self.substation_capacity[chosen], self.switchgear.pick(nodes)
        return dataclasses.replace(
            self,
            substation_capacity=capacity,
            switchgear=switchgear,
            installation=self.installation.for_nodes(nodes),
            substation_price=None if (price := self.substation_price) is None else price[chosen],
        )

    def cost_of_substations(self, built: Ints) -> float:
        return 0.0 if self.substation_price is None else float(self.substation_price[built].sum())

    def require_capacity(self, load: int, max_load: int, describe: Callable[[int], str]) -> None:
        """Refuse a farm's `load` if counting shows that the substations cannot take it."""
        capacity = self.substation_capacity.sum()
        by_feeders = np.minimum(self.substation_capacity, self.most_feeders * max_load).sum()
        if capacity < load:
            text = tr(
                "The substations are too small: they take {capacity} in all, and the farm has "
                "{load}. Raise the substation capacity or add a substation.",
                capacity=describe(int(capacity)),
                load=describe(load),
            )
            raise InfeasibleError(text)
        if by_feeders < load:
            text = tr(
                "There are too few feeders: {feeders} in all, of at most {each} each, take "
                "{capacity}, and the farm has {load}. Allow more feeders or add a thicker cable.",
                feeders=int(self.most_feeders.sum()),
                each=describe(max_load),
                capacity=describe(int(by_feeders)),
                load=describe(load),
            )
            raise InfeasibleError(text)


def node_radius(clearance: float, spacing: float) -> float:
    """Return the radius of a bend around a node, which keeps off the node's own cables too."""
    return max(clearance, spacing) + 0.02
