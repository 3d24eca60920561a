"""Lay a layout's cables on the ground, each on the cheapest route that the others leave it.

The method has chosen the links, with each route as if it were alone. Such routes crowd into the
same valley or round the same corner, where they touch, cross or lack spacing. This module moves
them apart by *rip-up and reroute*: a route is taken out, and laid again among the others. As in
negotiated congestion (McMurchie and Ebeling 1995, PathFinder), routes may at first share space at a
penalty, which grows until they have made way for each other. Under a strict rule, the first route
would take the middle of the valley and never give it up.

A link is known by its number, and its route is a `line`: an array of positions. The work rests on
three things from neighbouring modules:

- A `CableToRoute`, here `cable`, holds the terms on which a link's route is priced. A route pays
  for its length, its ground and each bend. Its cost is infinite if it touches or crosses a laid
  route, a wall or closed ground, or breaks the clearance or the least angle between two cables at a
  turbine. Its `spacing_penalty` is paid wherever a bend of one route lies too near another route,
  and grows with the square of the distance that is lacking. An infinite penalty makes the spacing
  *hard*, which is the real rule. A finite one makes it *soft*, so that a route can be laid too near
  another, and be pushed away later. A cable can also have a *margin*: a distance that it tries to
  keep, at a penalty, from walls, closed ground and the nodes' clearances.
- The `Router` works on one route, while all others stand still. It can *polish* a line, which
  moves, adds and drops bends while that lowers the cost. It can also *reroute* a link by a
  shortest-path search, which is slower, but can reach the other side of a route or an obstacle.
  That search looks *near* a line: in a box that is wider by about half of its span. Both give
  a line and its cost. `router.medium_steps` makes polishing move bends by a few spacings at first.
- `LaidCables`, here `laid`, holds each link's present line, and its cable with hard spacing. Its
  `cost`, `polished` and `rerouted` call the router for one link among the other laid routes; `cost`
  uses hard spacing unless it is given a cable. `improved` polishes finely, reroutes if asked to,
  and returns the cheapest line under hard spacing. A line `breaks_a_rule`, and is then *faulty*, if
  its cost is infinite, if it is longer than the user allows, or if it crosses itself. `near` lists
  the laid routes in a box, and `beside` those within a distance of a line. None of these changes
  anything; `put` and `rip_up` do. A route that is ripped up keeps its line, but is in nobody's way
  until it is put back.

Each movable link first gets its *ideal* route, which is its cheapest if no other cable were there.
Its *extra cost* is what its present route costs beyond that. `Laying.lay` then starts from the
method's routes, and takes four steps:

1. Untangle. The faulty routes are ripped up, and laid one by one with soft spacing. They should
   then no longer cross, but may lie too close. The routes that were not faulty stay where they are.
2. Push apart. Those same routes are polished under a penalty that grows with each push.
3. Pull tight. All movable routes are shortened or made cheaper as far as hard spacing allows.
4. Retry. The few links with the highest extra cost take these three steps again, together with
   their neighbours and in another order. The result is kept only if it is better.

A route may still be faulty in the end, and the method must then choose other links. Nothing here is
random, so the result is the same each time, unless a time limit cuts the work short.
"""

from __future__ import annotations

import math

import numpy as np

from ....messages import tr
from ...base.arrays import Flags
from ...base.geometry import Positions
from ...base.lines import box_of, line_through
from ...base.parallel import Executor
from .laid_cables import LaidCables
from .segments import CableToRoute

# A firmness is a `spacing_penalty`, as a multiple of the price of a cable that is one spacing long.
GENTLE = 0.5  # The route slips into a bundle, so that the others have to give way too.
FIRM = 4.0  # The route rather goes to the outside of a bundle.
VERY_FIRM = 40.0  # A route that was just laid and its neighbours make space for the next.
MARGIN = 3  # While routes are untangled, their margin is this many spacings, to leave lanes free.
MARGIN_PENALTY = 3  # This is the penalty for having no margin at all, in the unit of a firmness.
WORTH_A_SWAP = 0.05  # A route that the laid ones make dearer by this share tries to go first.
MOST_PUSHES, FIRMNESS_GROWTH = 20, 1.7  # Slower growth lets all give way, but takes more pushes.
AIM = 1.15  # A push asks for this many spacings, as routes always stop short of what it asks.
AIM_GROWTH, STEADY_PUSHES = 0.15, 3  # Later pushes aim ever wider, to get through a whole bundle.
MOST_PULLS, LEAST_SAVING = 10, 2e-4  # A pull that saves a smaller share of the cost is the last.
MUCH_MORE = 10  # An extra cost above the price of this many bends is worth rerouting the link.
MOST_RETRIES = 6  # Each retry lays a group of links again, which takes time.
MOST_NEIGHBOURS = 4  # To lay more routes than this again for the sake of one would take too long.
LONG_DETOUR = 0.5  # Among more neighbours, a retry needs this share of the ideal cost as extra.


