"""This module refuses the farms for which counting shows that no layout exists.

A search could only fail on such a farm. A count is quicker, and can tell the user what to change.
"""

from __future__ import annotations

import math

import networkx as nx
import numpy as np
import shapely

from ...errors import InfeasibleError
from ...messages import listing, tr
from ..base.arrays import NONE
from ..base.geometry import as_positions
from ..base.nearest import nearest_points
from ..electrical.least_values import refuse_impossible_limits
from ..model.problem import Problem
from ..routes.passages import Passages
from ..routes.spanning_forest import SpanningForest


def refuse_the_impossible(problem: Problem) -> None:
    """Raise `InfeasibleError` if one of the counts in this module rules out every layout."""
    refuse_crowded_nodes(problem)
    _refuse_nodes_in_sectors(problem)
    refuse_impossible_limits(problem)
    if problem.rules.has_rings:
        refuse_impossible_rings(problem)
    _refuse_lone_turbines(problem)
    if problem.rules.feeder_count is not None:
        _refuse_feeder_count(problem, problem.rules.feeder_count)
    if problem.rules.max_length < math.inf:
        _refuse_short_cables(problem)


def refuse_crowded_nodes(problem: Problem) -> None:
    """Refuse two nodes within the clearance, as only the cable between them could reach either."""
    clearance, count = problem.rules.clearance, problem.turbine_count
    if not problem.rules.on_routes.clearance or problem.node_count < 3:
        return
    distance, near = nearest_points(problem.points, problem.points[:count], 2)
    must_be_reached = (near[:, 1] < count) | (problem.substation_count == 1)
    hopeless = (distance[:, 1] < clearance) & must_be_reached
    pairs = sorted({tuple(sorted(pair)) for pair in near[hopeless].tolist()})
    if pairs:
        text = tr(
            "No cable can keep a clearance of {clearance:g} m at these nodes, which stand closer "
            "together: {pairs}. Lower the clearance to {distance:.1f} m or less.",
            clearance=clearance,
            pairs=listing(f"{problem.names[a]}/{problem.names[b]}" for a, b in pairs),
            distance=np.floor(10 * distance[:, 1].min()) / 10,
        )
        raise InfeasibleError(text)


def _refuse_nodes_in_sectors(problem: Problem) -> None:
    """Refuse a turbine, or the only substation, that stands in a closed sector of another node."""
    nodes = as_positions(problem.points)
    needed = nodes[: problem.turbine_count + (problem.substation_count == 1)]
    for owner, sectors in enumerate(problem.rules.installation.sectors):
        for first, width, radius in sectors:
            near = np.flatnonzero(np.abs(needed - nodes[owner]) < radius)
            for node in near[near != owner]:
                if (np.angle(nodes[node] - nodes[owner]) - first) % (2 * np.pi) < width:
                    text = tr(
                        "No cable can reach {name}, as it stands in a closed sector of {owner}. "
                        "Change the sectors, or lower their radius.",
                        name=problem.names[node],
                        owner=problem.names[owner],
                    )
                    raise InfeasibleError(text)


def refuse_impossible_rings(problem: Problem) -> None:
    """Raise `InfeasibleError` if the turbines cannot be shared out among rings.

    A drawn network may have strings too, so the `Problem` does not check this itself.
    """
    rules, count, load = problem.rules, problem.turbine_count, problem.turbine_load
    if count < 2:
        raise InfeasibleError(tr("A ring needs two turbines or more."))
    only_pairs = problem.feeder_or_ring_limit < 3 * load.min()
    if load.max() + load.min() > problem.feeder_or_ring_limit or (only_pairs and count % 2):
        text = tr(
            "A ring has two turbines or more, and takes at most {load}. The farm cannot be "
            "shared out like that.",
            load=problem.describe_load(problem.feeder_or_ring_limit),
        )
        raise InfeasibleError(text)
    if (capacity := int(rules.substation_limits(problem.max_load).sum())) < problem.total_load:
        text = tr(
            "There are too few feeders: a ring needs two, and takes at most {each}. That is "
            "{capacity}, and the farm has {load}. Allow more feeders or add a thicker cable.",
            each=problem.describe_load(problem.feeder_or_ring_limit),
            capacity=problem.describe_load(capacity),
            load=problem.describe_load(problem.total_load),
        )
        raise InfeasibleError(text)
    if not rules.most_incoming[:count].all():
        raise InfeasibleError(tr("A ring has two cables at each turbine. Allow that many."))
    if rules.feeder_count is not None and rules.feeder_count % 2:
        raise InfeasibleError(tr("Each ring has two feeders, so their number must be even."))


def _refuse_lone_turbines(problem: Problem) -> None:
    rules, count = problem.rules, problem.turbine_count
    feeders = min(int(rules.most_feeders.sum()), rules.feeder_count or count)
    if feeders < count and not rules.most_incoming[:count].any():
        text = tr(
            "With one cable at a turbine, each of the {count} needs a feeder, and there are "
            "{feeders}. Allow more cables at a turbine.",
            count=count,
            feeders=feeders,
        )
        raise InfeasibleError(text)


