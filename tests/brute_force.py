"""The optimum of a tiny farm with straight cables, by trying every forest."""

import functools
import math
import operator

import numpy as np
import shapely
from farms import plain_cost, random_problem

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


def optimum(problem):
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
            return min(best, plain_cost(problem, parent))
        for node in nearest_first[turbine]:
            if node == turbine or parent.count(node) == most_incoming[node]:
                continue
            more = at_least + cheapest * math.dist(*problem.points[[turbine, node]])
            if more < best and clear(turbine, node) and can_be_completed([*parent, node]):
                crossed = any(cross(turbine, node, *link) for link in enumerate(parent))
                best = best if crossed else extend([*parent, node], more, best)
        return best

    return extend([], 0.0, math.inf)
