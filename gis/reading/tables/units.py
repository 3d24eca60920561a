"""This module is the one parser of units, for a header, a cell and an option alike."""

from __future__ import annotations

import functools
import re
import unicodedata
from typing import NamedTuple

from .words import LONGEST_TEXT, vocabulary, words_of

MONEY, OHMS, METRES, TURBINES = "money", "ohm", "m", "turbines"
AMPERES, MEGAWATTS, MVA, KILOVOLTS = "A", "MW", "MVA", "kV"
FARADS, HENRIES = "F", "H"
SINGLE_CORE = "singlecore"  # With this word, a price may be for one core or for three.
FOOT, SURVEY_FOOT = 0.3048, 1200 / 3937

# Each measure has words for each of its multiples. The first word is the one that we show.
_SPELLINGS = {
    METRES: {
        1.0: "m meter meters metre metres metro lfm lm rm ml",
        1e3: "km kilometer kilometers kilometre kilometres",
        1e-2: "cm",
        1e-3: "mm",
        FOOT: "ft foot feet lf fuss",
        SURVEY_FOOT: "ftUS usft",
        1000 * FOOT: "kft mft",  # In American trade, M is a thousand.
        3 * FOOT: "yd yard yards",
        5280 * FOOT: "mi mile miles",
    },
    OHMS: {
        1.0: "ohm ohms ω",
        1e-3: "mohm mohms mω milliohm",
        1e-6: "μohm μω uohm microohm microhm",
    },
    FARADS: {
        1.0: "F farad",
        1e-6: "μF uF microfarad microfarads mikrofarad",
        1e-9: "nF nanofarad nanofarads",
        1e-12: "pF picofarad picofarads",
    },
    HENRIES: {1.0: "H henry", 1e-3: "mH millihenry", 1e-6: "μH uH microhenry", 1e-9: "nH"},
    AMPERES: {1.0: "A amp amps ampere amperes", 1e3: "kA"},
    MEGAWATTS: {1.0: "MW megawatt megawatts", 1e-3: "kW kilowatt", 1e-6: "W watt", 1e3: "GW"},
    MVA: {1.0: "MVA", 1e-3: "kVA"},
    KILOVOLTS: {1.0: "kV", 1e-3: "V volt volts"},
    TURBINES: {1.0: "turbines turbine wtg wtgs wea anlagen turbinen"},
    MONEY: {
        1e3: "k t thousand thousands tsd tausend tusind tusen mille milliers migliaia tys tis "
        "duizend tuhatta 千",
        1e6: "million millions mio mn mln mill millionen millones milioni milj miljoen 百万",
        1e4: "万",
        1e5: "lakh lakhs",
        1e7: "crore crores cr",
        1e-2: "ct cent cents",
    },
}
_SCALES = {
    measure: {word: scale for scale, words in scales.items() for word in words.casefold().split()}
    for measure, scales in _SPELLINGS.items()
}
_CODES = (
    "EUR USD GBP DKK SEK NOK CHF PLN CZK HUF RON CAD AUD NZD JPY CNY KRW TWD INR BRL ZAR MXN "
    "TRY ISK BGN UAH RSD VND PHP THB SGD HKD ILS EGP MAD SAR AED CLP COP ARS"
)
# A sign stands for every currency that is written with it.
_CURRENCIES = {code.lower(): frozenset([code]) for code in _CODES.split()} | {
    word: frozenset(codes.split())
    for words, codes in {
        "€ euro euros": "EUR",
        "£": "GBP",
        "$ dollar dollars": "USD CAD AUD NZD TWD BRL MXN",
        "kr kroner kronor": "DKK SEK NOK",
        "¥": "JPY CNY",
        "rmb": "CNY",
        "₹ rs": "INR",
        "zl": "PLN",
        "kc": "CZK",
        "元": "CNY",
    }.items()
    for word in words.split()
}
_SIGN = rf"(?:[€$£¥₹]|{'|'.join(_CODES.split())}|euros?|kr)"
_REWRITES = [
    (re.compile(pattern, re.IGNORECASE), words)
    for pattern, words in {
        r"(?<![a-z])(k?m|ft)\^?[-\u2212]1": r"/\1",
        r"(?<=\d)[.,'\u2019 ](?=000(?!\d))": "",
        r"(?<!\d)000s?(?!\d)": " thousand ",
        r"(?<![\d.,])(?:10 ?(?:\^|\*\*) ?|1e)([+-]?\d)(?!\d)": r" \1 tenfold ",
        r"-(\d) tenfold": r"\1 tenth",
        r"万|千|元": r" \g<0> ",
        r"(?<![a-z])r\$": " brl ",
        r"us[ _-]?(survey[ _-]?)?(ft|foot|feet)|survey[ _-]?(ft|foot|feet)|ft[ _-]?us": " usft ",
        r"(?<![a-z])(us|ca|au|nz)\$": r" \1d ",
        # £m is a million, and eur_m is per metre.
        rf"(?<![a-z/])(?:mm?|mio)({_SIGN})(?![a-z])": r" million \1 ",
        rf"(?<![a-z])({_SIGN})mm?(?![a-z])": r" million \1 ",
        rf"(?<![a-z])[kt]({_SIGN})(?![a-z])|(?<![a-z])({_SIGN})k(?![a-z])": r" thousand \1\2 ",
        rf"({_SIGN})[_-]m(?![a-z])(?! ?/)": r"\1/m",
        r"(?<![a-z/])(?<!per )m[ _](ohm|ω)": " mohm ",
        r"3 ?[x\u00d7] ?(single|one|1)[ _-]?(core|c)s?(?![a-z])": " per circuit ",
        r"(?<!per )(single|one|1)[ _-]?core|(?<![\d/])1/c(?![a-z])": " singlecore ",
        r"ein(leiter|adrig|zelader|zelleiter)\w*|(uni|mono)pola\w*|enleder\w*": " singlecore ",
        r"(?<![a-z])[x\u00d7] ?(?=10+(?!\d))": " ",
        r"per (single|one|1)[ _-]?core": " per phase ",
        r"(three|3)[ _-]?(core|phase)s?|dreileiter\w*|dreiphasig\w*": " per circuit ",
    }.items()
]
_PER_LENGTH = MONEY, OHMS, FARADS
_PER = vocabulary("/ per pro je pr par por")
_PHASES = dict.fromkeys(vocabulary("phase ph core conductor ader leiter fase"), 3)
_PHASES |= dict.fromkeys(vocabulary("circuit ckt cct system stromkreis"), 1)
_ALONG = vocabulary("linear lineal lin running lfd laufender laufendem route unit length of")
_CONDITIONS = vocabulary("hz c deg degc kv mm")  # These follow a number, as in "at 50 Hz".


