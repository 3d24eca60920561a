"""This module reads the option `vary`, which gives several values to other options."""

from __future__ import annotations

import csv
import io
import itertools
import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ..errors import InputError
from ..messages import tr

MOST_COMBINATIONS = 1000
Variations = dict[str, tuple[Any, ...]]  # Each option has its values, and None is its default.


def variations_in(given: Any) -> Variations:
    """Return the values of a mapping, or of lines such as NAME=A,B. They are not checked yet."""
    if isinstance(given, Mapping):
        pairs = [(name, _several(values)) for name, values in given.items()]
    else:
        lines = (line for text in _several(given or ()) for line in str(text).splitlines())
        pairs = [_variation_in(line) for line in lines if line.strip()]
    variations: Variations = {}
    for spelling, values in pairs:
        name = str(spelling).strip().removeprefix("--").replace("-", "_").lower()
        if name in variations or not values:
            raise InputError(tr("--vary needs one list of values for {name!r}.", name=name))
        variations[name] = values
    return variations


def lines_of(variations: Mapping[str, Sequence[str]]) -> str:
    """Undo `variations_in`, for values that are texts."""
    lines = io.StringIO()
    for name, values in variations.items():
        lines.write(f"{name}=")
        csv.writer(lines, lineterminator="\n").writerow(values)
    return lines.getvalue().rstrip()


def combinations_of(variations: Mapping[str, Sequence[Any]]) -> Iterator[dict[str, Any]]:
    """Yield every combination. The last option changes fastest."""
    if (count := math.prod(map(len, variations.values()))) > MOST_COMBINATIONS:
        text = tr(
            "These values make {count:,} combinations; the limit is {limit:,}.",
            count=count,
            limit=MOST_COMBINATIONS,
        )
        raise InputError(text)
    return (dict(zip(variations, values)) for values in itertools.product(*variations.values()))


def _variation_in(line: str) -> tuple[str, tuple[str, ...]]:
    name, has_values, text = line.partition("=")
    if not (has_values and text.strip()):
        raise InputError(tr("Write --vary as NAME=A,B, not as {line!r}.", line=line))
    return name, tuple(value.strip() for value in next(csv.reader([text], skipinitialspace=True)))


def _several(values: Any) -> tuple[Any, ...]:
    """Return the items of a list or an array. A text or a table is one value."""
    is_one = isinstance(values, str) or hasattr(values, "columns")
    return (values,) if is_one or not hasattr(values, "__iter__") else tuple(values)
