"""The optimum of a tiny farm under electrical limits, by trying all links, openings and types."""

import functools
import itertools
import math
from dataclasses import replace

import numpy as np
from farms import problem_of, scatter

from windcable.algorithms.model.cable_type import CableType
from windcable.algorithms.model.problem import OperatingPoint

KV, UNIT_MW, POWER_FACTOR = 33.0, 6.0, 0.93
AMPERES_PER_UNIT = 1000 * UNIT_MW / (math.sqrt(3) * KV * POWER_FACTOR)
# The units of load, the price, the ohms per km, the µF per km, and the kA for one second.
CATALOGUE = [
    (1.4, 60.0, 0.70 + 0.18j, 0.13, 5.0),
    (2.03, 72.0, 0.30 + 0.15j, 0.18, 11.0),
    (3.02, 95.0, 0.14 + 0.13j, 0.24, 19.0),
    (4.5, 130.0, 0.07 + 0.11j, 0.32, 45.0),
]


def with_catalogue(problem, charging=1.0, loss_value=0.0):
    """`charging` multiplies the capacitance, and `loss_value` is the price of a MW of loss."""
    power = UNIT_MW * problem.turbine_load * complex(1, math.tan(math.acos(POWER_FACTOR)))
    types = tuple(
        CableType(
            f"c{index}",
            int(units),
            price,
            loss_value * 3 * AMPERES_PER_UNIT**2 * ohms.real * 1e-9,
            units % 1,
            ohms / 1000,
            100 * math.pi * farads * 1e-9 * charging,
            units * AMPERES_PER_UNIT if charging else math.inf,
            ka,
        )
        for index, (units, price, ohms, farads, ka) in enumerate(CATALOGUE)
    )
    return replace(problem, cable_types=types, operating_point=OperatingPoint(KV, power))


def electrical_problem(
    seed, turbines, substations=1, scale=3, charging=1.0, loss_value=0.0, **rules
):
    points = scale * scatter(seed, turbines + substations)
    problem = problem_of(points[:turbines], points[turbines:], **rules)
    return with_catalogue(problem, charging, loss_value)


@functools.cache
def tiny_case(seed, ring_rating=None):
    """A seeded problem with a random mix of limits that mostly bind, and its optimum."""
    rng = np.random.default_rng([seed, 7])
    turbines = int(rng.integers(4, 6))
    free = electrical_problem(
        seed,
        turbines,
        substations=int(rng.choice([1, 1, 2])),
        charging=rng.choice([0.0, 1.0, 8.0]),
        loss_value=rng.choice([0.0, 0.0, 3e5]),
        load=rng.integers(1, 3, turbines) if rng.random() < 0.25 and not ring_rating else 1,
        bay=rng.choice([0.0, 2e5]),
        ring_rating=ring_rating,
        straight=True,
        allow_crossings=True,
    )
    _, rise, loss = optimum(free)
    offered = {
        "max_voltage_rise": rise * rng.uniform(0.4, 0.95),
        "max_loss": loss * rng.uniform(0.4, 0.95),
        "short_circuit_ka": rng.uniform(6, 25),
        "max_types": int(rng.integers(1, 3)),
        "type_price": rng.uniform(1e4, 1e5),
    }
    limits = {name: value for name, value in offered.items() if rng.random() < 0.45}
    problem = free.with_rules(clearing_time=rng.choice([0.5, 1.0]), **limits)
    return problem, optimum(problem)[0]


def forests(problem):
    """Each as the turbines' parents, with no open links."""
    count = problem.turbine_count
    for parent in itertools.product(range(problem.node_count), repeat=count):
        top = list(range(count))
        for _ in range(count):
            top = [parent[node] if node < count else node for node in top]
        if min(top) >= count:
            yield parent, [], None


def rings(problem, left=None):
    """Each as the turbines' parents, the open links, and what each link's ring needs of it."""
    left = set(range(problem.turbine_count)) if left is None else left
    if not left:
        yield {}, [], {}
    for size in range(2, len(left) + 1):
        for order in itertools.permutations(left, size):
            if min(left) not in order or order[0] > order[-1]:
                continue
            rest = list(rings(problem, left - set(order)))
            substations = range(problem.turbine_count, problem.node_count)
            for substation, opening in itertools.product(substations, range(size + 1)):
                nodes = [substation, *order, substation]
                parent = {
                    nodes[k]: nodes[k - 1 if k <= opening else k + 1] for k in range(1, size + 1)
                }
                full = {frozenset(nodes[k : k + 2]): max(k, size - k) for k in range(size + 1)}
                for others, open_links, needs in rest:
                    yield parent | others, [nodes[opening : opening + 2], *open_links], full | needs