class Laying:
    """A `Laying` moves the routes in `laid` until they keep the rules, as far as it can.

    `movable` tells for each link whether its route may change. The others, such as kept links, are
    only obstacles. `ideal` and `ideal_cost` hold each movable link's ideal route and its cost, so
    the keys of `ideal` are the movable links. The `executor` finds those routes on all cores. Its
    `control` takes the progress, as a share from 0 to 1, and says when the time is up.
    """

    def __init__(self, laid: LaidCables, movable: Flags, executor: Executor) -> None:
        self.laid, self.router, self.control = laid, laid.router, executor.control
        links = np.flatnonzero(movable).tolist()
        laid.is_laid[:] = False  # An ideal route has no other route in its way.
        with self.control.stage(0, 0.6):
            ideal = executor.map(self._ideal_route, links, tr("Finding routes"))
        self.ideal = dict(zip(links, ideal))
        self.ideal_cost = {link: laid.cost(link, line) for link, line in self.ideal.items()}
        laid.is_laid[:] = True

    def leave_out(self, chosen: Flags) -> None:
        """Give the chosen movable links their ideal routes, and take them out of the laying.

        They stay ripped up, so other routes may cross them, and they never count as faulty. This
        serves the design methods of the thesis, whose layouts may have crossings.
        """
        for link in [link for link in self.ideal if chosen[link]]:
            self.laid.put(link, self.ideal.pop(link))
            self.laid.rip_up([link])

    def lay(self) -> Flags:
        """Take the four steps, and tell which movable links still break a rule.

        The routes are left in `laid.lines`.
        """
        links = list(self.ideal)
        self.control.progress(0.6, tr("Laying the cables"))
        faulty = sorted(self._faulty(links), key=self._laying_order)
        self._untangle(faulty, FIRM)
        self._push_apart(faulty, FIRM)
        self._pull_tight(links)
        worst_first = sorted(links, key=self._extra_cost)[::-1]
        for done, link in enumerate(worst_first[:MOST_RETRIES]):
            self.control.progress(0.8 + 0.2 * done / MOST_RETRIES, tr("Laying the cables"))
            if self._costs_much_more(link):
                self._retry(link)
        return np.isin(np.arange(len(self.laid.lines)), self._faulty(links))

    def _untangle(self, group: list[int], firmness: float) -> None:
        """Rip up the routes of the group, and lay them in its order with soft spacing.

        While all of them are ripped up, each is polished into its *preferred* line. The margin
        draws that line away from walls, closed ground and nodes, so that other routes can pass on
        both sides. A link then gets its preferred line, or the best route that those before it have
        left. If that route is dear, the link tries to go before them instead. If it ends up with
        too little spacing, one push makes space for the next link.
        """
        laid, router = self.laid, self.router
        laid.rip_up(group)
        soft = {link: self._soft(link, firmness) for link in group}
        preferred = {
            link: laid.polished(link, soft[link], router.medium_steps)[0] for link in group
        }
        for link, line in preferred.items():
            only_nodes = router.others(lines=(), box=box_of(line))
            cost_alone = router.cost(soft[link], line, only_nodes)
            fitted, cost = self._fitted(link, line, soft[link])
            is_dear = cost > cost_alone * (1 + WORTH_A_SWAP)
            if not (is_dear and self._lay_first(link, cost, preferred, firmness)):
                laid.put(link, fitted)
            self._push(self._faulty([link]), group, VERY_FIRM, AIM, soft[link].margin)

    def _lay_first(
        self, link: int, cost: float, preferred: dict[int, Positions], firmness: float
    ) -> bool:
        """Try to lay a link before the routes of its group that cross its preferred line.

        `cost` is what the link pays if it goes after them. They are ripped up, and laid again after
        the link. Return True if all of them together then cost less. The comparison is rough, as a
        penalty between two routes counts only for one that is priced while the other is laid.
        Otherwise put those routes back. The link may then still lie on its trial route, so the
        caller must `put` it.
        """
        laid, shape = self.laid, line_through(preferred[link])
        near = [o for o in laid.near(link, box_of(preferred[link])).tolist() if o in preferred]
        crossed = {o: laid.lines[o] for o in near if shape.crosses(line_through(laid.lines[o]))}
        if not crossed or (len(crossed) > MOST_NEIGHBOURS and cost < math.inf):
            return False
        old_costs = (laid.cost(o, line, self._soft(o, firmness)) for o, line in crossed.items())
        old_total, new_total = cost + sum(old_costs), 0.0
        laid.rip_up(list(crossed))
        for each in (link, *sorted(crossed, key=self._laying_order)):
            line, new_cost = self._fitted(each, preferred[each], self._soft(each, firmness))
            laid.put(each, line)
            if (new_total := new_total + new_cost) >= old_total:
                laid.put_all(crossed)
                return False
        return True

    def _push_apart(self, group: list[int], firmness: float) -> None:
        """Push the routes of the group apart, ever more firmly, until they keep the spacing.

        Those that are faulty even then are ripped up, and laid once more with hard spacing. That
        does not help a route whose only fault is to be too long or to cross itself.
        """
        laid = self.laid
        for push in range(1, MOST_PUSHES + 1):
            if not (faulty := list(filter(self._can_be_pushed, self._faulty(group)))):
                break
            aim = AIM + AIM_GROWTH * max(0, push - STEADY_PUSHES)
            self._push(faulty, group, firmness * FIRMNESS_GROWTH**push, aim, margin=0.0)
        faulty = self._faulty(group)
        laid.rip_up(faulty)
        for link in faulty:
            laid.put(link, self._fitted(link, laid.lines[link], laid.cables[link])[0])

    def _push(
        self, faulty: list[int], group: list[int], firmness: float, aim: float, margin: float
    ) -> None:
        """Polish the faulty routes and their neighbours in the group once, with soft spacing.

        Each pays a penalty for coming within `aim` spacings of another route, and so moves away.
        `margin` is in metres.
        """
        pushed = set(faulty)
        for link in faulty:
            pushed.update(self._neighbours(link, self.laid.lines[link], aim))
        for link in (each for each in group if each in pushed):
            cable = self._soft(link, firmness)
            cable = cable._replace(spacing=aim * cable.spacing, margin=margin)
            self.laid.put(link, self.laid.polished(link, cable, self.router.medium_steps)[0])

    def _pull_tight(self, links: list[int]) -> None:
        """Make each route as cheap as hard spacing allows, again and again while that saves enough.

        A link takes its ideal route if that is free, and is then done. Any other route is polished.
        A route that moves makes space for its neighbour, so the pulls go through the links
        backwards and forwards in turn. Rerouting is slow, so a link with a high extra cost tries it
        only in the second pull, when the first has made space.

        The pulls end, from the third on, once the cost of the links that are not done stops
        falling. A link that gets done lowers that sum, and so earns the others one more pull.
        """
        laid, cost = self.laid, math.inf
        for pull in range(MOST_PULLS):
            for link in self._off_their_ideal(links if pull % 2 else links[::-1]):
                if laid.breaks_a_rule(link, self.ideal[link]):
                    reroute = pull == 1 and self._costs_much_more(link)
                    laid.put(link, laid.improved(link, reroute))
                else:
                    laid.put(link, self.ideal[link])
            links = self._off_their_ideal(links)
            before, cost = cost, sum(laid.cost(link, laid.lines[link]) for link in links)
            if pull > 1 and not cost < before * (1 - LEAST_SAVING):
                break

    def _retry(self, link: int) -> None:
        """Lay a link again, together with the movable routes that lie on or beside its ideal route.

        All start from their ideal routes, and are untangled with the link first, or else with the
        link last. The first order that lowers their total extra cost and breaks no rule is kept. If
        the neighbours are too many, only the link is untangled, and only if its detour is long; the
        neighbours are then just pushed aside and pulled tight. Without movable neighbours there is
        no other order to try.
        """
        laid = self.laid
        neighbours = self._neighbours(link, self.ideal[link], spacings=1)
        neighbours.sort(key=self._laying_order)
        group = [*neighbours, link]
        orders = [[link, *neighbours], group] if neighbours else []
        if len(neighbours) > MOST_NEIGHBOURS:
            is_long = self._extra_cost(link) > LONG_DETOUR * self.ideal_cost[link]
            orders = [[link]] if is_long else []
        for order in orders:
            old_lines = {each: laid.lines[each] for each in group}
            old_extra = sum(map(self._extra_cost, group))
            laid.put_all({each: self.ideal[each] for each in order})
            self._untangle(order, GENTLE)
            self._push_apart(group, GENTLE)
            self._pull_tight(group)
            if sum(map(self._extra_cost, group)) < old_extra and not self._faulty(group):
                return
            laid.put_all(old_lines)

    def _ideal_route(self, link: int) -> Positions:
        """Improve the method's route. Once the time is up, it is only polished."""
        return self.laid.improved(link, reroute=not self.control.should_stop)

    def _soft(self, link: int, firmness: float) -> CableToRoute:
        """Return the link's cable with soft spacing of this firmness, and with a margin."""
        cable = self.laid.cables[link]
        unit = cable.spacing * self.router.metre_price(cable)
        cable = cable._replace(margin=MARGIN * cable.spacing, margin_penalty=MARGIN_PENALTY * unit)
        return cable._replace(spacing_penalty=firmness * unit)

    def _fitted(self, link: int, line: Positions, cable: CableToRoute) -> tuple[Positions, float]:
        """Return a route that fits among the laid ones, and its cost on the terms of `cable`.

        That is `line` if it has a finite cost even with hard spacing. Otherwise it is the cheaper
        of `line` and a new route near it. If `line` is infinitely dear for `cable` too, and no
        route is found near it, the whole ground is searched. The cost is infinite if all fails.
        """
        cost = self.laid.cost(link, line, cable)
        if self.laid.cost(link, line) < math.inf:
            return line, cost
        new = self.laid.rerouted(
            link, line, cable, self.router.medium_steps, anywhere=cost == math.inf
        )
        return min(new, (line, cost), key=lambda each: each[1])

    def _laying_order(self, link: int) -> tuple[bool, float]:
        """Return the key that sorts links into the order in which they are laid.

        The links between turbines come first, from the shortest on, as a short link has little
        space for a detour. The feeders follow from the longest on, as a shorter feeder joins a
        bundle nearer to the substation, and so belongs at its side.
        """
        cable, line = self.laid.cables[link], self.laid.lines[link]
        is_feeder = max(cable.first_node, cable.second_node) >= cable.rules.turbine_count
        length = float(np.abs(np.diff(line)).sum())
        return is_feeder, -length if is_feeder else length

    def _neighbours(self, link: int, line: Positions, spacings: float) -> list[int]:
        """Return the other movable links whose laid routes come within `spacings` of the line."""
        near = self.laid.beside(link, line, spacings * self.router.rules.spacing)
        return [other for other in near if other in self.ideal]

    def _faulty(self, links: list[int]) -> list[int]:
        """Return the links whose present routes break a rule, such as hard spacing."""
        return [link for link in links if self.laid.breaks_a_rule(link, self.laid.lines[link])]

    def _off_their_ideal(self, links: list[int]) -> list[int]:
        """Return the links that are not done. `put` keeps the very array that it is given."""
        return [link for link in links if self.laid.lines[link] is not self.ideal[link]]

    def _can_be_pushed(self, link: int) -> bool:
        """Tell whether the route has a finite cost with soft spacing. No push undoes a crossing."""
        return self.laid.cost(link, self.laid.lines[link], self._soft(link, GENTLE)) < math.inf

    def _extra_cost(self, link: int) -> float:
        """Return how much more the route costs, with hard spacing, than the ideal one."""
        cost = self.laid.cost(link, self.laid.lines[link])
        return cost if cost == math.inf else max(0.0, cost - self.ideal_cost[link])

    def _costs_much_more(self, link: int) -> bool:
        """Tell whether the extra cost is worth more work. Out of time, only an infinite one is."""
        extra_cost = self._extra_cost(link)
        is_large = extra_cost > MUCH_MORE * self.laid.cables[link].bend_price
        return extra_cost == math.inf or (is_large and not self.control.should_stop)
