"""This module reads those figures of the cable table that its makers' data sheets give.

A table needs none of them. So one that is unusable is only left out, with a warning, unless an
option needs it.
"""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ....algorithms.base.arrays import Floats
from ....algorithms.base.control import Control
from ....errors import InputError
from ....messages import tr
from ....options import LimitOptions
from ..tables.amounts import Amounts
from ..tables.table import Table
from ..tables.units import HENRIES, OHMS, Unit
from .cable_columns import needs_impedance
from .cable_headers import Quantity, is_inductance, seconds_in

USUAL_OHMS = (1e-6, 2e-2)  # per metre
USUAL_FARADS = (5e-12, 2e-9)  # per metre
USUAL_SECONDS = (0.05, 10)
SHORTEST_DRUM_M = 50
_IS_COLD = re.compile(r"(?i)(?<![\d.,])2[05][ _]?(°|º|deg|c(?![a-z]))|(?<![a-z])r(dc)?_?20(?!\d)")


class DataSheet(NamedTuple):
    """A `DataSheet` has these figures for one phase of each type, or None where it lacks one."""

    resistance: Floats | None  # in ohms per metre
    reactance: Floats | None
    capacitance: Floats | None  # in farads per metre
    short_circuit_ka: Floats | None  # for one second
    drum_length: Floats | None  # in metres; infinite for a type that comes in any length

    def pick(self, rows: np.ndarray) -> DataSheet:
        return DataSheet._make(None if figures is None else figures[rows] for figures in self)


