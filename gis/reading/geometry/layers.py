"""This module makes a `Layer` from a table, by giving its rows their geometry and one CRS."""

from __future__ import annotations

import dataclasses
import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import pyproj
import shapely

from ....algorithms.base.arrays import Floats
from ....algorithms.base.control import Control
from ....messages import listing, tr
from ....options import ReadingOptions
from ....options.description import each_of
from ..formats.opening import Source, Wanted, open_table
from ..rows.groups import rows_of_shapes
from ..tables import limits
from ..tables.kinds import Kind
from ..tables.table import Table, errors_about
from ..tables.units import FOOT, METRES, Unit
from . import stated_crs, zones
from .axes import coordinate_columns, header_score
from .coordinates import Positions, positions_in
from .crs import is_local, no_crs, parse_crs, unit_of, utm_zone_of
from .datums import converted

WGS_84 = "EPSG:4326"


@dataclass(frozen=True, eq=False)
class Layer:
    table: Table
    geometry: np.ndarray  # by row
    crs: pyproj.CRS
    coordinate_headers: tuple[str, ...] = ()  # The geometry came from these columns, if any.

    def rows(self, chosen: Any) -> Layer:
        """Return the rows that `chosen` picks, by flags or by positions."""
        table, geometry = self.table.rows(chosen), self.geometry[np.asarray(chosen)]
        return dataclasses.replace(self, table=table, geometry=geometry)

    def require_geometry(self, ids: list[str] | None = None) -> None:
        missing = shapely.is_missing(self.geometry) | shapely.is_empty(self.geometry)
        if missing.any():
            features = self.features(missing, ids)
            text = tr("these features have no geometry: {features}.", features=features)
            raise self.table.error(text)

    def features(self, chosen: Any, ids: list[str] | None = None) -> str:
        """List the chosen features for a message."""
        numbers = self.table.frame.index
        return listing(
            f"{numbers[row]} ({ids[row]})" if ids else numbers[row]
            for row in np.flatnonzero(chosen)
        )


def open_layer(
    source: Source, role: str, options: ReadingOptions, control: Control, **more: Any
) -> Table:
    wanted = Wanted(role, lambda headers: header_score(headers, options), **more)
    return open_table(source, wanted, options, control)


def read_shapes(
    source: Source,
    role: str,
    kind: Kind,
    options: ReadingOptions,
    control: Control,
    most_vertices: int = limits.VERTICES,
) -> Layer:
    """Read a border, obstacles or a layout. Only obstacles may be empty."""
    table = open_layer(source, role, options, control, usual_layer="cables" * (kind is Kind.CABLE))
    if len(table):
        table = rows_of_shapes(table, kind, control)
    if kind is Kind.OBSTACLE and not len(table):
        control.warn(table.about(tr("it has no features.")))
        return Layer(table, np.array([], object), parse_crs(WGS_84))
    layer = located(table, options, control)
    with errors_about(table.title):
        vertices = shapely.get_num_coordinates(layer.geometry).sum()
        limits.check(vertices, most_vertices, tr("vertices"))
    return layer


def read_charts(
    sources: Any, role: str, options: ReadingOptions, control: Control
) -> Iterator[Layer]:
    """Read an option's layers of obstacles, zones, barriers or roads, and skip the empty ones.

    Such a layer may be a chart of a whole country, so it may have more vertices than a layout.
    """
    for source in each_of(sources):
        layer = read_shapes(source, role, Kind.OBSTACLE, options, control, limits.CHART_VERTICES)
        if len(layer.table):
            yield layer


def located(table: Table, options: ReadingOptions, control: Control) -> Layer:
    if not len(table):
        raise table.error(tr("it has no features."))
    given = None if options.crs is None else parse_crs(options.crs)
    if table.geometry is not None:
        own = table.frame.crs
        if own is not None and not own.name.startswith("Undefined"):  # A GeoPackage calls none so.
            with errors_about(table.title):
                given = parse_crs(own)
        return Layer(table, *_in_one_crs(table, table.geometry, None, given, control))

    geographic = given is not None and given.is_geographic
    columns = coordinate_columns(table, options, degrees_first=given is None or geographic)
    found = positions_in(table, columns, geographic)
    geometry, crs = _with_crs(table, found, columns.headers, given, control)
    meaning = tr("position in {crs}", crs=crs.name)
    control.info(table.about(f"{', '.join(map(repr, columns.headers))} = {meaning}"))
    return Layer(table, geometry, crs, columns.headers)


