"""This module tells from a type, a name or a layer's name what kind of feature is meant."""

from __future__ import annotations

import enum
import functools
import itertools
import re
from typing import NamedTuple

import numpy as np
import pandas as pd

from .words import vocabulary, words_of


class Kind(enum.IntEnum):
    UNKNOWN = 0
    TURBINE = enum.auto()
    SUBSTATION = enum.auto()
    BORDER = enum.auto()
    OBSTACLE = enum.auto()
    CABLE = enum.auto()
    OTHER = enum.auto()


class Certainty(enum.IntEnum):
    AMONG_OTHER_WORDS = enum.auto()  # e.g. "Access road to turbine"
    MAY_MEAN_MORE = enum.auto()  # e.g. "SS 1" or "Platform"
    PLAIN = enum.auto()  # e.g. "Substation 1"


class Sense(NamedTuple):
    kind: Kind
    certainty: Certainty = Certainty.AMONG_OTHER_WORDS


_WORDS = {
    Kind.TURBINE: vocabulary(
        "turbine turbines turbinen windturbine windturbines wtg wtgs wt wea wka wec generator "
        "windkraftanlage windkraftanlagen windenergieanlage windenergieanlagen windrad mill mølle "
        "møller vindmølle vindmøller vindkraftverk turbin éolienne éoliennes aerogenerador "
        "aerogeneradores aerogeneratore aerogerador turbina windmolen"
    ),
    Kind.SUBSTATION: vocabulary(
        "substation substations oss osp onss ohvs umspannwerk umspannwerke umspannstation "
        "umspannplattform übergabestation transformerstation transformatorstation sousstation "
        "subestación subestação sottostazione onderstation livraison"
    ),
    Kind.BORDER: vocabulary("border boundary boundaries lease grenze gebietsgrenze limite grens"),
    Kind.OBSTACLE: vocabulary("obstacle obstacles exclusion exclusions hindernis hindernisse"),
    Kind.CABLE: vocabulary("cable cables kabel route routes trasse"),
    Kind.OTHER: vocabulary(
        "mast masts metmast messmast windmessmast lidar sodar buoy label labels text crane "
        "hardstand kranstellfläche"
    ),
}
# These words tell the kind only if they stand alone: a "4 MW platform" is a turbine.
_ALONE = {
    Kind.TURBINE: vocabulary("anlage"),
    Kind.SUBSTATION: vocabulary(
        "sub ss uw esp gpo station platform transformer trafo converter poi poste pdl"
    ),
    Kind.OTHER: vocabulary("met tower"),
}
_FILLERS = vocabulary(
    "wind offshore onshore site project park ac hvac sous de the layer layout position "
    "positions positionen location locations standort standorte point points"
)
_WITH = vocabulary("with mit")  # A "turbine with transformer" is a turbine.


@functools.lru_cache(maxsize=4096)
def sense_of(text: str) -> Sense:
    text = re.sub(r"(?i)wind ?farm", " ", re.sub(r"[+&]", " with ", text))
    said = itertools.takewhile(lambda word: word not in _WITH, words_of(text))
    words = {word for word in said if len(word) > 1 and not word.isdigit()} - _FILLERS
    words = {"substation"} if words == {"sub", "station"} else words
    kinds = [kind for kind, known in _WORDS.items() if known & words]
    if len(kinds) == 1:
        is_plain = words <= _WORDS[kinds[0]] | _ALONE.get(kinds[0], frozenset())
        return Sense(kinds[0], Certainty.PLAIN) if is_plain else Sense(kinds[0])
    if kinds or words <= {"tower"}:
        return Sense(Kind.OTHER if Kind.OTHER in kinds else Kind.UNKNOWN)
    alone = next((kind for kind, known in _ALONE.items() if words <= known), Kind.UNKNOWN)
    return Sense(alone, Certainty.MAY_MEAN_MORE)


def hints_at_a_substation(text: str) -> bool:
    """Return whether a text such as "UW Nord" or "S" marks a row that lies at a substation."""
    words = words_of(text)
    hints = _WORDS[Kind.SUBSTATION] | _ALONE[Kind.SUBSTATION]
    is_turbine = sense_of(text).kind is Kind.TURBINE
    return words == ("s",) or (bool(hints & set(words)) and not is_turbine)


def kinds_of(texts: pd.Series, at_least: Certainty = Certainty.AMONG_OTHER_WORDS) -> np.ndarray:
    senses = {text: sense_of(text) for text in texts.unique()}
    kinds = {text: sense.kind * (sense.certainty >= at_least) for text, sense in senses.items()}
    return np.array([kinds[text] for text in texts], np.int64)
