"""This module finds the columns that hold a table's coordinates."""

from __future__ import annotations

import functools
import re
from typing import NamedTuple

import numpy as np

from ....messages import tr
from ....options import ReadingOptions
from ..tables import units
from ..tables.angles import WORDS, angle_of
from ..tables.numbers import cell_of
from ..tables.table import Form, Table, plain
from ..tables.words import vocabulary, words_of

_LONGITUDE = vocabulary(
    "lon long lng longitude longitud longitudine länge laenge längengrad laengengrad lengte "
    "lengtegraad længde længdegrad lengde lengdegrad pituusaste długość délka boylam долгота "
    "经度 經度 経度 경도"
)
_LATITUDE = vocabulary(
    "lat latitude latitud latitudine breite breitengrad breedte breedtegraad bredde breddegrad "
    "leveysaste szerokość šířka enlem широта 纬度 緯度 위도"
)
_EAST = vocabulary("easting eastings east rechts rw ost øst oest oost est este leste itä wschód")
_NORTH = vocabulary("northing northings north hoch hw nord noord norte norr pohjoinen północ")
_WEST, _SOUTH = vocabulary("w west ouest oeste"), vocabulary("s south süd sud sur sul")
# The first pair that matches decides, so "X (north)" is a surveyor's X, which points north.
_DIRECTIONS = (
    (_LONGITUDE, _LATITUDE),
    (_EAST, _NORTH),
    (vocabulary("x abscisse"), vocabulary("y ordonnée")),
    (vocabulary("e o"), vocabulary("n")),
)
_AXIS_WORDS = frozenset().union(*(words for pair in _DIRECTIONS for words in pair))
_WKT = vocabulary("wkt geometry geom")
_POSITION = vocabulary(
    "coord coords coordinate coordinates koord koordinat koordinate koordinaten koordinater "
    "koordinaatti coordinaat coordonnée coordonnées coordenada coordenadas coordinata "
    "współrzędna pos position location wert werte værdi värde verdi"
)
_DEGREES = vocabulary("deg degree degrees grad grader grados degrés dd ddm dms dm")
_SYSTEMS = vocabulary("utm gk wgs etrs euref ed nad osgb bng sweref tm rd lambert l lv epsg")
_FILLERS = _POSITION | _DEGREES | _SYSTEMS | _WEST | _SOUTH
_FILLERS |= vocabulary("/ in decimal dezimal point zone geographic geografische geograficzna")
_PARTS = dict.fromkeys(vocabulary("min minutes minuten"), 1)
_PARTS |= dict.fromkeys(vocabulary("sec sek seconds sekunden"), 2)
_HEMISPHERE = vocabulary("n s e w ns ew eo hem hemisphere hemisphäre dir direction") | _AXIS_WORDS
_COMPOUND = re.compile(
    rf"(?:{'|'.join(sorted(_SYSTEMS | _POSITION))}|[xy](?=l))?({'|'.join(sorted(_AXIS_WORDS))})"
    rf"(?:{'|'.join(sorted(_SYSTEMS | _POSITION))})?"
)
LARGE_COORDINATE = 25_000  # No height, rating in kW or year is this large.


class Axis(NamedTuple):
    direction: str  # This is "x", "y", "wkt", or "both" for a column that holds the pair.
    angular: bool = False
    negative: bool = False  # The values count westwards or southwards, as in "Longitude (W)".
    part: int = 0  # 1 for minutes, 2 for seconds
    weak: bool = False  # The header has only a letter such as E, or a word such as "position".
    other_words: frozenset[str] = frozenset()


class Columns(NamedTuple):
    """`Columns` names each axis's header, then any of its minutes, seconds and hemisphere."""

    x: tuple[str, ...]
    y: tuple[str, ...] = ()  # This is empty if `x` holds both axes, or well-known text.
    guessed: bool = False  # The columns were chosen by their values alone.

    @property
    def headers(self) -> tuple[str, ...]:
        return self.x + self.y


