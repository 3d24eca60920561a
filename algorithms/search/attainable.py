"""This module tells a user whose limits no layout has kept which values would do.

Each value that it names has been reached by a layout that keeps all other rules.
"""

from __future__ import annotations

import math

from ...messages import tr
from ..base.arrays import UNLIMITED
from ..electrical.selection import Selection
from ..model.problem import Problem
from ..model.rules import NO_FARM_LIMITS
from .efforts import SELECTION_ROUNDS, Pass
from .layout import Layout
from .trials import flow_in, judged

BISECTIONS = 5  # Each takes a short search, and halves the range of the voltage rise.
MARGIN = 1.01  # Laying the cables makes them a little longer.
LEAST_LOSS_FACTOR = 100.0  # At this multiple of the first price, the search minimises the loss.


def values_that_would_do(start: Layout, problem: Problem, region_size: int) -> list[str]:
    """Return a sentence for each limit that is too tight. `start` must keep all other rules."""
    rules, plan, texts = problem.rules, Pass(region_size, SELECTION_ROUNDS), []
    problem = problem.with_rules(**NO_FARM_LIMITS)
    if rules.max_voltage_rise < math.inf:
        rise, turbine = _least_rise(start, problem, plan)
        if rules.max_voltage_rise < rise < math.inf:
            problem = problem.with_rules(max_voltage_rise=_rounded_up(rise))
            text = tr(
                "The best layout found has a voltage rise of {rise:.3g} % at {name}, so a limit of "
                "{limit:g} % would do.",
                rise=rise,
                name=problem.names[turbine],
                limit=problem.rules.max_voltage_rise,
            )
            texts.append(text)
    problem = problem.with_rules(max_loss=rules.max_loss)
    if rules.max_loss < math.inf and rules.max_loss < (loss := _least_loss(start, problem, plan)):
        text = tr(
            "The best layout found loses {loss:.3g} %, so a limit of {limit:g} % would do.",
            loss=loss,
            limit=_rounded_up(loss),
        )
        texts.append(text)
    if not texts and rules.max_types < UNLIMITED:
        layout = start.for_problem(problem)
        layout.run_pass(plan)
        if not (trial := judged(layout)).faults and len(trial.used) > rules.max_types:
            texts.append(tr("{count} cable types would do.", count=len(trial.used)))
    return texts


def _least_rise(start: Layout, problem: Problem, plan: Pass) -> tuple[float, int]:
    """Return the least rise that is reached, and its turbine. It is infinite if none is.

    The search minimises the sum of the breaches, not the highest. So it is given ever nearer
    limits.
    """
    unlimited, low = problem.with_rules(max_voltage_rise=math.inf), problem.rules.max_voltage_rise
    least, turbine, target = math.inf, 0, low
    for _ in range(1 + BISECTIONS):
        layout = start.for_problem(problem.with_rules(max_voltage_rise=target))
        layout.run_pass(plan)
        for each in (layout, start) if least == math.inf else (layout,):
            is_sound = not each.for_problem(unlimited).audit().violators.any()
            if is_sound and (flow := flow_in(problem, each)) and flow.rise_pct.max() < least:
                least, turbine = flow.rise_pct.max(), flow.highest_turbine
        low = target if least > target else low
        if least <= low * MARGIN or least == math.inf:
            break
        target = (low + least) / 2
    return least, turbine


def _least_loss(start: Layout, problem: Problem, plan: Pass) -> float:
    """Return the least loss that is reached, in percent, or 0 if other rules are broken."""
    layout = start.for_problem(problem)
    first = Selection.of_all(problem).with_dearer_loss(problem, start.cost, 1)
    layout.select(first._replace(loss_price=LEAST_LOSS_FACTOR * first.loss_price))
    layout.run_pass(plan)
    flow = None if layout.audit().violators.any() else flow_in(problem, layout)
    return problem.rules.max_loss * flow.loss_mw / problem.max_loss_mw if flow else 0.0


def _rounded_up(value: float) -> float:
    """Add the margin, and round up to three digits."""
    unit = 10 ** (math.floor(math.log10(value)) - 2)
    return float(f"{math.ceil(value * MARGIN / unit) * unit:.3g}")
