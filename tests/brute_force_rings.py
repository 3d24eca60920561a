"""The best rings of a tiny farm with straight cables, by trying every set of them."""

import functools
import itertools
import math
from dataclasses import replace

import numpy as np
import shapely
from brute_force import CABLE_TABLES
from farms import plain_length, random_problem
from scipy import stats

from windcable.algorithms.model.failures import Failures
from windcable.algorithms.validation import refuse_faulty_kept_links
from windcable.errors import InfeasibleError, InputError

FAILURES = Failures(0.02, capacity_factor=0.5, loss_factor=0.38, price=4000)
# Outputs that are equally likely, under the beta distribution with these two moments.
OUTPUTS = stats.beta(6 / 13, 6 / 13).ppf((np.arange(1000) + 0.5) / 1000)


@functools.cache
def case_with_rings(seed):
    """A seeded problem with a random mix of rules and costs, and its optimum."""
    rng = np.random.default_rng([seed, 2])
    turbines, substations = int(rng.integers(4, 8)), int(rng.choice([1, 1, 2]))
    pairs = [p for p in itertools.combinations(range(turbines + substations), 2) if p[0] < turbines]
    while True:
        links = [pairs[index] for index in rng.permutation(len(pairs))]
        offered = {
            "load": rng.integers(1, 3, turbines),
            "bay": 3000.0,
            "capacity": turbines - 2 + 3 * turbines * (substations == 1),
            "feeders": int(rng.integers(2, 6)),
            "min_angle": rng.choice([20, 50]),
            "max_length": rng.uniform(1500, 2500),
            "feeder_count": int(rng.choice([2, 4])),
            "balanced": True,
            "end_length": 80.0,
            "kept": links[: rng.integers(1, 3)],
            "forbidden": links[-rng.integers(1, 4) :],
            "allow_crossings": True,
        }
        rules = {name: value for name, value in offered.items() if rng.random() < 0.25}
        loss = rng.choice([0, 20.0])
        cables = [(most, price, loss / most**2) for most, price in CABLE_TABLES[seed % 3]]
        rating, failures = ("half", "full")[seed % 2], FAILURES if seed % 4 == 0 else None
        try:
            problem = random_problem(
                seed,
                turbines,
                substations,
                cables=cables,
                straight=True,
                ring_rating=rating,
                **rules,
            )
            refuse_faulty_kept_links(problem)
        except (InputError, InfeasibleError):
            continue
        problem = replace(problem, failures=failures)
        return problem, best_rings(problem)


def ring_cost(problem, nodes, opening):
    """Of the ring through these nodes, from its substation and back, with this link open."""
    loads = problem.turbine_load[list(nodes[1:-1])]
    links = range(len(nodes) - 1)

    def carried(link, cut):
        return loads[min(link, cut) : max(link, cut)].sum()

    lengths, laid, cost = [plain_length(problem, *nodes[k : k + 2]) for k in links], [], 0.0
    for link in links:
        cuts = links if problem.rules.ring_rating == "full" else [opening]
        need = max(problem.turbine_load.min(), *(carried(link, cut) for cut in cuts))
        prices = [
            (each.cost_per_m + each.loss_price * carried(link, opening) ** 2, -each.capacity)
            for each in problem.cable_types
            if each.capacity >= need
        ]
        if not prices:
            return math.inf
        cost += lengths[link] * min(prices)[0]
        laid.append(-min(prices)[1])
    for cut in links if problem.failures else ():
        over = np.max([OUTPUTS * carried(link, cut) - laid[link] for link in links], axis=0)
        cost += lengths[cut] * over.clip(0).mean() * FAILURES.full_mwh * FAILURES.price
    return cost + 2 * problem.rules.switchgear.price[nodes[0]]


def best_rings(problem):
    rules, count, points = problem.rules, problem.turbine_count, problem.points
    line = functools.cache(lambda a, b: shapely.LineString(points[[a, b]]))

    @functools.cache
    def is_allowed(a, b):
        if [a, b] in rules.steering.forbidden.tolist():
            return False
        distance = np.delete(shapely.distance(line(a, b), shapely.points(points)), [a, b])
        is_clear = rules.allow_crossings or (distance >= rules.clearance).all()
        return is_clear and plain_length(problem, a, b) <= rules.max_length

    @functools.cache
    def cross(one, other):
        return not rules.allow_crossings and line(*one).crosses(line(*other))

    def is_wide(a, b, c):
        one, other = (complex(*points[node] - points[b]) for node in (a, c))
        return abs(np.angle(one / other, deg=True)) >= rules.min_angle

    @functools.cache
    def rings_of(turbines):
        """Each with its cost, its links, its substation and the sizes of its halves."""
        found = []
        for row, home in itertools.product(
            itertools.permutations(turbines), range(count, problem.node_count)
        ):
            nodes = (home, *row, home)
            links = [tuple(sorted(pair)) for pair in zip(nodes, nodes[1:])]
            if row[0] > row[-1] or not all(itertools.starmap(is_allowed, links)):
                continue
            if any(itertools.starmap(cross, itertools.combinations(links, 2))):
                continue
            if all(map(is_wide, nodes, nodes[1:], nodes[2:])):
                halves = len(row) // 2, (len(row) + 1) // 2
                openings = halves if rules.balanced else range(len(links))
                cost = min(ring_cost(problem, nodes, opening) for opening in openings)
                found.append((cost, links, home, halves, problem.turbine_load[list(row)].sum()))
        return sorted(found)

    def keeps_the_rules(rings):
        _, links, homes, halves, loads = zip(*rings)
        at = np.array(homes) - count
        return (
            all(tuple(link) in itertools.chain(*links) for link in rules.steering.kept.tolist())
            and rules.feeder_count in (None, 2 * len(rings))
            and not (rules.balanced and np.ptp(halves) > 1)
            and (2 * np.bincount(at)[at] <= rules.switchgear.most[count + at]).all()
            and (np.bincount(at, loads)[at] <= rules.substation_capacity[at]).all()
        )

    def extend(rings, left, cost, best):
        if not left:
            return cost if keeps_the_rules(rings) else best
        laid = [link for ring in rings for link in ring[1]]
        for size in range(1, len(left)):
            for others in itertools.combinations(left[1:], size):
                rest = [turbine for turbine in left[1:] if turbine not in others]
                for ring in rings_of((left[0], *others)) if len(rest) != 1 else ():
                    if cost + ring[0] >= best:
                        break
                    if not any(itertools.starmap(cross, itertools.product(laid, ring[1]))):
                        best = extend([*rings, ring], rest, cost + ring[0], best)
        return best

    return extend([], list(range(count)), 0.0, math.inf)
