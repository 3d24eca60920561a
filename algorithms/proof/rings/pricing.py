"""This module finds the rings of least reduced cost, by labelling.

A ring is two *halves*, which the open link joins at their *tips*. A half is built outwards from its
substation. Each link carries less than the one before, until nothing is left at the tip. So the
levels order the work, and every link knows its price.

To forbid every second visit to a turbine would take too long. As in the ng-routes of Baldacci,
Mingozzi and Roberti (2011), a half remembers a turbine only while it stays among that turbine's
neighbours, which rules out the short loops that would pay. Every true ring is still among those
that are searched, so the bound holds.

A *label* is a half so far, with its cost and its memory. It is dropped if another at the same node
and level costs no more and remembers no more, or if even halves without any memory could not
complete it to a ring of negative reduced cost.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ...base.arrays import NONE, Flags, Floats, Ints, Records, record_of, unsigned
from ...base.bits import take_lowest_bit
from ...base.jit import compiled, kernel, subroutine

REMEMBERED = 9  # A turbine has so many neighbours, itself included. More forbid longer loops.
MOST_LABELS = 128  # Further labels at one node and level are merged, which only weakens the bound.
NEIGHBOURS_FOR_A_SLOT = 2  # A heuristic search tries the links to so many.
FROM_SUBSTATION = 1 << REMEMBERED  # With this bit in its memory, a half has a single turbine.
STEPS_OF_A_LABEL = 40  # Making a label is about as much work as looking at so many arcs.

LABEL = record_of(
    cost=float,
    memory=int,  # This has a bit for each neighbour that the half must not visit again.
    met=int,  # This has a bit for each subset-row cut that the half has met an odd number of times.
    # The rest says where the label lies that this one extends. At the substation, it is NONE.
    level=int,
    node=int,
    slot=int,
)


class Halves(NamedTuple):
    """`Halves` lists the kinds of half. A ring joins one of any kind with one of its `partner`.

    `price` is the row of `RingCosts.link` for a link at that level, and `is_first` says that the
    half's feeder may have that level. `beyond` is the level that is left behind a turbine, or NONE.
    """

    price: Ints  # by kind and level; NONE above the highest
    is_first: Flags  # by kind and level
    partner: Ints
    beyond: Ints  # by level and turbine


class RingCosts(NamedTuple):
    """`RingCosts` give an arc's reduced cost as the sum of its entries in `link` and `dual`.

    The other fields are the tables and the prices of `SubsetRows`.
    """

    link: Floats  # by price, head and tail
    dual: Floats  # by level, head and tail
    member: Ints
    kept: Ints
    cut_price: Floats


class Neighbours(NamedTuple):
    """`Neighbours` give each bit of a memory at a turbine its meaning."""

    turbine: Ints  # by turbine and rank; the first ranks are the bits
    bit: np.ndarray  # by two turbines: the bit of the second in a memory at the first, or 0


class HalfLabels(NamedTuple):
    """`HalfLabels` hold the halves of one kind, by level, node and slot."""

    label: Records
    size: Ints  # by level and node
    least: Floats  # by level and node


class BestRings(NamedTuple):
    """`BestRings` has, for each turbine, the best ring with a tip there.

    A ring's reduced cost is shared between its tips, and `share` is 0 if none is negative. `arcs`
    has the tail, head, level and price of each link in the ring's order, and then NONE.
    """

    share: Floats
    arcs: Ints


def neighbours_of(cost: Floats) -> Neighbours:
    """Return the neighbours by this table of costs between the turbines."""
    own = np.arange(len(cost))
    nearest = np.argsort(np.where(own == own[:, None], -1, cost), 1, "stable")
    bit = np.zeros(cost.shape, np.int32)
    bit[own[:, None], nearest[:, :REMEMBERED]] = 1 << own[:REMEMBERED]
    return Neighbours(nearest, bit)


def best_rings(
    halves: Halves, costs: RingCosts, neighbours: Neighbours, most_links: int, slots: int
) -> tuple[BestRings, int]:
    """Return the best rings, and the number of steps that the search took.

    With fewer `slots` than `MOST_LABELS`, the search is a heuristic that keeps only the cheapest
    labels at each node and level, and extends them only to near turbines.
    """
    levels, nodes, count = costs.dual.shape
    best = BestRings(np.zeros(count), np.full((count, most_links, 4), NONE))
    shape = levels, nodes
    one, other = (
        HalfLabels(np.empty((*shape, slots), LABEL), np.empty(shape, np.int64), np.empty(shape))
        for _ in range(2)
    )
    return best, _search(halves, costs, neighbours, one, other, best)


@compiled
def _search(
    halves: Halves,
    costs: RingCosts,
    neighbours: Neighbours,
    one: HalfLabels,
    other: HalfLabels,
    best: BestRings,
) -> int:
    """Fill in `best` for each pair of kinds and each substation, and return the steps."""
    levels, nodes, count = costs.dual.shape
    so_far, to_come = np.empty((2, levels, nodes)), np.empty((2, levels, nodes))
    scratch, steps = np.empty(count), 0
    for kind in range(len(halves.partner)):
        partner = halves.partner[kind]
        if partner < kind:
            continue
        sides = 1 if partner == kind else 2
        for side in range(sides):
            steps += _least_so_far(halves, costs, (kind, partner)[side], so_far[side], scratch)
        for side in range(sides):
            tips = so_far[sides - 1 - side, 0]
            _least_to_come(halves, costs, (kind, partner)[side], tips, to_come[side], scratch)
        for substation in range(count, nodes):
            for side in range(sides):
                labels, own = other if side else one, (kind, partner)[side]
                steps += _label(halves, costs, neighbours, labels, (own, substation), to_come[side])
            for side in range(sides):
                pair = (other, one) if side else (one, other if sides > 1 else one)
                kinds = (partner, kind) if side else (kind, partner)
                steps += _join(halves, costs, neighbours, pair, kinds, best)
    return steps


@subroutine
def _least_so_far(
    halves: Halves, costs: RingCosts, kind: int, least: Floats, scratch: Floats
) -> int:
    """Fill in, by level and node, the least cost of a half without memory from any substation."""
    (levels, nodes, count), steps = costs.dual.shape, 0
    for level in range(levels):
        for node in range(nodes):
            least[level, node] = 0.0 if node >= count and halves.is_first[kind, level] else math.inf
    for level in range(levels - 1, 0, -1):
        price = halves.price[kind, level]
        for tail in range(count):
            scratch[tail] = math.inf
        for head in range(nodes):
            if least[level, head] < math.inf:
                link, dual = costs.link[price, head], costs.dual[level, head]
                cost, steps = least[level, head], steps + count
                for tail in range(unsigned(count)):
                    scratch[tail] = min(scratch[tail], cost + link[tail] + dual[tail])
        for tail in range(count):
            beyond = halves.beyond[level, tail]
            if beyond != NONE:
                least[beyond, tail] = min(least[beyond, tail], scratch[tail])
    return steps


@subroutine
def _least_to_come(
    halves: Halves, costs: RingCosts, kind: int, tips: Floats, least: Floats, scratch: Floats
) -> None:
    """Fill in, by level and tail, the least cost of all that lies beyond an arc.

    `tips` has the least cost of the other half, by the node at which it ends.
    """
    levels, nodes, count = costs.dual.shape
    link, dual = costs.link[halves.price[kind, 0]], costs.dual[0]
    for tail in range(count):
        least[0, tail] = math.inf
    for head in range(nodes):
        for tail in range(unsigned(count)):
            least[0, tail] = min(least[0, tail], tips[head] + link[head, tail] + dual[head, tail])
    for level in range(1, levels):
        price = halves.price[kind, level]
        if price == NONE:
            break
        for tail in range(count):
            beyond = halves.beyond[level, tail]
            scratch[tail] = math.inf if beyond == NONE else least[beyond, tail]
        for head in range(count):
            lowest = math.inf
            for tail in range(unsigned(count)):
                arc = costs.link[price, head, tail] + costs.dual[level, head, tail]
                lowest = min(lowest, arc + scratch[tail])
            least[level, head] = lowest


@subroutine
def _label(
    halves: Halves,
    costs: RingCosts,
    neighbours: Neighbours,
    labels: HalfLabels,
    origin: tuple[int, int],
    to_come: Floats,
) -> int:
    """Make the labels of all halves of one kind from one substation, which `origin` gives."""
    (kind, substation), (levels, nodes, count), steps = origin, costs.dual.shape, 0
    slots = labels.label.shape[2]
    reach = count if slots == MOST_LABELS else min(count, NEIGHBOURS_FOR_A_SLOT * slots)
    for level in range(levels):
        for node in range(nodes):
            labels.size[level, node], labels.least[level, node] = 0, math.inf
        if halves.is_first[kind, level]:
            _offer(costs, labels, level, substation, (0.0, 0, 0), (NONE, NONE, NONE))
    for level in range(levels - 1, 0, -1):
        price = halves.price[kind, level]
        for head in range(nodes):
            tried = (reach if head < count else count) if labels.size[level, head] else 0
            steps += tried
            for rank in range(tried):
                tail = neighbours.turbine[head, rank] if head < count else rank
                beyond = halves.beyond[level, tail]
                if beyond == NONE:
                    continue
                arc = costs.link[price, head, tail] + costs.dual[level, head, tail]
                limit = -arc - to_come[beyond, tail]
                if labels.least[level, head] >= limit:
                    continue
                for slot in range(labels.size[level, head]):
                    label, memory = labels.label[level, head, slot], FROM_SUBSTATION
                    if head < count:
                        if label.cost >= limit or label.memory & neighbours.bit[head, tail]:
                            continue
                        memory = _carried_over(neighbours, label.memory, head, tail)
                    met, member = label.met & costs.kept[head, tail], costs.member[tail]
                    cost = label.cost + _price_of_cuts(costs, tail, met & member)
                    if cost < limit:
                        steps += STEPS_OF_A_LABEL + 2 * labels.size[beyond, tail]
                        new = cost + arc, memory | 1, met ^ member
                        _offer(costs, labels, beyond, tail, new, (level, head, slot))
    return steps


@kernel
def _carried_over(neighbours: Neighbours, memory: int, source: int, target: int) -> int:
    """Return what the turbine `target` keeps of a memory at the turbine `source`."""
    kept = 0
    for place in range(min(REMEMBERED, len(neighbours.turbine))):
        kept |= neighbours.bit[target, neighbours.turbine[source, place]] * (memory >> place & 1)
    return kept


@kernel
def _price_of_cuts(costs: RingCosts, node: int, cuts: int) -> float:
    price, bits = 0.0, unsigned(cuts)
    while bits:
        bit, bits = take_lowest_bit(bits)
        price += costs.cut_price[node, bit]
    return price


@subroutine
def _offer(
    costs: RingCosts,
    labels: HalfLabels,
    level: int,
    node: int,
    new: tuple[float, int, int],
    before: tuple[int, int, int],
) -> None:
    """Add a label unless another is as good, and drop those that it beats."""
    (cost, memory, met), slots, slot = new, labels.label[level, node], 0
    while slot < labels.size[level, node]:
        old = slots[slot]
        may_lose = old.cost <= cost and not old.memory & ~memory
        if may_lose and old.cost + _price_of_cuts(costs, node, old.met & ~met) <= cost:
            return
        may_win = cost <= old.cost and not memory & ~old.memory
        if may_win and cost + _price_of_cuts(costs, node, met & ~old.met) <= old.cost:
            labels.size[level, node] -= 1
            slots[slot] = slots[labels.size[level, node]]
        else:
            slot += 1
    if slot < len(slots):
        labels.size[level, node] += 1
    else:
        slot = 0
        for other in range(len(slots)):
            slot = other if slots[other].cost > slots[slot].cost else slot
        if len(slots) == MOST_LABELS:
            memory = slots[slot].memory = memory & slots[slot].memory
            met = slots[slot].met = met & slots[slot].met
        if slots[slot].cost <= cost:
            return
    label = slots[slot]
    label.cost, label.memory, label.met = cost, memory, met
    label.level, label.node, label.slot = before
    labels.least[level, node] = min(labels.least[level, node], cost)


@subroutine
def _join(
    halves: Halves,
    costs: RingCosts,
    neighbours: Neighbours,
    labels: tuple[HalfLabels, HalfLabels],
    kinds: tuple[int, int],
    best: BestRings,
) -> int:
    """Join the halves by open links, each from a tip of the first kind to a higher node.

    That node may be the substation, if the other half is empty. The first then needs two turbines.
    """
    (one, other), (_, nodes, count), steps = labels, costs.dual.shape, 0
    price = halves.price[kinds[0], 0]
    for tail in range(count):
        for head in range(tail + 1, nodes if one.size[0, tail] else 0):
            arc, steps = costs.link[price, head, tail] + costs.dual[0, head, tail], steps + 1
            tips, last = (2, head) if head < count else (1, tail)
            limit = tips * max(best.share[tail], best.share[last])
            if one.least[0, tail] + arc + other.least[0, head] >= limit:
                continue
            found = NONE, NONE
            for first in range(one.size[0, tail]):
                label, memory = one.label[0, tail, first], 0
                if label.cost + arc + other.least[0, head] >= limit:
                    continue
                if head < count:
                    memory = _carried_over(neighbours, label.memory, tail, head)
                elif label.memory & FROM_SUBSTATION:
                    continue
                steps += STEPS_OF_A_LABEL + other.size[0, head]
                for second in range(other.size[0, head]):
                    partner = other.label[0, head, second]
                    cost = label.cost + arc + partner.cost
                    if cost < limit and not memory & partner.memory:
                        met = label.met & costs.kept[head, tail] & partner.met
                        cost += _price_of_cuts(costs, tail, met)
                        if cost < limit:
                            limit, found = cost, (first, second)
            for tip in (tail, last):
                if found[0] != NONE and limit / tips < best.share[tip]:
                    best.share[tip], arcs = limit / tips, best.arcs[tip]
                    # The first half is counted, and then written backwards, from its substation.
                    end = _write_half(halves.price[kinds[0]], one, tail, found[0], arcs, 0)
                    _write_half(halves.price[kinds[0]], one, tail, found[0], arcs[end - 1 :: -1], 0)
                    _write_arc(arcs, end, (tail, head, 0, price))
                    end = _write_half(halves.price[kinds[1]], other, head, found[1], arcs, end + 1)
                    for place in range(end, len(arcs)):
                        arcs[place, 0] = NONE
    return steps


@subroutine
def _write_half(
    price: Ints, labels: HalfLabels, tip: int, slot: int, arcs: Ints, place: int
) -> int:
    """Write the arcs of the half with this label from `place` on, and return where they end."""
    tail, label = tip, labels.label[0, tip, slot]
    while label.node != NONE:
        _write_arc(arcs, place, (tail, label.node, label.level, price[label.level]))
        tail, place = label.node, place + 1
        label = labels.label[label.level, label.node, label.slot]
    return place


@kernel
def _write_arc(arcs: Ints, place: int, arc: tuple[int, int, int, int]) -> None:
    for index in range(4):
        arcs[place, index] = arc[index]
