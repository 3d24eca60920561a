"""Lay chosen cables on the ground, each on the cheapest route that the others leave it.

Routes that were found alone crowd into one valley. They are first loosened, so that there is room
on both sides; then laid one by one without a crossing, even if too close; then they push each other
apart; and at last each is pulled to its cheapest line under the rules.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from ....messages import tr
from ...base.arrays import Flags, Floats, Ints
from ...base.geometry import Positions
from ...base.lines import box_of, line_through
from ...base.parallel import Executor
from .laid_cables import LaidCables
from .polish import PolishSteps
from .router import Router
from .segments import CableToRoute

# What it costs a bend to have no spacing at all, in lengths of one spacing. A firm cable goes
# to the outside of a bundle. A gentle one squeezes in, so that the others give way too.
GENTLE, FIRM, PUSHING = 0.5, 4.0, 40.0
LOOSE_LANES = 3  # of room from what cannot move, while crowded cables are laid
WORTH_A_SWAP = 0.05  # if the others make a route dearer by this share, they make way in turn
PUSHES, HARDER = 20, 1.7
# A push aims beyond the spacing, and ever further: it must pass through a whole bundle.
OVERSHOOT, FURTHER = 1.15, 0.15
MOST_PULLS, LEAST_PULL = 10, 2e-4  # a pull that gains less of the cost is the last
WORTH_A_TRY = 10  # in prices of a bend: a cable that loses this much looks for another way
MOST_SECOND_TRIES = 6
MOST_RIVALS = 4
LONG_WAY_ROUND = 0.5  # of the ideal cost


class Laying:
    """A cable that is not `movable` stays as it is."""

    def __init__(
        self,
        router: Router,
        ends: Ints,
        price: Floats,
        lines: Sequence[Positions],
        movable: Flags,
        executor: Executor,
    ) -> None:
        self.router, self.control = router, executor.control
        self.is_feeder = ends.max(axis=1) >= router.rules.turbine_count
        cables = [router.cable(a, b, each) for (a, b), each in zip(ends.tolist(), price)]
        self.laid, alone = (LaidCables(router, cables, lines, executor.control) for _ in range(2))
        alone.is_laid[:] = False
        chosen = np.flatnonzero(movable).tolist()
        with executor.control.stage(0, 0.6):
            found = executor.map(
                lambda cable: alone.improved(cable, seek=not executor.control.should_stop),
                chosen,
                tr("Finding routes"),
            )
        self.ideal = dict(zip(chosen, found))  # each cable's cheapest route if it were alone
        self.ideal_cost = {cable: alone.cost(cable, line) for cable, line in self.ideal.items()}

    @property
    def lines(self) -> list[Positions]:
        return self.laid.lines

    def leave_out(self, chosen: Flags) -> None:
        """These take their ideal routes, and neither mind the others nor are minded."""
        for cable in (cable for cable in list(self.ideal) if chosen[cable]):
            self.lines[cable], self.laid.is_laid[cable] = self.ideal.pop(cable), False

    def lay(self) -> Flags:
        """Returns the cables that lack room."""
        every = list(self.ideal)
        self.control.progress(0.6, tr("Laying the cables"))
        crowded = sorted(self._cramped(every), key=self._turn)
        self._untangle(crowded, FIRM)
        self._settle(crowded, every, FIRM)
        for done, cable in enumerate(sorted(every, key=self._loss)[: -1 - MOST_SECOND_TRIES : -1]):
            self.control.progress(0.8 + 0.2 * done / MOST_SECOND_TRIES, tr("Laying the cables"))
            if self._loses_much(cable):
                self._try_again(cable)
        return np.isin(np.arange(len(self.lines)), self._cramped(every))

    def _turn(self, cable: int) -> float:
        """Short links cannot go round much, so they come first.

        Then the feeders, from the longest on: a shorter one joins a bundle later, at its side.
        """
        length = float(np.abs(np.diff(self.lines[cable])).sum())
        return 1 / length if self.is_feeder[cable] else -1 / length

    def _settle(self, crowded: list[int], pulled: list[int], firmness: float) -> None:
        """From lines that do not cross to lines that keep the rules, and are tight."""
        for push in range(PUSHES):
            if not (is_faulty := list(filter(self._may_be_pushed_free, self._cramped(crowded)))):
                break
            aim = OVERSHOOT + FURTHER * max(0, push - 2)
            self._push(is_faulty, crowded, firmness * HARDER ** (push + 1), aim, room=0.0)
        self.laid.is_laid[is_faulty := self._cramped(crowded)] = False
        for cable in is_faulty:
            self.laid.put(cable, self._fitted(cable, self.lines[cable], self.laid.cables[cable])[0])
        cost = math.inf
        for number in range(MOST_PULLS):
            for cable in pulled[:: 1 if number % 2 else -1]:
                self._pull_tight(cable, seek=number == 1)
            pulled = [cable for cable in pulled if self.lines[cable] is not self.ideal[cable]]
            before, cost = cost, sum(self.laid.cost(cable, self.lines[cable]) for cable in pulled)
            if number > 1 and not cost < before * (1 - LEAST_PULL):
                break

    def _cramped(self, cables: list[int]) -> list[int]:
        return list(filter(self.laid.lacks_room, cables))

    def _may_be_pushed_free(self, cable: int) -> bool:
        """No push undoes a crossing."""
        return self.laid.cost(cable, self.lines[cable], self._yielding(cable, GENTLE)) < math.inf

    def _loss(self, cable: int) -> float:
        """Against its ideal route; infinite if it lacks room."""
        cost = self.laid.cost(cable, self.lines[cable])
        return cost if cost == math.inf else max(0.0, cost - self.ideal_cost[cable])

    def _loses_much(self, cable: int) -> bool:
        """Once the time is up, only a lack of room is worth more work."""
        loss = self._loss(cable)
        is_dear = loss > WORTH_A_TRY * self.laid.cables[cable].bend_price
        return loss == math.inf or (is_dear and not self.control.should_stop)

    def _try_again(self, loser: int) -> None:
        """With the few on its ideal route, each from its own ideal: the loser first, or else last.

        Among many, it squeezes in alone, if it has come a long way round.
        """
        rivals = sorted(self._neighbours(loser, self.ideal[loser], 1), key=self._turn)
        groups = [[loser, *rivals], [*rivals, loser]]
        if len(rivals) > MOST_RIVALS:
            groups = [[loser]] * (self._loss(loser) > LONG_WAY_ROUND * self.ideal_cost[loser])
        for group in groups if rivals else ():
            before = {cable: self.lines[cable] for cable in (*rivals, loser)}
            to_beat = sum(map(self._loss, before))
            for cable in group:
                self.laid.put(cable, self.ideal[cable])
            self._untangle(group, GENTLE)
            self._settle(list(before), list(before), GENTLE)
            if sum(map(self._loss, before)) < to_beat and not self._cramped(list(before)):
                return
            for cable, line in before.items():
                self.laid.put(cable, line)

    def _neighbours(self, cable: int, line: Positions, spacings: float) -> list[int]:
        """Those that can move."""
        near = self.laid.beside(cable, line, spacings * self.router.rules.spacing)
        return [other for other in near if other in self.ideal]

    def _untangle(self, crowded: list[int], firmness: float) -> None:
        """In this order. After each a first push, so that the next finds room between them."""
        laid = self.laid
        laid.is_laid[crowded] = False
        manner = {cable: self._yielding(cable, firmness) for cable in crowded}
        wishes = {c: laid.polished(c, self.lines[c], manner[c], self._care)[0] for c in crowded}
        for cable, wish in wishes.items():
            alone = self.router.cost(manner[cable], wish, self.router.others(box=box_of(wish)))
            line, cost = self._fitted(cable, wish, manner[cable])
            is_dear = cost > alone * (1 + WORTH_A_SWAP)
            if not (is_dear and self._goes_first(cable, wishes, manner, cost)):
                laid.put(cable, line)
            self._push(self._cramped([cable]), crowded, PUSHING, OVERSHOOT, manner[cable].room)

    def _push(
        self, is_faulty: list[int], crowded: list[int], firmness: float, aim: float, room: float
    ) -> None:
        """These, and their neighbours among the crowded, each make way for the others."""
        pushed = {o for c in is_faulty for o in (c, *self._neighbours(c, self.lines[c], aim))}
        for cable in (each for each in crowded if each in pushed):
            own = self._yielding(cable, firmness)
            own = own._replace(spacing=aim * own.spacing, room=room)
            self.laid.put(cable, self.laid.polished(cable, self.lines[cable], own, self._care)[0])

    def _goes_first(
        self,
        cable: int,
        wishes: dict[int, Positions],
        manner: dict[int, CableToRoute],
        to_beat: float,
    ) -> bool:
        """Lay it before those in its way, and keep that if all together are then cheaper."""
        laid, total = self.laid, 0.0
        wish, near = line_through(wishes[cable]), laid.near(cable, box_of(wishes[cable])).tolist()
        crossed = (o for o in near if o in wishes and wish.crosses(line_through(self.lines[o])))
        before = {other: self.lines[other] for other in crossed}
        if not before or (len(before) > MOST_RIVALS and to_beat < math.inf):
            return False
        to_beat += sum(laid.cost(other, line, manner[other]) for other, line in before.items())
        laid.is_laid[list(before)] = False
        for each in (cable, *sorted(before, key=self._turn)):
            line, cost = self._fitted(each, wishes[each], manner[each])
            laid.put(each, line)
            if (total := total + cost) >= to_beat:
                for other, old in before.items():
                    laid.put(other, old)
                return False
        return True

    def _fitted(self, cable: int, wish: Positions, manner: CableToRoute) -> tuple[Positions, float]:
        """The wish if it fits, or else the best way beside the others, and its cost."""
        cost = self.laid.cost(cable, wish, manner)
        if self.laid.cost(cable, wish) < math.inf:
            return wish, cost
        found = self.laid.rerouted(cable, wish, manner, self._care, anywhere=cost == math.inf)
        return min(found, (wish, cost), key=lambda each: each[1])

    @property
    def _care(self) -> PolishSteps:
        spacing = self.router.rules.spacing
        return PolishSteps(max(self.router.step / 3, 2 * spacing), spacing / 50, 2, True)

    def _yielding(self, cable: int, firmness: float) -> CableToRoute:
        """It pays for a lack of spacing, and keeps its distance from what cannot move."""
        own = self.laid.cables[cable]
        lane = own.spacing * self.router.metre_price(own)
        return own._replace(
            squeeze_price=firmness * lane, room=LOOSE_LANES * own.spacing, room_price=3 * lane
        )

    def _pull_tight(self, cable: int, seek: bool) -> None:
        if self.lines[cable] is (ideal := self.ideal[cable]):
            return
        if self.laid.cost(cable, ideal) < math.inf and self.router.may_lay(ideal):
            self.laid.put(cable, ideal)
        else:
            self.laid.put(cable, self.laid.improved(cable, seek and self._loses_much(cable)))
