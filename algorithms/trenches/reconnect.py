"""This module finds a cheap cable for one loose group of turbines by A*, and lays that cable.

It is the recreate step of `annealing.py`, which has lifted some cables out of a layout.

The graph. Routes follow the straight edges of a `TrenchGraph`. Its first vertices are the farm's
nodes, and the others are places where a route may bend or join another. An edge is dug while at
least one cable lies in it. A cable pays for its length in every edge, but for the digging only in
an edge that is not dug yet. That is what draws cables into shared trenches.

The group. Each turbine owns the cable to its parent, so a turbine's number also names that cable.
A turbine whose cable was lifted is the root of a loose group, which consists of the root and all
the turbines that still send their power to it. The group needs one new cable, which carries its
whole load from an exit to an entry:

- The exit is a turbine of the group. If it is not the root, the cables between the two must carry
  power the other way, and so get other loads. The change in their cost is the exit cost, which may
  be negative. Their routes stay as they are.
- The entry is a substation, or a turbine that is connected to one. The entry cost is mainly that
  of the thicker cables that the group's load needs from there to the substation. Under
  electrical limits it includes the surcharge that a straight cable would bring (`surcharges.py`).

The search. A* (Hart, Nilsson and Raphael 1968) starts from all exits at once, each at its exit
cost, and keeps the cheapest sum of exit, route, entry and the link's fixed cost. An estimate over
all entries would be slow, so the few most promising entries are chosen as targets. The estimate at
a vertex is the least, over the targets, of the entry cost plus the price of a straight cable to
the target. No route to a target costs less than that. Any other entry that the search meets is
accepted too, but a cheaper one that lies away from the targets can be missed.

The noise. A cable that had to pay for a trench alone would never dig one that pays off only when
later cables share it. So the search sees costs that a random `Noise` has distorted. The noise
affects only the choice: `lay` books the true cost, by which the annealing judges the step.

Derating. If circuits derate each other, a cable's type is set by the fullest trench on its route.
The price of the new cable would then depend on a route that is not known yet. So `_new_cable_for`
first draws the most circuits that the cable tolerates, which fixes its price, and the search avoids
fuller trenches. Joining a trench also costs the thicker types that its other cables then need. That
cost is only an estimate, as it takes their loads from before the new cable. If a cable turns out to
have no type that is thick enough, `lay` books a penalty, and the annealing undoes the step.

Rings. The links of rings are fixed, and only their routes are searched for. `rings.py` disguises
that task as this one. For a ring S - A - B - S, it makes three dummy turbines, one at the start of
each link, and three dummy substations, at S, A and B. Each dummy turbine may link only to the dummy
substation at its link's end. Several nodes then stand on one vertex. So `data.vertex[node]` gives a
node's vertex, and a cable that ends at vertex v enters the node v + `data.offset`. The dummy that
starts at the real turbine v has the number v. Without rings, node and vertex have the same number.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ..base.arrays import NONE, UNLIMITED, Flags, Floats, Ints, Words, unsigned
from ..base.geometry import Positions, norm
from ..base.heap import Heap, new_heap, pop, push
from ..base.jit import kernel, subroutine
from ..base.randomness import below, uniform
from ..electrical.limits.surcharge import Sizer
from ..model.rules import FIRST_SEGMENT_M
from ..model.switchgear import cost_of_more_cables
from ..routes.rules import has_least_angle, is_angle_too_small
from .data import ProblemData, derates, fixed_cost_of, has_limits, price_of
from .graph import TrenchGraph
from .state import FEEDERS, USED_SLOTS, TrenchState, cost_with, incompatible_in, lay, make_root
from .surcharges import more_surcharge

TARGETS = 6  # More targets miss fewer good entries, but make each estimate slower.
ROUTE_FACTOR = 2  # To rank targets, a route is taken to cost this many straight cables.


class Noise(NamedTuple):
    """A `Noise` holds the distortions and restrictions under which one cable is chosen.

    The search counts only `digging_share` of the cost of digging an edge, and only `upsizing_share`
    of the cost of the thicker cables beyond the entry. It overlooks each entry with the chance
    `blink`. Without `any_exit`, the root is the only exit. With `needs_feeder`, the entry must be a
    substation, as the layout would otherwise have fewer feeders than the rules ask for.
    """

    digging_share: float
    upsizing_share: float
    blink: float
    any_exit: bool
    needs_feeder: bool


class NewCable(NamedTuple):
    """A `NewCable` holds what is decided about the cable of the group at `root` before its search.

    `price` is that of a metre. It holds in trenches of up to `most_circuits`, this cable included.
    """

    root: int
    most_circuits: int
    price: float
    noise: Noise


class SearchLabels(NamedTuple):
    """`SearchLabels` are the scratch arrays of the A* search.

    Each search has a new `stamp`, so that nothing need be cleared: the labels of a vertex are valid
    only if its `vertex_stamp` is that stamp, and the cached `entry_cost` of a node only if its
    `node_stamp` is.

    The cheapest route to a vertex so far has a `cost` and a `length`. It starts at the exit
    `origin`, and its last edge is `came_by`, which is NONE at the exit. `estimate` is the cost that
    is expected from the vertex on, and is minus infinity once the vertex is settled.

    `exits` lists the turbines from which the cable may start. A target has a position, an entry
    cost, and a rank, which is a guess at the whole cost of a cable to it.
    """

    stamp: Ints  # one entry
    vertex_stamp: Ints  # by vertex
    cost: Floats  # by vertex
    estimate: Floats  # by vertex
    length: Floats  # by vertex
    came_by: Ints  # by vertex
    origin: Ints  # by vertex
    node_stamp: Ints  # by node
    entry_cost: Floats  # by node
    exit_cost: Floats  # by node
    exits: Ints
    exit_count: Ints  # one entry
    target_position: Positions  # by target
    target_cost: Floats  # by target
    target_rank: Floats  # by target
    heap: Heap


class TrenchRouter(NamedTuple):
    """A `TrenchRouter` holds all that one run of the annealing works on.

    `graph` and `data` do not change. `data` holds the prices and the rules. By node, it has the
    `end_length` that a cable's end takes beyond its route, the `capacity` of a substation, and in
    `switchgear` the `most` cables and their price. By turbine, it has the nodes that are `near` in
    a straight line, and whether this run may change the turbine's feeder (`in_region`).
    `feeder_count` is the exact number of feeders that the rules ask for, or 0 for any.

    `state` is the layout. A node's `load` and `size` are the load and the number of the turbines
    behind it, itself included, and `cables` counts the cables that end at it. `circuits` counts the
    cables in an edge, and `peak_circuits` those in a cable's fullest edge. A route is stored in
    consecutive slots with one edge in each, and may begin at either of its ends. The slots that
    hold the same edge form a linked list, which gives the cables in that trench. Each edit of the
    state is logged, so that the annealing can undo it.

    `stream` yields the random numbers. `is_tried` marks the edges that a search has chosen, as the
    next rounds build new graphs, which offer those edges again. `sizer` serves the electrical
    limits.
    """

    graph: TrenchGraph
    data: ProblemData
    state: TrenchState
    labels: SearchLabels
    stream: Words
    is_tried: Flags  # by edge
    sizer: Sizer


def new_labels(graph: TrenchGraph, data: ProblemData) -> SearchLabels:
    vertices, nodes = len(graph.position), len(data.vertex)
    return SearchLabels(
        stamp=np.zeros(1, np.int64),
        vertex_stamp=np.zeros(vertices, np.int64),
        cost=np.empty(vertices),
        estimate=np.empty(vertices),
        length=np.empty(vertices),
        came_by=np.empty(vertices, np.int64),
        origin=np.empty(vertices, np.int64),
        node_stamp=np.zeros(nodes, np.int64),
        entry_cost=np.empty(nodes),
        exit_cost=np.empty(nodes),
        exits=np.empty(nodes, np.int64),
        exit_count=np.zeros(1, np.int64),
        target_position=np.zeros(TARGETS, complex),
        target_cost=np.empty(TARGETS),
        target_rank=np.empty(TARGETS),
        heap=new_heap(len(graph.edge) + nodes),
    )


@subroutine
def reconnect(router: TrenchRouter, noise: Noise, root: int, limit: float) -> bool:
    """Lay a cable for the loose group at `root`, if one is found below `limit` under the noise.

    `limit` is what the cable may add to the cost before the annealing would reject the step. Return
    whether a cable was laid. If none was, the layout is unchanged.
    """
    data, state, labels = router.data, router.state, router.labels
    labels.stamp[0] += 1
    labels.heap.size[0] = 0
    new_cable = _new_cable_for(router, root, noise)
    if new_cable.price == math.inf:
        return False
    exit_count = labels.exit_count[0] = _list_exits(router, new_cable)
    if not _choose_targets(router, new_cable, exit_count):
        return False
    for index in range(exit_count):
        origin = labels.exits[index]
        if state.cables[origin] < data.switchgear.most[origin]:
            vertex, length = data.vertex[origin], data.end_length[origin]
            cost = labels.exit_cost[origin] + new_cable.price * length
            cost += cost_of_more_cables(data.switchgear, origin, state.cables[origin], 1)
            labels.came_by[vertex], labels.origin[vertex] = NONE, origin
            _reach(router, new_cable, vertex, cost, length, limit)
    entry, last_edge = _search(router, new_cable, limit)
    return entry != NONE and _lay_route(router, entry, last_edge)


@kernel
def _new_cable_for(router: TrenchRouter, root: int, noise: Noise) -> NewCable:
    """Fix the price of the new cable, which is infinite if no type carries the group's load.

    Under derating, draw one of the numbers of circuits at which some type still carries the load,
    and raise that number for as long as the price stays the same. Over many steps the annealing
    thus tries both thin cables in trenches of their own and thick cables in shared ones.
    """
    data, load = router.data, router.state.load[root]
    if not derates(data):
        return NewCable(root, UNLIMITED, price_of(data, 1, load), noise)
    most = 1
    while price_of(data, most + 1, load) < math.inf:  # The table of prices ends in infinity.
        most += 1
    circuits = 1 + below(router.stream, most)
    while circuits < most and price_of(data, circuits + 1, load) == price_of(data, circuits, load):
        circuits += 1
    return NewCable(root, circuits, price_of(data, circuits, load), noise)


@subroutine
def _list_exits(router: TrenchRouter, new_cable: NewCable) -> int:
    """List the exits breadth first from the root, set their exit costs, and return their number.

    A reversed cable carries the group's load less the load that it carried before. `cost_with`
    gives a cable's cost at such another load.
    """
    data, state, labels, root = router.data, router.state, router.labels, new_cable.root
    labels.exits[0], labels.exit_cost[root], done, count = root, 0.0, 0, 1
    while new_cable.noise.any_exit and done < count:
        node, done = labels.exits[done], done + 1
        child = state.first_child[node]
        while child != NONE:
            load = state.load[root] - state.load[child]
            change = cost_with(data, state, child, load) - state.cable_cost[child]
            labels.exits[count], labels.exit_cost[child] = child, labels.exit_cost[node] + change
            child, count = state.next_sibling[child], count + 1
    return count


@subroutine
def _entry_cost(router: TrenchRouter, new_cable: NewCable, node: int) -> float:
    """Return the cost of taking the group in at this node, or infinity if it may not enter there.

    The cost is that of the thicker cables up to the substation, of the new cable's end, and of its
    switchgear. The walk to the substation also rules out the turbines of loose groups, this one
    included, as it ends at their root. The answer is cached, so a blink lasts for the whole search.
    """
    data, state, labels, noise = router.data, router.state, router.labels, new_cable.noise
    if labels.node_stamp[node] == labels.stamp[0]:
        return labels.entry_cost[node]
    labels.node_stamp[node], labels.entry_cost[node] = labels.stamp[0], math.inf
    turbines, load, size = len(state.parent), state.load[new_cable.root], state.size[new_cable.root]
    if state.cables[node] >= data.switchgear.most[node] or uniform(router.stream) < noise.blink:
        return math.inf
    if node < turbines:
        if noise.needs_feeder or not data.in_region[node]:
            return math.inf
    elif 0 < data.feeder_count <= state.counts[FEEDERS]:
        return math.inf
    upsizing, above, head = 0.0, node, NONE
    while above < turbines:
        if state.parent[above] == NONE or state.size[above] + size > data.max_feeder_size:
            return math.inf
        price = price_of(data, state.peak_circuits[above], state.load[above] + load)
        if price == math.inf:
            return math.inf
        upsizing = upsizing + price * state.length[above] - state.cable_cost[above]
        above, head = state.parent[above], above
    if state.load[above] + load > data.capacity[above]:
        return math.inf
    cost = new_cable.price * data.end_length[node]
    if has_limits(data) and not data.offset:
        surcharge, penalty = more_surcharge(
            data, state, router.sizer, head, _shortest_link(router, node)
        )
        upsizing, cost = upsizing + surcharge, cost + penalty
    cost += noise.upsizing_share * upsizing
    cost += cost_of_more_cables(data.switchgear, node, state.cables[node], 1)
    labels.entry_cost[node] = cost
    return cost


@kernel
def _shortest_link(router: TrenchRouter, node: int) -> tuple[int, int, float]:
    """Return the exit that is nearest to a node, the node, and the length of a straight cable."""
    position, ends, nearest, least = router.graph.position, router.data.end_length, NONE, math.inf
    for origin in router.labels.exits[: router.labels.exit_count[0]]:
        length = norm(position[node] - position[origin]) + ends[origin] + ends[node]
        if length < least:
            nearest, least = origin, length
    return nearest, node, least


@subroutine
def _choose_targets(router: TrenchRouter, new_cable: NewCable, exit_count: int) -> bool:
    """Choose the targets among the nodes near the exits, and return whether there is any.

    If none of those nodes can take the group, choose among all nodes. The first target that is
    found takes place 0.
    """
    data, labels = router.data, router.labels
    labels.target_cost[:] = labels.target_rank[:] = math.inf
    for index in range(exit_count):
        origin = labels.exits[index]
        for near in range(data.near_start[origin], data.near_start[origin + 1]):
            _offer_target(router, new_cable, origin, data.near[near])
    if labels.target_rank[0] == math.inf:
        for node in range(len(data.vertex)):
            _offer_target(router, new_cable, new_cable.root, node)
    return labels.target_rank[0] < math.inf


@kernel
def _offer_target(router: TrenchRouter, new_cable: NewCable, origin: int, node: int) -> None:
    """Make the node a target in place of the worst one, if a cable from `origin` ranks better.

    A target is known by its position, and one that is offered again competes only with itself. The
    entry cost takes a walk to the substation, so it is added only if the node ranks better without.
    """
    graph, data, labels = router.graph, router.data, router.labels
    position, worst = graph.position[data.vertex[node]], 0
    distance = norm(position - graph.position[data.vertex[origin]])
    rank = labels.exit_cost[origin] + ROUTE_FACTOR * new_cable.price * distance
    for target in range(TARGETS):
        if labels.target_position[target] == position and labels.target_rank[target] < math.inf:
            worst = target
            break
        if labels.target_rank[target] > labels.target_rank[worst]:
            worst = target
    if rank < labels.target_rank[worst]:
        cost = _entry_cost(router, new_cable, node)
        rank += cost + fixed_cost_of(data, origin, node)
        if rank < labels.target_rank[worst]:
            labels.target_position[worst], labels.target_cost[worst] = position, cost
            labels.target_rank[worst] = rank


@kernel
def _reach(
    router: TrenchRouter, new_cable: NewCable, vertex: int, cost: float, length: float, limit: float
) -> None:
    """Label the vertex with a route's cost and length, and queue it if it may beat the limit."""
    labels, at = router.labels, unsigned(vertex)
    if labels.vertex_stamp[at] != labels.stamp[0]:
        estimate = math.inf
        for target in range(TARGETS):
            distance = norm(labels.target_position[target] - router.graph.position[at])
            estimate = min(estimate, labels.target_cost[target] + new_cable.price * distance)
        labels.vertex_stamp[at], labels.estimate[at] = labels.stamp[0], estimate
    labels.cost[at], labels.length[at] = cost, length
    if cost + labels.estimate[at] < limit:
        push(labels.heap, cost + labels.estimate[at], vertex)