@functools.lru_cache(maxsize=4096)
def axis_of(header: str) -> Axis | None:
    header = re.sub(r"(?<![A-Za-z])m([EN])(?![A-Za-z])", r"m \1", header)
    header = re.sub(r"(?i)(?<![a-z])[dg]{1,3}[.,]?mm[.,ms]*", " deg ", header)
    # The N of "E UTM32N" is the zone's. That of "UTM32N" alone may be the northing's.
    return _axis_of(re.sub(r"(?<=\d) ?[NS](?![A-Za-z])", "", header)) or _axis_of(header)


def _axis_of(header: str) -> Axis | None:
    words = {
        found[1] if word not in _AXIS_WORDS and (found := _COMPOUND.fullmatch(word)) else word
        for word in units.parse(header, (units.METRES,)).words
        if not word.isdigit()
    }
    other = frozenset(words - _AXIS_WORDS - _FILLERS - set(_PARTS))
    part = max((_PARTS.get(word, 0) for word in words), default=0) * (not words & _DEGREES)
    for rank, (eastwards, northwards) in enumerate(_DIRECTIONS):
        x, y = bool(words & eastwards), bool(words & northwards)
        if x or y:
            direction = "both" if x and y else "x" if x else "y"
            angular = rank == 0 or bool(words & _DEGREES) or "°" in header
            negative = rank == 0 and bool(words & (_WEST if x else _SOUTH))
            negative &= not words & {"e", "n"}  # "Latitude (N/S)" names both signs.
            return Axis(direction, angular, negative, part, rank == 3, other)
    if other and other <= _WKT:
        return Axis("wkt")
    return Axis("both", weak=True) if words & _POSITION and not other else None


def header_score(headers: list[str], options: ReadingOptions) -> int:
    axes = [axis for axis in map(axis_of, headers) if axis]
    directions = {axis.direction for axis in axes}
    if not {"x", "y"} <= directions:  # One "North field" makes no header.
        clear = (a for a in axes if not a.other_words and (not a.weak or a.direction == "both"))
        directions = {axis.direction for axis in clear}
    named = {plain(name) for name in (options.x_column, options.y_column) if name}
    count = len(directions) + ("wkt" in directions)  # WKT is as good as x and y.
    return count + len(named & set(map(plain, headers)))


def coordinate_columns(table: Table, options: ReadingOptions, degrees_first: bool) -> Columns:
    """Return the columns that the options name if the table has them, or else find its own."""
    x, y = (n if n and table.has_column(n) else None for n in (options.x_column, options.y_column))
    if options.x_column and options.y_column and (x or y):
        return Columns(_with_parts(table, options.x_column), _with_parts(table, options.y_column))
    has_header = table.form is not Form.HEADERLESS
    found = _by_name(table, x, y, degrees_first) if has_header else _by_value(table)
    if found is None:
        text = tr(
            "it has no geometry, and no columns such as x and y, or lon and lat; name them with "
            "--x-column and --y-column."
        )
        raise table.error(f"{text} {table.list_of_columns()}")
    return found


def _by_name(table: Table, x: str | None, y: str | None, degrees_first: bool) -> Columns | None:
    axes = {h: axis for h in table.headers if (axis := axis_of(h)) and not axis.part}
    parts = {part for header in axes for part in _parts_beside(table, header)}
    axes = {h: axis for h, axis in axes.items() if h not in parts}
    filled = {h: axis for h, axis in axes.items() if _holds_digits(table, h)}
    # An empty column still serves to name the row that lacks its number.
    return _best(table, filled, x, y, degrees_first) or _best(table, axes, x, y, degrees_first)


