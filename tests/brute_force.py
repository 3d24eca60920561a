"""The optimum of a tiny farm with straight cables, by trying every forest."""

import functools
import itertools
import math
import operator
from collections import Counter

import numpy as np
import shapely
from farms import plain_cost, plain_length, random_problem

from windcable.algorithms.validation import refuse_faulty_kept_links
from windcable.errors import InputError

# The price per metre is not concave in the load for any of these.
CABLE_TABLES = [
    ((1, 10.0), (2, 11.0), (4, 40.0)),
    ((2, 10.0), (3, 30.0), (7, 33.0)),
    ((1, 5.0), (2, 12.0), (3, 25.0), (5, 70.0)),
]


@functools.cache
def tiny_case(seed):
    """A seeded problem with up to seven turbines, and its optimum."""
    rng = np.random.default_rng(seed)
    turbines, substations = 7 - seed % 4, 1 + seed % 3 // 2
    load = rng.integers(1, 3, turbines) if seed % 5 == 0 else np.ones(turbines, int)
    cables = CABLE_TABLES[seed % 3]
    capacity = math.ceil(load.sum() / substations) + (load.max() > 1)
    feeders = math.ceil(capacity / cables[-1][0]) + rng.choice([0, 1, 9])
    problem = random_problem(
        seed,
        turbines,
        substations,
        cables=cables,
        load=load,
        capacity=capacity,
        feeders=feeders,
        bay=rng.choice([0.0, 3000.0]),
        straight=True,
        radial=bool(rng.random() < 0.3),
        allow_crossings=bool(rng.random() < 0.3),
        clearance=rng.choice([0.0, 20.0, 150.0]),
    )
    return problem, optimum(problem)


@functools.cache
def case_with_rules(seed):
    """The same with a random mix of the engineer's rules. Kept links are sound by themselves."""
    rng = np.random.default_rng([seed, 1])
    turbines, substations = int(rng.integers(4, 8)), int(rng.choice([1, 1, 2]))
    pairs = [p for p in itertools.combinations(range(turbines + substations), 2) if p[0] < turbines]
    while True:
        links = [pairs[index] for index in rng.permutation(len(pairs))]
        offered = {
            "load": rng.integers(1, 3, turbines),
            "bay": 3000.0,
            "most_cables": rng.choice([1, 2, 2, 3, 3]),
            "branch_price": rng.choice([500.0, 5000.0]),
            "min_angle": rng.choice([40, 70, 110]),
            "max_length": rng.uniform(1000, 2000),
            "feeder_count": int(rng.integers(2, 5)),
            "balanced": True,
            "slack": 0.1,
            "end_length": 80.0,
            "kept": links[: rng.integers(1, 3)],
            "forbidden": links[-rng.integers(1, 6) :],
            "allow_crossings": True,
        }
        rules = {name: value for name, value in offered.items() if rng.random() < 0.4}
        cables = CABLE_TABLES[seed % 3]
        problem = random_problem(seed, turbines, substations, cables=cables, straight=True, **rules)
        try:
            refuse_faulty_kept_links(problem)
        except InputError:
            continue
        return problem, optimum(problem)


def keeps_the_rules_on_all_links(problem, parent):
    rules, count = problem.rules, problem.turbine_count
    links = [frozenset(link) for link in enumerate(parent)]
    heads = list(range(count))
    for _ in range(count):
        heads = [parent[head] if parent[head] < count else head for head in heads]
    sizes = Counter(heads).values()
    for turbine in range(count if rules.min_angle else 0):
        others = [node for link in links if turbine in link for node in link - {turbine}]
        steps = [complex(*problem.points[node] - problem.points[turbine]) for node in others]
        for one, other in itertools.combinations(steps, 2):
            if abs(np.angle(one / other, deg=True)) < rules.min_angle:
                return False
    return (
        all(frozenset(link) in links for link in rules.steering.kept.tolist())
        and rules.feeder_count in (None, len(sizes))
        and not (rules.balanced and max(sizes) - min(sizes) > 1)
    )


def optimum(problem, toll=lambda first, second: 0.0):
    count, rules = problem.turbine_count, problem.rules
    nodes = shapely.points(problem.points)
    line = functools.cache(lambda a, b: shapely.LineString(problem.points[[a, b]]))
    most_incoming = [most - (node < count) for node, most in enumerate(rules.switchgear.most)]
    own_loads = problem.turbine_load.tolist()
    capacities = [problem.max_load] * count + rules.substation_capacity.tolist()
    nearest_first = np.argsort(shapely.distance(nodes[:, None], nodes)).tolist()
    cheapest = min(cable.cost_per_m for cable in problem.cable_types)

    @functools.cache
    def clear(a, b):
        is_forbidden = sorted((a, b)) in rules.steering.forbidden.tolist()
        if is_forbidden or plain_length(problem, a, b) > rules.max_length:
            return False
        distance = np.delete(shapely.distance(line(a, b), nodes), [a, b])
        return rules.allow_crossings or (distance >= max(rules.clearance, 1e-6)).all()

    @functools.cache
    def cross(a, b, c, d):
        return not rules.allow_crossings and line(a, b).crosses(line(c, d))

    def can_be_completed(parent):
        """No loop, and no overload so far."""
        load = [0] * problem.node_count
        for turbine, own in enumerate(own_loads):
            node = turbine
            for _ in range(count + 1):
                load[node] += own
                if node >= len(parent):
                    break
                node = parent[node]
            else:
                return False
        return all(map(operator.le, load, capacities))

    def extend(parent, at_least, best):
        turbine = len(parent)
        if turbine == count:
            cost = plain_cost(problem, parent) + sum(itertools.starmap(toll, enumerate(parent)))
            return cost if cost < best and keeps_the_rules_on_all_links(problem, parent) else best
        for node in nearest_first[turbine]:
            if node == turbine or parent.count(node) == most_incoming[node]:
                continue
            more = at_least + cheapest * math.dist(*problem.points[[turbine, node]])
            if more < best and clear(turbine, node) and can_be_completed([*parent, node]):
                crossed = any(cross(turbine, node, *link) for link in enumerate(parent))
                best = best if crossed else extend([*parent, node], more, best)
        return best

    return extend([], 0.0, math.inf)
