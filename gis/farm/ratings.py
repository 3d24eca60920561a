"""This module converts megawatts and amperes to the whole units of load that the solver counts.

Loads are rounded up and capacities down, so rounding never overloads anything.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ...algorithms.base.arrays import UNLIMITED, Floats, Ints
from ...algorithms.base.control import Control
from ...algorithms.model.cable_type import CableType
from ...algorithms.model.problem import OperatingPoint
from ...errors import InputError
from ...messages import tr
from ...options import FarmOptions
from ..reading.cables.cable_table import CableTable
from ..reading.tables import units
from ..reading.tables.amounts import Amounts, Stated, amounts_in
from ..reading.tables.table import Table
from ..reading.tables.units import MEGAWATTS, MVA, Unit
from .limits import require_figures, warn_of_what_is_left_out

HOURS_A_YEAR = 8760
LARGEST_TURBINE_MW = 50  # The smallest plausible turbine has as many kW.
MOST_UNITS = 100_000  # on one cable


@dataclass(frozen=True, eq=False)
class Ratings:
    """`Ratings` hold the turbines' power and the cable table, and convert them to units of load.

    `unit_mw` is the power of one unit. It and `turbine_mw` are None if no power is given.
    """

    cables: CableTable
    options: FarmOptions
    turbine_mw: Floats | None
    turbine_load: Ints
    unit_mw: float | None

    @property
    def mixed(self) -> bool:
        """Return whether the turbines have different ratings, so that a unit is not one turbine."""
        return bool(self.turbine_load.max() > 1)

    @property
    def cable_mw(self) -> Floats:
        """Return each type's capacity in MW. The table's capacities must not be in turbines."""
        return _cable_mw(self.cables, self.options)

    @property
    def amperes_per_mw(self) -> float | None:
        voltage, factor = self.options.voltage_kv, self.options.power_factor
        return 1000 / (math.sqrt(3) * voltage * factor) if voltage else None

    def units_in(self, megawatts: Floats) -> Floats:
        return np.floor(np.minimum(megawatts / (self.unit_mw or math.nan) + 1e-9, UNLIMITED))

    @property
    def ampacities(self) -> Floats:
        """Return the current that each type's capacity stands for, or NaN if that is unknown."""
        in_turbines = self.cables.rating_unit == "turbines"
        megawatts = (
            self.cables.rating * (self.unit_mw or math.nan) if in_turbines else self.cable_mw
        )
        return megawatts * (self.amperes_per_mw or math.nan)

    def cable_types(self) -> tuple[CableType, ...]:
        """Return the types, with only the share of their capacities that may be used."""
        cables = self.cables
        share = self.options.max_utilisation / 100
        count = len(self.cables.names)
        rating, capacity = cables.rating, np.floor(np.minimum(cables.rating, UNLIMITED))
        sheet, susceptance = cables.sheet, np.zeros(count)
        ampacity = unlimited = np.full(count, math.inf)
        if sheet.capacitance is not None:
            susceptance = 2 * math.pi * self.options.frequency * sheet.capacitance
        if cables.rating_unit != "turbines":
            rating = share * self.cable_mw / (self.unit_mw or math.nan)
            capacity = self.units_in(share * self.cable_mw)
            if susceptance.any() and self.has_losses:
                ampacity = share * self.ampacities
        rows = (
            cables.names,
            capacity.astype(np.int64).tolist(),
            cables.cost_per_m.tolist(),
            self._loss_prices().tolist(),
            (rating - capacity).clip(0, 1).tolist(),
            [None] * count if cables.ohms_per_m is None else cables.ohms_per_m.tolist(),
            susceptance.tolist(),
            ampacity.tolist(),
            (unlimited if sheet.short_circuit_ka is None else sheet.short_circuit_ka).tolist(),
            (unlimited if sheet.drum_length is None else sheet.drum_length).tolist(),
        )
        return tuple(map(CableType, *rows))

    def operating_point(self) -> OperatingPoint | None:
        """Return None if the inputs do not say enough for a load flow."""
        voltage, factor = self.options.voltage_kv, self.options.power_factor
        if self.cables.ohms_per_m is None or self.turbine_mw is None or voltage is None:
            return None
        return OperatingPoint(voltage, self.turbine_mw * complex(1, math.tan(math.acos(factor))))

    @property
    def has_losses(self) -> bool:
        """Return whether the inputs say enough to work out the losses."""
        known = self.cables.ohms_per_m, self.amperes_per_mw, self.unit_mw
        return all(each is not None for each in known)

    @property
    def energy_value(self) -> float:
        """Return the present value of one MWh in each year of the farm's life."""
        rate, years = self.options.discount_rate, self.options.lifetime
        annuity = (1 - (1 + rate) ** -years) / rate if rate > 1e-12 else years
        return (self.options.energy_price or 0.0) * annuity

    def _loss_prices(self) -> Floats:
        """Return each type's present value of 3 I² R, for one metre and one unit of load."""
        options, ohms, amperes = self.options, self.cables.ohms_per_m, self.amperes_per_mw
        if ohms is None or amperes is None or self.unit_mw is None:
            if options.energy_price is not None and options.failure_rate is None:
                raise InputError(losses_need_more())
            return np.zeros(len(self.cables.names))
        megawatts = 3 * (amperes * self.unit_mw) ** 2 * ohms.real / 1e6
        return megawatts * HOURS_A_YEAR * options.loss_factor * self.energy_value