@subroutine
def _search(router: TrenchRouter, new_cable: NewCable, limit: float) -> tuple[int, int]:
    """Run A* from the queued exits. Return the best entry and the edge into it, or NONE twice.

    Each entry that is found lowers the limit to its total, and the search ends when no queued
    vertex can beat the limit. Without a clearance, a route may pass through a node and not end
    there: the cable then lies in the trench past that turbine. With one, a route that has entered
    the disc of another node than its exit cannot leave that again.

    Three kinds of edge are blocked besides those that make the cable too long or break the least
    angle. An edge that is not dug may not run too close beside a dug one (`dug_parallels`). An edge
    may not hold two cables of one ring, unless they meet at a turbine, as one digger could cut both
    (`incompatible_in`). And derating may not let an edge take another circuit. A vertex keeps only
    its cheapest route, so a limit on the length can hide a dearer route that is short enough.
    """
    graph, data, state, labels = router.graph, router.data, router.state, router.labels
    entry, last_edge, stamp = NONE, NONE, labels.stamp[0]
    node_vertices, digging_share = len(data.vertex) - data.offset, new_cable.noise.digging_share
    has_discs = len(graph.disc) > 0
    while labels.heap.size[0]:
        key, vertex = pop(labels.heap)
        if key >= limit:
            break
        so_far, origin = labels.cost[vertex], labels.origin[vertex]
        if key > so_far + labels.estimate[vertex]:  # The key is stale, or the vertex is settled.
            continue
        labels.estimate[vertex] = -math.inf
        must_check_angle = has_least_angle(data.rules, vertex) and vertex == data.vertex[origin]
        disc = graph.disc[vertex] if has_discs else NONE
        must_stay = disc != NONE and disc != data.vertex[origin]
        for index in range(unsigned(graph.start[vertex]), unsigned(graph.start[vertex + 1])):
            other, edge = graph.neighbour[index], graph.edge[index]
            if must_stay and graph.disc[other] != disc:
                continue
            is_seen = labels.vertex_stamp[other] == stamp
            # A dearer route to a node is still tried, as its exit or angle may make it the best.
            if is_seen and other >= node_vertices and labels.cost[other] <= so_far:
                continue
            cost = so_far + new_cable.price * graph.length[edge]
            if not state.circuits[edge]:
                cost += math.inf if state.dug_parallels[edge] else digging_share * graph.cost[edge]
            elif incompatible_in(data, state, edge, new_cable.root):
                continue
            elif derates(data):
                cost += _derating_cost(data, state, new_cable, edge, labels.came_by[vertex])
            length = labels.length[vertex] + graph.length[edge]
            if cost >= limit or length > data.rules.max_length:
                continue
            if must_check_angle and _is_too_acute(router, vertex, other):
                continue
            if other < node_vertices and _may_end_at(router, other, vertex, length):
                node = other + data.offset
                total = cost + _entry_cost(router, new_cable, node)
                total += fixed_cost_of(data, origin, node)
                if total < limit:
                    entry, last_edge, limit = node, edge, total
            if has_discs and other < node_vertices:
                continue
            if not is_seen or (cost < labels.cost[other] and labels.estimate[other] > -math.inf):
                labels.came_by[other], labels.origin[other] = edge, origin
                _reach(router, new_cable, other, cost, length, limit)
    return entry, last_edge


