"""This module loads YAML with `!include`, safely and within limits."""

from __future__ import annotations

import json
import math
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any, ClassVar

import numpy as np
import yaml

from ....algorithms.base.arrays import Floats
from ....errors import InputError
from ....messages import tr
from ..formats.text_files import read_text
from ..tables import limits
from ..tables.table import errors_about

NOTE = "# windcable: "


@dataclass(frozen=True)
class _Include:
    name: str


class _Loader(getattr(yaml, "CSafeLoader", yaml.SafeLoader)):  # type: ignore[misc]
    """This loader drops the rules of YAML 1.1, by which the id 010 is eight and NO is false."""

    yaml_implicit_resolvers: ClassVar[dict[Any, Any]] = {}


for _tag, _pattern in {
    "null": r"~|null|Null|NULL|",
    "bool": r"true|True|TRUE|false|False|FALSE",
    "int": r"[-+]?(0|[1-9][0-9]*)",
    "float": r"[-+]?([0-9]+\.[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?",
    "merge": r"<<",
}.items():
    _Loader.add_implicit_resolver(
        f"tag:yaml.org,2002:{_tag}", re.compile(f"^(?:{_pattern})$"), None
    )
_Loader.add_constructor("!include", lambda loader, node: _Include(loader.construct_scalar(node)))


@dataclass(frozen=True)
class Entry:
    """An `Entry` is a value and its place. An included file is read only when it is looked at."""

    value: Any
    files: tuple[Path, ...]  # This is the chain of includes that leads to the value.
    where: str = ""
    note: Any = None  # A file of ours says this in a comment, as the schema has no key for it.

    def error(self, text: str) -> InputError:
        return InputError(f"{self.files[-1].name}: {self.where or '/'}: {text}")

    def __bool__(self) -> bool:
        return self.value is not None

    def get(self, key: str) -> Entry:
        return self._child(key, self.value.get(key) if isinstance(self.value, dict) else None)

    def __getitem__(self, key: str) -> Entry:
        if not (child := self.get(key)):
            raise self.error(tr("{key!r} is missing.", key=key))
        return child

    def children(self) -> dict[Any, Entry]:
        items = self.value.items() if isinstance(self.value, dict) else enumerate(self.as_list())
        return {key: self._child(key, value) for key, value in items}

    def as_list(self) -> list[Any]:
        """Return the value as a list. A single value stands for a list of one."""
        return self.value if isinstance(self.value, list) else [self.value] * bool(self)

    def scalars(self, count: int | None = None) -> list[Any]:
        values = self.as_list()
        is_nested = any(isinstance(value, (list, dict)) for value in values)
        if is_nested or count not in (None, len(values)):
            raise self.error(tr("it must be a plain list, as long as those beside it."))
        return values

    def numbers(self, count: int | None = None) -> Floats:
        scalars = self.scalars(count)
        try:
            values = [math.nan if isinstance(each, bool) else float(each) for each in scalars]
        except (TypeError, ValueError, OverflowError):
            values = [math.nan]
        if not values or not np.isfinite(values).all():
            raise self.error(tr("it must hold numbers."))
        return np.array(values)

    def _child(self, key: Any, value: Any) -> Entry:
        if isinstance(value, _Include):
            return load(self.files[-1].parent / value.name, self.files)
        return Entry(value, self.files, f"{self.where}/{key}", self.note)


def load(path: Path, including: tuple[Path, ...] = ()) -> Entry:
    with errors_about(path.name):
        limits.check(len(including), limits.INCLUDES, tr("nested includes"))
        if not path.is_file() or path.suffix.lower() not in (".yaml", ".yml"):
            raise InputError(tr("there is no YAML file {path}.", path=path))
        limits.check(path.stat().st_size, limits.YAML_BYTES, tr("bytes"))
        text, _ = read_text(path, None)
        value = parsed(text)
    if isinstance(value, _Include):
        return load(path.parent / value.name, (*including, path))
    return Entry(value, (*including, path), note=_note_in(text))


def parsed(text: str) -> Any:
    try:
        _check_size(text)
        return _Loader(text).get_single_data()
    except InputError:
        raise
    except (yaml.YAMLError, ValueError) as error:
        raise InputError(tr("the file cannot be read. {reason}", reason=error)) from error


def _note_in(text: str) -> Any:
    found = re.search(f"^{NOTE}(.*)", text, re.MULTILINE)
    try:
        return json.loads(found[1]) if found else None
    except (ValueError, RecursionError):
        return None


def _check_size(text: str) -> None:
    """Check depth and size on the parser's events, before anything is built."""
    values, size_of, opened = 0, {}, []
    for event in yaml.parse(text, _Loader):
        values += 1
        if isinstance(event, yaml.CollectionStartEvent):
            opened.append((event.anchor, values))
            limits.check(len(opened), limits.YAML_DEPTH, tr("levels of nesting"))
        elif isinstance(event, yaml.CollectionEndEvent):
            anchor, before = opened.pop()
            size_of[anchor] = values - before
        elif isinstance(event, yaml.AliasEvent):
            values += size_of.get(event.anchor, 0)
        limits.check(values, limits.YAML_VALUES, tr("values"))
