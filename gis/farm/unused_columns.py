"""This module warns of columns of the turbines and substations that no option names.

It looks only for those that would change the layout if they were used.
"""

from __future__ import annotations

import contextlib
from collections.abc import Iterator

import numpy as np

from ...algorithms.base.control import Control
from ...errors import InputError
from ...messages import listing, tr
from ...options import FarmOptions
from ..reading.tables import units
from ..reading.tables.amounts import Amounts, amounts_in
from ..reading.tables.table import Table
from ..reading.tables.units import MEGAWATTS, MVA
from ..reading.tables.words import vocabulary, words_of
from .ratings import LARGEST_TURBINE_MW, Ratings, likely_power_unit, megawatts_of

_RATINGS = vocabulary(
    "capacity cap kapazität kapacitet power rating leistung nennleistung bruttoleistung "
    "nettonennleistung effekt puissance potencia vermogen mw kw mva"
)
_OF_THE_FARM = vocabulary("p project farm park total factor")
_STATUS = vocabulary("status betriebsstatus statut estado")
_FEEDERS = vocabulary("feeders bays")


def warn_of_unused_columns(
    turbines: Table, substations: Table, ratings: Ratings, options: FarmOptions, control: Control
) -> None:
    unused = [
        *((turbines, header, "--power-field") for header in _powers(turbines, options)),
        *((substations, *found) for found in _limits(substations, ratings, options)),
    ]
    for table, header, option in unused:
        text = tr(
            "{header!r} is not used, although it looks as if it matters. {option} uses it.",
            header=header,
            option=option,
        )
        control.warn(table.about(text))
    for header in _headers(turbines, _STATUS):
        if len(values := turbines.texts(header).unique()) > 1:
            text = tr(
                "all turbines are connected, whatever their {header!r}: {values}. A filter picks "
                "some, as in FILE|subset=FIELD='VALUE'.",
                header=header,
                values=listing(map(repr, values)),
            )
            control.warn(turbines.about(text))


def _headers(table: Table, words: frozenset[str]) -> Iterator[str]:
    """Yield the headers that have one of these words, and do not describe the farm as a whole."""
    for header in table.headers:
        own = set(words_of(header))
        if own & words and not own & _OF_THE_FARM and table.headers.count(header) == 1:
            yield header


def _columns(table: Table, words: frozenset[str]) -> Iterator[tuple[str, Amounts]]:
    for header in _headers(table, words):
        with contextlib.suppress(InputError):  # The column holds no figures.
            amounts = amounts_in(table, table.column(header), (MEGAWATTS, MVA), optional=True)
            if (amounts.values > 0).any():
                yield header, amounts


def _powers(turbines: Table, options: FarmOptions) -> Iterator[str]:
    """Yield the headers of ratings that differ from each other, or from `--turbine-mw`."""
    for header, amounts in () if options.power_field else _columns(turbines, _RATINGS):
        power = megawatts_of(amounts.filled(likely_power_unit(amounts.values)), options)
        power = power[power > 0]
        is_plausible = power.max() <= LARGEST_TURBINE_MW
        if is_plausible and not np.allclose(power, options.turbine_mw or power[0]):
            yield header


def _limits(
    substations: Table, ratings: Ratings, options: FarmOptions
) -> Iterator[tuple[str, str]]:
    """Yield each header of a limit that could bind, with the option that would use it.

    A kind of limit that an option sets already is skipped.
    """
    capacities = (
        options.substation_capacity,
        options.substation_capacity_field,
        options.substation_capacity_mw,
        options.substation_capacity_mw_field,
    )
    count, power = len(ratings.turbine_load), ratings.turbine_mw
    for header, amounts in () if any(capacities) else _columns(substations, _RATINGS):
        values = megawatts_of(amounts, options)
        if all(unit == units.Unit() for unit in amounts.units):
            if (values < max(count, 0 if power is None else power.sum())).any():
                yield header, "--substation-capacity-field / --substation-capacity-mw-field"
        elif power is not None and (values < power.sum() - 1e-6).any():
            yield header, "--substation-capacity-mw-field"
    if not (options.max_feeders or options.max_feeders_field):
        for header, _ in _columns(substations, _FEEDERS):
            yield header, "--max-feeders-field"