@kernel
def _may_end_at(router: TrenchRouter, vertex: int, before: int, length: float) -> bool:
    """Tell whether a cable that comes from `before` and ends here keeps the rules on routes."""
    data = router.data
    if length + data.end_length[vertex + data.offset] > data.rules.max_length:
        return False
    return not (has_least_angle(data.rules, vertex) and _is_too_acute(router, vertex, before))


@subroutine
def _is_too_acute(router: TrenchRouter, vertex: int, towards: int) -> bool:
    """Tell whether a cable from this turbine's vertex to `towards` breaks the least angle there.

    Only turbines have that rule (`has_least_angle`). The cables there are the turbine's own and its
    children's. An edge below half of `FIRST_SEGMENT_M`, the length that a route without trenches
    needs there, counts as breaking the rule, as a kink would keep it only on paper.
    """
    state, direction = router.state, router.graph.position[towards] - router.graph.position[vertex]
    if norm(direction) < FIRST_SEGMENT_M / 2:
        return True
    if state.parent[vertex] != NONE and _is_too_acute_with(router, vertex, vertex, direction):
        return True
    child = state.first_child[vertex + router.data.offset]
    while child != NONE and not _is_too_acute_with(router, vertex, child, direction):
        child = state.next_sibling[child]
    return child != NONE