class Unit(NamedTuple):
    """A `Unit` holds what a text says of a unit, with None for each part that it does not say."""

    measure: str | None = None
    scale: float | None = None  # This factor converts an amount to the measure.
    per_m: float | None = None  # One amount is for this many metres.
    phases: int | None = None  # This many amounts make a circuit.
    currency: frozenset[str] | None = None  # The currency is any one of these.

    def filled(self, default: Unit) -> Unit:
        """Return this unit with the parts of `default` wherever it has none."""
        return Unit._make(theirs if own is None else own for own, theirs in zip(self, default))

    def merged(self, other: Unit) -> Unit | None:
        """Return what both units say together, or None if they contradict each other."""
        if any(None not in pair and pair[0] != pair[1] for pair in zip(self[:4], other[:4])):
            return None
        both = self.filled(other)
        if self.currency and other.currency:
            common = self.currency & other.currency
            return both._replace(currency=common) if common else None
        return both

    @property
    def symbol(self) -> str:
        """Return the symbol of the scaled measure, such as kW, without any "per km"."""
        return _symbol(self.measure or "", self.scale or 1)

    @property
    def length(self) -> str:
        return _symbol(METRES, self.per_m or 1)


class Phrase(NamedTuple):
    words: tuple[str, ...]  # These words are no part of the unit.
    unit: Unit | None  # This is None if the unit is not understood.


def _symbol(measure: str, scale: float) -> str:
    return _SPELLINGS.get(measure, {}).get(scale, "").partition(" ")[0] or f"{scale:g} {measure}"


@functools.lru_cache(maxsize=4096)
def parse(text: str, measures: tuple[str, ...]) -> Phrase:
    """Split a text into its unit and its other words.

    Only the units of `measures` are looked for, since the A in "Type A" is no ampere.
    """
    text = re.sub("(?<=10)(?=[⁻³⁴⁵⁶²])", "^", text[:LONGEST_TEXT]).replace("⁻", "-")
    text = unicodedata.normalize("NFKC", text)
    for pattern, words in _REWRITES:
        text = pattern.sub(words, text)
    return _Parser(words_of(text), measures).phrase()


