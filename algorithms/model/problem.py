"""This module defines the problem that every method solves."""

from __future__ import annotations

import dataclasses
import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import shapely

from ...errors import InputError
from ...messages import listing, tr
from ..base.arrays import NONE, Floats, Ints, frozen
from .allowance import NO_ALLOWANCE, Allowance
from .cable_type import CableType
from .failures import Failures
from .ground import Ground
from .rules import NO_LIMITS, Rules
from .trenching import Trenching


class OperatingPoint(NamedTuple):
    """An `OperatingPoint` is the farm at full power, as the load flow needs it."""

    voltage_kv: float
    power: np.ndarray  # by turbine: MW + Mvar * 1j


@dataclass(frozen=True, eq=False)
class Problem:
    """A `Problem` is a farm with its cable types and rules. It cannot be changed.

    Nodes are numbered turbines first, then substations. Loads are whole units. A problem that
    contradicts itself raises `InputError` or `InfeasibleError` as it is made.
    """

    points: Floats  # in metres
    names: tuple[str, ...]
    turbine_load: Ints
    cable_types: tuple[CableType, ...]
    rules: Rules
    unit_mw: float | None = None  # This is the unit of load, unless that is one turbine.
    area: shapely.Geometry | None = None  # Cables must lie in it, and it holds every node.
    allowance: Allowance = NO_ALLOWANCE
    ground: Ground | None = None  # Without it, the farm is flat.
    trenching: Trenching | None = None  # Without it, each cable pays its own ground cost.
    failures: Failures | None = None
    operating_point: OperatingPoint | None = None  # With it, every type has an impedance.

    def __post_init__(self) -> None:
        object.__setattr__(self, "points", frozen(self.points, np.float64))
        object.__setattr__(self, "turbine_load", frozen(self.turbine_load, np.int64))
        object.__setattr__(self, "allowance", Allowance(*map(float, self.allowance)))
        self._check_shapes()
        self._require_a_cable_for_each_turbine()
        if self.trenching is not None and self.rules.straight:
            raise InputError(tr("Straight cables cannot share trenches. Drop one of the two."))
        if self.rules.has_rings and self.failures is not None:
            self.failures.require_a_distribution()
        self.rules.require_capacity(self.total_load, self.max_load, self.describe_load)

    @property
    def turbine_count(self) -> int:
        return len(self.turbine_load)

    @property
    def substation_count(self) -> int:
        return len(self.rules.substation_capacity)

    @property
    def node_count(self) -> int:
        return len(self.points)

    @cached_property
    def total_load(self) -> int:
        return int(self.turbine_load.sum())

    @cached_property
    def max_load(self) -> int:
        """Return the most that any link can ever carry."""
        thickest = max(cable.capacity for cable in self.types_by_circuits[0])
        return min(thickest, self.total_load, int(self.rules.substation_capacity.max()))

    @property
    def feeder_or_ring_limit(self) -> int:
        return self.rules.feeder_or_ring_limit(self.max_load)

    @property
    def fewest_feeders(self) -> int:
        return self.rules.feeders_together * -(-self.total_load // self.feeder_or_ring_limit)

    @cached_property
    def has_path_limits(self) -> bool:
        """Tell whether the voltage rise, the charging or the fault current can ask for a type."""
        tests_charging = any(cable.ampacity < math.inf for cable in self.cable_types)
        rules = self.rules
        return tests_charging or rules.max_voltage_rise < math.inf or rules.short_circuit_ka > 0

    @property
    def has_farm_limits(self) -> bool:
        """Tell whether the loss or the number of types ties all feeders together."""
        return self.rules.max_loss < math.inf or self.rules.limits_types

    @property
    def has_limits(self) -> bool:
        return self.has_path_limits or self.has_farm_limits

    @property
    def max_loss_mw(self) -> float:
        point = self.operating_point
        return self.rules.max_loss / 100 * point.power.real.sum() if point else math.inf

    @cached_property
    def nominal_losses(self) -> Floats:
        """Return, by type, the MW that a metre loses with one unit of load at nominal voltage."""
        if (point := self.operating_point) is None:
            return np.zeros(len(self.cable_types))
        ohms = np.array([cable.impedance for cable in self.cable_types], complex).real
        return ohms * (abs(point.power.sum()) / self.total_load / point.voltage_kv) ** 2

    @property
    def spaces_trenches(self) -> bool:
        """Tell whether trenches must keep the spacing, as derating and rings tell them apart."""
        return bool(self.derating) or (self.trenching is not None and self.rules.has_rings)

    @property
    def derating(self) -> tuple[float, ...]:
        """Return the derating factors for 1, 2, ... circuits in a trench, if there are any."""
        return self.trenching.derating if self.trenching else ()

    @cached_property
    def types_by_circuits(self) -> list[tuple[CableType, ...]]:
        """Return the cable types as they are derated in a trench of 1, 2, ... circuits.

        Without derating there is one entry, which holds for any number of circuits.
        """
        cables = self.cable_types
        derated = [tuple(cable.derated(factor) for cable in cables) for factor in self.derating]
        return derated or [cables]

    @property
    def routes_on_ground(self) -> bool:
        """Tell whether routes follow the ground. Straight ones are only priced on it."""
        return self.ground is not None and not self.rules.straight

    @property
    def shapes_routes(self) -> bool:
        """Tell whether `routes/shaping/` lays the cables.

        The router on the ground can keep the least angle by itself, and the flat one cannot.
        """
        return bool(self.rules.installation) or (self.rules.bends_for_rules and not self.ground)

    @property
    def given_ground(self) -> Ground:
        """Return the ground, for code that runs only on a farm that has one."""
        if self.ground is None:
            raise TypeError
        return self.ground

    @cached_property
    def tolerant_area(self) -> shapely.Geometry:
        """Return a slightly wider area, to test lines that may run along the area's very edge."""
        area = shapely.buffer(self.area, 0.03, join_style="mitre", mitre_limit=3)
        shapely.prepare(area)
        return area

    @cached_property
    def kept_feeders_together(self) -> Ints:
        """Return the pairs of turbines whose kept feeders share a trench.

        Such a pair cannot be the two heads of one ring.
        """
        steering, convergence = self.rules.steering, self.rules.convergence
        is_feeder = steering.kept[:, 1] >= self.turbine_count
        heads, substations = steering.kept[is_feeder].T
        converging = shapely.buffer(shapely.points(self.points[substations]), convergence)
        routes = shapely.difference(steering.routes[is_feeder], converging)
        one, other = shapely.STRtree(routes).query(routes, "intersects")
        together = shapely.length(shapely.intersection(routes[one], routes[other])) > 0
        return np.c_[heads[one], heads[other]][together & (one != other)]

    def with_rules(self, **changes: Any) -> Problem:
        return dataclasses.replace(self, rules=dataclasses.replace(self.rules, **changes))

    def without_limits(self) -> Problem:
        """Return the problem without electrical limits, so that loads alone decide the types."""
        types = tuple(dataclasses.replace(cable, ampacity=math.inf) for cable in self.cable_types)
        return dataclasses.replace(self.with_rules(**NO_LIMITS), cable_types=types)

    def with_substations(self, chosen: Ints, positions: Floats | None = None) -> Problem:
        """Return the problem with only the chosen substations, which may get new positions.

        A substation with a kept link must be among them, and must keep its position.
        """
        count, steering = self.turbine_count, self.rules.steering.renumbered(self.numbers(chosen))
        positions = self.points[count + chosen] if positions is None else positions
        return dataclasses.replace(
            self,
            points=np.r_[self.points[:count], positions],
            names=(*self.names[:count], *(self.names[count + index] for index in chosen)),
            rules=dataclasses.replace(self.rules.for_substations(chosen), steering=steering),
        )

    def numbers(self, chosen: Ints) -> Ints:
        """Return each node's number in the problem with only the chosen substations, or NONE."""
        count = self.turbine_count
        number = np.r_[np.arange(count), np.full(self.substation_count, NONE)]
        number[count + chosen] = count + np.arange(len(chosen))
        return number

    def substations_in(self, ends: Ints) -> Ints:
        """Return the substations at which one of these links ends."""
        return np.unique(ends[ends >= self.turbine_count]) - self.turbine_count

    def built_for(self, ends: Ints) -> Ints:
        """Return the substations of a layout with these links. Without a price, it has all."""
        if self.rules.substation_price is None:
            return np.arange(self.substation_count)
        return self.substations_in(ends)

    @cached_property
    def drum_lengths(self) -> Floats:
        return np.array([cable.drum_length for cable in self.cable_types])

    def describe_load(self, load: int) -> str:
        if self.unit_mw:
            return f"{load * self.unit_mw:.6g} MW"
        return tr("{count} turbines", count=load)

    def _check_shapes(self) -> None:
        nodes = self.turbine_count + self.substation_count
        if not (self.turbine_count and self.substation_count and self.cable_types):
            raise InputError(tr("A farm needs a turbine, a substation and a cable type."))
        sizes = {len(self.names), *map(len, self.rules.switchgear)}
        if self.points.shape != (nodes, 2) or sizes != {nodes}:
            raise InputError(tr("Every node needs one position and one name."))
        if not np.isfinite(self.points).all() or self.turbine_load.min() < 1:
            raise InputError(tr("Positions must be finite, and loads positive."))

    def _require_a_cable_for_each_turbine(self) -> None:
        thickest = max(cable.capacity for cable in self.types_by_circuits[0])
        too_large = np.flatnonzero(self.turbine_load > thickest)
        if len(too_large):
            names = listing(self.names[turbine] for turbine in too_large)
            raise InputError(tr("No cable type carries even one turbine: {names}.", names=names))
