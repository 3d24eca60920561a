"""All methods, by name, behind one signature."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from ..options import SearchOptions
from .arrays import Ints
from .control import Control
from .graph import CandidateGraph
from .layout import Layout
from .movers.descent import Mover, improve
from .spanning import spanning_forest


@dataclass(frozen=True)
class Method:
    run: Callable[[CandidateGraph, SearchOptions, Control], Layout]
    neighbours: int = 6
    epsilon: float | None = 1.1


def _start(graph: CandidateGraph, options: SearchOptions) -> Ints:
    return graph.home if options.init == "star" else spanning_forest(graph)


def _mover(mover: Mover, graph: CandidateGraph, options: SearchOptions, control: Control) -> Layout:
    return Layout(improve(graph, _start(graph, options), mover, options, control))


METHODS = {
    "auto": Method(partial(_mover, Mover.ADOPTION)),
    "standard-mover": Method(partial(_mover, Mover.STANDARD)),
    "single-mover": Method(partial(_mover, Mover.SINGLE)),
    "adoption-mover": Method(partial(_mover, Mover.ADOPTION)),
}
