"""This module turns the options into the model's `Rules`.

A substation has its own limit from a field, or else the common one from an option.
"""

from __future__ import annotations

from dataclasses import fields
from typing import Any

import numpy as np

from ...algorithms.base.arrays import UNLIMITED, Floats, Ints
from ...algorithms.model.installation import Installation
from ...algorithms.model.problem import Problem
from ...algorithms.model.rules import Rules
from ...algorithms.model.switchgear import CABLES_IN_A_STRING, switchgear_of
from ...errors import InputError
from ...messages import tr
from ...options import FarmOptions
from ..reading.cables.cable_table import require_currency
from ..reading.tables import limits
from ..reading.tables.amounts import amounts_in
from ..reading.tables.table import Table
from ..reading.tables.units import MEGAWATTS, MONEY, MVA, TURBINES
from .ratings import Ratings, megawatts_of

MEASURES = (TURBINES, MEGAWATTS, MVA)


def rules_of(
    substations: Table, ratings: Ratings, installation: Installation, options: FarmOptions
) -> Rules:
    """Return the rules. One that needs no conversion is taken from the option of its own name."""
    given = {rule.name: getattr(options, rule.name, None) for rule in fields(Rules)}
    converted: dict[str, Any] = {
        "substation_capacity": _capacities_of(substations, ratings, options),
        "switchgear": switchgear_of(
            len(ratings.turbine_load),
            most_feeders=_feeder_limits_of(substations, options),
            bay_price=options.bay_price,
            most_at_a_turbine=_most_at_a_turbine(options),
            branch_price=options.branch_price,
        ),
        "allow_crossings": options.may_cross,
        "clearance": options.clearance_without_trenches,
        "always_clear": options.has_clearance_in_trenches,
        "installation": installation,
        "spacing": options.cable_spacing,
        "ring_rating": _ring_rating(options),
        "substation_price": _prices_of(substations, ratings, options),
    }
    return Rules(**{name: value for name, value in given.items() if value is not None} | converted)


def with_topology(problem: Problem, options: FarmOptions) -> Problem:
    """Return the problem with the topology of these options, and with its other rules unchanged."""
    switchgear = problem.rules.switchgear_with(_most_at_a_turbine(options))
    return problem.with_rules(switchgear=switchgear, ring_rating=_ring_rating(options))


def _most_at_a_turbine(options: FarmOptions) -> int:
    """Return the most cables at a turbine.

    Rings set no limit. Ours have two cables at a turbine anyway, but drawn loops may have branches.
    """
    by_topology = CABLES_IN_A_STRING if options.topology == "radial" else UNLIMITED
    return min(by_topology, options.max_cables or UNLIMITED)


def _ring_rating(options: FarmOptions) -> str | None:
    return options.ring_rating if options.topology == "ring" else None


def _feeder_limits_of(substations: Table, options: FarmOptions) -> Ints:
    own = None
    if field := options.max_feeders_field:
        own = amounts_in(substations, substations.column(field), (), optional=True).values
    return _whole(_limits(substations, own, options.max_feeders))


def _prices_of(substations: Table, ratings: Ratings, options: FarmOptions) -> Floats | None:
    """Return each substation's own price, or else the common one. None means that all are built."""
    if not options.prices_substations:
        return None
    if len(substations) > limits.PRICED_SUBSTATIONS:
        text = tr("at most {limit} can be chosen from.", limit=limits.PRICED_SUBSTATIONS)
        raise substations.error(text)
    common = np.nan if options.substation_price is None else options.substation_price
    if not (field := options.substation_price_field):
        return np.full(len(substations), common)
    amounts = amounts_in(substations, substations.column(field), (MONEY,), optional=True)
    if any(unit.per_m for unit in amounts.units):
        raise substations.error(tr("{field!r} is a price by length.", field=field))
    require_currency(substations, amounts.currency, ratings.cables)
    prices = np.nan_to_num(amounts.in_measure(), nan=common)
    if not (prices <= limits.SUBSTATION_PRICE).all():
        text = tr(
            "each needs a price from 0 to {limit:,.0f} in {field!r}. --substation-price fills the "
            "gaps, and prices new ones.",
            limit=limits.SUBSTATION_PRICE,
            field=field,
        )
        raise substations.error(text)
    return prices


def _capacities_of(substations: Table, ratings: Ratings, options: FarmOptions) -> Ints:
    """Return each substation's capacity in units of load."""
    own = _own_capacities(substations, options.substation_capacity_field, False, options)
    capacity = _limits(substations, own, options.substation_capacity)
    if ratings.mixed and np.isfinite(capacity).any():
        raise InputError(tr("With mixed ratings, give the substation capacity in MW."))
    own = _own_capacities(substations, options.substation_capacity_mw_field, True, options)
    megawatts = _limits(substations, own, options.substation_capacity_mw)
    if np.isfinite(megawatts).any():
        if ratings.unit_mw is None:
            raise InputError(tr("A substation capacity in MW needs --turbine-mw or --power-field."))
        capacity = np.minimum(capacity, ratings.units_in(megawatts))
    return _whole(capacity)


def _own_capacities(
    table: Table, field: str | None, as_power: bool, options: FarmOptions
) -> Floats | None:
    """Return a field's capacities, in MW if `as_power` and else in turbines. A blank is NaN."""
    if not field:
        return None
    amounts = amounts_in(table, table.column(field), MEASURES, optional=True)
    other_option = "--substation-capacity-field" if as_power else "--substation-capacity-mw-field"
    for unit in amounts.units:
        if unit.measure and (unit.measure != TURBINES) != as_power:
            text = tr(
                "{field!r} is in {unit}. Name it with {option} instead.",
                field=field,
                unit=tr("turbines") if as_power else unit.symbol,
                option=other_option,
            )
            raise table.error(text)
    return megawatts_of(amounts, options)


def _limits(substations: Table, own: Floats | None, common: float | None) -> Floats:
    """Return each substation's own limit, or else the common one, or else infinity."""
    usual = np.full(len(substations), float(common or np.inf))
    return usual if own is None else np.where(np.isnan(own), usual, own)


def _whole(amounts: Floats) -> Ints:
    return np.minimum(amounts, UNLIMITED).astype(np.int64)