@kernel
def _is_too_acute_with(router: TrenchRouter, vertex: int, cable: int, direction: complex) -> bool:
    """Tell whether a cable that ends at the vertex makes too small an angle with `direction`."""
    graph, state = router.graph, router.state
    edge = state.edge[state.first_slot[cable]]
    if graph.ends[edge, 0] != vertex and graph.ends[edge, 1] != vertex:
        edge = state.edge[state.first_slot[cable] + state.slot_count[cable] - 1]
    bend = graph.position[graph.ends[edge, 0] + graph.ends[edge, 1] - vertex]
    return is_angle_too_small(router.data.rules, vertex, direction, bend - graph.position[vertex])


@subroutine
def _derating_cost(
    data: ProblemData, state: TrenchState, new_cable: NewCable, edge: int, edge_before: int
) -> float:
    """Return the cost of the thicker types that the cables in a dug edge need for one more circuit.

    The cost is infinite if the new cable or one of the others cannot bear that many circuits. A
    cable changes its type over its whole length, so it is charged where the route meets it, and not
    again on each edge that the two go on to share. Only the edge before is looked at. So a cable is
    charged in full once more if the trench gets fuller, or if the route leaves it and comes back.
    """
    circuits = state.circuits[edge] + 1
    if circuits > new_cable.most_circuits:
        return math.inf
    cost, slot = 0.0, state.first_in_edge[edge]
    while slot != NONE:
        cable = state.owner[slot]
        if state.peak_circuits[cable] < circuits:
            price = price_of(data, circuits, state.load[cable])
            if price == math.inf:
                return math.inf
            if not _was_charged(state, cable, edge_before, circuits):
                cost += price * state.length[cable] - state.cable_cost[cable]
        slot = state.next_in_edge[slot]
    return cost