class _Parser:
    def __init__(self, words: tuple[str, ...], measures: tuple[str, ...]) -> None:
        self.ahead, self.measures = list(words), measures
        self.per_length = bool(set(_PER_LENGTH) & set(measures))
        self.rest: list[str] = []
        self.unit: Unit | None = Unit()
        self.bare_length: str | None = None
        self.follows_currency = False

    def phrase(self) -> Phrase:
        while self.ahead:
            word = self.ahead.pop(0)
            if word in _PER:
                self._denominator(word)
            elif word.isdigit():
                self._number(word)
            else:
                self._word(word)
            self.follows_currency = word in _CURRENCIES
        self._settle_bare_length()
        return Phrase(tuple(self.rest), self.unit)

    def _add(self, unit: Unit | None) -> None:
        self.unit = None if self.unit is None or unit is None else self.unit.merged(unit)

    def _next_in(self, words: object) -> bool:
        return bool(self.ahead) and self.ahead[0] in words  # type: ignore[operator]

    def _denominator(self, sign: str) -> None:
        before = len(self.ahead)
        count = float(self.ahead.pop(0)) if self.ahead and self.ahead[0].isdigit() else 1.0
        while self._next_in(_ALONG) or self._next_in(_PHASES):
            self._add(Unit(phases=_PHASES.get(self.ahead.pop(0))))
        if self.per_length and count and self._next_in(_SCALES[METRES]):
            self._add(Unit(per_m=count * _SCALES[METRES][self.ahead.pop(0)]))
        elif self.per_length and (len(self.ahead) == before or count != 1):
            two_languages = sign == "/" and self.unit == Unit() and len(self.ahead) != 1
            if not two_languages:  # "Preis / Price" is bilingual; "€/kg" is a unit that we lack.
                self._add(None)

    def _number(self, digits: str) -> None:
        measure = next((m for m in _PER_LENGTH if m in self.measures), None)
        if self._next_in(("tenfold", "tenth")):
            exponent = int(digits) * (1 if self.ahead.pop(0) == "tenfold" else -1)
            self._add(
                Unit(MONEY if measure == MONEY else None, 10.0**exponent) if measure else None
            )
        elif self._next_in(_CONDITIONS):
            self.ahead.pop(0)
        elif self.per_length and self._next_in(_SCALES[METRES]):
            self.ahead.pop(0)  # "At 30 m depth" is ignored, unless it is the only length.
            self.bare_length = self.bare_length or ""
        elif measure == MONEY and re.fullmatch("10+", digits):
            multiple = _SCALES[MONEY][self.ahead.pop(0)] if self._next_in(_SCALES[MONEY]) else 1
            self._add(Unit(MONEY, float(digits) * multiple))
        else:
            self.rest.append(digits)

    def _word(self, word: str) -> None:
        measure = next((m for m in self.measures if word in _SCALES[m]), None)
        if (
            measure in (OHMS, FARADS, HENRIES)
            and _SCALES[measure][word] == 1
            and self.unit
            and self.unit.scale
        ):
            self._add(Unit(measure))  # The scale has been given, as in "10^-3 ohm".
        elif measure:
            self._add(Unit(measure, _SCALES[measure][word]))
        elif word == SINGLE_CORE and MONEY not in self.measures:
            return  # A rating or an impedance is the same for cables of one core and of three.
        elif MONEY in self.measures and word in _CURRENCIES:
            self._add(Unit(MONEY, currency=_CURRENCIES[word]))
        elif self.per_length and word in _SCALES[METRES]:
            beside = self.follows_currency or self._next_in(_CURRENCIES)
            self.bare_length = "million?" if word in ("m", "mm") and beside else word
        elif self.per_length and word in _PHASES:
            self._add(Unit(phases=_PHASES[word]))
        else:
            self.rest.append(word)

    def _settle_bare_length(self) -> None:
        """Read a length without "per": `cost_km` is per km, but "EUR m" per km is in millions."""
        bare, unit = self.bare_length, self.unit
        if bare is None or unit is None:
            return
        if bare == "million?":
            self._add(Unit(per_m=1.0) if unit.per_m is None else Unit(MONEY, 1e6))
        elif bare or unit.per_m is None:
            self._add(Unit(per_m=_SCALES[METRES][bare]) if bare else None)


def currency_name(currency: frozenset[str]) -> str:
    """Return a currency's code, or the sign that several currencies share."""
    if len(currency) == 1:
        return min(currency)
    return next(word for word, codes in _CURRENCIES.items() if currency <= codes)
