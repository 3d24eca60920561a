"""This module recognises, in many languages, the quantity that a cable table's header names."""

from __future__ import annotations

import enum
import functools
import math
import re
from typing import NamedTuple

from ..tables import units
from ..tables.units import (
    AMPERES,
    FARADS,
    HENRIES,
    KILOVOLTS,
    MEGAWATTS,
    METRES,
    MONEY,
    MVA,
    OHMS,
    TURBINES,
)
from ..tables.words import vocabulary, words_of


class Quantity(enum.Enum):
    """A `Quantity` is what a column can hold. Its value is the stem of any option for it."""

    NAME = "name"
    CAPACITY = "capacity"
    COST = "cost"
    RESISTANCE = "resistance"
    REACTANCE = "reactance"
    CAPACITANCE = "capacitance"
    SHORT_CIRCUIT = "short circuit"
    VOLTAGE = "voltage"
    CROSS_SECTION = "cross section"
    DRUM_LENGTH = "drum length"


MEASURES = {
    Quantity.CAPACITY: (TURBINES, AMPERES, MEGAWATTS, MVA),
    Quantity.COST: (MONEY,),
    Quantity.RESISTANCE: (OHMS,),
    Quantity.REACTANCE: (OHMS, HENRIES),
    Quantity.CAPACITANCE: (FARADS,),
    Quantity.SHORT_CIRCUIT: (AMPERES,),
    Quantity.VOLTAGE: (KILOVOLTS,),
    Quantity.DRUM_LENGTH: (METRES,),
}
# These words add nothing. A header with any other unknown word is not guessed at, because
# "short-circuit current" is no ampacity.
_FILLERS = vocabulary(
    "max maximum maximale maximal rated nominal nominale cable kabel in of no number anzahl der "
    "unit ac carrying supplied laid at bei / per pro je"
)
_NAMES = [
    vocabulary("name kabelname bezeichnung navn namn naam nom nombre nome"),
    vocabulary("type typ kabeltyp kabeltype label tipo"),
    vocabulary("id"),
]
_COUNTS = vocabulary("capacity kapazität kapazitaet kapacitet capaciteit capacité capacidad")
_CURRENTS = vocabulary(
    "ampacity current strom nennstrom strombelastbarkeit stromtragfähigkeit stromtragfaehigkeit "
    "strøm stroom courant intensité corriente intensidad corrente imax iz"
)
_RATINGS = vocabulary("rating power leistung nennleistung belastbarkeit effekt puissance potencia")
PRICE_WORDS = vocabulary(
    "cost costs price prices preise kosten preis kabelkosten kabelpreis capex pris prijs prix "
    "coût precio coste costo prezzo preço cena nettopreis einheitspreis listenpreis meterpreis"
)
_INDUCTANCES = vocabulary(
    "inductance induktivität induktivitaet induktivitätsbelag betriebsinduktivität induktans "
    "inductantie inductancia induttanza l"
)
_CAPACITANCES = vocabulary(
    "capacitance betriebskapazität betriebskapazitaet kapazitätsbelag kapacitans kapasitans "
    "capacitancia"
)
_SHORT_CIRCUITS = vocabulary(
    "short fault withstand kurzschluss kurzschlussstrom kurzschlusstrom kurzzeitstrom ith isc ik "
    "bemessungskurzzeitstrom kurzschlussbelastbarkeit kortslutningsstrøm kortsluitstroom court "
    "cortocircuito icc"
)
_SECONDS = re.compile(
    r"(?i)((?:\d+[.,_/]|(?<![a-z)\]])\.)?\d+)[ _-]?(ms|s|secs?|sek|seconds?|sekunden?)(?![a-z])"
)
_WORDS = {
    Quantity.CAPACITY: _COUNTS | _CURRENTS | _RATINGS,
    Quantity.COST: PRICE_WORDS,
    Quantity.RESISTANCE: vocabulary(
        "resistance widerstand widerstandsbelag r rac rdc modstand weerstand resistencia "
        "resistenza leiterwiderstand"
    ),
    Quantity.REACTANCE: vocabulary(
        "reactance reaktanz reaktanzbelag blindwiderstand x xl reaktans reactancia reattanza"
    )
    | _INDUCTANCES,
    Quantity.CAPACITANCE: _CAPACITANCES,
    Quantity.SHORT_CIRCUIT: _SHORT_CIRCUITS,
    Quantity.VOLTAGE: vocabulary(
        "voltage spannung nennspannung spannungsebene betriebsspannung u un ur um uo spænding "
        "spanning spenning spänning tension tensione tensão napięcie jännite"
    ),
    Quantity.DRUM_LENGTH: vocabulary(
        "drum reel spool trommel trommellänge trommellaenge lieferlänge lieferlaenge touret"
    ),
}
# These words are allowed too, but a header without them is preferred.
_SECOND_CHOICE = {
    Quantity.CAPACITY: vocabulary("continuous ground buried seabed soil erde i"),
    Quantity.COST: vocabulary(
        f"rate installed total gesamt verlegt net netto ht {units.SINGLE_CORE}"
    ),
    Quantity.RESISTANCE: vocabulary("dc rdc conductor"),
    Quantity.REACTANCE: vocabulary("inductive operating") | _INDUCTANCES,
    Quantity.CAPACITANCE: _COUNTS | vocabulary("c operating"),
    Quantity.SHORT_CIRCUIT: _CURRENTS
    | _RATINGS
    | vocabulary(
        "circuit time conductor leiter leiters thermal thermischer permissible allowable "
        "zulässiger bemessungs for für des de s ms sec secs sek second seconds sekunde sekunden"
    ),
    Quantity.VOLTAGE: vocabulary("um class level system rating operating grade assignée asignada"),
    Quantity.DRUM_LENGTH: vocabulary("length lengths länge laenge longueur standard delivery on a"),
}
_WITHOUT_OPTION = Quantity.CAPACITANCE, Quantity.SHORT_CIRCUIT, Quantity.DRUM_LENGTH
_HINTS = {quantity: own for quantity, own in _WORDS.items() if quantity not in _WITHOUT_OPTION}
HARMLESS_IN_A_PRICE = _FILLERS | PRICE_WORDS | _SECOND_CHOICE[Quantity.COST]
HARMLESS_IN_A_PRICE |= vocabulary(
    "excl incl ex without with and vat mwst ohne inkl zzgl ttc real prices supply only "
    "installation laying delivered approx ca est us"
)
_IMPEDANCES = vocabulary("mh impedance impedanz")
_ALSO_MATTERS = _IMPEDANCES | vocabulary("derating laying verlegung")


