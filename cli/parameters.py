"""The command line's parameters are built here, from the option sets."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import click
from click.core import ParameterSource

from ..options.description import PATHS, Kind, Option, flag_of
from ..options.groups import Group
from ..options.option_set import OptionSet

Decorator = Callable[[Callable[..., Any]], Callable[..., Any]]

TYPES = {Kind.INTEGER: int, Kind.NUMBER: float}
METAVARS = {Kind.CRS: "CRS", Kind.FIELD: "FIELD", Kind.NUMBERS: "A,B,..."}
OUTPUTS = "Outputs"
DOCUMENT_HELP = {
    "report": "Also write a report with a map and a single-line diagram, as HTML.",
    "schedule": "Also write the cable schedule's sheets, as XLSX, CSV or GeoPackage.",
    "diagram": "Also write the single-line diagram, as SVG.",
    "pandapower": "Also write the network for a grid study, as pandapower's JSON.",
    "save_settings": "Also write this run's inputs and options, as TOML.",
    "hand_over": "Write these five documents, the layers, a DXF and the quantities into a folder.",
}


class GroupedOption(click.Option):
    """A `GroupedOption` is a flag that comes from an option set, and knows its heading."""

    def __init__(self, *arguments: Any, heading: Group, **details: Any) -> None:
        super().__init__(*arguments, **details)
        self.heading = heading


class Command(click.Command):
    """A `Command` lists its options under the dialog's headings in its help.

    Its function gets only the options that were typed, because a default must not override a
    settings file.
    """

    def invoke(self, ctx: click.Context) -> Any:
        for name in (str(p.name) for p in self.params if isinstance(p, GroupedOption)):
            if ctx.get_parameter_source(name) is ParameterSource.DEFAULT:
                del ctx.params[name]
        return super().invoke(ctx)

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        sections: dict[str, list[tuple[str, str]]] = {OUTPUTS: [], **{g.value: [] for g in Group}}
        for parameter in self.get_params(ctx):
            if record := isinstance(parameter, click.Option) and parameter.get_help_record(ctx):
                sections[_heading_of(parameter)].append(record)
        for title in filter(sections.get, sections):
            with formatter.section(title):
                formatter.write_dl(sections[title])


def _heading_of(parameter: click.Parameter) -> str:
    if isinstance(parameter, GroupedOption):
        return parameter.heading.value
    return OUTPUTS if parameter.metavar in ("FILE", "FOLDER") else Group.OWN.value


def with_options(option_set: type[OptionSet]) -> Decorator:
    def decorate(command: Callable[..., Any]) -> Callable[..., Any]:
        for group, options in reversed(option_set.by_group().items()):
            for name, option in reversed(options.items()):
                flag, details = flag_of(name), _details(option)
                if option.kind is Kind.FLAG and "settings" in option_set.described():
                    flag += f"/{flag_of('no_' + name)}"
                command = click.option(
                    flag, cls=GroupedOption, heading=group, help=option.help, **details
                )(command)
        return command

    return decorate


def _details(option: Option) -> dict[str, Any]:
    if option.kind is Kind.FLAG:
        return {"is_flag": True}
    if option.kind in PATHS:  # Without `multiple`, click would silently keep only the last.
        return {"metavar": "FILE", "multiple": True}
    if option.kind is Kind.VARIATIONS:
        return {"metavar": "NAME=A,B,...", "multiple": True}
    if option.kind is Kind.CHOICES:
        return {"metavar": "A,B,...", "default": ",".join(option.default), "show_default": True}
    return {
        "type": click.Choice(option.choices) if option.choices else TYPES.get(option.kind, str),
        "metavar": METAVARS.get(option.kind),
        "default": option.default,
        "show_default": True,
    }


def with_documents(*names: str) -> Decorator:
    """Add the flags that write the named documents, or all documents if none is named."""

    def decorate(command: Callable[..., Any]) -> Callable[..., Any]:
        for name in reversed(names or DOCUMENT_HELP):
            metavar = "FOLDER" if name == "hand_over" else "FILE"
            command = click.option(flag_of(name), metavar=metavar, help=DOCUMENT_HELP[name])(
                command
            )
        return command

    return decorate


def with_farm_arguments(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add TURBINES, SUBSTATIONS and CABLES. They are optional, as a settings file may name them."""
    for name in ("cables", "substations", "turbines"):
        command = click.argument(name, required=False)(command)
    return command