def _with_crs(
    table: Table,
    found: Positions,
    headers: tuple[str, ...],
    given: pyproj.CRS | None,
    control: Control,
) -> tuple[np.ndarray, pyproj.CRS]:
    """Return the geometry and its CRS. What the file says of its CRS comes before the option."""
    geometry, points = found.geometry, shapely.get_coordinates(found.geometry)
    could_be_degrees = found.in_degrees or not (np.abs(points) > 360).any()
    systems = found.systems or stated_crs.codes_in(table, headers)
    if any(
        not could_be_degrees if crs.is_geographic else found.in_degrees
        for crs in _distinct(systems)
    ):
        systems = None  # They describe other columns.
    datum = None if systems else stated_crs.datum_in(table, headers)
    if given and datum and (is_local(given) or stated_crs.is_same_datum(given, datum)):
        datum = None
    in_degrees = found.in_degrees or (given and given.is_geographic and not found.metres_in_unit)
    if in_degrees and could_be_degrees and not systems:
        return geometry, datum or (given if given and given.is_geographic else parse_crs(WGS_84))
    if not systems and len(headers) == 2:
        systems = _utm_systems(table, found, headers, given, datum, control)
    if datum and given and not systems:
        text = tr(
            "it names the datum {datum}, which contradicts the CRS {crs}. Give a CRS on that "
            "datum with --crs, or its EPSG code in a column epsg.",
            datum=datum.name,
            crs=given.name,
        )
        raise table.error(text)
    crs = systems[0] if systems else given
    if found.metres_in_unit and crs:
        geometry = _in_unit_of(crs, geometry, found.metres_in_unit, table, control)
    return _in_one_crs(table, geometry, systems, given, control)


def _utm_systems(
    table: Table,
    found: Positions,
    headers: tuple[str, ...],
    given: pyproj.CRS | None,
    datum: pyproj.CRS | None,
    control: Control,
) -> list[pyproj.CRS] | None:
    points = shapely.get_coordinates(found.geometry) * (found.metres_in_unit or 1)
    certain = stated_crs.utm_zones_in(table, headers) if found.zones is None else found.zones
    named = zones.zones_in(table, points, certain, given)
    if not named:
        return None
    systems = zones.systems_of(table, named, given, datum)
    if given is None and datum is None:
        text = tr("a UTM zone names no datum, so WGS 84 is taken. --crs names another.")
        control.warn(table.about(text))
    return systems


def _distinct(systems: list[pyproj.CRS] | None) -> list[pyproj.CRS]:
    """Return each system once. They are told apart by identity, as comparing two is slow."""
    return list({id(crs): crs for crs in systems or ()}.values())


def _in_unit_of(
    crs: pyproj.CRS, geometry: np.ndarray, metres: float, table: Table, control: Control
) -> np.ndarray:
    names = {"unit": Unit(METRES, metres).symbol, "crs": crs.name}
    if crs.is_geographic:
        text = tr("its coordinates are in {unit}, but the CRS {crs} is in degrees.", **names)
        raise table.error(text)
    factor = metres / unit_of(crs)
    if factor == 1 or (metres == FOOT and math.isclose(factor, 1, rel_tol=1e-4)):
        return geometry  # "ft" means whichever foot the CRS has.
    text = tr("its coordinates are in {unit}, and were converted to the unit of {crs}.", **names)
    if metres == FOOT:  # The two feet differ by some metres at a northing's size.
        text += " " + tr("If they are US survey feet, write ftUS in the header.")
    control.warn(table.about(text))
    return shapely.transform(geometry, lambda points: points * factor)


def _in_one_crs(
    table: Table,
    geometry: np.ndarray,
    systems: list[pyproj.CRS] | None,
    given: pyproj.CRS | None,
    control: Control,
) -> tuple[np.ndarray, pyproj.CRS]:
    """Convert all rows to one CRS, and return their geometry with that CRS.

    `systems` holds each row's CRS, if the rows name one. An easting may also begin with its zone.
    """
    points, row = shapely.get_coordinates(geometry, return_index=True)
    distinct = _distinct(systems)
    counts = Counter(map(id, systems or ()))
    crs = given if not distinct or given in distinct else max(distinct, key=lambda c: counts[id(c)])
    prefixes = zones.prefixes_in(points, crs) if len(points) else None
    if crs is None:
        if prefixes is not None:
            zones.systems_of(table, [zones.Zone(int(prefixes[0]), None)], None)
        raise table.error(no_crs())
    if prefixes is None and len(distinct) < 2:
        return geometry, crs

    source = pd.Series(
        [systems[each] for each in row] if systems else [crs] * len(row), dtype=object
    )
    if prefixes is not None:
        points[:, 0] -= prefixes * zones.PREFIX
        control.info(table.about(tr("the eastings begin with their UTM zone.")))
        if not systems:
            own = utm_zone_of(crs) or (0, False)
            named = [zones.Zone(int(prefix) or own[0], None) for prefix in prefixes]
            source = pd.Series(zones.systems_of(table, named, crs), dtype=object)
    moved = _converted_to(points, source, crs, table, control)
    return shapely.transform(geometry, lambda _: moved), crs


def _converted_to(
    points: Floats, source: pd.Series, crs: pyproj.CRS, table: Table, control: Control
) -> Floats:
    """Convert each point from its own system to `crs`, which some of them must have already."""
    groups = source.groupby(source.map(id)).indices.values()
    farm_points = next(points[places] for places in groups if source[places[0]] == crs)
    for places in groups:
        points[places] = converted(
            points[places],
            source[places[0]],
            crs,
            farm_points,
            lambda t: control.warn(table.about(t)),
        )
    return points
