"""A command's arguments are completed here from a settings file or a layout's metadata."""

from __future__ import annotations

import os
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any, TypeVar

from ..algorithms.base.control import Control
from ..errors import InputError
from ..gis.reading.formats.opening import Source, is_same_source, name_of
from ..gis.reading.settings import KEYS, read_settings, title_of
from ..messages import listing, tr
from ..options import FarmOptions
from ..options.description import FILES, Kind, each_of
from ..options.settings import INPUTS, SettingsOptions
from ..options.variations import variations_in
from .noted_settings import noted_arguments

Chosen = TypeVar("Chosen", bound=FarmOptions)


def farm_inputs(*sources: Source | None) -> dict[str, Any]:
    return dict(zip(INPUTS, sources))


def inputs_and_options(
    option_set: type[Chosen],
    given: Mapping[str, Any],
    control: Control,
    presets: Mapping[str, Any] | None = None,
    project: Mapping[str, Source] | None = None,
) -> tuple[dict[str, Any], Chosen]:
    """Return the inputs by name, and the checked options.

    What is `given` overrides the settings file, and the file overrides the `presets`, which are the
    defaults that the user has left alone in a dialog. An input that is given as None must be in the
    file, or else a layout's metadata supplies all that is not given; `project` has the layers of
    QGIS that it may name. The options that are returned name no settings file.
    """
    names = [name for name in ("layout", *INPUTS) if name in given]
    typed = {k: v for k, v in given.items() if not (k in INPUTS and v is None)}
    is_dialog = presets is not None
    arguments = with_settings(typed, [*names, *option_set.described()], control, is_dialog)
    stored = set(arguments) - set(typed)
    for name, values in variations_in(arguments.get("vary")).items():
        if name in names:  # An input that is varied need not be given too.
            arguments.setdefault(name, values[0])
    if "layout" in arguments and not set(INPUTS) <= set(arguments):
        arguments |= _from_the_layout(arguments, option_set, project or {}, control)
    needs = option_set().needs()
    for name, value in (presets or {}).items():  # A road's price means nothing without roads.
        applies = all(partner in arguments for option, partner in needs if option == name)
        if applies and arguments.setdefault(name, value) != value and name in stored:
            text = tr(
                "The settings count, not the dialog's default: {name} = {new}, not {old}.",
                name=name,
                new=_shown(name, arguments[name]),
                old=_shown(name, value),
            )
            control.warn(text)
    for name in (name for name in names if name not in arguments):
        text = tr("Missing argument {name}. Give it, or settings that name it.", name=name.upper())
        raise InputError(text)
    return {name: arguments.pop(name) for name in names}, option_set.from_keywords(arguments)


def _from_the_layout(
    given: Mapping[str, Any],
    option_set: type[FarmOptions],
    project: Mapping[str, Source],
    control: Control,
) -> dict[str, Any]:
    wanted = {*INPUTS, *option_set.described()} & set(KEYS) - set(given)
    if taken := noted_arguments(given["layout"], wanted, project, control):
        values = "; ".join(f"{name} = {_shown(name, value)}" for name, value in taken.items())
        control.info(tr("From the layout's metadata: {values}", values=values))
    return taken


def with_settings(
    given: Mapping[str, Any], known: Collection[str], control: Control, is_dialog: bool = False
) -> dict[str, Any]:
    """Return the given arguments, completed from their settings file.

    The log says what becomes of each key of the file, as no command line or dialog shows it.
    """
    arguments, path = dict(given), SettingsOptions(given.get("settings")).settings
    arguments.pop("settings", None)
    if path is None:
        return arguments
    if not isinstance(path, (str, os.PathLike)):
        raise InputError(tr("The settings must be the path of a file."))
    stored, title = read_settings(Path(path).expanduser()), title_of(Path(path))
    taken = {name: stored[name] for name in stored if name in known and name not in given}
    if taken:
        control.info(f"{title}: " + "; ".join(f"{k} = {_shown(k, v)}" for k, v in taken.items()))
    if unused := [name for name in stored if name not in known]:
        names = ", ".join(unused)
        control.info(f"{title}: " + tr("this command does not use {names}.", names=names))
    if changed := _overridden(stored, given):
        text = tr("what is given beside it counts: {values}.", values="; ".join(changed))
        # A dialog may still hold the values of an example or of an earlier run.
        (control.warn if is_dialog else control.info)(f"{title}: {text}")
    for name in (name for name in stored if name in given and KEYS[name].most > 1):
        if lost := [each for each in each_of(stored[name]) if not is_among(each, given[name])]:
            text = tr(
                "the given {option} replace its own, so these are not used: {names}.",
                option=name,
                names=listing(map(name_of, lost)),
            )
            control.warn(f"{title}: {text}")
    return taken | arguments


def _overridden(stored: Mapping[str, Any], given: Mapping[str, Any]) -> list[str]:
    values = {
        name: KEYS[name].checked(name, given[name])
        for name in stored
        if name in given and KEYS[name].kind not in (*FILES, Kind.CRS, Kind.VARIATIONS)
    }
    return [
        tr(
            "{name} = {new} instead of {old}",
            name=name,
            new=_shown(name, value),
            old=_shown(name, stored[name]),
        )
        for name, value in values.items()
        if value is not None and value != stored[name]
    ]


def _shown(name: str, value: Any) -> str:
    option = KEYS[name]
    if option.kind is Kind.VARIATIONS:
        return ", ".join(variations_in(value))
    return (
        ", ".join(map(name_of, each_of(value))) if option.kind in FILES else option.as_text(value)
    )


def is_among(source: Any, others: Any) -> bool:
    return any(is_same_source(source, name_of(other)) for other in each_of(others))
