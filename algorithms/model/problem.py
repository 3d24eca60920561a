"""The problem that every method solves."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from ...errors import InfeasibleError, InputError
from ...messages import listing, tr
from ..base.arrays import Floats, Ints

UNLIMITED = 2**40
CONVERGENCE_SPACINGS = 20  # this near a node that they share, cables need not keep the spacing


@dataclass(frozen=True)
class CableType:
    name: str
    capacity: int  # in units of load
    cost_per_m: float
    loss_price: float = 0.0  # per metre, times the square of the load


@dataclass(frozen=True)
class Rules:
    allow_crossings: bool = False  # also drops the clearance
    clearance: float = 20.0
    straight: bool = False
    radial: bool = False
    spacing: float = 5.0  # between a bend and any other cable

    @property
    def bends(self) -> bool:
        """Whether a cable may bend around turbines, and could gain by it."""
        return not (self.straight or self.allow_crossings)


@dataclass(frozen=True, eq=False)
class Problem:
    """Nodes are numbered turbines first, then substations. Loads are whole units."""

    points: Floats  # metres
    names: tuple[str, ...]
    turbine_load: Ints
    substation_capacity: Ints
    max_feeders: Ints
    cable_types: tuple[CableType, ...]
    rules: Rules = Rules()
    feeder_price: float = 0.0  # paid once for each link that ends at a substation
    unit_mw: float | None = None  # what a unit of load is, if it is not one turbine
    area: shapely.Geometry | None = None  # where cables may lie; it holds every node

    def __post_init__(self) -> None:
        for name, kind in (
            ("points", np.float64),
            ("turbine_load", np.int64),
            ("substation_capacity", np.int64),
            ("max_feeders", np.int64),
        ):
            array = np.array(getattr(self, name), dtype=kind, order="C")
            array.flags.writeable = False
            object.__setattr__(self, name, array)
        self._check_shapes()
        self._check_capacities()

    @property
    def turbine_count(self) -> int:
        return len(self.turbine_load)

    @property
    def substation_count(self) -> int:
        return len(self.substation_capacity)

    @property
    def node_count(self) -> int:
        return len(self.points)

    @cached_property
    def total_load(self) -> int:
        return int(self.turbine_load.sum())

    @cached_property
    def max_load(self) -> int:
        """The most that any link can ever carry."""
        thickest = max(cable.capacity for cable in self.cable_types)
        return min(thickest, self.total_load, int(self.substation_capacity.max()))

    @cached_property
    def substation_room(self) -> Ints:
        """The most load that each substation can take through its feeders."""
        feeders = np.minimum(self.max_feeders, self.turbine_count)
        return np.minimum(self.substation_capacity, feeders * self.max_load)

    @cached_property
    def _prices(self) -> Floats:
        """Per metre, by cable type and load; infinite where the type is too thin."""
        loads = np.arange(self.max_load + 1)
        return np.array(
            [
                np.where(loads <= c.capacity, c.cost_per_m + c.loss_price * loads**2, np.inf)
                for c in self.cable_types
            ]
        )

    @cached_property
    def price_by_load(self) -> Floats:
        """Per metre, with the best cable type. It never falls as the load grows."""
        return self._prices.min(axis=0)

    @cached_property
    def cable_by_load(self) -> Ints:
        """The best cable type; of two at one price, the one that carries more."""
        thickest_first = np.argsort([-cable.capacity for cable in self.cable_types], kind="stable")
        return thickest_first[self._prices[thickest_first].argmin(axis=0)]

    @cached_property
    def tolerant_area(self) -> shapely.Geometry:
        """For testing drawn lines, which may run along the area's very edge."""
        area = shapely.buffer(self.area, 0.03, join_style="mitre", mitre_limit=3)
        shapely.prepare(area)
        return area

    def describe_load(self, load: int) -> str:
        if self.unit_mw:
            return f"{load * self.unit_mw:.6g} MW"
        return tr("{count} turbines", count=load)

    def _check_shapes(self) -> None:
        nodes = self.turbine_count + self.substation_count
        if not (self.turbine_count and self.substation_count and self.cable_types):
            raise InputError(tr("A farm needs a turbine, a substation and a cable type."))
        if self.points.shape != (nodes, 2) or len(self.names) != nodes:
            raise InputError(tr("Every node needs one position and one name."))
        if not np.isfinite(self.points).all() or self.turbine_load.min() < 1:
            raise InputError(tr("Positions must be finite, and loads positive."))

    def _check_capacities(self) -> None:
        thickest = max(cable.capacity for cable in self.cable_types)
        too_large = np.flatnonzero(self.turbine_load > thickest)
        if len(too_large):
            names = listing(self.names[turbine] for turbine in too_large)
            raise InputError(tr("No cable type carries even one turbine: {names}.", names=names))
        capacity = int(self.substation_capacity.sum())
        if capacity < self.total_load:
            text = tr(
                "The substations are too small: they take {capacity} in all, and the farm has "
                "{load}. Raise the substation capacity or add a substation.",
                capacity=self.describe_load(capacity),
                load=self.describe_load(self.total_load),
            )
            raise InfeasibleError(text)
        if self.substation_room.sum() < self.total_load:
            text = tr(
                "There are too few feeders: {feeders} in all, of at most {each} each, take "
                "{capacity}, and the farm has {load}. Allow more feeders or add a thicker cable.",
                feeders=int(np.minimum(self.max_feeders, self.turbine_count).sum()),
                each=self.describe_load(self.max_load),
                capacity=self.describe_load(int(self.substation_room.sum())),
                load=self.describe_load(self.total_load),
            )
            raise InfeasibleError(text)
