"""These are the options of `design` and `compare`."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

from ..errors import InputError
from ..messages import tr
from .batch import BatchOptions
from .description import Kind, Option, option
from .groups import Group
from .option_set import unknown_option
from .output import OutputOptions
from .rules import TOPOLOGIES
from .search import MethodOptions
from .settings import INPUTS

METHODS = (
    "auto",
    "standard-mover",
    "single-mover",
    "adoption-mover",
    "mqt",
    "cost-mqt",
    "mst",
    "exact",
)


@dataclass(frozen=True)
class DesignOptions(OutputOptions, MethodOptions):
    GROUP = Group.SEARCH

    method: str = option(
        Kind.CHOICE,
        "auto",
        "Method",
        "auto gives cheap layouts that keep every rule. exact proves the optimum of a small farm. "
        "The others are from Wenk's thesis, and may cross cables.",
        choices=METHODS,
        everyday=True,
    )
    start: Any = option(
        Kind.LAYER,
        None,
        "Layout to improve",
        "A line layer that auto or exact starts from. If it is valid, the result is never dearer.",
        of="lines",
        group=Group.STEERING,
    )
    change_price: float = option(
        Kind.NUMBER,
        0.0,
        "Price of changing a link",
        "With a layout to improve: a link is changed only if that saves this much. It is no part "
        "of the total cost.",
        minimum=0,
        maximum=1e12,
        group=Group.STEERING,
    )
    site_field: str | None = option(
        Kind.FIELD,
        None,
        "Field that names each site",
        "Takes each site on its own. The turbines and the substations both need the field.",
        of="turbines",
        group=Group.SITE,
    )
    bound: bool = option(
        Kind.FLAG,
        False,
        "Prove a lower bound",
        "Also proves a cost that no layout can undercut, and so how far from the optimum the "
        "result can be at most. Takes some seconds for each 100 turbines, and may find a cheaper "
        "layout.",
    )
    gap: float | None = option(
        Kind.NUMBER,
        None,
        "Gap to prove (%)",
        "Works on the layout and on the lower bound until no layout can be this much cheaper, or "
        "until the time limit. On the ground, that is the bound on the routes found. 1 mostly "
        "takes seconds; less may take hours. Cancel keeps the best so far.",
        minimum=0,
        maximum=100,
    )

    @property
    def wants_bound(self) -> bool:
        return self.bound or self.gap is not None

    @property
    def survives_cancel(self) -> bool:
        """Return whether Cancel gives the best layout and its gap, as the work may never end."""
        return self.method == "exact" or self.gap is not None

    def for_quick_layout(self) -> DesignOptions:
        """Return the same rules and prices, with a quick search and no proof."""
        method = "auto" if self.method == "exact" else self.method
        return replace(self, method=method, effort="quick", bound=False, gap=None)


@dataclass(frozen=True)
class CompareOptions(MethodOptions):
    methods: tuple[str, ...] = option(
        Kind.CHOICES,
        tuple(method for method in METHODS if method != "exact"),
        "Methods",
        "The methods to run. The time limit holds for each; give one with exact.",
        choices=METHODS,
        everyday=True,
    )
    topologies: tuple[str, ...] = option(
        Kind.CHOICES,
        (),
        "Topologies",
        "If given, each is designed, and the parts of their costs are shown side by side. Unless "
        "other methods are chosen, only auto runs.",
        choices=TOPOLOGIES,
    )
    vary: Any = option(
        Kind.VARIATIONS,
        None,
        "Options to vary",
        "NAME=A,B designs the farm for each value of an option or an input, as in "
        "voltage_kv=66,132 or cables=a.csv,b.csv. Several give every combination, up to 1,000. "
        "Unless other methods are chosen, only auto runs.",
        everyday=True,
    )
    jobs: int = BatchOptions.shared_field("jobs")
    scheduler: str | None = BatchOptions.shared_field("scheduler")

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.vary:
            checked = {name: _checked_values(name, values) for name, values in self.vary.items()}
            object.__setattr__(self, "vary", checked)


def varied_options() -> dict[str, Option]:
    """Return what `vary` may name: the inputs of a design, and its options."""
    options = {name: each for name, each in DesignOptions.described().items() if name != "settings"}
    return dict.fromkeys(INPUTS, Option(Kind.LAYER, None, "", "")) | options


def _checked_values(name: str, values: tuple[Any, ...]) -> tuple[Any, ...]:
    """Return an option's values in their usual form. An empty text stands for its default."""
    if name not in (known := varied_options()):
        raise unknown_option(name, known)
    option = known[name]
    typed = [(option.from_text(v) if v else None) if isinstance(v, str) else v for v in values]
    if name in INPUTS and any(value is None for value in typed):
        raise InputError(tr("--vary has an empty value for {name!r}.", name=name))
    checked = tuple(option.checked(name, value) for value in typed)
    if option.kind in (Kind.INTEGER, Kind.NUMBER) and len(set(checked)) < len(checked):
        text = tr(
            "--vary has a value twice for {name!r}. Write numbers without separators of thousands.",
            name=name,
        )
        raise InputError(text)
    return checked
