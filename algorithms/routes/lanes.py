"""Which of two cables that pass one centre is the inner one."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats, Ints
from ..base.geometry import Positions
from ..ground.visibility import centre_of, pivot_of
from .rubber_band import RubberBand, new_band, tight_line


@dataclass(frozen=True, eq=False)
class Course:
    """The discs that a cable touches, as if it were alone. The first and last are its nodes."""

    number: list[int]  # of each centre
    centre: Positions
    radius: Floats
    heading: Positions  # one less than the others

    @classmethod
    def of(cls, ends: Ints, pivots: Ints, centres: Positions, radii: Floats) -> Course:
        pivots = pivots[np.diff(pivots, prepend=0) != 0]
        pivots = pivots[pivots != 0]
        number = np.r_[ends[0], centre_of(pivots), ends[1]]
        radius = radii[number] * np.r_[0, np.sign(pivots), 0]
        step, shift = np.diff(centres[number]), np.diff(radius)
        squared = np.abs(step) ** 2
        heading = step * (np.sqrt(np.maximum(0, squared - shift**2)) - 1j * shift) / squared
        return cls(number.tolist(), centres[number], radius, heading)

    def backwards(self) -> Course:
        return Course(self.number[::-1], self.centre[::-1], -self.radius[::-1], -self.heading[::-1])

    def passing(self, cable: int, number: int, centre: complex) -> Passing | None:
        """None if the cable comes nearest to the centre at one of its own ends."""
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
    """How a cable passes a centre."""

    cable: int
    course: Course
    discs: tuple[int, ...]  # the nearest of the course's discs: the centre itself, or two
    order: float  # among the course's discs
    side: int  # 1 if the centre is on the left
    distance: float
    heading: complex

    def is_beside(self, other: Passing) -> bool:
        """Whether both pass on the same side of the centre."""
        return (self.heading * other.heading.conjugate()).real * self.side * other.side > 0

    def is_outside(self, other: Passing) -> bool:
        """Whether `other`, which is beside this cable, runs between it and the centre."""
        theirs, discs = other.course, other.discs
        if other.side != self.side:
            theirs, discs = theirs.backwards(), tuple(len(theirs.number) - 1 - d for d in discs)
        for own in self.discs:
            for disc in discs:
                if self.course.radius[own] and _same_disc(self.course, own, theirs, disc):
                    return _side_of(self.course, own, theirs, disc) == self.side
        if abs(other.distance - self.distance) < 1e-5:  # along a row, the shorter stretch is inside
            return other.span < self.span
        return other.distance < self.distance

    @property
    def span(self) -> float:
        return abs(self.course.centre[self.discs[0]] - self.course.centre[self.discs[-1]])


def _same_disc(one: Course, own: int, other: Course, disc: int) -> bool:
    return one.number[own] == other.number[disc] and one.radius[own] == other.radius[disc]


def _side_of(one: Course, own: int, other: Course, disc: int) -> int:
    """1 if `other` lies left of `one` where they run together: see which way it leaves."""
    for step in (1, -1):
        a, b = own, disc
        while one.radius[a + step] and _same_disc(one, a + step, other, b + step):
            a, b = a + step, b + step
        if not _same_disc(one, a + step, other, b + step):  # or else they end at one node
            turn = (
                one.heading[min(a, a + step)].conjugate() * other.heading[min(b, b + step)]
            ).imag
            if abs(turn) > 1e-9:
                return step if turn > 0 else -step
            # Both go on along a row; the first to reach its next disc turns towards that.
            reach = np.abs(np.array([one.centre[a + step], other.centre[b + step]]) - one.centre[a])
            side = -one.radius[a + step] if reach[0] < reach[1] else other.radius[b + step]
            return int(np.sign(side))
    return 0


def line_around(
    course: Course, passings_of: dict[int, Passing], radius: dict[int, float], centres: Positions
) -> tuple[Positions, Ints]:
    """The course, kept at these radii from these centres."""
    numbers = sorted(passings_of, key=lambda number: passings_of[number].order)
    side = np.array([passings_of[number].side for number in numbers], np.int64)
    band: RubberBand = new_band(len(numbers) + 2)
    band.size[0] = len(numbers) + 2
    band.centre[:] = centres[[course.number[0], *numbers, course.number[-1]]]
    band.radius[1:-1] = side * [radius[number] for number in numbers]
    band.pivot[1:-1] = pivot_of(np.array(numbers, np.int64), side)
    band.touched[:] = [True, *(len(passings_of[number].discs) == 1 for number in numbers), True]
    return tight_line(band)
