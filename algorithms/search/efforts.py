"""This module defines the three efforts, and the search's other passes, as amounts of work.

One set of figures serves all farms. Each effort begins with a little work, so that a time limit
finds a good layout waiting.

`ADVISED_PASS` searches the few links that a proof advises. `MENDING_PASS` starts from a layout that
the proof has found, whose links may cross.

While a rule is still broken, the regions where it is get the `REPAIRS`, which are more and more
work. Under a time limit, a large farm first gets rid of its start's faults in `HASTY_PASS`. If the
time is up before there is any valid layout, `OVERTIME` follows, as a little more is better than
nothing.

On the ground, `TRIAL_ROUNDS` make the layouts round which detours are found, and `REPRICED_ROUNDS`
search again with the costs that laying has shown (`on_ground.py`).

Under limits on the whole farm, a selection gets `SELECTION_ROUNDS`, and a promising one also
`FINALIST_ROUNDS`. `SETTLING_ROUNDS` adapt a good layout to a slightly other one (`farm_limits.py`).
"""

from __future__ import annotations

from typing import NamedTuple

from ..model.problem import Problem


class Round(NamedTuple):
    """A `Round` is some runs from the best layout so far. More than two are then recombined.

    `hottest` is their first temperature: 0.25 forgets the start, and 0.1 keeps its outline. So many
    of the runs are `relaxed` (see `annealing/parameters.py`). These end cheaper, and the others
    meet more feeders worth having.
    """

    runs: int
    iterations_per_turbine: int
    hottest: float
    relaxed: int = 0

    @property
    def recombined(self) -> bool:
        return self.runs > 2


class Pass(NamedTuple):
    """A `Pass` cuts the farm into regions of about this size, and gives each these rounds."""

    region_size: int
    rounds: tuple[Round, ...]

    @property
    def work(self) -> int:
        return sum(each.runs * each.iterations_per_turbine for each in self.rounds)


class Effort(NamedTuple):
    """An `Effort` says how many candidates a search gets, and how long it works.

    Each node has links to its nearest `neighbours`, and a turbine also to those of its nearest
    `far_neighbours` that lie towards a substation. A feeder has `detours` routes beyond the
    shortest. A farm that is one region gets the pass `whole`, and a larger one the `passes`.
    """

    neighbours: int
    far_neighbours: int
    detours: int
    whole: Pass
    passes: tuple[Pass, ...]


def _tree_efforts() -> dict[str, Effort]:
    first = Round(2, 40, 0.2)
    hot = Round(6, 300, 0.45, relaxed=6), Round(10, 180, 0.45)
    normal = first, *hot, Round(6, 150, 0.15, relaxed=6), Round(6, 160, 0.3, relaxed=4)
    repeated = Round(16, 500, 0.45, relaxed=8), Round(8, 300, 0.15, relaxed=4)
    thorough = first, Round(12, 200, 0.25), *(4 * repeated)
    quick_passes = tuple(Pass(200, (Round(1, 65, hottest),)) for hottest in (0.25, 0.22, 0.18, 0.1))
    normal_passes = 4 * (Pass(200, (Round(5, 200, 0.22),)),) + (Pass(200, (Round(3, 150, 0.1),)),)
    thorough_passes = 10 * (Pass(240, (Round(8, 400, 0.25), Round(4, 200, 0.1))),)
    return {
        "quick": Effort(10, 48, 6, Pass(260, (Round(2, 120, 0.4, relaxed=1),)), quick_passes),
        "normal": Effort(12, 48, 10, Pass(320, normal), quick_passes + normal_passes),
        "thorough": Effort(20, 60, 16, Pass(320, thorough), quick_passes + thorough_passes),
    }


def _ring_efforts() -> dict[str, Effort]:
    """Return the efforts for rings, whose runs are shorter and hotter than those for trees.

    An iteration moves more turbines of a ring than of a tree, and a ring's shape takes more heat to
    change. Its two feeders must pass more cables, so they get more detours, except when quick.
    """
    first = Round(2, 30, 0.3)
    normal = first, Round(10, 130, 1.0), Round(8, 130, 0.4), Round(8, 100, 0.25)
    thorough = first, Round(12, 200, 1.0), *(4 * (Round(16, 400, 1.2), Round(8, 250, 0.4)))
    quick_passes = tuple(Pass(200, (Round(1, 25, hottest),)) for hottest in (0.3, 0.2, 0.15, 0.08))
    normal_passes = 4 * (Pass(200, (Round(5, 160, 0.7),)),) + (Pass(200, (Round(3, 120, 0.2),)),)
    thorough_passes = 10 * (Pass(240, (Round(8, 320, 0.8), Round(4, 160, 0.3))),)
    return {
        "quick": Effort(10, 24, 0, Pass(260, (Round(2, 50, 0.4),)), quick_passes),
        "normal": Effort(12, 48, 48, Pass(320, normal), quick_passes + normal_passes),
        "thorough": Effort(20, 60, 70, Pass(320, thorough), quick_passes + thorough_passes),
    }