def _best(
    table: Table, axes: dict[str, Axis], x: str | None, y: str | None, degrees_first: bool
) -> Columns | None:
    pairs: dict[tuple[int, bool], list[tuple[str, str]]] = {}
    for first in [x] if x else [h for h in axes if axes[h].direction == "x"]:
        for second in [y] if y else [h for h in axes if axes[h].direction == "y"]:
            one, other = (axis_of(header) or Axis("") for header in (first, second))
            if x or y or (one.angular, one.other_words) == (other.angular, other.other_words):
                doubt = 2 * bool(one.other_words | other.other_words) + (one.weak or other.weak)
                pairs.setdefault((doubt, one.angular != degrees_first), []).append((first, second))
    single = [h for h, axis in axes.items() if axis.direction == "wkt"]
    if pairs and not (single and min(pairs)[0]):
        best, *others = pairs[min(pairs)]
        if others:
            first, second = next(two for two in zip(best, others[0]) if two[0] != two[1])
            raise table.error(ambiguous_columns(first, second, "--x-column, --y-column"))
        return Columns(_with_parts(table, best[0]), _with_parts(table, best[1]))
    single = single or [h for h, a in axes.items() if a.direction == "both" and not a.other_words]
    if len(single) > 1:
        raise table.error(ambiguous_columns(single[0], single[1], "--x-column, --y-column"))
    return Columns((single[0],)) if single else None


def ambiguous_columns(first: str, second: str, option: str) -> str:
    return tr(
        "both {first!r} and {second!r} could be meant. Pick one with {option}.",
        first=first,
        second=second,
        option=option,
    )


def _holds_digits(table: Table, header: str) -> bool:
    cells = table.frame.iloc[:, [str(name) for name in table.frame.columns].index(header)]
    return any(re.search(r"\d", str(cell)) for cell in cells)


def _with_parts(table: Table, name: str) -> tuple[str, ...]:
    """Return the header and those of its minutes, seconds and hemisphere, if they have columns."""
    header = str(table.column(name).name)
    axis, headers = axis_of(header), table.headers
    if axis is None or not axis.angular:
        return (header,)
    parts = {
        found.part: name
        for name in headers
        if (found := axis_of(name)) and found.part and found == axis._replace(part=found.part)
    }
    parts |= dict(enumerate(_parts_beside(table, header), 1))
    letters = set("EWOVØÖ" if axis.direction == "x" else "NS")
    letters |= {word for word, letter in WORDS.items() if letter in letters}
    last = max(headers.index(name) for name in (header, *parts.values()))
    hemisphere = [
        name
        for name in table.single_headers
        if (set(words_of(name)) & _HEMISPHERE or headers.index(name) == last + 1)
        and set(table.texts(name).str.upper()) <= letters
    ]
    return (header, *(parts[part] for part in sorted(parts)), *hemisphere[:1])


def _parts_beside(table: Table, header: str) -> list[str]:
    """Return the minutes and seconds after whole degrees, even if named only LAT_M and LAT_S."""
    axis, headers = axis_of(header), table.headers
    if not (axis and axis.angular and header in table.single_headers):
        return []
    parts = [header]
    for name in headers[headers.index(header) + 1 :][:2]:
        words = {word for word in words_of(name) if not word.isdigit()} - set(words_of(header))
        if not (
            words <= {*_PARTS, "m", "s"} and table.texts(parts[-1]).str.fullmatch(r"[+-]?\d+").all()
        ):
            break
        if not table.texts(name).str.fullmatch(r"[0-6]?\d([.,]\d+)?").all():
            break
        parts.append(name)
    return parts[1:]


def _by_value(table: Table) -> Columns | None:
    """Find, in a table without a header, two columns side by side that can only be coordinates."""
    lettered, size = [], {}
    for header in table.headers:
        column = table.column(header)
        if all((angle := angle_of(cell)) and angle.axis for cell in column):
            lettered.append(header)
            continue
        cells = [cell for cell in map(cell_of, column) if cell.readings and not cell.unit]
        values = np.array([max(cell.readings.values(), key=abs) for cell in cells])
        counts = len(values) > 2 and (np.diff(values) == 1).all()
        if len(values) > len(column) / 2 and not counts:
            size[header] = np.median(np.abs(values))
    found = lettered or list(size)
    if len(found) > 2:
        found = [header for header in size if size[header] >= LARGE_COORDINATE]
    adjacent = (
        len(found) == 2 and table.headers.index(found[1]) == table.headers.index(found[0]) + 1
    )
    return Columns((found[0],), (found[1],), guessed=True) if adjacent else None
