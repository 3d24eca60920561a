"""This module says what an option is, and checks the value that a user gives it."""

from __future__ import annotations

import contextlib
import dataclasses
import enum
import math
import numbers
import re
from collections.abc import Sequence
from typing import Any

from ..errors import InputError
from ..messages import tr
from .groups import Group
from .variations import variations_in


class Kind(enum.Enum):
    """A `Kind` says what sort of value an option takes.

    `NUMBERS` and `CHOICES` take several values. A `FIELD` is the name of a column. A `LAYER` is a
    path or a frame, and a `RASTER` is a path. `SETTINGS` is the path of a file with further
    options. `VARIATIONS` give other options several values each.
    """

    FLAG = enum.auto()
    INTEGER = enum.auto()
    NUMBER = enum.auto()
    NUMBERS = enum.auto()
    CHOICE = enum.auto()
    CHOICES = enum.auto()
    TEXT = enum.auto()
    CRS = enum.auto()
    FIELD = enum.auto()
    LAYER = enum.auto()
    RASTER = enum.auto()
    SETTINGS = enum.auto()
    VARIATIONS = enum.auto()


FILES = (Kind.LAYER, Kind.RASTER)  # These kinds of file describe the farm.
PATHS = (*FILES, Kind.SETTINGS)
MOST_NUMBERS = 50  # in a list
FLAG_WORDS = dict.fromkeys(("true", "yes", "on", "1"), True)
FLAG_WORDS |= dict.fromkeys(("false", "no", "off", "0"), False)


