"""This module writes a forest's feeder into a `Sizer`: as it is, or with a loose subtree added."""

from __future__ import annotations

from typing import Protocol

from ...base.arrays import NONE, Floats, Ints, unsigned
from ...base.jit import kernel
from .feeder import BUSBAR
from .surcharge import Sizer, write_link


class LinkedForest(Protocol):
    """A `LinkedForest` has each turbine's parent, the length of its link, and lists of children."""

    @property
    def parent(self) -> Ints: ...
    @property
    def length(self) -> Floats: ...
    @property
    def first_child(self) -> Ints: ...
    @property
    def next_sibling(self) -> Ints: ...


@kernel
def write_feeder(sizer: Sizer, forest: LinkedForest, head: int) -> int:
    """Write the feeder with this head, and return the number of rows."""
    rows = _write_subtree(sizer, forest, 1, head, BUSBAR, forest.length[head], NONE)
    return _add_up_loads(sizer, rows)


@kernel
def write_feeder_with(
    sizer: Sizer,
    forest: LinkedForest,
    head: int,
    link: tuple[int, int, float],
    splice: tuple[int, float],
) -> int:
    """Write a feeder as it would be with a loose subtree, and return the number of rows.

    The new `link` is a turbine of that subtree, its parent, and a length. That turbine becomes the
    subtree's root. `splice` is a child of the same parent that would hang on the turbine instead,
    or NONE, and the length of its new link. `head` is NONE for a new feeder.
    """
    (root, above, length), (child, child_length), rows = link, splice, 1
    if head != child:
        rows = _write_subtree(sizer, forest, 1, head, BUSBAR, forest.length[head], child)
    parent = sizer.row_of[above] if above < len(forest.parent) else BUSBAR
    turbine, below = root, NONE
    while turbine != NONE:
        rows = _write_subtree(sizer, forest, rows, turbine, parent, length, below)
        parent, below, length = sizer.row_of[turbine], turbine, forest.length[turbine]
        turbine = forest.parent[turbine]
    if child != NONE:
        rows = _write_subtree(sizer, forest, rows, child, sizer.row_of[root], child_length, NONE)
    return _add_up_loads(sizer, rows)


@kernel
def _write_subtree(
    sizer: Sizer, forest: LinkedForest, rows: int, top: int, parent: int, length: float, skip: int
) -> int:
    """Append the subtree of `top`, without that of `skip`, and return the new number of rows.

    The link of `top` has this `length`, and leads to the row `parent`.
    """
    write_link(sizer, rows, parent, top, length)
    row, rows = rows, rows + 1
    while row < rows:
        child = forest.first_child[unsigned(sizer.turbine_in[unsigned(row)])]
        while child != NONE:
            if child != skip:
                write_link(sizer, rows, row, child, forest.length[unsigned(child)])
                rows += 1
            child = forest.next_sibling[unsigned(child)]
        row += 1
    return rows


@kernel
def _add_up_loads(sizer: Sizer, rows: int) -> int:
    for link in sizer.feeder[rows - 1 : 0 : -1]:
        link.rated_load = link.load
        sizer.feeder[link.parent].load += link.load
    sizer.feeder[BUSBAR].load = 0
    return rows
