"""Lay chosen cables on the ground, each on the cheapest route that the others leave it.

Routes that were found alone crowd into one valley. They are first loosened, so that there is room
on both sides; then laid one by one without a crossing, however close; then they push each other
apart; and at last each is pulled to its cheapest line under the rules.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np
import shapely

from ....messages import tr
from ...base.arrays import Flags, Floats, Ints
from ...base.geometry import Positions, as_points, as_positions
from ...base.parallel import Crew
from .legs import Cable, Others
from .polish import Care
from .router import Router

MARGIN_M = 0.3  # that a finished route likes from walls and closed cells
LOOSE_LANES = 3  # of room, while crowded cables are laid
NARROW_LANE = 0.25  # of the spacing: a cable may begin this near another
WORTH_A_SWAP = 0.01  # if the others make a route dearer by this share, they make way in turn
PUSHES = 17  # each twice as hard, so that both cables give way
OVERSHOOT = 1.15  # of the spacing: a push by a price stops short of its aim
PULLS = 3
WORTH_A_TRY = 10  # bends: a cable that loses this much is laid again, with those in its way
MOST_SECOND_TRIES = 8
MOST_RIVALS = 6


class Laying:
    """By cable. A line runs from the first of its `ends`; a cable that is not `movable` stays."""

    def __init__(
        self,
        router: Router,
        ends: Ints,
        price: Floats,
        lines: Sequence[Positions],
        movable: Flags,
        crew: Crew,
    ) -> None:
        self.router, self.movable, self.crew = router, movable, crew
        self.cables = [router.cable(*pair, each) for pair, each in zip(ends.tolist(), price)]
        self.lines, self.is_laid = list(lines), np.ones(len(ends), bool)
        self.boxes = np.array([_box_of(line) for line in lines])
        self.ideal: dict[int, Positions] = {}

    def find_ideals(self) -> None:
        """Each cable's cheapest route if it were alone."""

        def ideal(cable: int) -> Positions:
            alone = self.router.others(box=self.router.box_around(self.lines[cable]))
            return self._improved(cable, alone, seek=not self.crew.control.should_stop)

        movable = np.flatnonzero(self.movable).tolist()
        self.ideal = dict(zip(movable, self.crew.map(ideal, movable, tr("Finding routes"))))

    def leave_out(self, chosen: Flags) -> None:
        """These take their ideal routes, and neither mind the others nor are minded."""
        for cable in np.flatnonzero(chosen & self.movable).tolist():
            self.lines[cable] = self.ideal.pop(cable)
        self.is_laid, self.movable = ~(chosen & self.movable), self.movable & ~chosen

    def lay(self) -> Flags:
        """Returns the cables that lack room."""
        every = list(self.ideal)
        # The short ones first, as a long one goes round them more cheaply.
        crowded = sorted(self._cramped(every), key=lambda c: np.abs(np.diff(self.lines[c])).sum())
        self._lay(crowded, every)
        for cable in sorted(every, key=self._loss, reverse=True)[:MOST_SECOND_TRIES]:
            if self._loss(cable) > WORTH_A_TRY * self.cables[cable].bend_price:
                self._try_again(cable)
        return np.isin(np.arange(len(self.lines)), self._cramped(every))

    def _lay(self, crowded: list[int], pulled: list[int]) -> None:
        self._untangle(crowded)
        self._push_apart(crowded)
        for number in range(PULLS):
            self._pull_tight(pulled, seek=number < PULLS - 1 and not self.crew.control.should_stop)

    def _loss(self, cable: int) -> float:
        """Against its ideal route; infinite if it lacks room."""
        own, others = self.cables[cable], self._others(cable, self.boxes[cable])
        ideal = self.router.cost(own, self.ideal[cable], self.router.others(box=self.boxes[cable]))
        return self.router.cost(own, self.lines[cable], others) - min(ideal, 1e30)

    def _try_again(self, loser: int) -> None:
        """With those on its ideal route, each from its own ideal: the loser first, or else last."""
        near = self._near(loser, _box_of(self.ideal[loser]))
        near = near[self.movable[near]]
        shapes = np.array([_shape_of(self.lines[other]) for other in near], object)
        wish = _shape_of(self.ideal[loser])
        rivals = near[shapely.dwithin(shapes, wish, self.router.rules.spacing)].tolist()
        for group in ([loser, *rivals], [*rivals, loser]):
            before, to_beat = [self.lines[each] for each in group], sum(map(self._loss, group))
            if not 0 < len(rivals) <= MOST_RIVALS or (self.crew.control.should_stop and to_beat < math.inf):
                return
            for cable in group:
                self._put(cable, self.ideal[cable])
            self._lay(group, group)
            if sum(map(self._loss, group)) < to_beat and not self._cramped(group):
                return
            for cable, line in zip(group, before):
                self._put(cable, line)

    def _cramped(self, cables: list[int]) -> list[int]:
        def lacks_room(cable: int) -> bool:
            line, others = self.lines[cable], self._others(cable, self.boxes[cable])
            cost = self.router.cost(self.cables[cable], line, others)
            return cost == math.inf or not self.router.may_lay(line)

        return list(filter(lacks_room, cables))

    def _put(self, cable: int, line: Positions) -> None:
        self.lines[cable], self.boxes[cable], self.is_laid[cable] = line, _box_of(line), True

    def _near(self, cable: int, box: Floats) -> Ints:
        reach = OVERSHOOT * self.router.rules.spacing + 1
        near = (self.boxes[:, :2] <= box[2:] + reach) & (self.boxes[:, 2:] >= box[:2] - reach)
        found = np.flatnonzero(near.all(axis=1) & self.is_laid)
        return found[found != cable]

    def _others(self, cable: int, box: Floats) -> Others:
        self.crew.control.raise_if_cancelled()
        return self.router.others([self.lines[other] for other in self._near(cable, box)], box)

    def _around(self, cable: int) -> Others:
        return self._others(cable, self.router.box_around(self.lines[cable]))

    def _untangle(self, crowded: list[int]) -> None:
        """In this order."""
        self.is_laid[crowded] = False
        for cable in crowded:
            loose, others = self._yielding(cable), self._around(cable)
            self.lines[cable] = self.router.polish(loose, self.lines[cable], others, self._care)[0]
        wishes = list(self.lines)
        for cable in crowded:
            alone = self.router.cost(self._yielding(cable), wishes[cable], self.router.others())
            line, cost = self._squeezed_in(cable, wishes[cable])
            if cost > alone * (1 + WORTH_A_SWAP) and self._goes_first(cable, wishes, cost, crowded):
                continue
            self._put(cable, line)

    def _goes_first(self, cable: int, wishes: list[Positions], to_beat: float, crowded: list[int]) -> bool:
        """Lay it before those in its way, and keep that if all together are then cheaper."""
        wish, near = _shape_of(wishes[cable]), self._near(cable, _box_of(wishes[cable]))
        in_the_way = [
            other
            for other in np.intersect1d(near, crowded).tolist()
            if wish.crosses(_shape_of(self.lines[other]))
        ]
        before = {other: self.lines[other] for other in in_the_way}
        for other in in_the_way:
            to_beat += self.router.cost(self._yielding(other), before[other], self._around(other))
        self.is_laid[in_the_way], total = False, 0.0
        for each in [cable, *in_the_way] * bool(in_the_way):
            line, cost = self._squeezed_in(each, wishes[each])
            self._put(each, line)
            if (total := total + cost) >= to_beat:
                break
        if in_the_way and total < to_beat:
            return True
        for other, line in before.items():
            self._put(other, line)
        return False

    def _squeezed_in(self, cable: int, wish: Positions) -> tuple[Positions, float]:
        """The wish if it crosses nothing, or else the best way round. Infinite if there is none."""
        yielding = self._yielding(cable)
        cost = self.router.cost(yielding, wish, self._others(cable, _box_of(wish)))
        if cost < math.inf:
            return wish, cost
        return self._way_round(cable, yielding, wish, self._care)

    def _way_round(
        self, cable: int, manner: Cable, wish: Positions, care: Care
    ) -> tuple[Positions, float]:
        router = self.router
        for box in (router.box_around(wish), np.array(router.terrain.extent)):
            others = self._others(cable, box)
            path = router.path(manner, others, box, self._lanes(cable, wish))
            if path is not None:
                return router.polish(manner, path, others, care)
        return wish, math.inf

    def _lanes(self, cable: int, wish: Positions) -> Positions:
        """Points on the wish, and on both sides of the cables near it."""
        step, spacing, own = self.router.step, self.router.rules.spacing, _shape_of(wish)
        near = np.array(
            [_shape_of(self.lines[o]) for o in self._near(cable, _box_of(wish))], object
        )
        near = near[shapely.dwithin(near, own, 2 * step + spacing)]
        offsets = np.outer([1, -1], [NARROW_LANE, 1.05]).ravel() * spacing
        sides = shapely.offset_curve(near[:, None], offsets, join_style="mitre").ravel()
        lanes = shapely.segmentize(np.r_[sides, [own]], 1.5 * step)
        return as_positions(shapely.get_coordinates(lanes))[:-1]

    @property
    def _care(self) -> Care:
        spacing = self.router.rules.spacing
        return Care(max(self.router.step / 3, 2 * spacing), spacing / 50, 2, True)

    def _yielding(self, cable: int) -> Cable:
        """It pays a little for a lack of spacing, and keeps its distance from what cannot move."""
        own, spacing = self.cables[cable], self.router.rules.spacing
        lane = spacing * self.router.metre_price(own)
        return own._replace(
            squeeze_price=lane / 2, room=float(LOOSE_LANES * spacing), room_price=3 * lane
        )

    def _push_apart(self, crowded: list[int]) -> None:
        for push in range(PUSHES):
            if not (cramped := self._cramped(crowded)):
                return
            for cable in cramped:
                own = self.cables[cable]
                pushing = own._replace(
                    spacing=OVERSHOOT * own.spacing,
                    squeeze_price=own.spacing * self.router.metre_price(own) * 2 ** (push + 1),
                )
                line, others = self.lines[cable], self._around(cable)
                self._put(cable, self.router.polish(pushing, line, others, self._care)[0])
        for cable in self._cramped(crowded):
            own, line = self.cables[cable], self.lines[cable]
            if self.router.cost(own, line, self._around(cable)) == math.inf:
                self._put(cable, self._way_round(cable, own, line, self.router.fine)[0])

    def _pull_tight(self, cables: list[int], seek: bool) -> None:
        for cable in cables:
            if self.lines[cable] is (ideal := self.ideal[cable]):
                continue
            others = self._others(cable, self.router.box_around(np.r_[self.lines[cable], ideal]))
            is_free = self.router.cost(self.cables[cable], ideal, others) < math.inf
            self._put(cable, ideal if is_free else self._improved(cable, others, seek))

    def _improved(self, cable: int, others: Others, seek: bool) -> Positions:
        """Its line polished, or with `seek` a new one if that is cheaper."""
        router, line, own = self.router, self.lines[cable], self.cables[cable]
        own = own._replace(room=MARGIN_M, room_price=2 * MARGIN_M * router.metre_price(own))
        starts = [line]
        if seek:
            lanes = self._lanes(cable, line) if len(others.tips) else line[:0]
            path = router.path(own, others, router.box_around(line), lanes)
            starts += [] if path is None else [path]
        found = [router.polish(own, start, others, router.fine) for start in starts]
        found = [
            each
            for each in (*found, (line, router.cost(own, line, others)))
            if router.may_lay(each[0])
        ]
        return min(found, key=lambda each: each[1])[0] if found else line


def _box_of(line: Positions) -> Floats:
    return np.array([line.real.min(), line.imag.min(), line.real.max(), line.imag.max()])


def _shape_of(line: Positions) -> shapely.LineString:
    return shapely.LineString(as_points(line))
