"""What a column's header says, in English or German: which quantity, in which unit."""

from __future__ import annotations

import functools
import re
import unicodedata
from typing import NamedTuple

_SPELLINGS = {
    "per": "/",
    "pro": "/",
    "je": "/",
    "ω": "ohm",
    "ohms": "ohm",
    "mω": "mohm",
    "kapazitaet": "kapazitat",
    "laenge": "lange",
    "laengengrad": "langengrad",
    "amps": "a",
    "amp": "a",
    "ampere": "a",
    "amperes": "a",
    "meter": "m",
    "metre": "m",
    "lfm": "m",
    "kilometer": "km",
    "kilometre": "km",
    "foot": "ft",
    "feet": "ft",
    **dict.fromkeys(["€", "$", "£", "eur", "euro", "usd", "gbp", "dkk", "chf"], "¤"),
    **dict.fromkeys(["turbine", "wtg", "wtgs", "wea", "anlagen", "turbinen"], "turbines"),
}
# Words that add nothing. A header with any other unknown word is not guessed at: "short-circuit
# current" is no ampacity.
_FILLERS = {
    "max",
    "maximum",
    "maximale",
    "maximal",
    "rated",
    "nominal",
    "cable",
    "kabel",
    "in",
    "of",
}
_FILLERS |= {"no", "number", "anzahl", "der", "unit", "ac", "carrying", "supplied", "laid"}
_NAMES = [
    ["name", "kabelname", "bezeichnung"],
    ["type", "typ", "kabeltyp", "label"],
    ["id"],
]
_RATINGS = {
    **dict.fromkeys(["capacity", "kapazitat"], "turbines"),
    **dict.fromkeys(["ampacity", "current", "strom", "nennstrom"], "A"),
    **dict.fromkeys(["strombelastbarkeit", "stromtragfahigkeit"], "A"),
    **dict.fromkeys(["rating", "power", "leistung", "nennleistung", "belastbarkeit"], ""),
}
_RATING_UNITS = {"turbines": "turbines", "a": "A", "ka": "kA", "mw": "MW", "kw": "kW", "mva": "MVA"}
_PRICES = {"cost", "costs", "price", "kosten", "preis", "kabelkosten", "kabelpreis", "capex"}
_RESISTANCES = {"resistance", "widerstand", "widerstandsbelag", "r", "rac"}
_REACTANCES = {"reactance", "reaktanz", "reaktanzbelag", "x"}
_MULTIPLES = {"k": 1e3, "t": 1e3, "keur": 1e3, "teur": 1e3, "kusd": 1e3, "tsd": 1e3}
_MULTIPLES |= {"m": 1e6, "mio": 1e6, "meur": 1e6, "musd": 1e6}
METRES_IN = {"m": 1.0, "km": 1000.0, "ft": 0.3048}


class Meaning(NamedTuple):
    quantity: str  # name, capacity, cost, resistance, reactance or cross section
    unit: str = ""  # empty if the header does not say
    factor: float = 1.0  # of a cost or an impedance: into money or ohms
    rank: int = 0  # of a name: the lowest wins