@dataclasses.dataclass(frozen=True)
class Option:
    """An `Option` holds all that the command line and QGIS need to offer an option.

    QGIS shows an option that is not `everyday` under "Advanced". An option without a `group` is in
    the group of its class. For a field or a text, `of` names the input that has the column; for a
    layer, it names the geometry. `most` says how often a layer may be given. A text or a field must
    be a `str`, unless it `takes_objects`, such as the number of a layout or a Dask cluster.
    """

    kind: Kind
    default: Any
    label: str
    help: str
    choices: tuple[str, ...] = ()
    minimum: float = -math.inf
    maximum: float = 1e9
    positive: bool = False
    everyday: bool = False
    group: Group | None = None
    of: str = ""
    most: int = 1
    takes_objects: bool = False

    def checked(self, name: str, value: Any) -> Any:
        """Return the value in its usual form, or the default for None. Refuse a wrong value."""
        if value is None:
            return self.default
        if self.kind is Kind.CHOICE:
            return self._checked_choice(name, value)
        if self.kind is Kind.CHOICES:
            words = value.replace(",", " ").split() if isinstance(value, str) else _items_of(value)
            return tuple(self._checked_choice(name, word) for word in words) or self.default
        if self.kind is Kind.VARIATIONS:
            return variations_in(value) or None
        if self.kind is Kind.FLAG:
            if value not in (True, False):
                raise _wrong_value(name, value, tr("True or False"))
            return bool(value)
        if self.kind in (Kind.INTEGER, Kind.NUMBER):
            return self._checked_number(name, value)
        if self.kind is Kind.NUMBERS:
            return self._checked_numbers(name, value)
        if self.kind in (Kind.TEXT, Kind.FIELD) and not (self.takes_objects or _is_text(value)):
            text = tr("{name} must be a text, not {value!r}.", name=flag_of(name), value=value)
            raise InputError(text)
        return self._checked_files(name, value) if self.kind in PATHS else value

    def from_text(self, text: str) -> Any:
        """Return the value that a text stands for, or else the text, which may be refused."""
        if self.kind is Kind.FLAG:
            return FLAG_WORDS.get(text.casefold(), text)
        if self.kind in (Kind.INTEGER, Kind.NUMBER):
            with contextlib.suppress(ValueError):
                return float(text)
        return text

    def is_default(self, value: Any) -> bool:
        """Return whether a checked value is the default. A frame is never compared."""
        return value is None or (self.default is not None and value == self.default)

    def as_text(self, value: Any) -> str:
        """Return the value as it is written on a command line."""
        return ",".join(map(str, value)) if self.kind is Kind.NUMBERS else str(value)

    def _checked_numbers(self, name: str, value: Any) -> tuple[float, ...]:
        """Return the numbers of a list or a text. With semicolons, a comma is a decimal mark."""
        items = _items_of(value)
        if isinstance(value, str):
            words = re.split(r"\s*[,;]\s*|\s+", _with_decimal_points(value).strip())
            if "0" in words[:-1] or not all(
                re.fullmatch(r"[+-]?(\d+\.?\d*|\.\d+)", w) for w in words
            ):
                raise _wrong_value(name, value, tr("a list of numbers, as in 1,0.8 or 1;0,8"))
            items = [float(word) for word in words]
        found = tuple(self._checked_number(name, item) for item in items)
        if not 0 < len(found) <= MOST_NUMBERS:
            raise _wrong_value(name, value, tr("1 to {limit} numbers", limit=MOST_NUMBERS))
        return found

    def _checked_files(self, name: str, value: Any) -> Any:
        layers = each_of(value)
        if len(layers) > self.most:
            text = tr(
                "The option {option} is given {count} times; the limit is {limit}.",
                option=flag_of(name),
                count=len(layers),
                limit=self.most,
            )
            raise InputError(text)
        return one_or_several(layers)

    def _checked_choice(self, name: str, value: Any) -> str:
        if value not in self.choices:
            raise _wrong_value(name, value, tr("one of {choices}", choices=", ".join(self.choices)))
        return value

    def _checked_number(self, name: str, value: Any) -> float:
        if isinstance(value, bool) or not isinstance(value, numbers.Real) or value != value:
            raise _wrong_value(name, value, tr("a number"))
        try:
            number = float(value)
        except OverflowError:  # A whole number may have hundreds of digits.
            number = -math.inf if value < 0 else math.inf
        if self.positive and number <= 0:
            raise _wrong_value(name, value, tr("greater than 0"))
        if number < self.minimum:
            raise _wrong_value(name, value, tr("at least {limit:.12g}", limit=self.minimum))
        if number > self.maximum:
            raise _wrong_value(name, value, tr("at most {limit:.12g}", limit=self.maximum))
        if self.kind is not Kind.INTEGER:
            return number
        if not number.is_integer():
            raise _wrong_value(name, value, tr("a whole number"))
        return int(number)


def option(kind: Kind, default: Any, label: str, help: str, **details: Any) -> Any:
    """Declare an option, as a field of an `OptionSet`."""
    described = Option(kind, default, label, help, **details)
    return dataclasses.field(default=default, metadata={"option": described})


def each_of(value: Any) -> tuple[Any, ...]:
    """Return the layers in an option's value, which may be None, one layer or a list."""
    values = value if isinstance(value, (list, tuple)) else [value]
    return tuple(each for each in values if each is not None)


def one_or_several(layers: Sequence[Any]) -> Any:
    """Undo `each_of`: return None for no layer, the layer itself for one, and else them all."""
    return layers if len(layers) > 1 else next(iter(layers), None)


def flag_of(name: str) -> str:
    return "--" + name.replace("_", "-")


def _is_text(value: Any) -> bool:
    """Return whether a value is a text. 0 and False pass too, and act as no value."""
    return isinstance(value, str) or (isinstance(value, int) and not value)


def _items_of(value: Any) -> Any:
    return value if hasattr(value, "__iter__") else [value]


def _with_decimal_points(text: str) -> str:
    return text.replace(",", ".") if ";" in text else text


def _wrong_value(name: str, value: Any, wanted: str) -> InputError:
    text = tr(
        "The option {option} must be {wanted}, not {value!r}.",
        option=flag_of(name),
        wanted=wanted,
        value=value,
    )
    return InputError(text)
