"""A maker's table lists cables for several voltages. Only those for the farm's may be laid."""

from __future__ import annotations

import math
import re

import numpy as np
import pandas as pd

from ...algorithms.control import Control
from ...messages import listing, tr
from .table import Table

# A 33 kV cable serves a farm of 34.5 kV, and one of the class 36 kV serves one of 30 kV.
MOST_OVER, MOST_UNDER = 1.05, 1.25
_NUMBER = r"\d+(?:[.,]\d+)?"
# U0/U (Um): to earth, between the phases, and the highest between them.
_RATING = rf"(?:{_NUMBER} ?/ ?)?({_NUMBER})(?: ?(?:kV)? ?[(/]({_NUMBER})(?: ?kV)?\)?)?"
_IN_A_CELL = re.compile(rf"{_RATING} ?(?:k?V)?", re.IGNORECASE)
_IN_A_NAME = re.compile(rf"(?<![\d.,/]){_RATING} ?kV", re.IGNORECASE)


def rows_for_voltage(
    table: Table, header: str | None, names: pd.Series, farm_kv: float | None, control: Control
) -> Table | None:
    """By the column `header`, or else by names such as "240 mm2 33 kV". None if neither says."""
    texts = table.texts(header) if header else names
    found = [(_IN_A_CELL.fullmatch if header else _IN_A_NAME.search)(t[:200]) for t in texts]
    if not any(found) or (header and any(text and not f for text, f in zip(texts, found))):
        return None
    rated, highest = np.array([_kilovolts(each) for each in found]).T
    classes = listing(f"{value:g}" for value in np.unique(rated[rated > 0]))
    if farm_kv is None:
        if np.nanmax(rated) > MOST_UNDER * np.nanmin(rated):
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
        control.info(table.about(text))
    return table.rows(keep)


def _kilovolts(found: re.Match[str] | None) -> list[float]:
    texts = found.groups() if found else (None, None)
    values = [float(text.replace(",", ".")) if text else math.nan for text in texts]
    return [value / 1000 if value >= 1000 else value for value in values]
