"""A command's options are checked here, whether they come as keywords or from a command line."""

from __future__ import annotations

import dataclasses
import difflib
import shlex
from collections.abc import Iterable, Mapping
from typing import Any, ClassVar, TypeVar

from ..errors import InputError
from ..messages import tr
from .description import PATHS, Kind, Option
from .groups import Group

Chosen = TypeVar("Chosen", bound="OptionSet")


@dataclasses.dataclass(frozen=True)
class OptionSet:
    """An `OptionSet` holds the checked options of one command. None stands for a default.

    `GROUP` is the heading of the options that a class declares itself, not of those it inherits.
    """

    GROUP: ClassVar[Group] = Group.OWN

    def __post_init__(self) -> None:
        for name, described in self.described().items():
            object.__setattr__(self, name, described.checked(name, getattr(self, name)))

    @classmethod
    def described(cls) -> dict[str, Option]:
        return {field.name: field.metadata["option"] for field in dataclasses.fields(cls)}

    @classmethod
    def shared_field(cls, name: str) -> Any:
        """Return one option as a field for another set, which does not need the others."""
        described = cls.described()[name]
        return dataclasses.field(default=described.default, metadata={"option": described})

    @classmethod
    def from_keywords(cls: type[Chosen], given: Mapping[str, Any]) -> Chosen:
        known = cls.described()
        for name in (name for name in given if name not in known):
            raise unknown_option(name, known)
        return cls(**given)

    @classmethod
    def by_group(cls) -> dict[Group, dict[str, Option]]:
        """Return the options under their headings, in the order in which a user sees them."""
        declared_in = {
            name: vars(base).get("GROUP", Group.OWN) for base in cls.__mro__ for name in vars(base)
        }
        groups: dict[Group, dict[str, Option]] = {group: {} for group in Group}
        for name, option in cls.described().items():
            groups[option.group or declared_in[name]][name] = option
        return {group: options for group, options in groups.items() if options}

    @classmethod
    def keywords_from(cls, words: list[str]) -> dict[str, Any]:
        """Return the checked keywords for these command-line words. Files come as tuples."""
        keywords: dict[str, Any] = {}
        remaining = iter(words)
        for word in remaining:
            flag, has_value, text = word.partition("=")
            name = flag.removeprefix("--").replace("-", "_")
            described = cls.described().get(name)
            negated = cls.described().get(name.removeprefix("no_"))
            if not (described or has_value) and negated and negated.kind is Kind.FLAG:
                keywords[name.removeprefix("no_")] = False
                continue
            if described is None or (described.kind is Kind.FLAG and not has_value):
                keywords[name] = True
                continue
            text = text if has_value else next(remaining, "")
            is_file = described.kind in PATHS
            keywords[name] = (
                (*keywords.get(name, ()), text) if is_file else described.from_text(text)
            )
        cls.from_keywords(keywords)
        return keywords

    def as_keywords(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in self.described()}

    def converted(self, other: type[Chosen], **changes: Any) -> Chosen:
        """Return another option set, with the values that it has in common with this one."""
        common = {k: v for k, v in self.as_keywords().items() if k in other.described()}
        return other(**{**common, **changes})


def unknown_option(name: str, known: Iterable[str]) -> InputError:
    nearest = difflib.get_close_matches(name, known, n=1, cutoff=0)[0]
    text = tr(
        "There is no option {name!r}. The most similar is {nearest!r}.", name=name, nearest=nearest
    )
    return InputError(text)


def split_words(text: str) -> list[str]:
    """Split a text as a shell would, but keep backslashes, which belong to Windows paths."""
    lexer = shlex.shlex(text, posix=True)
    lexer.whitespace_split, lexer.escape, lexer.commenters = True, "", ""
    try:
        return list(lexer)
    except ValueError as error:
        raise InputError(tr("A quotation mark is not closed: {text}", text=text)) from error