def _crossing_ring_efforts() -> dict[str, Effort]:
    """Return the efforts for rings whose links cannot be in conflict.

    Even a short run ends near a good layout then, and many runs give recombination more to choose
    from than a few long ones. Such rings often take a long link on their way out, so they get more
    candidates. Small regions cannot pool their spare capacity, so the first pass has large ones.
    """
    quick, first = RING_EFFORTS["quick"], Round(2, 30, 0.3)
    normal = first, Round(16, 100, 0.9), Round(6, 130, 0.35), Round(6, 100, 0.25)
    thorough = *normal, *(4 * (Round(32, 200, 1.0), Round(8, 250, 0.35)))
    start, last = Pass(1000, (Round(2, 300, 0.9),)), Pass(300, (Round(3, 100, 0.18),))
    normal_passes = start, *(4 * (Pass(200, (Round(6, 100, 0.9),)),)), last
    thorough_passes = 8 * (Pass(200, (Round(18, 150, 0.9), Round(4, 160, 0.3))),)
    return {
        "quick": quick,
        "normal": Effort(20, 200, 48, Pass(450, normal), normal_passes),
        "thorough": Effort(20, 200, 70, Pass(450, thorough), normal_passes + thorough_passes),
    }


EFFORTS, RING_EFFORTS = _tree_efforts(), _ring_efforts()
CROSSING_RING_EFFORTS = _crossing_ring_efforts()
CROWDED_FEEDERS = 16  # With fewer at a substation, the effort's own detours are enough.
DETOURS_FOR_A_FEEDER, MOST_DETOURS = 1.5, 60
DETOURS_THAT_HALVE = 80  # With so many more, an iteration takes about twice as long.
ADVISED_PASS = Pass(320, (Round(8, 150, 0.45), Round(4, 100, 0.12)))
MENDING_PASS = Pass(320, (Round(2, 10, 0.02), Round(4, 30, 0.05)))
REPAIRS = tuple(Round(2, length, hottest) for length in (100, 300, 900) for hottest in (0.3, 0.05))
HASTY_PASS = Pass(120, (Round(1, 10, 0.05),))
OVERTIME = tuple(Pass(120, (Round(1, length, 0.08),)) for length in (8, 15, 30, 60))
TRIAL_ROUNDS = (Round(2, 120, 0.25),)
REPRICED_ROUNDS = (Round(4, 150, 0.1),)
SELECTION_ROUNDS = (Round(2, 100, 0.3, relaxed=1),)
FINALIST_ROUNDS = (Round(6, 200, 0.45, relaxed=3),)
SETTLING_ROUNDS = (Round(2, 100, 0.1),)


def effort_for(problem: Problem, name: str) -> Effort:
    """Return the effort of this name for a problem.

    A large farm's quick effort has fewer links and routes, as its short passes gain nothing by
    more. Where candidates must be routed or shaped, long ones would take too long.
    """
    rules, effort = problem.rules, EFFORTS[name]
    if rules.has_rings:
        effort = RING_EFFORTS[name]
    if rules.has_rings and not rules.has_conflicts:
        is_routed = problem.ground is not None or problem.area is not None or problem.shapes_routes
        candidates = (effort if is_routed else CROSSING_RING_EFFORTS[name])[:3]
        effort = Effort(*candidates, *CROSSING_RING_EFFORTS[name][3:])
    if name == "quick" and problem.turbine_count > effort.whole.region_size:
        return effort._replace(far_neighbours=24, detours=0)
    is_whole = problem.turbine_count <= effort.whole.region_size
    if name != "quick" and is_whole and rules.bends and not (rules.has_rings or problem.ground):
        return _for_crowded_feeders(effort, problem.fewest_feeders // problem.substation_count)
    return effort


def _for_crowded_feeders(effort: Effort, feeders: int) -> Effort:
    """Give a feeder more detours if its substation has many `feeders`, which it must pass.

    More candidates slow each iteration, so the runs get shorter.
    """
    if feeders < CROWDED_FEEDERS:
        return effort
    detours = min(round(DETOURS_FOR_A_FEEDER * feeders), MOST_DETOURS)
    share = DETOURS_THAT_HALVE / (DETOURS_THAT_HALVE + detours - effort.detours)
    rounds = tuple(
        each._replace(iterations_per_turbine=round(share * each.iterations_per_turbine))
        for each in effort.whole.rounds
    )
    return effort._replace(detours=detours, whole=effort.whole._replace(rounds=rounds))
