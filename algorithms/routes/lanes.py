"""Decide which of two flat routes that pass one centre takes the inner lane.

Two routes that touch the same disc run together for a while. They do not cross if they keep the
order in which they part again, so that order decides. Otherwise the route nearer to the centre is
the inner one. `spreading.py` turns the order into distances.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats, Ints
from ..base.geometry import Positions, cross
from ..ground.visibility import VisibilityGraph, centre_of, pivot_of
from .links import Links
from .rubber_band import new_band, tight_line


@dataclass(frozen=True, eq=False)
class DiscPath:
    """A `DiscPath` lists the discs that a route touches when it is alone, from node to node.

    `number` is that of each disc's centre. `radius` is positive for a disc on the left, and 0 at
    the two nodes. `heading` is the direction from each disc to the next, so it has one entry less.
    """

    number: list[int]
    centre: Positions
    radius: Floats
    heading: Positions

    @classmethod
    def of(cls, links: Links, link: int, visibility: VisibilityGraph) -> DiscPath:
        pivots = links.pivot[links.start[link] : links.start[link + 1]]
        pivots = pivots[(np.diff(pivots, prepend=0) != 0) & (pivots != 0)]
        number = np.r_[links.ends[link, 0], centre_of(pivots), links.ends[link, 1]]
        centre = visibility.centres[number]
        radius = visibility.radii[number] * np.r_[0, np.sign(pivots), 0]
        step, shift = np.diff(centre), np.diff(radius)
        squared = np.abs(step) ** 2
        heading = step * (np.sqrt(np.maximum(0, squared - shift**2)) - 1j * shift) / squared
        return cls(number.tolist(), centre, radius, heading)

    def backwards(self) -> DiscPath:
        radius, heading = -self.radius[::-1], -self.heading[::-1]
        return DiscPath(self.number[::-1], self.centre[::-1], radius, heading)

    def passing(self, cable: int, number: int, centre: complex) -> Passing | None:
        """Describe how the route passes a centre, or return None if it is nearest at an end."""
        if number in self.number[1:-1]:
            disc = self.number.index(number, 1)
            middle = self.heading[disc - 1] + self.heading[disc]
            side = int(np.sign(self.radius[disc]))
            return Passing(cable, self, (disc,), disc, side, abs(self.radius[disc]), middle)
        start = self.centre[:-1] - 1j * self.heading * self.radius[:-1]
        length = ((self.centre[1:] - start) * self.heading.conjugate()).real
        local = (centre - start) * self.heading.conjugate()
        along = np.clip(local.real, 0, length)
        part = int(np.abs(local - along).argmin())
        order = part + along[part] / max(length[part], 1e-9)
        if not 0 < order < len(start):
            return None
        side, distance = 1 if local[part].imag > 0 else -1, abs(local[part] - along[part])
        return Passing(cable, self, (part, part + 1), order, side, distance, self.heading[part])


class Passing(NamedTuple):
    """A `Passing` says how the route of one cable passes one centre.

    `discs` holds indices into `path`: that of the centre itself if the route touches it, or else
    those of the two discs between which it passes. `order` is the centre's place along the path, as
    a fractional index. `side` is 1 if the centre is on the left, and -1 if it is on the right.
    """

    cable: int
    path: DiscPath
    discs: tuple[int, ...]
    order: float
    side: int
    distance: float
    heading: complex

    def is_beside(self, other: Passing) -> bool:
        """Tell whether both routes pass on the same side of the centre."""
        return (self.heading * other.heading.conjugate()).real * self.side * other.side > 0

    def is_outside(self, other: Passing) -> bool:
        """Tell whether `other`, which is beside this route, runs between it and the centre."""
        theirs, discs = other.path, other.discs
        if other.side != self.side:
            theirs, discs = theirs.backwards(), tuple(len(theirs.number) - 1 - d for d in discs)
        for own in self.discs:
            for disc in discs:
                if self.path.radius[own] and _same_disc(self.path, own, theirs, disc):
                    return _side_of(self.path, own, theirs, disc) == self.side
        if abs(other.distance - self.distance) < 1e-5:  # Along a row, the shorter goes inside.
            return other.span < self.span
        return other.distance < self.distance

    @property
    def span(self) -> float:
        return abs(self.path.centre[self.discs[0]] - self.path.centre[self.discs[-1]])


def _same_disc(one: DiscPath, own: int, other: DiscPath, disc: int) -> bool:
    return one.number[own] == other.number[disc] and one.radius[own] == other.radius[disc]


def _side_of(one: DiscPath, own: int, other: DiscPath, disc: int) -> int:
    """Return 1 if `other` lies left of `one` where they run together, and -1 if it lies right.

    Both are followed from their common disc to where they part. Return 0 if they never do.
    """
    for step in (1, -1):
        a, b = own, disc
        while one.radius[a + step] and _same_disc(one, a + step, other, b + step):
            a, b = a + step, b + step
        if not _same_disc(one, a + step, other, b + step):  # Otherwise they end at one node.
            turn = cross(one.heading[min(a, a + step)], other.heading[min(b, b + step)])
            if abs(turn) > 1e-9:
                return step if turn > 0 else -step
            # Both go on along a row; the first to reach its next disc turns towards that.
            reach = np.abs(np.array([one.centre[a + step], other.centre[b + step]]) - one.centre[a])
            side = -one.radius[a + step] if reach[0] < reach[1] else other.radius[b + step]
            return int(np.sign(side))
    return 0


def line_in_lane(
    path: DiscPath, passings: dict[int, Passing], radius: dict[int, float], centres: Positions
) -> tuple[Positions, Ints]:
    """Pull the route tight at these radii from the centres, and return its vertices and pivots."""
    numbers = sorted(passings, key=lambda number: passings[number].order)
    side = np.array([passings[number].side for number in numbers], np.int64)
    band = new_band(len(numbers) + 2)
    band.size[0] = len(numbers) + 2
    band.centre[:] = centres[[path.number[0], *numbers, path.number[-1]]]
    band.radius[1:-1] = side * [radius[number] for number in numbers]
    band.pivot[1:-1] = pivot_of(np.array(numbers, np.int64), side)
    band.touched[:] = [True, *(len(passings[number].discs) == 1 for number in numbers), True]
    return tight_line(band)
