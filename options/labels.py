"""A message names an option by its flag. For QGIS, this module puts the label in its place."""

from __future__ import annotations

import re

from ..messages import tr
from .check import CheckOptions
from .design import CompareOptions, DesignOptions
from .generate import GenerateOptions
from .placement import PlacementOptions

_SETS = GenerateOptions, PlacementOptions, CompareOptions, CheckOptions, DesignOptions
_LABELS = {name: option.label for each in _SETS for name, option in each.described().items()}
# A flag is a word of its own, so a user's file such as a--crs.csv keeps its name.
_FLAG = re.compile(r"(?<![^\s(])--([a-z]+(?:-[a-z]+)*)(?![\w-]|\.\w)")


def with_labels(text: str) -> str:
    def label_of(flag: re.Match[str]) -> str:
        label = _LABELS.get(flag[1].replace("-", "_"))
        return tr("“{label}”", label=tr(label)) if label else flag[0]

    return _FLAG.sub(label_of, text)
