"""Write commands/keywords.py, which tells a type checker and an editor what the options are."""

from __future__ import annotations

import json
from pathlib import Path

from windcable import options
from windcable.options.description import Kind, Option
from windcable.options.design import METHODS
from windcable.options.option_set import OptionSet

MODULE = Path(__file__).resolve().parent.parent / "commands" / "keywords.py"
INTRODUCTION = f'''"""These types say which keywords and values the public functions take.

`make generated` writes this file from `options/`, so change an option there. None stands for an
option's default. `docs/options.md` says what each option means.
"""

from collections.abc import Iterable, Mapping, Sequence
from os import PathLike
from typing import Any, Literal, TypedDict

import numpy as np
import pyproj

from ..gis.reading.formats.opening import Source

Integer = int | np.integer
Number = float | np.floating | Integer
Crs = str | Integer | pyproj.CRS | tuple[str, str | int] | Mapping[str, Any]
Layers = Source | Sequence[Source | None]
Method = Literal[
    {json.dumps(METHODS)[1:-1]}
]'''
# These are the values that `Option.checked` takes. The option sets hold what it makes of them.
TYPES = {
    Kind.FLAG: "bool | np.bool_",
    Kind.INTEGER: "Integer",
    Kind.NUMBER: "Number",
    Kind.NUMBERS: "str | Number | Iterable[Number]",
    Kind.CHOICE: "{choice}",
    Kind.CHOICES: "str | Iterable[{choice}]",
    Kind.TEXT: "str",
    Kind.CRS: "Crs",
    Kind.FIELD: "str",
    Kind.LAYER: "Layers",
    Kind.RASTER: "str | PathLike[str]",
    Kind.SETTINGS: "str | PathLike[str]",
    Kind.VARIATIONS: "str | Iterable[str] | Mapping[str, Any]",
}
NAMED_OR_NUMBERED = ("farm", "layout")  # `from_windio` also takes a number for these texts.


def module_text() -> str:
    exported = (getattr(options, name) for name in options.__all__)
    lineage = (base for option_set in exported for base in reversed(option_set.__mro__))
    option_sets = dict.fromkeys(base for base in lineage if base not in OptionSet.__mro__)
    return "\n\n\n".join([INTRODUCTION, *map(class_text, option_sets)]) + "\n"


def class_text(option_set: type[OptionSet]) -> str:
    """Return a `TypedDict` that has the set's own options, and inherits as the set does."""
    bases = ", ".join(map(class_name, option_set.__bases__))
    lines = [f"class {class_name(option_set)}({bases}, total=False):"]
    for name, option in option_set.described().items():
        if name in vars(option_set):
            lines.append(f"    {name}: {type_text(name, option)} | None")
    return "\n".join(lines)


def class_name(option_set: type) -> str:
    if option_set is OptionSet:
        return "TypedDict"
    return option_set.__name__.replace("Options", "Keywords")


def type_text(name: str, option: Option) -> str:
    choice = "Method" if option.choices == METHODS else f"Literal{json.dumps(option.choices)}"
    text = TYPES[option.kind].format(choice=choice)
    return f"{text} | Integer" if name in NAMED_OR_NUMBERED else text


if __name__ == "__main__":
    MODULE.write_text(module_text(), encoding="utf-8")
