"""This module reads a settings file: a run's inputs and options as TOML, with relative paths."""

from __future__ import annotations

import os
import re
from pathlib import Path
from typing import Any

import tomllib

from ...address import with_path
from ...errors import InputError
from ...messages import tr
from ...options import BatchOptions, CheckOptions, CompareOptions, DesignOptions, PlacementOptions
from ...options.description import FILES, Kind, Option, each_of
from ...options.option_set import unknown_option
from ...options.settings import INPUTS
from .formats.opening import GivenFile
from .formats.text_files import read_text
from .geometry.crs import parse_crs
from .tables import limits
from .tables.table import errors_about

FORMAT = 1
# One file serves all the commands of a farm. It names no computers, as it may come from elsewhere.
KEYS: dict[str, Option] = {
    **dict.fromkeys(INPUTS, Option(Kind.LAYER, None, "", "")),
    **{
        name: option
        for each in (DesignOptions, CheckOptions, CompareOptions, PlacementOptions)
        for name, option in each.described().items()
        if option.kind is not Kind.SETTINGS and name not in BatchOptions.described()
    },
}


def title_of(path: Path) -> str:
    return f"{tr('Settings')} ({path.name})"


def read_settings(path: Path) -> dict[str, Any]:
    """Return a file's checked keyword arguments, with paths that hold from the working folder."""
    values: dict[str, Any] = {}
    with errors_about(title_of(path)):
        content = _content(path)
        _require_known_format(content.pop("version", FORMAT))
        for key, value in content.items():
            name = key.replace("-", "_")
            if name not in KEYS:
                raise _unknown(name, value)
            if name in values:
                raise InputError(tr("{name!r} is given twice.", name=name))
            values[name] = checked_value(name, value, path.parent)
    return values


def _content(path: Path) -> dict[str, Any]:
    if not path.is_file():
        raise InputError(tr("there is no file {path}.", path=path))
    limits.check(path.stat().st_size, limits.SETTINGS_BYTES, tr("bytes"))
    text = re.sub(r"\r\n?", "\n", read_text(path, None)[0])
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        found = re.search(r"at line (\d+)", str(error))
        line = text.split("\n")[int(found[1]) - 1] if found else text.rstrip().rpartition("\n")[2]
        advice = _advice_on(line, error)
        text = tr("it is not TOML. {reason}: {line}", reason=error, line=line.strip()[:200])
        raise InputError(f"{text}\n{advice}") from None


def _advice_on(line: str, error: Exception) -> str:
    if "overwrite" in str(error):
        return tr("{name!r} is given twice.", name=line.partition("=")[0].strip())
    if "\u00a0" in line:  # The line may have been copied from a web page.
        return tr("It has a non-breaking space. Type the line again.")
    if "\\" in line:
        return _about_backslashes()
    return tr("Text needs straight quotation marks, and a number a decimal point.")


def _about_backslashes() -> str:
    return tr("Write a path with / instead of \\, or put it between single quotation marks.")


def _require_known_format(version: Any) -> None:
    if str(version) != str(FORMAT):
        text = tr(
            "its format has the version {version!r}, and this windcable reads {known}. Was it "
            "saved by a newer one?",
            version=version,
            known=FORMAT,
        )
        raise InputError(text)


def _unknown(name: str, value: Any) -> InputError:
    if isinstance(value, dict) and "file" not in value:
        return InputError(tr("it has no sections. Delete the line [{name}].", name=name))
    return unknown_option(name, [*KEYS, "version"])


def checked_value(name: str, value: Any, folder: Path) -> Any:
    """Return the argument for a key and its value in TOML. Paths start from the `folder`."""
    option = KEYS[name]
    is_one_choice = option.kind is Kind.CHOICES and not isinstance(value, list)
    if option.kind is Kind.VARIATIONS:
        given = CompareOptions(vary=value).vary or {}
        value = {key: [_varied(key, each, folder) for each in given[key]] for key in given}
    elif option.kind in FILES:
        value = [_file(name, each, folder) for each in each_of(value)]
    elif option.kind in (Kind.TEXT, Kind.FIELD, Kind.CRS) or is_one_choice:
        value = _text(name, value)
    return option.checked(name, value)


def _varied(name: str, value: Any, folder: Path) -> Any:
    return checked_value(name, value, folder) if KEYS[name].kind in FILES else value


def _text(name: str, value: Any) -> str:
    if type(value) is int:  # It is a column's number, or an EPSG code.
        return str(value)
    if not isinstance(value, str) or not value:
        raise InputError(tr("{name} must be a text, not {value!r}.", name=name, value=value))
    return value


def _file(name: str, value: Any, folder: Path) -> str | GivenFile:
    if isinstance(value, dict) and set(value) == {"file", "crs"}:
        crs = parse_crs(_text(name, value["crs"])).to_wkt()
        return GivenFile(os.fspath(_file(name, value["file"], folder)), crs)

    def found(path: Path) -> Path:
        if re.search(r"[\0-\x1f]", str(path)):  # In TOML, "data\turbines.gpkg" holds a tab.
            raise InputError(f"{name}: {_about_backslashes()}")
        if not os.path.exists(folder / path):  # It may have been written on Windows.
            path = Path(str(path).replace("\\", "/"))
        short = Path(os.path.normpath(folder / path))  # This is wrong if `folder` is a link.
        return (
            short if os.path.realpath(short) == os.path.realpath(folder / path) else folder / path
        )

    return with_path(_text(name, value), KEYS[name].kind is Kind.RASTER, found)