@dataclass
class DataSheetReader:
    """A `DataSheetReader` reads the figures, and notes in `read_as` how it took each header."""

    table: Table
    columns: dict[Quantity, str]
    amounts: Callable[..., Amounts]
    read_as: dict[str, str]
    options: LimitOptions
    control: Control

    def read(self) -> DataSheet:
        options, no_charging = self.options, tr("The charging current is left out.")
        is_limited = bool(options.max_voltage_rise or options.max_loss)
        is_rated = bool(options.short_circuit_ka)
        no_rating = tr("The short-circuit rating is left out.")
        has_joint_price, no_joints = bool(options.joint_price), tr("Joints are not counted.")
        return DataSheet(
            *self._impedance(),
            self._figures(Quantity.CAPACITANCE, self._capacitance, is_limited, no_charging),
            self._figures(Quantity.SHORT_CIRCUIT, self._short_circuit_ka, is_rated, no_rating),
            self._figures(Quantity.DRUM_LENGTH, self._drum_length, has_joint_price, no_joints),
        )

    def _impedance(self) -> tuple[Floats | None, Floats | None]:
        """Return the resistance and the reactance. A bad column of ohms leaves out both."""
        options, header = self.options, self.columns.get(Quantity.REACTANCE)
        is_needed, no_flow = needs_impedance(options), tr("Losses and voltages are not worked out.")
        resistance = self._figures(Quantity.RESISTANCE, self._resistance, is_needed, no_flow)
        if resistance is None or header is None:
            return resistance, None
        if is_inductance(header):
            is_needed = bool(options.limits_on_the_flow or options.reactance_column)
            effect = tr("The reactance is left out.")
            return resistance, self._figures(Quantity.REACTANCE, self._reactance, is_needed, effect)
        reactance = self._figures(Quantity.REACTANCE, self._reactance, is_needed, no_flow)
        return (None, None) if reactance is None else (resistance, reactance)

    def _figures(
        self, quantity: Quantity, read: Callable[[str], Floats], is_needed: bool, effect: str
    ) -> Floats | None:
        """Read a column if there is one. If it is left out, warn of the `effect`."""
        try:
            return read(self.columns[quantity]) if quantity in self.columns else None
        except InputError as error:
            if is_needed:
                raise
            self.control.warn(f"{error} {effect}")
            return None

    def _per_metre(self, quantity: Quantity, header: str, example: str) -> Amounts:
        amounts, is_named = self.amounts(quantity), f"{quantity.value}_column"
        if amounts.lacks("per_m") and not getattr(self.options, is_named, None):
            text = tr(
                "{header!r} may be per m or per km. Add the unit to it: ({unit}).",
                header=header,
                unit=example,
            )
            raise self.table.error(text)
        return amounts.filled(Unit(per_m=1000))

    def _with_multiple(self, amounts: Amounts, header: str, example: str) -> Amounts:
        if amounts.lacks("measure"):
            text = tr("{header!r} has no unit. Add it: ({unit}).", header=header, unit=example)
            raise self.table.error(text)
        return amounts

    def _noted(self, header: str, label: str, amounts: Amounts) -> Floats:
        unit = amounts.units[0]
        per = tr("{quantity} per {unit}", quantity=label, unit=unit.length)
        self.read_as[header] = per + factor_text(unit.scale)
        return amounts.in_measure()

    def _resistance(self, header: str) -> Floats:
        ohms = self._noted(
            header, tr("resistance"), self._per_metre(Quantity.RESISTANCE, header, "ohm/km")
        )
        for value in _outside(ohms, USUAL_OHMS):
            text = tr(
                "a resistance of {value:.6g} ohm/km is unusual. Is its unit right?",
                value=1000 * value,
            )
            self._warn(text)
        if _IS_COLD.search(header):
            text = tr(
                "{header!r} is for a cold cable, so it understates the losses and the voltage "
                "rise. Give the AC resistance at 90 °C, which is about 1.3 times that at 20 °C.",
                header=header,
            )
            self._warn(text)
        return ohms

    def _reactance(self, header: str) -> Floats:
        """Read a reactance, or an inductance, which the frequency turns into one."""
        frequency, names_henries = self.options.frequency, is_inductance(header)
        example = "mH/km" if names_henries else "ohm/km"
        amounts = self._per_metre(Quantity.REACTANCE, header, example)
        if names_henries:
            self._with_multiple(amounts, header, example)
        in_henries = np.array([unit.measure == HENRIES for unit in amounts.units])
        label = tr("inductance") if in_henries[0] else tr("reactance")
        ohms = self._noted(header, label, amounts.filled(Unit(OHMS)))
        stated = re.search(r"(?i)(\d+)[ _]?Hz", header)
        if stated and float(stated[1]) != frequency and not in_henries.all():
            text = tr(
                "{header!r} is for another frequency than the farm's {frequency:g} Hz. Is "
                "--frequency right?",
                header=header,
                frequency=frequency,
            )
            self._warn(text)
        return np.where(in_henries, 2 * math.pi * frequency * ohms, ohms)

    def _capacitance(self, header: str) -> Floats:
        amounts = self._per_metre(Quantity.CAPACITANCE, header, "µF/km")
        farads = self._noted(
            header, tr("capacitance"), self._with_multiple(amounts, header, "µF/km")
        )
        for value in _outside(farads, USUAL_FARADS):
            text = tr(
                "a capacitance of {value:.6g} µF/km is unusual. Is its unit right?",
                value=1e9 * value,
            )
            self._warn(text)
        return farads

    def _short_circuit_ka(self, header: str) -> Floats:
        """Read the rating, and convert it to one second: the heat is I² t."""
        amounts = self._with_multiple(self.amounts(Quantity.SHORT_CIRCUIT), header, "kA, 1 s")
        seconds = seconds_in(header)
        if seconds is not None and not USUAL_SECONDS[0] <= seconds <= USUAL_SECONDS[1]:
            text = tr(
                "the time in {header!r} is not understood. Write it as (kA, 1 s).", header=header
            )
            raise self.table.error(text)
        if seconds is None and self.options.short_circuit_ka:
            self._warn(tr("{header!r} names no time, so it is taken for 1 s.", header=header))
        self.read_as[header] = tr(
            "short-circuit rating in {unit}, for {seconds:g} s",
            unit=amounts.units[0].symbol,
            seconds=seconds or 1,
        )
        return amounts.in_measure() / 1000 * math.sqrt(seconds or 1)

    def _drum_length(self, header: str) -> Floats:
        amounts = self.amounts(Quantity.DRUM_LENGTH, optional=True)
        metres = np.nan_to_num(self._with_multiple(amounts, header, "m").in_measure(), nan=math.inf)
        if metres.min() < SHORTEST_DRUM_M:
            text = tr(
                "a drum must hold at least {limit} m, not {value:g} m. Leave the cell empty for a "
                "cable that comes in any length.",
                limit=SHORTEST_DRUM_M,
                value=metres.min(),
            )
            raise self.table.error(text)
        self.read_as[header] = tr("drum length")
        return metres

    def _warn(self, text: str) -> None:
        self.control.warn(self.table.about(text))


def _outside(values: Floats, usual: tuple[float, float]) -> Floats:
    """Return the first value that is not within the usual range, if there is one."""
    return values[(values < usual[0]) | (values > usual[1])][:1]


def factor_text(scale: float | None) -> str:
    return "" if scale in (None, 1) else f", \N{MULTIPLICATION SIGN} {scale:g}"
