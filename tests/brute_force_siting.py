"""The best substations of a tiny farm with straight cables, by trying every choice and load."""

import dataclasses
import itertools
import math

import numpy as np
import pandas as pd
from brute_force import optimum
from farms import point_frame, problem_of, scatter

from windcable.errors import InfeasibleError

CABLES = ((2, 100.0), (3, 150.0))
EXPORTS = ((2, 300.0), (3, 400.0))
GRID = (-9000.0, 500.0)


@dataclasses.dataclass
class TinyFarm:
    """Export cables may cross the others, so that each runs straight to the grid."""

    turbines: np.ndarray
    candidates: np.ndarray
    prices: np.ndarray | None
    capacity: int
    has_export: bool

    @classmethod
    def random(cls, seed, has_export=False):
        rng = np.random.default_rng(seed)
        count, candidates = int(rng.integers(4, 7)), int(rng.integers(2, 4 if has_export else 5))
        points = scatter(seed, count + candidates) * rng.choice([1, 2])
        prices = rng.uniform(0, 2, candidates) * rng.choice([20_000, 100_000])
        prices = None if has_export and seed % 2 else prices
        capacity = int(rng.choice([count, count, count - 1, math.ceil(count / 2)]))
        return cls(points[:count], points[count:], prices, capacity, has_export)

    def inputs(self):
        fields = {} if self.prices is None else {"price": self.prices}
        return (
            point_frame(self.turbines, "T"),
            point_frame(self.candidates, "S", **fields),
            table(CABLES),
        )

    def options(self):
        options = {"straight": True, "clearance": 100, "substation_capacity": self.capacity}
        if self.prices is not None:
            options["substation_price_field"] = "price"
        if self.has_export:
            options |= {"grid_point": point_frame([GRID], "G"), "export_cables": table(EXPORTS)}
        return options | {"allow_crossings": self.has_export}

    def least_cost(self, with_export=True):
        count, every = len(self.turbines), range(len(self.candidates))
        if self.has_export and with_export:
            loads = itertools.product(range(self.capacity + 1), repeat=len(every))
            plans = (own for own in loads if sum(own) == count)
            return min(self._cost(np.array(own)) + self._export(own) for own in plans)
        plans = itertools.product((0, self.capacity), repeat=len(every))
        return min(self._cost(np.array(own)) for own in plans if any(own))

    def _cost(self, capacity):
        rules = {"clearance": 100, "allow_crossings": self.has_export}
        built = capacity > 0
        try:
            problem = problem_of(
                self.turbines, self.candidates[built], CABLES, capacity[built], **rules
            )
        except InfeasibleError:
            return math.inf
        return optimum(problem) + (0 if self.prices is None else self.prices[built].sum())

    def _export(self, loads):
        return sum(
            math.dist(place, GRID) * min(math.ceil(load / most) * price for most, price in EXPORTS)
            for place, load in zip(self.candidates, loads)
        )


def table(types):
    return pd.DataFrame(
        [(f"c{n}", n, price) for n, price in types], columns=["name", "capacity", "cost_per_m"]
    )
