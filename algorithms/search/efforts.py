"""The three efforts, as amounts of work. One set of figures serves all farms."""

from __future__ import annotations

from typing import NamedTuple

from ..model.problem import Problem


class Round(NamedTuple):
    """Runs from the best layout so far. With more than two, their feeders are then recombined."""

    runs: int
    sweeps: int  # iterations of a run, for each turbine
    hottest: float  # 0.25 forgets the start; 0.1 keeps its outline
    lax: int = 0  # of the runs. They end cheaper, and the others meet more feeders worth having.

    @property
    def recombined(self) -> bool:
        return self.runs > 2


class Pass(NamedTuple):
    """The farm is cut into regions of about this size, and each gets these rounds."""

    region_size: int
    rounds: tuple[Round, ...]

    @property
    def work(self) -> int:
        return sum(each.runs * each.sweeps for each in self.rounds)


class Effort(NamedTuple):
    neighbours: int
    far_neighbours: int  # of these, those that lie towards a substation
    detours: int  # routes of a feeder, beyond the shortest
    whole: Pass  # for a farm that is one region
    passes: tuple[Pass, ...]  # for a larger one


_QUICK_PASSES = tuple(Pass(200, (Round(1, 65, hottest),)) for hottest in (0.25, 0.22, 0.18, 0.1))
# Each effort begins with a little work, so that a time limit finds a good layout waiting.
EFFORTS = {
    "quick": Effort(10, 48, 6, Pass(260, (Round(2, 120, 0.4, lax=1),)), _QUICK_PASSES),
    "normal": Effort(
        12,
        48,
        10,
        Pass(
            320,
            (
                Round(2, 40, 0.2),
                Round(6, 300, 0.45, lax=6),
                Round(10, 180, 0.45),
                Round(6, 150, 0.15, lax=6),
                Round(6, 160, 0.3, lax=4),
            ),
        ),
        _QUICK_PASSES
        + 4 * (Pass(200, (Round(5, 200, 0.22),)),)
        + (Pass(200, (Round(3, 150, 0.1),)),),
    ),
    "thorough": Effort(
        20,
        60,
        16,
        Pass(
            320,
            (Round(2, 40, 0.2), Round(12, 200, 0.25))
            + 4 * (Round(16, 500, 0.45, lax=8), Round(8, 300, 0.15, lax=4)),
        ),
        _QUICK_PASSES + 10 * (Pass(240, (Round(8, 400, 0.25), Round(4, 200, 0.1))),),
    ),
}
# A step moves more turbines of a ring than of a tree, and a ring's shape takes more heat to change.
# Its two feeders must pass more cables, so they get more detours.
_QUICK_RING_PASSES = tuple(
    Pass(200, (Round(1, 25, hottest),)) for hottest in (0.3, 0.2, 0.15, 0.08)
)
_FIRST_RINGS = Round(2, 30, 0.3)
RING_EFFORTS = {
    "quick": Effort(10, 24, 0, Pass(260, (Round(2, 50, 0.4),)), _QUICK_RING_PASSES),
    "normal": Effort(
        12,
        48,
        48,
        Pass(320, (_FIRST_RINGS, Round(10, 130, 1.0), Round(8, 130, 0.4), Round(8, 100, 0.25))),
        _QUICK_RING_PASSES
        + 4 * (Pass(200, (Round(5, 160, 0.7),)),)
        + (Pass(200, (Round(3, 120, 0.2),)),),
    ),
    "thorough": Effort(
        20,
        60,
        70,
        Pass(
            320, (_FIRST_RINGS, Round(12, 200, 1.0)) + 4 * (Round(16, 400, 1.2), Round(8, 250, 0.4))
        ),
        _QUICK_RING_PASSES + 10 * (Pass(240, (Round(8, 320, 0.8), Round(4, 160, 0.3))),),
    ),
}
# On the few links that a proof advises; and from a layout that it has found, which may cross.
ADVISED_PASS = Pass(320, (Round(8, 150, 0.45), Round(4, 100, 0.12)))
MENDING_PASS = Pass(320, (Round(2, 10, 0.02), Round(4, 30, 0.05)))
# While a rule is still broken, the regions where it is get more and more work.
REPAIRS = tuple(Round(2, sweeps, hottest) for sweeps in (100, 300, 900) for hottest in (0.3, 0.05))
# Under a time limit, a large farm first gets rid of its start's faults.
HASTY_PASS = Pass(120, (Round(1, 10, 0.05),))
# If the time is up before there is any valid layout, a little more is better than nothing.
OVERTIME = tuple(Pass(120, (Round(1, sweeps, 0.08),)) for sweeps in (8, 15, 30, 60))


def effort_for(problem: Problem, name: str) -> Effort:
    effort = (RING_EFFORTS if problem.rules.has_rings else EFFORTS)[name]
    if name == "quick" and problem.turbine_count > effort.whole.region_size:
        # Its short passes gain nothing by more links and routes.
        return effort._replace(far_neighbours=24, detours=0)
    return effort