def optimum(problem):
    """The least cost, which is infinite without a layout, and its rise and loss in percent."""
    count, rules, best = problem.turbine_count, problem.rules, (math.inf, 0, 0)
    layouts = []
    for parent, open_links, full in (rings if rules.has_rings else forests)(problem):
        ends = np.array([*((turbine, parent[turbine]) for turbine in range(count)), *open_links])
        on_path = paths(ends[:count, 1])
        load = np.r_[problem.turbine_load @ on_path, np.zeros(len(open_links))]
        needs = [full[frozenset(pair)] for pair in ends] if rules.ring_rating == "full" else load
        length = np.hypot(*(problem.points[ends[:, 0]] - problem.points[ends[:, 1]]).T)
        prices = [
            [
                metres * (cable.cost_per_m + cable.loss_price * carried**2)
                if cable.capacity >= need
                else math.inf
                for cable in problem.cable_types
            ]
            for metres, carried, need in zip(length, load, needs)
        ]
        bays = rules.switchgear.price[ends.max(axis=1)].sum()
        layouts.append((np.min(prices, axis=1).sum() + bays, ends, length, np.array(prices), bays))
    for at_least, ends, length, prices, bays in sorted(layouts, key=lambda each: each[0]):
        if at_least + rules.type_price >= best[0]:
            break
        cost, rise, loss = best_sizing(problem, ends, length, prices)
        best = min(best, (cost + bays, rise, loss))
    return best


def paths(parent):
    """Row t marks the cables between turbine t and its substation."""
    on_path = np.zeros((len(parent), len(parent)))
    for turbine in range(len(parent)):
        node = turbine
        while node < len(parent):
            on_path[turbine, node], node = 1, parent[node]
    return on_path


def best_sizing(problem, ends, length, prices):
    """The cost, rise and loss with the best types. Link i is turbine i's, and open links follow."""
    rules, count = problem.rules, problem.turbine_count
    cable = np.array([*itertools.product(*map(np.flatnonzero, np.isfinite(prices)))])
    used = np.array([(cable == each).any(axis=1) for each in range(prices.shape[1])]).sum(axis=0)
    cost = prices[np.arange(len(ends)), cable].sum(axis=1) + rules.type_price * used
    types, on_path = problem.cable_types, paths(ends[:count, 1])

    def of_types(name):
        return np.array([getattr(each, name) for each in types])[cable]

    ohms = (of_types("impedance") * length)[:, :count]
    half = 0.5j * (of_types("susceptance") * length)[:, :count] * KV**2
    into = (ends[:count, 1, None] == np.arange(count)).astype(float)
    voltage, power = np.ones(ohms.shape, complex), problem.operating_point.power
    for _ in range(10):
        current = (np.conj(power / voltage) - (half + half @ into) * voltage) @ on_path
        voltage = 1 + (ohms / KV**2 * current) @ on_path.T
    upstream = 1 + (voltage - 1) @ into.T
    amperes = np.maximum(abs(current + half * voltage), abs(current - half * upstream))
    rise = 100 * (abs(voltage).max(axis=1) - 1)
    loss = 100 * (abs(current) ** 2 * ohms.real / KV**2).sum(axis=1) / power.real.sum()
    is_valid = (amperes * 1000 / math.sqrt(3) / KV <= of_types("ampacity")[:, :count]).all(axis=1)
    is_valid &= (rise <= rules.max_voltage_rise) & (loss <= rules.max_loss)
    if rules.short_circuit_ka:
        source = 1.1 * KV / math.sqrt(3)
        grid = source / rules.short_circuit_ka * (0.1 + 1j) / abs(0.1 + 1j)
        behind = (ohms.real / 1.275 + 1j * ohms.imag) @ on_path.T
        at_nodes = np.pad(behind, ((0, 0), (0, problem.substation_count)))
        fault = (source / abs(grid + at_nodes))[:, ends].max(axis=2)
        needed = fault * math.sqrt(rules.clearing_time)
        is_valid &= (needed <= of_types("short_circuit_ka") * (1 + 1e-9)).all(axis=1)
    cost = np.where(is_valid & (used <= rules.max_types), cost, math.inf)
    return cost.min(), rise[cost.argmin()], loss[cost.argmin()]