def _refuse_feeder_count(problem: Problem, feeders: int) -> None:
    rules, together = problem.rules, problem.rules.feeders_together
    fewest, most = rules.feeder_sizes
    if feeders < problem.fewest_feeders and rules.has_rings:
        text = tr(
            "{feeders} feeders are too few for rings of at most {each}. Raise their number to "
            "{needed} or more, or add a thicker cable.",
            feeders=feeders,
            each=problem.describe_load(problem.feeder_or_ring_limit),
            needed=problem.fewest_feeders,
        )
        raise InfeasibleError(text)
    if feeders < problem.fewest_feeders:
        text = tr(
            "{feeders} feeders of at most {each} each take {capacity}, and the farm has {load}. "
            "Raise the number of feeders to {needed} or more, or add a thicker cable.",
            feeders=feeders,
            each=problem.describe_load(problem.max_load),
            capacity=problem.describe_load(feeders * problem.max_load),
            load=problem.describe_load(problem.total_load),
            needed=problem.fewest_feeders,
        )
        raise InfeasibleError(text)
    lightest = max(1, fewest) * problem.turbine_load.min()
    places = np.minimum(rules.most_feeders, rules.substation_capacity // lightest)
    places -= places % together
    if feeders > (possible := min(int(places.sum()), problem.turbine_count)):
        text = tr(
            "{feeders} feeders are too many: the turbines and the substations' limits allow "
            "{possible}. Lower the number of feeders.",
            feeders=feeders,
            possible=possible,
        )
        raise InfeasibleError(text)
    largest = min(most, problem.max_load // problem.turbine_load.min())
    taken = np.minimum(places * largest, rules.substation_capacity // problem.turbine_load.min())
    if taken.sum() < problem.turbine_count:
        text = tr(
            "With feeders of {fewest} to {most} turbines, the substations' limits leave room for "
            "{room} of the {count} turbines. Raise those limits, or change the number of feeders.",
            fewest=fewest,
            most=largest,
            room=int(taken.sum()),
            count=problem.turbine_count,
        )
        raise InfeasibleError(text)


def _refuse_short_cables(problem: Problem) -> None:
    rules, reach = problem.rules, SpanningForest(problem)
    if (cut_off := reach.longest_step > rules.max_length).any():
        text = tr(
            "No cables of at most {limit:,.0f} m lead from {names} to a substation. Allow "
            "{needed:,} m or more.",
            limit=rules.max_length,
            names=listing(problem.names[turbine] for turbine in np.flatnonzero(cut_off)),
            needed=math.ceil(reach.longest_step.max()),
        )
        raise InfeasibleError(text)
    needed = rules.feeder_count or problem.fewest_feeders
    if (near := int((reach.feeder_length <= rules.max_length).sum())) < needed <= len(cut_off):
        text = tr(
            "The farm needs {feeders} feeders, and only {near} turbines are within {limit:,.0f} m "
            "of cable from a substation. Allow {needed:,} m or more.",
            feeders=needed,
            near=near,
            limit=rules.max_length,
            needed=math.ceil(np.sort(reach.feeder_length)[needed - 1]),
        )
        raise InfeasibleError(text)


def refuse_narrow_passages(problem: Problem, passages: Passages) -> None:
    """Raise `InfeasibleError` if the cables through the passages cannot carry the load behind them.

    The passages between walls cut the area into parts. A minimum cut between the turbines and the
    substations then finds the passages that are too narrow.
    """
    passages = passages.pick((passages.nodes == NONE).all(axis=1))
    if problem.area is None or not len(passages.capacity):
        return
    slits = shapely.buffer(passages.lines, 1e-3)
    parts = shapely.STRtree(shapely.get_parts(problem.area - shapely.union_all(slits)))
    part_of, count = parts.nearest(shapely.points(problem.points)), problem.turbine_count
    flow = nx.DiGraph((part, "grid") for part in part_of[count:].tolist())
    for part, load in enumerate(np.bincount(part_of[:count], problem.turbine_load)):
        flow.add_edge("wind", part, capacity=int(load))
    for passage, part in parts.query(slits, "dwithin", distance=1e-3).T.tolist():
        flow.add_edges_from([(part, ("into", passage)), (("out of", passage), part)])
        most_load = passages.capacity[passage] * problem.max_load
        flow.add_edge(("into", passage), ("out of", passage), capacity=most_load)
    carried, (behind, _) = nx.minimum_cut(flow, "wind", "grid")
    if carried >= problem.total_load:
        return
    tight = [g for g in range(len(slits)) if ("into", g) in behind and ("out of", g) not in behind]
    turbines = [turbine for turbine in range(count) if part_of[turbine] in behind]
    text = tr(
        "The cables from {names} must pass {width:.1f} m, which takes {room} of them at a spacing "
        "of {spacing:g} m. They need {needed}. Lower the cable spacing or the separation, widen "
        "the passage or add a thicker cable.",
        names=listing(problem.names[turbine] for turbine in turbines),
        width=passages.width[tight].sum(),
        room=int(passages.capacity[tight].sum()),
        spacing=problem.rules.lane_width,
        needed=math.ceil(problem.turbine_load[turbines].sum() / problem.max_load),
    )
    raise InfeasibleError(text)
