"""This module finds barriers and zones that are given twice.

Charts often store one shape twice, and it must not be paid twice in silence.
"""

from __future__ import annotations

import numpy as np
import pandas as pd
import shapely

from ...algorithms.base.arrays import Floats
from ...algorithms.base.control import Control
from ...algorithms.model.ground import PricedShapes
from ...messages import listing, tr

SAME_M = 1.0  # Two copies of a line may have been rounded differently.
LEAST_REPEAT_M = 100.0  # Lines that cross at a sharp angle are near too, but not for so long.


def without_repeats(barriers: PricedShapes, extent: Floats, control: Control) -> PricedShapes:
    """Where several barriers of one price take the same course, keep it only in the first."""
    shapes, pairs = barriers.shapes.copy(), []
    near = shapely.simplify(shapely.clip_by_rect(shapes, *extent), SAME_M / 10)
    tree, is_left = shapely.STRtree(near), np.ones(len(shapes), bool)
    for one, line in enumerate(near):
        others = tree.query(line, "dwithin", SAME_M) if is_left[one] else np.zeros(0, np.int64)
        others = others[(others > one) & (barriers.price[others] == barriers.price[one])]
        strip = line.buffer(SAME_M) if len(others) else None
        for other in others[is_left[others]]:
            parts = shapely.get_parts(shapely.line_merge(near[other].intersection(strip)))
            least = np.clip(0.99 * near[other].length, 10 * SAME_M, LEAST_REPEAT_M)
            if len(repeats := parts[shapely.length(parts) >= least]):
                pairs.append(f"{barriers.names[one]} = {barriers.names[other]}")
                covered = shapely.MultiLineString(list(repeats)).buffer(SAME_M / 5)
                shapes[other] = shapely.line_merge(shapes[other].difference(covered))
                is_left[other] = not covered.covers(near[other])
    if not pairs:
        return barriers
    text = tr(
        "These barriers repeat the same line, so it is paid only once: {names}. For two cables on "
        "one line, give it the price of both.",
        names=listing(pairs),
    )
    control.warn(text)
    lines, number = shapely.get_parts(shapes, return_index=True)
    is_line = ~shapely.is_empty(lines)
    lines, number = lines[is_line], number[is_line]
    names = tuple(barriers.names[each] for each in number)
    return PricedShapes(lines, barriers.price[number], names)


def warn_of_equal_zones(zones: PricedShapes, control: Control) -> None:
    """Warn of zones of one shape and price. They stay, as overlapping zones are meant to add up."""
    shapes = pd.DataFrame({"wkb": shapely.to_wkb(shapely.normalize(zones.shapes))})
    is_repeat = shapes.assign(price=zones.price).duplicated().to_numpy()
    if is_repeat.any():
        text = tr(
            "These zones repeat another with the same price, and the two prices add up: {names}.",
            names=listing(np.array(zones.names)[is_repeat]),
        )
        control.warn(text)
