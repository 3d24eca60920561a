"""The dug legs as a graph that can be bent, split and joined. Each leg knows its cables.

They are a set of bits. Where two legs become one, a cable that was in both turns back early, so
the new leg holds those that were in exactly one.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..base.arrays import NONE, Flags, Floats, Ints, Words, starts_of
from ..base.bits import bit_of, take_lowest_bit
from ..base.children import link_child, unlink_child
from ..base.geometry import Positions
from ..base.jit import compiled, kernel, subroutine
from .data import ProblemData
from .graph import TrenchGraph
from .paths import Paths

SPARE = 200  # vertices and legs, beside as many again as there are


class Mesh(NamedTuple):
    """Leg i has the tips 2 i and 2 i + 1. The nodes are the first vertices."""

    position: Positions
    first_tip: Ints
    vertex: Ints  # by tip; NONE if the leg is gone
    next_tip: Ints
    cables: Words  # by leg
    price: Floats  # by leg: of a metre of all its cables
    is_rigid: Flags  # by leg
    cable_price: Floats
    most_circuits: Ints  # by cable: with more in a trench, it would need a thicker type
    kept_apart: Words  # see `ProblemData`
    used: Ints  # vertices and legs
    nodes: int


def mesh_of(
    graph: TrenchGraph,
    data: ProblemData,
    paths: Paths,
    price: Floats,
    most_circuits: Ints,
    rigid: Flags,
) -> Mesh:
    """`rigid` is by entry of `paths.edge`."""
    count, nodes = len(paths.parent), len(data.extra) - data.offset
    dug, edge = np.unique(paths.edge, return_inverse=True)
    vertices = np.union1d(np.arange(nodes), graph.ends[dug])
    owner, room = np.repeat(np.arange(count), np.diff(paths.start)), len(dug) + SPARE
    cables = np.zeros((len(dug) + room, (count + 63) // 64), np.uint64)
    np.bitwise_or.at(cables, (edge, owner >> 6), np.uint64(1) << (owner & 63).astype(np.uint64))
    vertex = np.r_[np.searchsorted(vertices, graph.ends[dug].ravel()), np.full(2 * room, NONE)]
    first_tip, next_tip = np.full(len(vertices) + room, NONE), np.full(len(vertex), NONE)
    for tip, at in enumerate(vertex[: 2 * len(dug)].tolist()):
        link_child(first_tip, next_tip, at, tip)
    return Mesh(
        np.r_[graph.position[vertices], np.zeros(room)],
        first_tip,
        vertex,
        next_tip,
        cables,
        np.bincount(edge, price[owner], len(cables)).astype(float),
        np.bincount(edge, rigid, len(cables)) > 0,
        price,
        most_circuits,
        data.kept_apart,
        np.array([len(vertices), len(dug)]),
        nodes,
    )


@kernel
def beyond(mesh: Mesh, tip: int) -> int:
    """The vertex at the leg's other end."""
    return mesh.vertex[tip ^ 1]


@kernel
def has_room(mesh: Mesh) -> bool:
    return mesh.used[0] < len(mesh.position) and mesh.used[1] < len(mesh.price)


@kernel
def move_tip(mesh: Mesh, tip: int, vertex: int) -> None:
    """To NONE takes it off."""
    if mesh.vertex[tip] != NONE:
        unlink_child(mesh.first_tip, mesh.next_tip, mesh.vertex[tip], tip)
    mesh.vertex[tip] = vertex
    if vertex != NONE:
        link_child(mesh.first_tip, mesh.next_tip, vertex, tip)


@kernel
def remove(mesh: Mesh, edge: int) -> None:
    move_tip(mesh, 2 * edge, NONE)
    move_tip(mesh, 2 * edge + 1, NONE)


