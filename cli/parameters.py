"""Command-line parameters, built from the option sets."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import click

from ..option_types import Kind, OptionSet, flag_of

Decorator = Callable[[Callable[..., Any]], Callable[..., Any]]

TYPES = {Kind.INTEGER: int, Kind.NUMBER: float}
METAVARS = {Kind.CRS: "CRS", Kind.FIELD: "FIELD", Kind.LAYER: "FILE"}


def with_options(option_set: type[OptionSet]) -> Decorator:
    def decorate(command: Callable[..., Any]) -> Callable[..., Any]:
        everyday_first = sorted(option_set.described().items(), key=lambda o: not o[1].everyday)
        for name, option in reversed(everyday_first):
            details: dict[str, Any] = {"is_flag": True}
            if option.kind is not Kind.FLAG:
                kind = click.Choice(option.choices) if option.choices else TYPES.get(option.kind)
                details = {"type": kind, "metavar": METAVARS.get(option.kind), "show_default": True}
            add = click.option(flag_of(name), default=option.default, help=option.help, **details)
            command = add(command)
        return command

    return decorate


def with_farm_arguments(command: Callable[..., Any]) -> Callable[..., Any]:
    for name in ("cables", "substations", "turbines"):
        command = click.argument(name)(command)
    return command
