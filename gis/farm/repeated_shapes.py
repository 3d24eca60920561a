"""Charts often store one shape twice, and it must not be paid twice in silence."""

from __future__ import annotations

import numpy as np
import pandas as pd
import scipy
import shapely

from ...algorithms.base.arrays import Floats, Ints
from ...algorithms.base.control import Control
from ...algorithms.model.ground import Priced
from ...messages import listing, tr

SAME_M = 0.05  # two copies of a line may have been rounded differently


def without_repeats(barriers: Priced, control: Control) -> Priced:
    """Where several lines of one price have the same segment, only the first keeps it."""
    vertices, line = shapely.get_coordinates(barriers.shapes, return_index=True)
    is_segment = (np.diff(line) == 0) & np.diff(vertices, axis=0).any(axis=1)
    segments = np.stack([vertices[:-1], vertices[1:]], axis=1)[is_segment]
    line = line[:-1][is_segment]
    first = _first_of_the_same(segments, barriers.price[line])
    if not (is_repeat := line[first] != line).any():
        return barriers
    pairs = dict.fromkeys(zip(line[first][is_repeat], line[is_repeat]))
    text = tr(
        "These barriers repeat the same line, so it is paid only once: {names}. For two cables on "
        "one line, give it the price of both.",
        names=listing(f"{barriers.names[one]} = {barriers.names[other]}" for one, other in pairs),
    )
    control.warn(text)
    shapes = barriers.shapes.copy()
    for number, own in pd.Series(line).groupby(line).indices.items():
        if is_repeat[own].any():
            rest = shapely.linestrings(segments[own[~is_repeat[own]]])
            shapes[number] = shapely.line_merge(shapely.MultiLineString(list(rest)))
    lines, number = shapely.get_parts(shapes, return_index=True)
    return Priced(lines, barriers.price[number], tuple(barriers.names[each] for each in number))


def _first_of_the_same(segments: Floats, price: Floats) -> Ints:
    """By segment, the first that has the same price, and the same two ends in either order."""
    if not len(segments):
        return np.zeros(0, np.int64)
    step = (segments[:, 1] - segments[:, 0]) @ np.array([1, 1j])
    span = step**2 / np.abs(step) / 2  # the square has no sign
    keys = np.c_[segments.mean(axis=1), span.real, span.imag, price]
    keys, first, which = np.unique(keys, axis=0, return_index=True, return_inverse=True)
    one, other = scipy.spatial.KDTree(keys).query_pairs(SAME_M, output_type="ndarray").T
    np.minimum.at(first, np.r_[one, other], first[np.r_[other, one]])
    return first[which.ravel()]


def warn_of_equal_zones(zones: Priced, control: Control) -> None:
    """They stay, as zones that overlap are meant to add up."""
    shapes = pd.DataFrame({"wkb": shapely.to_wkb(shapely.normalize(zones.shapes))})
    is_repeat = shapes.assign(price=zones.price).duplicated().to_numpy()
    if is_repeat.any():
        text = tr(
            "These zones repeat another with the same price, and the two prices add up: {names}.",
            names=listing(np.array(zones.names)[is_repeat]),
        )
        control.warn(text)
