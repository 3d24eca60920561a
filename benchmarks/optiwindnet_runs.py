"""This module runs OptiWindNet's routers on our inputs, and prices their layouts.

OptiWindNet minimises length for one feeder capacity. To give it its best chance on cost, it runs
with each capacity at which the cable table changes type. The cheapest result counts, and all the
time. It runs in processes of its own.
"""

from __future__ import annotations

import functools
import math
import multiprocessing
import time
from concurrent.futures import ProcessPoolExecutor
from typing import Any, NamedTuple

import geopandas as gpd
import networkx as nx
import numpy as np
import pandas as pd
from inputs import Inputs, generated

Router = tuple[str, dict[str, Any]]  # a class of `optiwindnet.api`, and its arguments
ESAU_WILLIAMS: Router = "EWRouter", {}
LEAST_CAPACITY = 5  # Smaller feeders are too many to be cheap.
HALF_RING_CAPACITIES = range(4, 9)


class Result(NamedTuple):
    cost: float
    seconds: float


def hgs(seed: int) -> Router:
    return "HGSRouter", {"time_limit": 4, "seed": seed}


def milp(solver: str) -> Router:
    return "MILPRouter", {"solver_name": solver, "time_limit": 25, "mip_gap": 0.001}


def cheapest(inputs: Inputs, router: Router, options: dict[str, Any]) -> Result:
    """Return the router's best cost over the capacities, under these options of `design`."""
    capacities = [each for each in pd.read_csv(inputs[2]).capacity if each >= LEAST_CAPACITY]
    if options.get("topology") == "ring":
        capacities = [each for each in HALF_RING_CAPACITIES if each <= max(capacities)]
    costs, seconds = zip(*(run(inputs, router, capacity, options) for capacity in capacities))
    return Result(min(costs), sum(seconds))


def run(inputs: Inputs, router: Router, capacity: int, options: dict[str, Any]) -> Result:
    process = _process(with_or_tools="ortools" in router[1].get("solver_name", ""))
    return process.submit(_route, inputs, router, capacity, options).result()


@functools.cache
def _process(with_or_tools: bool) -> ProcessPoolExecutor:
    """Return one of two processes, because OR-Tools cannot share one with highspy.

    OptiWindNet compiles there on a small farm before any time counts.
    """
    process = ProcessPoolExecutor(1, multiprocessing.get_context("spawn"))
    process.submit(_route, generated(40), ESAU_WILLIAMS, 12, {}).result()
    return process


def _route(inputs: Inputs, router: Router, capacity: int, options: dict[str, Any]) -> Result:
    from optiwindnet import api
    from optiwindnet.constraints import NetworkConstraints

    table = pd.read_csv(inputs[2])
    cables = [(min(row.capacity, capacity), row.cost_per_m) for row in table.itertuples()]
    cables = cables[: table.capacity.searchsorted(capacity) + 1]
    rules: dict[str, Any] = {}
    if options.get("balanced"):
        rules = {"topology": "radial", "feeders": int(options["feeder_count"]), "balanced": True}
    if is_ring := options.get("topology") == "ring":
        rules = {"topology": "ringed"}
    coordinates = _coordinates(inputs, options)

    started = time.perf_counter()
    network = api.WindFarmNetwork(
        cables, **coordinates, constraints=NetworkConstraints(**rules) if rules else None
    )
    network.optimize(router=getattr(api, router[0])(**router[1]))
    seconds = time.perf_counter() - started
    if not is_ring:
        return Result(network.cost(), seconds)
    rings = _link_lengths_by_ring(network.G)
    return Result(sum(ring_cost(ring, table, options["ring_rating"]) for ring in rings), seconds)


def _coordinates(inputs: Inputs, options: dict[str, Any]) -> dict[str, Any]:
    """Return the farm as arguments of `WindFarmNetwork`, in the true metres that we measure."""
    turbines = gpd.read_file(inputs[0])
    crs = turbines.crs
    if crs.is_geographic:
        longitude, latitude = turbines.get_coordinates().mean()
        crs = f"+proj=tmerc +lon_0={longitude} +lat_0={latitude} +datum=WGS84"
    centre = turbines.to_crs(crs).get_coordinates().mean().to_numpy()

    def vertices(path: object) -> list[np.ndarray]:
        by_shape = gpd.read_file(path).to_crs(crs).get_coordinates().groupby(level=0)
        return [points.to_numpy() - centre for _, points in by_shape]

    given: dict[str, Any] = {
        "turbinesC": np.vstack(vertices(inputs[0])),
        "substationsC": np.vstack(vertices(inputs[1])),
    }
    # An outline ends with its first vertex, which OptiWindNet must not get twice.
    if "border" in options:
        given["borderC"] = vertices(*options["border"])[0][:-1]
    if "obstacles" in options:
        given["obstacleC_"] = [outline[:-1] for outline in vertices(*options["obstacles"])]
    return given


def _link_lengths_by_ring(routes: nx.Graph) -> list[list[float]]:
    """Return the lengths of each ring's links, in their order from substation to substation.

    OptiWindNet numbers substations below 0 and turbines below `T`. All other nodes are bends.
    """
    rings = []
    for nodes in nx.connected_components(routes.subgraph(n for n in routes if n >= 0)):
        feeders = [(other, node) for node in nodes for other in routes[node] if other < 0]
        (start, first), (end, last) = feeders[0], feeders[-1]
        path, lengths = [start, *nx.shortest_path(routes.subgraph(nodes), first, last), end], [0.0]
        for one, other in nx.utils.pairwise(path):
            lengths[-1] += routes[one][other]["length"]
            if 0 <= other < routes.graph["T"]:
                lengths.append(0.0)
        rings.append(lengths)
    return rings


def ring_cost(lengths: list[float], table: pd.DataFrame, rating: str) -> float:
    """Return what a ring with these links costs when it is open at the best of them."""

    def cost(loads: np.ndarray) -> float:
        prices = np.append(table.cost_per_m, math.inf)  # No type takes a load above the last.
        return float(prices[table.capacity.searchsorted(loads)] @ lengths)

    links = np.arange(len(lengths))
    if rating == "full":  # A link carries the most when one of the two feeders has failed.
        return cost(np.maximum(links, links[::-1]))
    return min(cost(abs(links - open_link)) for open_link in links)