class Meaning(NamedTuple):
    quantity: Quantity
    rank: int = 0  # Of several columns for one quantity, the lowest rank wins.


@functools.lru_cache(maxsize=4096)
def meaning_of(header: str) -> Meaning | None:
    all_words = words_of(header)
    words = [word for word in all_words if word not in _FILLERS]
    if not words:
        return Meaning(Quantity.NAME, 1) if all_words in (("cable",), ("kabel",)) else None
    for rank, names in enumerate(_NAMES):
        if words[-1] in names and set(words[:-1]) <= {"type"}:
            return Meaning(Quantity.NAME, rank)
    is_section = words[0] in ("querschnitt", "nennquerschnitt") or header == "q_mm2"
    if is_section or words[:2] == ["cross", "section"]:
        return Meaning(Quantity.CROSS_SECTION)
    return next(filter(None, (_meaning_as(header, quantity) for quantity in MEASURES)), None)


def _meaning_as(header: str, quantity: Quantity) -> Meaning | None:
    rest, unit = units.parse(header, MEASURES[quantity])
    words = set(rest) - _FILLERS
    if "0" in words and quantity in (Quantity.RESISTANCE, Quantity.REACTANCE, Quantity.CAPACITANCE):
        return None  # R0, X0 and C0 belong to the zero sequence.
    if quantity is not Quantity.CAPACITY:  # Digits are a year, a temperature or the 0 of U0.
        words = {word for word in words if not word.isdigit()}
    if not words <= _WORDS[quantity] | _SECOND_CHOICE[quantity]:
        return None
    unit = unit or units.Unit()
    own = words & (_WORDS[quantity] | ({"i"} if unit.measure == AMPERES else set()))
    says_so = {
        Quantity.CAPACITY: own or unit.measure == TURBINES or "amps" in words_of(header),
        Quantity.COST: own or (unit.currency and unit.per_m),
        Quantity.CAPACITANCE: own or unit.measure == FARADS,
        Quantity.VOLTAGE: own or unit.scale == 1,
    }.get(quantity, own and (unit.per_m or max(map(len, own)) > 1))  # R and X need a unit.
    if own == {"l"} and unit.measure != HENRIES:
        return None  # L may be a length.
    is_last = is_to_earth(header) if quantity is Quantity.VOLTAGE else words & _INDUCTANCES
    rank = 2 if is_last else bool(words & _SECOND_CHOICE[quantity])
    return Meaning(quantity, rank) if says_so else None


def is_to_earth(header: str) -> bool:
    """Return whether a header names only U0, the voltage to earth, and not U0/U."""
    return re.findall(r"(?i)\bu[ _]?[0o₀]?\b", header) in (["U0"], ["Uo"], ["U₀"], ["U_0"], ["u0"])


def is_inductance(header: str) -> bool:
    return bool(set(words_of(header)) & _INDUCTANCES - {"l"})


def seconds_in(header: str) -> float | None:
    """Return the time for which a header gives a short-circuit rating, if it names one.

    It is NaN if it is doubtful: 05s may be half a second, and 90/1s a temperature and a time.
    """
    if (found := _SECONDS.search(header)) is None:
        return None
    if re.match(r"0\d|.*/", found[1]):
        return math.nan
    return float(re.sub("[,_]", ".", found[1])) / (1000 if found[2].casefold() == "ms" else 1)


def names_capacitance(header: str) -> bool:
    return bool(set(words_of(header)) & (_CAPACITANCES | {"μf", "uf", "nf"}))


def implied_measure(header: str) -> tuple[str | None, bool]:
    """Return the measure that a capacity's header implies, and whether the word allows no other."""
    words = set(words_of(header))
    if words & _CURRENTS:
        return AMPERES, True
    plain = meaning_of(header) is not None and words & _COUNTS and not words & _RATINGS
    return (TURBINES if plain else None), False


def hinted_quantity(header: str) -> Quantity:
    """Return the quantity that an unused column is most likely to hold."""
    words = set(words_of(header))
    hinted = (quantity for quantity, own in reversed(_HINTS.items()) if words & own)
    return next(hinted, Quantity.REACTANCE if words & _IMPEDANCES else Quantity.COST)


def may_matter(header: str) -> bool:
    """Return whether a header looks like that of a price, a rating, a voltage or an impedance."""
    words = set(words_of(header))
    if words & _ALSO_MATTERS or any(
        len(w) > 2 and w in own for own in _HINTS.values() for w in words
    ):
        return not (words & {*_SHORT_CIRCUITS, "charging", "bending"} or names_capacitance(header))
    unit = units.parse(header, (MONEY, OHMS)).unit
    by_unit = unit and (unit.currency or unit.measure == OHMS)
    return bool(by_unit or words & {"kv", "mw", "mva"})
