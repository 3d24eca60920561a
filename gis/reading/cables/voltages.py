"""This module picks the cables for the farm's voltage, as a maker's table lists several."""

from __future__ import annotations

import math
import re
from typing import NamedTuple

import numpy as np
import pandas as pd

from ....algorithms.base.arrays import Floats
from ....algorithms.base.control import Control
from ....messages import listing, tr
from ..tables.table import Table
from .cable_headers import is_to_earth

# A 33 kV cable serves a farm of 34.5 kV, and one of the class 36 kV serves one of 30 kV.
MOST_OVER, MOST_UNDER = 1.05, 1.25
NEXT_CLASS = 1.6  # Farms of 20 kV are often built with cables of 30 kV.
# IEC 60038 and 60183 give each class's highest voltage. A cable of 18/30 kV serves at 33 kV.
_HIGHEST = {6: 7.2, 10: 12, 15: 17.5, 20: 24, 22: 24, 30: 36, 33: 36, 45: 52, 60: 72.5, 66: 72.5}
_NUMBER = r"\d+(?:[.,]\d+)?"
# U0/U (Um) gives the voltage to earth, that between the phases, and the highest between them.
_RATING = rf"(?:({_NUMBER}) ?/ ?)?({_NUMBER})(?: ?(?:kV)? ?[(/]({_NUMBER})(?: ?kV)?\)?)?"
_IN_A_CELL = re.compile(rf"\D{{0,6}}{_RATING} ?(?:k?V\b\D*)?", re.IGNORECASE)
_IN_A_NAME = re.compile(rf"(?<![\d.,/]){_RATING} ?kV(?![a-z])", re.IGNORECASE)
_PAIR_IN_A_NAME = re.compile(rf"(?<![\d.,/x])({_NUMBER})/({_NUMBER})()(?![\d/])")  # e.g. 18/30


class Voltages(NamedTuple):
    """`Voltages` holds each row's kV between the phases, or NaN where the row does not say."""

    header: str
    rated: Floats
    highest: Floats


def voltages_in(table: Table, header: str | None, name_header: str) -> Voltages | None:
    """Read the voltages from the column `header`, or else from texts such as "240 mm2 33 kV"."""
    if header:
        texts = table.texts(header).str.replace(r"(?<=\d)[., ](?=\d00(?!\d))", "", regex=True)
        texts = texts.str.replace(r"(?<=\d) ?[-\u2013] ?(?=\d)", "(", regex=True)  # e.g. 30-36 kV
        found = [_kilovolts(_IN_A_CELL.fullmatch(text[:200])) for text in texts]
        rated, highest = np.array(found).T * (math.sqrt(3) if is_to_earth(header) else 1)
        if not np.isnan(rated).all():
            return Voltages(header, rated, highest)
    for other in [name_header, *table.single_headers]:
        found = [_kilovolts(_in_a_name(text[:200])) for text in table.texts(other)]
        rated, highest = np.array(found).T
        # Any column but the name's must give it in every row, as a remark may speak of anything.
        if not (np.isnan(rated).all() if other == name_header else np.isnan(rated).any()):
            return Voltages(other, rated, highest)
    return None


def _in_a_name(text: str) -> re.Match[str] | None:
    """Find a voltage in a name. Without "kV", the ratio tells 18/30 from a section of 240/25."""
    pairs = (
        pair
        for pair in _PAIR_IN_A_NAME.finditer(text)
        if _number(pair[2]) in _HIGHEST and 1.6 < _number(pair[2]) / _number(pair[1]) < 1.8
    )
    return _IN_A_NAME.search(text) or next(pairs, None)


def _kilovolts(found: re.Match[str] | None) -> tuple[float, float]:
    first, rated, highest = map(_number, found.groups() if found else (None,) * 3)
    if math.isnan(highest) and rated < 1.4 * first and first < rated:  # 30/36 is U and Um.
        rated, highest = first, rated
    return rated, np.fmax(highest, _HIGHEST.get(rated, math.nan))  # type: ignore[call-overload]


def _number(text: str | None) -> float:
    value = float(text.replace(",", ".")) if text else 0
    return value / 1000 if value >= 1000 else value or math.nan


def rows_for_voltage(
    table: Table, voltages: Voltages, names: pd.Series, farm_kv: float | None, control: Control
) -> Table:
    header, rated, highest = voltages
    are_several = np.nanmax(rated) > MOST_UNDER * np.nanmin(rated)
    if np.isnan(rated).any() and (are_several or farm_kv):
        text = tr(
            "{header!r} names a voltage for some rows, but none for: {names}.",
            header=header,
            names=listing(names[np.isnan(rated)]),
        )
        if are_several:
            raise table.error(text)
        control.warn(table.about(text))
    classes = listing(f"{value:g}" for value in np.unique(rated[rated > 0]))
    if farm_kv is None:
        if are_several:
            text = tr(
                "its rows are for several voltages ({classes} kV). Give the farm's with "
                "--voltage-kv.",
                classes=classes,
            )
            raise table.error(text)
        return table

    holds = np.fmax(MOST_OVER * rated, highest) >= farm_kv
    figures = {"classes": classes, "voltage": farm_kv}
    if not holds.any() and not np.isnan(rated).any():
        text = tr("it has no cable for {voltage:g} kV, only for {classes} kV.", **figures)
        raise table.error(text)
    lowest = rated[holds].min(initial=math.inf)
    if holds.any() and lowest > MOST_UNDER * farm_kv:
        text = tr(
            "it has no cable for {voltage:g} kV, so those for {rated:g} kV are laid.",
            rated=lowest,
            **figures,
        )
        control.warn(table.about(text))
    keep = (holds & (rated <= max(lowest, MOST_UNDER * farm_kv))) | np.isnan(rated)
    if not keep.all():
        text = tr(
            "left out, as they are not for {voltage:g} kV: {names}.",
            names=listing(f"{name} ({kv:g} kV)" for name, kv in zip(names[~keep], rated[~keep])),
            **figures,
        )
        would_serve = ~keep & holds & (rated <= NEXT_CLASS * farm_kv)
        (control.warn if would_serve.any() else control.info)(table.about(text))
    return table.rows(keep)
