"""This module turns the limits on the whole farm into a problem whose feeders are independent."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from ...messages import tr
from ..model.problem import Problem
from ..model.rules import NO_FARM_LIMITS

FIRST_LOSS_SHARE = 0.1  # At the first price, the permitted loss costs this share of the farm.
DEARER_LOSS = 3.0  # The price rises by this factor if a finished layout loses too much.


class Selection(NamedTuple):
    """A `Selection` is some cable types, and a price for each MW of loss at the nominal voltage.

    A search keeps the number of types by getting only these. It keeps the limit on the loss by
    paying the price, if that is the right one.
    """

    types: tuple[int, ...]
    loss_price: float = 0.0

    @classmethod
    def of_all(cls, problem: Problem) -> Selection:
        return cls(tuple(range(len(problem.cable_types))))

    def with_dearer_loss(self, problem: Problem, cost: float, factor: float) -> Selection:
        """Raise the price by a factor, or set the first one for a farm of about this `cost`."""
        first = FIRST_LOSS_SHARE * cost / problem.max_loss_mw
        return self._replace(loss_price=self.loss_price * factor or first)

    def for_search(self, problem: Problem) -> Problem:
        """Return the problem with this selection in place of the limits on the farm."""
        if not problem.has_farm_limits:
            return problem
        types, more = problem.cable_types, self.loss_price * problem.nominal_losses
        priced = (replace(types[t], loss_price=types[t].loss_price + more[t]) for t in self.types)
        return replace(
            problem, cable_types=tuple(priced), rules=replace(problem.rules, **NO_FARM_LIMITS)
        )


def numbers_of_types_text(count: int, cost: float, fewer: float | None, more: float | None) -> str:
    """Say what one type fewer, and one more, would cost. None stands for no such layout."""
    texts = [tr("Cable types: {count}.", count=count)]
    if fewer is not None:
        text = tr(
            "One fewer would cost about {amount:,.0f} more ({share:.1%}).",
            amount=max(0, fewer - cost),
            share=max(0, fewer / cost - 1),
        )
        texts.append(text)
    elif count > 1:
        texts.append(tr("With one fewer, no layout was found."))
    if more is None:
        texts.append(tr("One more would save nothing."))
    elif more < cost:
        text = tr(
            "One more would save about {amount:,.0f} ({share:.1%}).",
            amount=cost - more,
            share=1 - more / cost,
        )
        texts.append(text)
    else:
        text = tr(
            "One more would cost about {amount:,.0f} more ({share:.1%}).",
            amount=more - cost,
            share=more / cost - 1,
        )
        texts.append(text)
    return " ".join(texts)