def words_of(header: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", unicodedata.normalize("NFKC", header))
    spaced = re.sub(r"(?<=Per)(?=[A-Z])", " ", spaced)
    plain = "".join(
        c for c in unicodedata.normalize("NFD", spaced.casefold()) if not unicodedata.combining(c)
    )
    return [_SPELLINGS.get(word, word) for word in re.findall(r"[^\W\d_]+|\d+|[/€$£]", plain)]


@functools.lru_cache(maxsize=4096)
def cable_meaning(header: str) -> Meaning | None:
    all_words = words_of(header)
    words = [word for word in all_words if word not in _FILLERS]
    if not words:
        return Meaning("name", rank=1) if all_words in (["cable"], ["kabel"]) else None
    for rank, names in enumerate(_NAMES):
        if words[-1] in names and set(words[:-1]) <= {"type"}:
            return Meaning("name", rank=rank)
    if words[0] in ("querschnitt", "nennquerschnitt") or words[:2] == ["cross", "section"]:
        return Meaning("cross section")
    return _rating(words) or _price(words) or _impedance(words)


def hints_at_a_multiple(header: str) -> bool:
    """As in £'000/km or ohm/1000 ft."""
    multiples = {
        *_MULTIPLES,
        "kft",
        "ft",
        "mi",
        "mile",
        "mohm",
        "thousand",
        "million",
        "tausend",
    } - {"m"}
    return any(word in multiples or word.endswith("00") for word in words_of(header))


def may_matter(header: str) -> bool:
    """A price or a voltage."""
    return bool(
        set(words_of(header)) & {*_PRICES, "¤", "voltage", "spannung", "nennspannung", "kv"}
    )


def _rating(words: list[str]) -> Meaning | None:
    units = {_RATING_UNITS[word] for word in words if word in _RATING_UNITS}
    kinds = {_RATINGS[word] for word in words if word in _RATINGS}
    if not set(words) <= {*_RATINGS, *_RATING_UNITS} or len(units) > 1:
        return None
    if units:
        return Meaning("capacity", units.pop()) if kinds or units == {"turbines"} else None
    return Meaning("capacity", "A" if "A" in kinds else "turbines" if kinds == {"turbines"} else "")


def _per_length(words: list[str]) -> tuple[list[str], str]:
    """The words without their length unit, and that unit."""
    if len(words) > 1 and words[-1] in METRES_IN:
        return words[: -2 if words[-2] == "/" else -1], words[-1]
    for place in range(len(words) - 1):
        if words[place] == "/" and words[place + 1] in METRES_IN:
            return words[:place] + words[place + 2 :], words[place + 1]
    return words, ""


def _price(words: list[str]) -> Meaning | None:
    rest, unit = _per_length(words)
    rest, again = _per_length(rest) if "/" in rest else (rest, unit)  # "Cost per m (€/m)"
    factors = [_MULTIPLES[word] for word in rest if word in _MULTIPLES]
    known = set(rest) <= {*_PRICES, *_MULTIPLES, "¤"} and again == unit and len(factors) < 2
    if known and (_PRICES & set(rest) or ("¤" in rest and unit)):
        return Meaning("cost", unit, factors[0] if factors else 1.0)
    return None


def _impedance(words: list[str]) -> Meaning | None:
    rest, unit = _per_length(words)
    factor = 1e-3 if "mohm" in rest or rest[-2:] == ["m", "ohm"] else 1.0
    for quantity, names in (("resistance", _RESISTANCES), ("reactance", _REACTANCES)):
        temperature = {"at", "bei", "c", *filter(str.isdigit, rest)}
        if names & set(rest) and set(rest) <= {*names, "ohm", "mohm", "m", *temperature}:
            return Meaning(quantity, unit, factor) if unit or len(rest[0]) > 1 else None
    return None


_AXES = {
    "x": ("x", "easting", "east", "rechtswert", "ostwert", "ost"),
    "y": ("y", "northing", "north", "hochwert", "nordwert", "nord"),
    "longitude": ("lon", "long", "lng", "longitude", "xlong", "lange", "langengrad"),
    "latitude": ("lat", "latitude", "ylat", "breite", "breitengrad"),
    "wkt": ("wkt", "geometry", "geom"),
}
_AXIS_FILLERS = {
    "m",
    "ft",
    "deg",
    "degrees",
    "grad",
    "dd",
    "decimal",
    "utm",
    "wgs",
    "etrs",
    "e",
    "n",
}
_AXIS_FILLERS |= {"coord", "coordinate", "koordinate", "point", "pos", "position", "in"}


def axis_of(header: str) -> str | None:
    words = {word for word in words_of(header) if word not in _AXIS_FILLERS and not word.isdigit()}
    return next((axis for axis, names in _AXES.items() if words and words <= set(names)), None)
