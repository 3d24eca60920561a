"""This module tests whether the inputs say enough for the limits and prices that are set.

A limit that lacks a figure is refused. A figure that only leaves something out gets a warning.
"""

from __future__ import annotations

from ...algorithms.base.control import Control
from ...errors import InputError
from ...messages import tr
from ...options import LimitOptions
from ...options.description import flag_of
from ..reading.cables.cable_table import CableTable
from ..reading.tables.units import TURBINES


def lacking_for_a_load_flow(cables: CableTable, options: LimitOptions) -> list[str]:
    lacking = {
        "--voltage-kv": options.voltage_kv is None,
        tr("--turbine-mw or --power-field"): not (options.turbine_mw or options.power_field),
        column_text("resistance_ohm_per_km"): cables.sheet.resistance is None,
    }
    return [name for name in lacking if lacking[name]]


def require_figures(cables: CableTable, options: LimitOptions) -> None:
    """Raise `InputError` if a limit needs a column or an option that is not there."""
    lacking = {
        name: lacking_for_a_load_flow(cables, options) for name in options.limits_on_the_flow
    }
    if options.max_voltage_rise and options.power_factor < 1 and cables.sheet.reactance is None:
        lacking["max_voltage_rise"].append(column_text("reactance_ohm_per_km"))
    if options.short_circuit_ka and cables.sheet.short_circuit_ka is None:
        lacking["short_circuit_ka"].append(column_text("short_circuit_ka_1s"))
    if options.max_utilisation < 100 and cables.rating_unit == TURBINES:
        lacking["max_utilisation"] = [column_text("ampacity_a")]
    if options.joint_price and cables.sheet.drum_length is None:
        lacking["joint_price"] = [column_text("drum_length_m")]
    for name in filter(lacking.get, lacking):
        text = tr("{option} needs {other}.", option=flag_of(name), other="; ".join(lacking[name]))
        raise InputError(text)


def warn_of_what_is_left_out(cables: CableTable, options: LimitOptions, control: Control) -> None:
    sheet, lacking, texts = cables.sheet, lacking_for_a_load_flow(cables, options), []
    if not lacking and sheet.reactance is None:
        if options.power_factor < 1 or sheet.capacitance is not None:
            texts.append(tr("it has no reactance, so the voltage rise is understated."))
        if options.short_circuit_ka:
            texts.append(tr("it has no reactance, so the fault currents are overstated."))
    if sheet.capacitance is None and (options.max_voltage_rise or options.max_loss):
        text = tr(
            "it has no capacitance, so the voltage and the loss leave out the charging current."
        )
        texts.append(text)
    if cables.rating_unit == TURBINES:
        lacking.append(column_text("ampacity_a"))
    if sheet.capacitance is not None and lacking:
        text = tr(
            "the cables are not rated for their charging current. That needs {names}.",
            names="; ".join(lacking),
        )
        texts.append(text)
    for text in texts:
        control.warn(cables.table.about(text))


def column_text(name: str) -> str:
    return tr("a column {name} in the cable table", name=name)
