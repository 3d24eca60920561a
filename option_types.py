"""What an option is, and how its value is checked. Standard library only."""

from __future__ import annotations

import contextlib
import dataclasses
import difflib
import enum
import math
import numbers
import shlex
from collections.abc import Mapping
from typing import Any, TypeVar

from .errors import InputError
from .messages import tr


class Kind(enum.Enum):
    FLAG = enum.auto()
    INTEGER = enum.auto()
    NUMBER = enum.auto()
    CHOICE = enum.auto()
    CHOICES = enum.auto()  # several of them
    TEXT = enum.auto()
    CRS = enum.auto()
    FIELD = enum.auto()  # the name of a column of the input that `of` names
    LAYER = enum.auto()  # a path or a frame, with the geometry that `of` names


@dataclasses.dataclass(frozen=True)
class Option:
    """All that the command line and QGIS need to offer an option."""

    kind: Kind
    default: Any
    label: str
    help: str
    choices: tuple[str, ...] = ()
    minimum: float = -math.inf
    maximum: float = 1e9
    positive: bool = False
    everyday: bool = False  # QGIS shows the others under "Advanced"
    of: str = ""
    most: int = 1  # of a layer: how often it may be given

    def checked(self, name: str, value: Any) -> Any:
        if value is None:
            return self.default
        if self.kind is Kind.CHOICE:
            return self._checked_choice(name, value)
        if self.kind is Kind.CHOICES:
            words = value.replace(",", " ").split() if isinstance(value, str) else value
            return tuple(self._checked_choice(name, word) for word in words) or self.default
        if self.kind is Kind.FLAG:
            if value not in (True, False):
                raise _refusal(name, value, tr("True or False"))
            return bool(value)
        if self.kind in (Kind.INTEGER, Kind.NUMBER):
            return self._checked_number(name, value)
        return self._checked_layers(name, value) if self.kind is Kind.LAYER else value

    def _checked_layers(self, name: str, value: Any) -> Any:
        """None, one layer, or a tuple of several."""
        layers = each_of(value)
        if len(layers) > self.most:
            text = tr(
                "The option {option} is given {count} times; the limit is {limit}.",
                option=flag_of(name),
                count=len(layers),
                limit=self.most,
            )
            raise InputError(text)
        return layers if len(layers) > 1 else next(iter(layers), None)

    def _checked_choice(self, name: str, value: Any) -> str:
        if value not in self.choices:
            raise _refusal(name, value, tr("one of {choices}", choices=", ".join(self.choices)))
        return value

    def _checked_number(self, name: str, value: Any) -> float:
        if isinstance(value, bool) or not isinstance(value, numbers.Real) or value != value:
            raise _refusal(name, value, tr("a number"))
        number = float(value)
        if self.positive and number <= 0:
            raise _refusal(name, value, tr("greater than 0"))
        if number < self.minimum:
            raise _refusal(name, value, tr("at least {limit:.12g}", limit=self.minimum))
        if number > self.maximum:
            raise _refusal(name, value, tr("at most {limit:.12g}", limit=self.maximum))
        if self.kind is Kind.NUMBER:
            return number
        if not number.is_integer():
            raise _refusal(name, value, tr("a whole number"))
        return int(number)


def option(kind: Kind, default: Any, label: str, help: str, **details: Any) -> Any:
    """A field of an `OptionSet`."""
    described = Option(kind, default, label, help, **details)
    return dataclasses.field(default=default, metadata={"option": described})


def each_of(value: Any) -> tuple[Any, ...]:
    """The layers in an option's value."""
    values = value if isinstance(value, (list, tuple)) else [value]
    return tuple(each for each in values if each is not None)


def flag_of(name: str) -> str:
    return "--" + name.replace("_", "-")


def split_words(text: str) -> list[str]:
    """Quotes group words, as in a shell; a backslash is part of a Windows path."""
    lexer = shlex.shlex(text, posix=True)
    lexer.whitespace_split, lexer.escape, lexer.commenters = True, "", ""
    try:
        return list(lexer)
    except ValueError as error:
        raise InputError(tr("A quotation mark is not closed: {text}", text=text)) from error


def _refusal(name: str, value: Any, wanted: str) -> InputError:
    text = tr(
        "The option {option} must be {wanted}, not {value!r}.",
        option=flag_of(name),
        wanted=wanted,
        value=value,
    )
    return InputError(text)


Chosen = TypeVar("Chosen", bound="OptionSet")


@dataclasses.dataclass(frozen=True)
class OptionSet:
    """The checked options of one command. None stands for an option's default."""

    def __post_init__(self) -> None:
        for name, described in self.described().items():
            object.__setattr__(self, name, described.checked(name, getattr(self, name)))

    @classmethod
    def described(cls) -> dict[str, Option]:
        return {field.name: field.metadata["option"] for field in dataclasses.fields(cls)}

    @classmethod
    def from_keywords(cls: type[Chosen], given: Mapping[str, Any]) -> Chosen:
        known = cls.described()
        for name in (name for name in given if name not in known):
            nearest = difflib.get_close_matches(name, known, n=1, cutoff=0)[0]
            text = tr(
                "There is no option {name!r}. The most similar is {nearest!r}.",
                name=name,
                nearest=nearest,
            )
            raise InputError(text)
        return cls(**given)

    @classmethod
    def in_order(cls) -> list[tuple[str, Option]]:
        """As a user meets them: the everyday ones first, and the command's own before the rest."""
        depth = {name: depth for depth, base in enumerate(cls.__mro__) for name in vars(base)}
        return sorted(
            cls.described().items(), key=lambda item: (not item[1].everyday, depth[item[0]])
        )

    @classmethod
    def keywords_from(cls, words: list[str]) -> dict[str, Any]:
        """The keywords that these command-line words stand for, checked. Layers are tuples."""
        keywords: dict[str, Any] = {}
        remaining = iter(words)
        for word in remaining:
            flag, has_value, text = word.partition("=")
            name = flag.removeprefix("--").replace("-", "_")
            described = cls.described().get(name)
            if described is None or (described.kind is Kind.FLAG and not has_value):
                keywords[name] = True
                continue
            text = text if has_value else next(remaining, "")
            is_layer = described.kind is Kind.LAYER
            keywords[name] = (*keywords.get(name, ()), text) if is_layer else text
            if described.kind in (Kind.INTEGER, Kind.NUMBER):
                with contextlib.suppress(ValueError):
                    keywords[name] = float(text)
        cls.from_keywords(keywords)
        return keywords

    def as_keywords(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in self.described()}

    def converted(self, other: type[Chosen], **changes: Any) -> Chosen:
        """Another option set, with the values that it has in common with this one."""
        common = {k: v for k, v in self.as_keywords().items() if k in other.described()}
        return other(**{**common, **changes})