@subroutine
def combine(mesh: Mesh, edge: int, one: int, other: int) -> tuple[int, bool]:
    """Give the leg the cables of the two; the other may be NONE. Their number, and if they fit."""
    price, circuits, most = 0.0, 0, 2**30
    for word in range(mesh.cables.shape[1]):
        bits = mesh.cables[one, word]
        if other != NONE:
            bits ^= mesh.cables[other, word]
        mesh.cables[edge, word] = bits
        while bits:
            lowest, bits = take_lowest_bit(bits)
            cable = 64 * word + lowest
            price, circuits = price + mesh.cable_price[cable], circuits + 1
            most = min(most, mesh.most_circuits[cable])
            for earlier in range(word + 1 if len(mesh.kept_apart) else 0):
                most *= mesh.kept_apart[cable, earlier] & mesh.cables[edge, earlier] == 0
    mesh.price[edge] = price
    return circuits, circuits <= most


@subroutine
def pull_out(mesh: Mesh, one: int, other: int) -> int:
    """A new vertex takes these tips of one vertex; the other may be NONE. A stem leads back.

    Returns the new vertex, or NONE if the stem could not hold its cables.
    """
    old, new, stem = mesh.vertex[one], mesh.used[0], mesh.used[1]
    circuits, fit = combine(mesh, stem, one >> 1, other >> 1)
    if not fit:
        return NONE
    mesh.used[0], mesh.used[1], mesh.position[new] = new + 1, stem + 1, mesh.position[old]
    move_tip(mesh, one, new)
    if other != NONE:
        move_tip(mesh, other, new)
    if circuits:
        move_tip(mesh, 2 * stem, old)
        move_tip(mesh, 2 * stem + 1, new)
    return new


@subroutine
def put_back(mesh: Mesh, old: int) -> None:
    """Undo the last `pull_out`."""
    mesh.used[0], mesh.used[1] = mesh.used[0] - 1, mesh.used[1] - 1
    remove(mesh, mesh.used[1])
    while mesh.first_tip[mesh.used[0]] != NONE:
        move_tip(mesh, mesh.first_tip[mesh.used[0]], old)


@subroutine
def merge(mesh: Mesh, vertex: int, into: int) -> None:
    while mesh.first_tip[vertex] != NONE:
        tip = mesh.first_tip[vertex]
        twin = mesh.first_tip[into]
        while twin != NONE and beyond(mesh, twin) != beyond(mesh, tip):
            twin = mesh.next_tip[twin]
        if beyond(mesh, tip) == into:
            remove(mesh, tip >> 1)
        elif twin == NONE:
            move_tip(mesh, tip, into)
        else:
            remove(mesh, tip >> 1)
            if not combine(mesh, twin >> 1, twin >> 1, tip >> 1)[0]:
                remove(mesh, twin >> 1)


def lines_in(mesh: Mesh, data: ProblemData, parent: Ints) -> list[Positions]:
    """Of the turbines with a parent."""
    cable, vertex = _walk(mesh, data.vertex, parent).reshape(-1, 2).T
    lines = np.split(mesh.position[vertex], starts_of(cable, len(parent))[1:-1])
    return [line for line in lines if len(line)]


@compiled
def _walk(mesh: Mesh, vertex_of: Ints, parent: Ints) -> Ints:
    """Each cable with each of its vertices. A loop that a merge has closed is left out."""
    found, walked = [0][:0], np.full(len(mesh.price), NONE)
    place = np.zeros(len(mesh.position), np.int64)
    for cable in range(len(parent)):
        vertex, first = vertex_of[cable], len(found)
        while parent[cable] != NONE:
            if first <= place[vertex] < len(found) and found[place[vertex] + 1] == vertex:
                del found[place[vertex] :]
            place[vertex] = len(found)
            found.extend([cable, vertex])
            if vertex == vertex_of[parent[cable]]:
                break
            tip = mesh.first_tip[vertex]
            while walked[tip >> 1] == cable or not mesh.cables[tip >> 1, cable >> 6] & bit_of(
                cable
            ):
                tip = mesh.next_tip[tip]
            walked[tip >> 1], vertex = cable, beyond(mesh, tip)
    return np.array(found)