@kernel
def _was_charged(state: TrenchState, cable: int, edge: int, circuits: int) -> bool:
    """Tell whether the cable lies in this edge, and the new one makes that many circuits there."""
    if edge == NONE or state.circuits[edge] + 1 < circuits:
        return False
    slot = state.first_in_edge[edge]
    while slot != NONE and state.owner[slot] != cable:
        slot = state.next_in_edge[slot]
    return slot != NONE


@subroutine
def _lay_route(router: TrenchRouter, entry: int, edge: int) -> bool:
    """Trace the route back from its last edge, make its exit the group's root, and lay the cable.

    Return False, and leave the layout as it is, if the route passes its entry before it ends there,
    which would be a loop. Do the same if the state has no space left in its slots or its log. The
    list of exits is not needed any more, so it serves `make_root` as a scratch array.
    """
    graph, data, state, labels = router.graph, router.data, router.state, router.labels
    first = slot = state.counts[USED_SLOTS]
    vertex = data.vertex[entry]
    while edge != NONE:
        vertex = graph.ends[edge, 0] + graph.ends[edge, 1] - vertex  # This is the other end.
        if slot == len(state.edge) or vertex == data.vertex[entry]:
            return False
        state.edge[slot], router.is_tried[edge], slot = edge, True, slot + 1
        edge = labels.came_by[vertex]
    if not make_root(data, state, labels.origin[vertex], labels.exits):
        return False
    state.counts[USED_SLOTS] = slot
    lay(graph, data, state, labels.origin[vertex], entry, (first, slot - first))
    return True
