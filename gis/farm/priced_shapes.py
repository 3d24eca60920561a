"""This module reads zones and barriers, with a price from a field or with one price for all."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import shapely

from ...algorithms.base.arrays import Floats
from ...algorithms.base.control import Control
from ...algorithms.ground.area import polygons_of
from ...algorithms.model.ground import PricedShapes
from ...messages import tr
from ...options import GroundOptions
from ..reading.geometry.areas import enclosed_by
from ..reading.geometry.layers import Layer, read_charts
from ..reading.tables import limits, units
from ..reading.tables.amounts import amounts_in
from ..reading.tables.table import Table
from .area import valid_shapes
from .far_shapes import clipped_to_vicinity, warn_of_nothing_near
from .position_lists import routes_through_points
from .projection import Projection
from .repeated_shapes import warn_of_equal_zones, without_repeats

NAME_FIELDS = ("name", "id", "label", "kind", "type")


class PricedLayer(NamedTuple):
    layer: Layer
    price: Floats  # by row


class _Pricing(NamedTuple):
    """A `_Pricing` holds the options that price the zones, or those that price the barriers.

    `flag` is what these options begin with, and `usual_field` is read if no `field` is given.
    """

    flag: str
    usual_field: str
    field: str | None
    price: float | None
    per_metre: bool


def read_zones(options: GroundOptions, control: Control) -> list[PricedLayer]:
    pricing = _Pricing("--zone", "cost_per_m", options.zone_field, options.zone_price, True)
    layers = read_charts(options.zones, tr("Zones"), options, control)
    return [_priced(layer, pricing) for layer in layers]


def read_barriers(options: GroundOptions, control: Control) -> list[PricedLayer]:
    pricing = _Pricing("--barrier", "cost", options.barrier_field, options.barrier_price, False)
    layers = read_charts(options.barriers, tr("Barriers"), options, control)
    priced = [_priced(layer, pricing) for layer in layers]
    return [_as_lines(layer, control) for layer in priced]


def _as_lines(priced: PricedLayer, control: Control) -> PricedLayer:
    """Join a list of points into routes. All points of a route must have one price."""
    layer, rows = routes_through_points(priced.layer, control)
    if any(np.ptp(priced.price[own]) for own in rows):
        raise layer.table.error(tr("the points of one route have different prices."))
    return PricedLayer(layer, priced.price[[own[0] for own in rows]]) if rows else priced


def _priced(layer: Layer, pricing: _Pricing) -> PricedLayer:
    """Price each row. A price alone holds for all, and beside a field it fills the blanks."""
    table, field = layer.table, pricing.field or pricing.usual_field
    if pricing.price is not None and not pricing.field:
        return PricedLayer(layer, np.full(len(table), pricing.price))
    if not (pricing.field or table.has_column(field)):
        text = tr(
            "it has no field {field}. Name another with {flag}-field, or give one price for all "
            "with {flag}-price.",
            field=field,
            flag=pricing.flag,
        )
        raise table.error(f"{text} {table.list_of_columns()}")
    amounts = amounts_in(table, table.column(field), (units.MONEY,), optional=True)
    if not pricing.per_metre and any(unit.per_m for unit in amounts.units):
        raise table.error(tr("{field!r} is a price by length, not for a crossing.", field=field))
    price = amounts.in_measure()
    price[np.isnan(price)] = np.nan if pricing.price is None else pricing.price
    if (wrong := ~(price <= limits.PRICE)).any():
        text = tr(
            "these features have no price from 0 to {limit:,.0f} in {field!r}: {features}. "
            "{flag}-field with {flag}-price fills the gaps.",
            limit=limits.PRICE,
            field=field,
            features=layer.features(wrong),
            flag=pricing.flag,
        )
        raise table.error(text)
    return PricedLayer(layer, price)


def zones_of(
    layers: list[PricedLayer], extent: Floats, projection: Projection, control: Control
) -> PricedShapes:
    """Return the zones as polygons in metres, cut to a little more than the extent."""
    found = []
    for whole, price in layers:
        layer, rows = clipped_to_vicinity(whole, projection, as_areas=True)
        shapes = valid_shapes(layer, projection, control)
        for row in np.flatnonzero(shapely.get_dimensions(shapes) < 2):
            is_line = shapely.get_dimensions(shapes[row]) == 1
            shapes[row] = enclosed_by(shapely.get_parts(shapes[row])) if is_line else None
        if (wrong := shapely.is_missing(shapes)).any():
            text = tr("these features are no areas: {features}.", features=layer.features(wrong))
            raise layer.table.error(text)
        near = near_the_farm(whole, shapes, extent, projection, control)
        window = shapely.box(*extent).buffer(10, join_style="mitre")
        shapes[near] = [polygons_of(shape) for shape in shapely.intersection(shapes[near], window)]
        found.append((layer.table, shapes, price[rows], near))
    warn_of_equal_zones(zones := _joined(found), control)
    return zones


def barriers_of(
    layers: list[PricedLayer], extent: Floats, projection: Projection, control: Control
) -> PricedShapes:
    """Return the barriers that reach the extent, as single lines in metres, without repeats."""
    found = []
    for whole, price in layers:
        whole.require_geometry()
        layer, rows = clipped_to_vicinity(whole, projection)
        shapes = projection.shapes_in_metres(layer, control)
        parts, row = shapely.get_parts(shapes, return_index=True)
        wrong = np.isin(np.arange(len(shapes)), row[shapely.get_dimensions(parts) != 1])
        if wrong.any():
            text = tr(
                "these features are no lines: {features}. Give an area as a zone or an obstacle.",
                features=layer.features(wrong),
            )
            raise layer.table.error(text)
        for tangled in np.flatnonzero(~shapely.is_simple(shapes)):  # A line may hold a part twice.
            shapes[tangled] = shapely.union_all(shapes[tangled])
        lines, row = shapely.get_parts(shapely.line_merge(shapes), return_index=True)
        near = near_the_farm(whole, lines, extent, projection, control)
        found.append((layer.table.rows(row), lines, price[rows][row], near))
    return without_repeats(_joined(found), extent, control)


def near_the_farm(
    layer: Layer, shapes: np.ndarray, extent: Floats, projection: Projection, control: Control
) -> np.ndarray:
    """Return the indices of the shapes that reach the extent, and warn if there is none."""
    if not (near := shapely.intersects(shapes, shapely.box(*extent))).any():
        warn_of_nothing_near(layer, extent.reshape(2, 2), projection, control)
    return np.flatnonzero(near)


def _joined(found: list[tuple[Table, np.ndarray, Floats, np.ndarray]]) -> PricedShapes:
    """Join the layers. Each comes as its table, shapes and prices, and the rows to be used."""
    if not found:
        return PricedShapes()
    return PricedShapes(
        np.concatenate([shapes[near] for _, shapes, _, near in found]),
        np.concatenate([price[near] for _, _, price, near in found]),
        tuple(name for table, _, _, near in found for name in _names(table.rows(near))),
    )


def _names(table: Table) -> list[str]:
    """Return each feature's number for messages, followed by its name if it has one."""
    headers = set(map(str.lower, table.single_headers))
    field = next((name for name in NAME_FIELDS if name in headers), None)
    own, numbers = table.texts(field) if field else [""] * len(table), table.frame.index
    return [f"{number} ({name})" if name else str(number) for number, name in zip(numbers, own)]
