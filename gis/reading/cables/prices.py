"""This module reads a cable's price per metre of circuit, wherever the table states its unit."""

from __future__ import annotations

import re
from typing import NamedTuple

import numpy as np
import pandas as pd

from ....algorithms.base.arrays import Floats
from ....messages import tr
from ..tables import units
from ..tables.amounts import Amounts, Stated, amounts_in
from ..tables.numbers import with_unit
from ..tables.table import Table
from ..tables.units import METRES, MONEY, Unit
from ..tables.words import LONGEST_TEXT, vocabulary, words_of
from .cable_headers import HARMLESS_IN_A_PRICE, PRICE_WORDS

_UNIT_HEADERS = vocabulary(
    "currency währung valuta devise unit einheit price cost preis preiseinheit pe mengeneinheit "
    "me uom per"
)


class Prices(NamedTuple):
    per_m: Floats
    unit: Unit  # This is the unit of the first row, with the currency that any row names.
    unit_headers: list[str]  # These other columns hold a part of the unit.


def prices_in(table: Table, header: str, cost_unit: str | None, others: list[str]) -> Prices:
    """Read the prices under `header`. `others` are the columns that hold other quantities."""
    _require_known_words(table, header)
    given = units.parse(f"/{cost_unit}" if cost_unit else "", (MONEY,)).unit or Unit()
    free = [h for h in table.single_headers if h not in (header, *others)]
    beside = {h: texts for h in free if (texts := _units_in(table, h))}
    column = table.column(header)
    for texts in beside.values():
        column = pd.Series(map(with_unit, column, texts), column.index, object, column.name)
    stated = Stated("--cost-unit", cost_unit, given)
    amounts = amounts_in(table, column, (MONEY,), stated, map(table.column, others))
    if amounts.lacks("per_m"):
        text = tr("{header!r} may be per m or per km. Say which with --cost-unit.", header=header)
        raise table.error(text)
    if amounts.lacks("phases") and units.SINGLE_CORE in units.parse(header, (MONEY,)).words:
        text = tr(
            "{header!r} may be the price of one core or of all three. Add 'per phase' or 'per "
            "circuit' to it.",
            header=header,
        )
        raise table.error(text)
    remarks = [text for h in free if h not in beside for text in table.texts(h).unique()]
    _require_remarks_to_agree(table, remarks, header, amounts.units[0])
    lots = {h: size for h in free if (size := _lot_sizes(table, h, amounts)) is not None}
    per_m = amounts.for_the_circuit() / np.prod(list(lots.values()), axis=0)
    unit = amounts.units[0]._replace(currency=amounts.currency)
    return Prices(per_m, unit, [*beside, *lots])


def _require_known_words(table: Table, header: str) -> None:
    """Refuse unknown words beside the currency, which may be a multiple in another language."""
    for bracket in re.findall(r"[(\[]([^)\]]*)", header[:LONGEST_TEXT]):
        for part in re.split("[,;] ", bracket):
            words, unit = units.parse(part, (MONEY,))
            unknown = {word for word in words if not word.isdigit()} - HARMLESS_IN_A_PRICE
            if unit and (unit.currency or unit.per_m) and len(unknown) > (unit.currency is None):
                text = tr(
                    "the unit in {header!r} is not understood. Write it as (EUR/km) is.",
                    header=header,
                )
                raise table.error(text)


def _names_a_unit(header: str) -> bool:
    return set() < set(words_of(header)) <= _UNIT_HEADERS


def _units_in(table: Table, header: str) -> list[str] | None:
    """Return a column's cells if they are units of the prices, and None otherwise.

    Currencies and remarks such as "per phase" count under any header. Other units count only under
    a header such as "Unit".
    """
    texts = [
        f"/{text}" if text and "/" not in text and not units.parse(text, (METRES,)).words else text
        for text in table.texts(header)
    ]
    phrases = [units.parse(text, (MONEY,)) for text in texts if text]
    if not phrases or any(p.words or re.match(r"/?\d+$", t) for p, t in zip(phrases, texts)):
        return None
    if all(phrase.unit and phrase.unit.phases for phrase in phrases) and not any(
        re.search(r"\d|three|drei", text, re.IGNORECASE)
        for text in texts  # "3 cores" describes the cable, not its price.
    ):
        return texts
    are_currencies = all(phrase.unit and phrase.unit.currency for phrase in phrases)
    has_figures = any(character.isdigit() for text in texts for character in text)
    return texts if _names_a_unit(header) or (are_currencies and not has_figures) else None


def _lot_sizes(table: Table, header: str, amounts: Amounts) -> Floats | None:
    """Return how many units each price is for, if the column is a "Preiseinheit" such as 100."""
    texts = table.texts(header).str.replace(r"[., ](?=000$)", "", regex=True)
    if not (_names_a_unit(header) and texts.str.fullmatch("10{0,3}").all()):
        return None
    sizes = texts.to_numpy(float)
    return np.where(sizes == [unit.per_m for unit in amounts.units], 1, sizes)  # The unit has it.


def _require_remarks_to_agree(table: Table, cells: list[str], header: str, unit: Unit) -> None:
    """Raise if a remark such as "All prices in kEUR" says more of the unit than the header."""
    about_prices = [text for text in cells if PRICE_WORDS & set(words_of(text))]
    for line in [*table.preamble.splitlines(), *about_prices]:
        # Sums, as in "Budget: 5 M€", say nothing of the unit, and are removed.
        bare = re.sub(
            r"(?i)(?<![\d'\u2019])(?!1?[., ]?000)\d[\d.,]* ?(mio\S* |million |[mk] )?\S*", "", line
        )
        said = Unit()
        for part in re.split(r"[,;:(]", bare):
            said = said.merged(units.parse(part, (MONEY,)).unit or Unit()) or said
        is_about_prices = bool(said.currency or PRICE_WORDS & set(words_of(line)))
        has_multiple = said.currency or re.search(r"(?i)\bin (thousand|million|tausend)", line)
        is_for_one = said.phases == 3 or units.SINGLE_CORE in units.parse(bare, (MONEY,)).words
        if (said.scale and has_multiple and said.scale != unit.scale) or (
            is_about_prices and is_for_one and unit.phases is None
        ):
            text = tr(
                "the remark {title!r} says more of the prices than the header {header!r}. Write "
                "the whole unit in the header, as in (kEUR/km per phase), or delete the remark.",
                title=line[:80],
                header=header,
            )
            raise table.error(text)
