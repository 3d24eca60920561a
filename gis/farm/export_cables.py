"""This module reads the cable types for the export, in the farm's units of load."""

from __future__ import annotations

from dataclasses import replace

from ...algorithms.base.arrays import UNLIMITED
from ...algorithms.base.control import Control
from ...algorithms.electrical.export import ratings_of
from ...algorithms.model.cable_type import CableType
from ...errors import InputError
from ...messages import tr
from ...options import FarmOptions
from ..reading.cables.cable_table import read_cable_table, require_currency
from ..reading.tables import limits
from .ratings import Ratings, require_a_unit_for

# These options hold for the export too. Those that name columns or set limits are the farm's own.
SHARED = "decimal encoding power_factor max_utilisation lifetime discount_rate loss_factor"


def export_types(ratings: Ratings, options: FarmOptions, control: Control) -> tuple[CableType, ...]:
    if options.export_cables is None:
        return (CableType("", UNLIMITED, options.export_price or 0.0),)
    shared = {name: getattr(options, name) for name in SHARED.split()}
    own = FarmOptions(voltage_kv=options.export_voltage_kv, **shared)
    try:
        cables = read_cable_table(options.export_cables, own, control, tr("Export cables"))
        require_currency(cables.table, cables.currency, ratings.cables)
        exports = replace(ratings, cables=cables, options=own)
        require_a_unit_for(cables, ratings.turbine_mw)
        if options.energy_price and not exports.has_losses:
            text = tr(
                "their losses are left out. Those need a column resistance_ohm_per_km, "
                "--export-voltage-kv and the turbines' ratings."
            )
            control.warn(cables.table.about(text))
        elif options.energy_price:
            exports = replace(exports, options=replace(own, energy_price=options.energy_price))
        types = exports.cable_types()
    except InputError as error:
        raise _about_the_export(error) from None
    if cables.sheet.capacitance is not None:
        text = tr("their charging current is left out, although it limits a long cable.")
        control.warn(cables.table.about(text))
    if ratings_of(types).max() * limits.EXPORT_CIRCUITS < ratings.turbine_load.sum():
        text = tr(
            "the farm would need more than {limit} circuits. Is the unit of the capacities right?",
            limit=limits.EXPORT_CIRCUITS,
        )
        raise cables.table.error(text)
    return types


def _about_the_export(error: InputError) -> InputError:
    """Mend the advice of the cable table's reader, which names the options of the farm's table."""
    text = str(error).replace("--voltage-kv", "--export-voltage-kv")
    if "-column" in text or "-unit" in text:
        text += " " + tr("That option does not hold for the export, so change the header.")
    return InputError(text)