def losses_need_more() -> str:
    return tr(
        "To price losses, the cable table needs a column resistance_ohm_per_km, and the "
        "options --voltage-kv and --turbine-mw or --power-field are needed."
    )


def read_ratings(
    turbines: Table, cables: CableTable, options: FarmOptions, control: Control
) -> Ratings:
    """Read the turbines' power, and choose the unit of load.

    The unit is the greatest common divisor of the ratings in watts. If a cable would then carry
    more than `MOST_UNITS`, the unit is a power of ten instead.
    """
    require_figures(cables, options)
    warn_of_what_is_left_out(cables, options, control)
    count, power = len(turbines.frame), _turbine_mw(turbines, options, control)
    require_a_unit_for(cables, power)
    if power is None:
        return Ratings(cables, options, None, np.ones(count, np.int64), None)

    watts = _watts(power)
    unit = int(np.gcd.reduce(watts))
    if watts.min() < watts.max():
        most = min(float(watts.sum()), 1e6 * _cable_mw(cables, options).max())
        if most / unit > MOST_UNITS:
            unit = 10 ** math.ceil(math.log10(most / MOST_UNITS))
    elif cables.rating_unit == "turbines" and cables.rating.min() >= 100:
        text = tr("its capacities were read as numbers of turbines. Are they amperes?")
        control.warn(cables.table.about(text))
    return Ratings(cables, options, power, -(-watts // unit), unit / 1e6)


def require_a_unit_for(cables: CableTable, turbine_mw: Floats | None) -> None:
    """Refuse a table whose capacities cannot be compared with the turbines' power."""
    if turbine_mw is None and cables.rating_unit != "turbines":
        text = tr(
            "its capacities are in {unit}, so the turbines' power is needed: give --turbine-mw "
            "or --power-field.",
            unit=cables.rating_unit,
        )
        raise cables.table.error(text)
    if turbine_mw is not None and cables.rating_unit == "turbines" and np.ptp(_watts(turbine_mw)):
        text = tr("the turbines have mixed ratings, so its capacities must be in MW or A.")
        raise cables.table.error(text)


def _watts(megawatts: Floats) -> Ints:
    return np.ceil(megawatts * 1e6 - 1e-3).astype(np.int64)


def _cable_mw(cables: CableTable, options: FarmOptions) -> Floats:
    factor = {MEGAWATTS: 1.0, MVA: options.power_factor}.get(cables.rating_unit)
    if factor is None:
        if options.voltage_kv is None:
            raise cables.table.error(tr("its capacities are currents, so --voltage-kv is needed."))
        factor = math.sqrt(3) * options.voltage_kv * options.power_factor / 1000
    return cables.rating * factor


def megawatts_of(amounts: Amounts, options: FarmOptions) -> Floats:
    factors = [options.power_factor if unit.measure == MVA else 1 for unit in amounts.units]
    return amounts.in_measure() * factors


def likely_power_unit(values: Floats) -> Unit:
    """Return MW, kW or W. No turbine has 50 MW, so a rating has only one possible unit."""
    largest = np.nan_to_num(values).max() / LARGEST_TURBINE_MW
    return Unit(MEGAWATTS, 1.0 if largest <= 1 else 1e-3 if largest <= 1e3 else 1e-6)


def _turbine_mw(turbines: Table, options: FarmOptions, control: Control) -> Floats | None:
    if not options.power_field:
        return None if options.turbine_mw is None else np.full(len(turbines), options.turbine_mw)
    column, given = turbines.column(options.power_field), options.power_unit
    stated = Stated("--power-unit", given, units.parse(given or "", (MEGAWATTS,)).unit or Unit())
    optional = options.turbine_mw is not None
    amounts = amounts_in(turbines, column, (MEGAWATTS, MVA), stated, optional=optional)
    amounts = amounts.filled(likely_power_unit(amounts.values))
    power = megawatts_of(amounts, options)
    for row in np.flatnonzero((power > LARGEST_TURBINE_MW) | (power < LARGEST_TURBINE_MW / 1000)):
        text = tr(
            "row {row}: a turbine of {value:g} {unit} is not plausible. Is --power-unit right?",
            row=column.index[row],
            value=amounts.values[row],
            unit=amounts.units[row].symbol,
        )
        raise turbines.error(text)
    meaning = tr("power in {unit}", unit=amounts.units[0].symbol)
    control.info(turbines.about(f"{column.name!r} = {meaning}"))
    return np.where(np.isnan(power), options.turbine_mw or 0, power)
