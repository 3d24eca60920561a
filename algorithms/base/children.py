"""This module keeps the children of each node in a forest, as linked lists in two arrays."""

from __future__ import annotations

from .arrays import Ints
from .jit import kernel


@kernel
def link_child(first_child: Ints, next_sibling: Ints, node: int, child: int) -> None:
    next_sibling[child] = first_child[node]
    first_child[node] = child


@kernel
def unlink_child(first_child: Ints, next_sibling: Ints, node: int, child: int) -> None:
    """Take the child out of the node's list, in which it must be."""
    if first_child[node] == child:
        first_child[node] = next_sibling[child]
        return
    sibling = first_child[node]
    while next_sibling[sibling] != child:
        sibling = next_sibling[sibling]
    next_sibling[sibling] = next_sibling[child]
