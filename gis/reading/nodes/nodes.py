"""This module reads turbines and substations, and gives each a point and an id."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass

import pyproj
import shapely

from ....algorithms.base.arrays import Floats
from ....algorithms.base.control import Control
from ....messages import tr
from ....options import ReadingOptions
from ..formats.opening import Source, is_same_source
from ..geometry.layers import Layer, located, open_layer
from ..rows.node_rows import rows_of_nodes
from ..tables import limits
from ..tables.kinds import Kind
from ..tables.table import Form, Table, errors_about
from ..tables.words import words_of
from .extent import check_extent
from .footprints import centres_of, not_points
from .listed_twice import without_substations

ID_FIELDS = [
    *("id", "turbine id", "turbines id", "wtg id", "wea id", "substation id", "case id"),
    *("name", "label", "bezeichnung", "turbine", "turbines", "wtg", "wea", "nr"),
    *("navn", "namn", "naam", "nom", "nombre", "nome", "nazwa"),
]
LARGEST_M = {Kind.TURBINE: 500, Kind.SUBSTATION: 1500}  # An outline may be a rotor or a yard.


@dataclass(frozen=True, eq=False)
class Nodes:
    table: Table  # The table has a row for each node.
    ids: list[str]
    coordinates: Floats
    crs: pyproj.CRS


def read_farm_layers(
    turbines: Source, substations: Source, options: ReadingOptions, control: Control
) -> tuple[Layer, Layer]:
    if not is_same_source(turbines, substations):
        first = read_node_layer(turbines, tr("Turbines"), Kind.TURBINE, options, control)
        second = read_node_layer(substations, tr("Substations"), Kind.SUBSTATION, options, control)
        if len(second.table) > max(len(first.table), 2):
            control.warn(tr("There are more substations than turbines. Are their layers swapped?"))
        return without_substations(first, second, control), second
    role = tr("Turbines and substations")
    table = open_layer(turbines, role, options, control, symbols_as_points=True)
    first, second = (
        located(rows_of_nodes(table, kind, True, control), options, control)
        for kind in (Kind.TURBINE, Kind.SUBSTATION)
    )
    counts = {"turbines": len(first.table), "substations": len(second.table)}
    control.info(table.about(tr("turbines: {turbines}; substations: {substations}.", **counts)))
    return first, second


def read_node_layer(
    source: Source, role: str, kind: Kind, options: ReadingOptions, control: Control
) -> Layer:
    table = open_layer(source, role, options, control, symbols_as_points=True)
    layer = located(rows_of_nodes(table, kind, False, control), options, control)
    named = [name for name in (options.x_column, options.y_column) if name]
    if kind is Kind.TURBINE and layer.coordinate_headers and not all(map(table.has_column, named)):
        text = tr(
            "it has no column {name!r}, so {headers} were read.",
            name=next(name for name in named if not table.has_column(name)),
            headers=", ".join(map(repr, layer.coordinate_headers)),
        )
        control.warn(table.about(text))
    return layer


def turbines_of(layer: Layer, options: ReadingOptions, control: Control) -> Nodes:
    return _nodes(layer, Kind.TURBINE, options.id_field, control)


def substations_of(layer: Layer, options: ReadingOptions, control: Control) -> Nodes:
    has_common = options.id_field and layer.table.has_column(options.id_field)
    field = options.substation_id_field or (options.id_field if has_common else None)
    return _nodes(layer, Kind.SUBSTATION, field, control)


def _nodes(layer: Layer, kind: Kind, id_field: str | None, control: Control) -> Nodes:
    prefix, limit, unit = {
        Kind.TURBINE: ("T", limits.TURBINES, tr("turbines")),
        Kind.SUBSTATION: ("S", limits.SUBSTATIONS, tr("substations")),
    }[kind]
    by_feature = [f"{prefix}{number}" for number in range(1, len(layer.table) + 1)]
    is_drawing = layer.table.form is Form.DRAWING  # There, only a whole symbol has a name.
    own = None if is_drawing else _ids(layer, id_field)
    layer.require_geometry(own or by_feature)
    dimension = shapely.get_dimensions(layer.geometry)
    if kind is Kind.TURBINE and dimension.any() and not dimension.all():  # One is a site or road.
        raise not_points(layer, own or by_feature, dimension > 0)
    centres = centres_of(layer, own or by_feature, LARGEST_M[kind])
    with errors_about(layer.table.title):
        limits.check(len(centres.points), limit, unit)
    if centres.outlines:
        text = tr("the centre of each outline is taken; outlines: {count}.", count=centres.outlines)
        control.info(layer.table.about(text))
    if centres.inner:
        text = tr("outlines within others are left out: {count}.", count=centres.inner)
        control.warn(layer.table.about(text))

    layer = layer.rows(centres.row)
    ids = _ids(layer, id_field) if is_drawing else own and _numbered([own[r] for r in centres.row])
    ids = ids or [f"{prefix}{number}" for number in range(1, len(centres.points) + 1)]
    check_extent(layer, centres.points, ids, control)
    return Nodes(layer.table, ids, centres.points, layer.crs)


def _ids(layer: Layer, field: str | None) -> list[str] | None:
    table = layer.table
    usual = [h for name in ID_FIELDS for h in table.headers if " ".join(words_of(h)) == name]
    if table.form is Form.HEADERLESS:
        first = table.headers[0]
        usual = [first] if first not in layer.coordinate_headers else []
    for name in [field] if field else usual:
        ids = table.texts(name)
        wrong = ((ids == "") | ids.duplicated(keep=False)).to_numpy()
        if not wrong.any():
            return ids.tolist()
        # A name that repeats is the model or the farm; an id that is never filled in is none.
        if field or (words_of(name)[-1:] == ("id",) and (ids != "").any()):
            text = tr(
                "these features have an empty or duplicate id in {field!r}: {features}. "
                "Mend them, or pick another field with --id-field.",
                field=name,
                features=layer.features(wrong, ids.tolist()),
            )
            raise table.error(text)
    return None


def _numbered(ids: list[str]) -> list[str]:
    """Return unique ids. The points of one feature share its id, so each gets a number after it."""
    counts, taken, numbered = Counter(ids), set(ids), []
    last = dict.fromkeys(counts, 0)
    for name in ids:
        own = name
        while counts[name] > 1 and own in taken:
            last[name] += 1
            own = f"{name}-{last[name]}"
        taken.add(own)
        numbered.append(own)
    return numbered
