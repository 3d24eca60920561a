"""This module reads a windIO plant as layers, in the current schema or that of the IEA 740-10."""

from __future__ import annotations

import dataclasses
import re
from pathlib import Path
from typing import Any, NamedTuple

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely

from ....algorithms.base.arrays import Floats
from ....algorithms.base.control import Control
from ....messages import listing, tr
from ....options import WindioOptions
from ..geometry.crs import no_crs, parse_crs
from ..geometry.datums import converted
from ..tables import limits
from ..tables.table import errors_about, text_of
from .crs_names import are_plain_metres
from .documents import Entry, load

CAPACITY_COLUMNS = {"turbines": "capacity", "MW": "capacity_mw", "A": "ampacity_a"}


class Plant(NamedTuple):
    """A `Plant` holds the layers of a windIO file, with None for what the file does not have."""

    turbines: gpd.GeoDataFrame
    substations: gpd.GeoDataFrame | None
    cables: pd.DataFrame | None
    border: gpd.GeoDataFrame | None
    obstacles: gpd.GeoDataFrame | None
    layout: gpd.GeoDataFrame | None


def read_plant(path: Path, options: WindioOptions, control: Control) -> Plant:
    document = load(path)
    farm = _pick(document.get("wind_farm") or document, "layouts", options.farm, "--farm")
    layout = _pick(farm["layouts"], "coordinates", options.layout, "--layout")
    system = _PlantCrs(layout["coordinates"], options, control)
    turbines, substations = _turbines(farm, layout, system), _substations(farm, system)
    array, site = farm.get("electrical_collection_array"), document.get("site")
    cables = _cables(array["cables"], options, control) if array else None
    lines = None
    if array and array.get("edges").as_list():
        lines = _layout(array, turbines, substations, cables)
    border, obstacles = (_polygons(site.get(key), system) for key in ("boundaries", "exclusions"))
    return Plant(turbines, substations, cables, border, obstacles, lines)


def _pick(entry: Entry, key: str, choice: str | None, option: str) -> Entry:
    """Return the entry itself if it has `key`, or else its only or chosen child that has it."""
    if isinstance(entry.value, dict) and key in entry.value:
        return entry
    children = {
        str(name + 1 if isinstance(entry.value, list) else name): child
        for name, child in (
            entry.children() if isinstance(entry.value, (dict, list)) else {}
        ).items()
        if isinstance(child.value, dict) and key in child.value
    }
    if not children:
        raise entry.error(tr("{key!r} is missing.", key=key))
    if choice is None and len(children) == 1:
        return next(iter(children.values()))
    if str(choice) not in children:
        raise entry.error(
            tr("pick one with {option}: {names}.", option=option, names=listing(children))
        )
    return children[str(choice)]


def _points(entry: Entry) -> Floats:
    x = entry["x"].numbers()
    return np.c_[x, entry["y"].numbers(len(x))]


class _PlantCrs:
    """This class holds the turbines' CRS, and converts all other coordinates to it."""

    def __init__(self, turbines: Entry, options: WindioOptions, control: Control) -> None:
        self.turbines, self._control = _points(turbines), control
        crs = turbines.get("crs").value or options.crs
        if crs is None:
            if not are_plain_metres(self.turbines):
                raise turbines.error(no_crs())
            control.info(tr("The plant names no CRS, so its coordinates are plain metres."))
        self.crs = parse_crs(crs or "local")

    def points(self, entry: Entry) -> Floats:
        own = entry.get("crs").value
        crs = parse_crs(own) if own else self.crs
        return converted(_points(entry), crs, self.crs, self.turbines, self._control.warn)


def _turbines(farm: Entry, layout: Entry, system: _PlantCrs) -> gpd.GeoDataFrame:
    points, crs = system.turbines, system.crs
    with errors_about(layout.files[-1].name):
        limits.check(len(points), limits.TURBINES, tr("turbines"))
    given = layout.get("turbine_identifiers")
    ids = given.scalars(len(points)) if given else [f"T{i + 1}" for i in range(len(points))]
    fields: dict[str, Any] = {"id": list(map(text_of, ids))}
    if kinds := layout.get("turbine_types"):
        power = {str(k): _rated_mw(v) for k, v in farm["turbine_types"].children().items()}
        fields["power_mw"] = [power.get(str(kind), np.nan) for kind in kinds.scalars(len(points))]
    elif farm.get("turbines"):
        fields["power_mw"] = [_rated_mw(farm["turbines"])] * len(points)
    return gpd.GeoDataFrame(fields, geometry=shapely.points(points), crs=crs)


def _rated_mw(turbine: Entry) -> float:
    performance = turbine.get("performance")
    watts = performance.get("rated_power") or performance.get("power_curve").get("power_values")
    return float(watts.numbers().max()) / 1e6 if watts else np.nan


def _substations(farm: Entry, system: _PlantCrs) -> gpd.GeoDataFrame | None:
    entry = farm.get("electrical_substations")
    stations = [entry] if isinstance(entry.value, dict) else list(entry.children().values())
    rows: list[dict[str, Any]] = []
    for station in (each.get("electrical_substation") or each for each in stations):
        capacity = station["capacity"].numbers(1)[0] if station.get("capacity") else np.nan
        for point in system.points(station["coordinates"]):
            name = text_of(station.get("name").value) or f"S{len(rows) + 1}"
            rows.append({"id": name, "capacity_mw": capacity, "geometry": shapely.Point(point)})
    return gpd.GeoDataFrame(rows, crs=system.crs) if rows else None


def _cables(entry: Entry, options: WindioOptions, control: Control) -> pd.DataFrame:
    entry = _with_note(entry)
    kinds = entry["cable_type"].scalars()
    count = len(kinds)
    sections = (
        entry["cross_section"].scalars(count) if entry.get("cross_section") else [None] * count
    )
    names = [
        kind if isinstance(kind, str) else f"{text_of(section)} mm2" if section else f"type {kind}"
        for kind, section in zip(kinds, sections)
    ]
    if entry.get("name"):
        names = list(map(text_of, entry["name"].scalars(count)))
    keys = {"capacity": None, "turbines_supplied": "turbines", "current_capacity": "A"}
    key = next((key for key in keys if entry.get(key)), "capacity")
    capacity = entry[key].numbers(count)
    unit = keys[key] or _capacity_unit(entry, capacity, options)
    control.info(f"{entry.where}/{key} = " + tr("capacity in {unit}", unit=unit))
    table = pd.DataFrame(
        {"name": names, "cross_section": sections, CAPACITY_COLUMNS[unit]: capacity}
    )
    if not entry.get("cost"):
        control.warn(tr("The plant has no cable prices. Fill in cost_per_m, or use another table."))
    return table.assign(cost_per_m=entry["cost"].numbers(count) if entry.get("cost") else np.nan)


def _with_note(cables: Entry) -> Entry:
    """Add the names and the unit that we noted, unless the capacities have changed since."""
    note, capacity = cables.note, cables.get("capacity").value
    if (
        isinstance(note, dict)
        and isinstance(cables.value, dict)
        and note.get("capacity") == capacity
    ):
        return dataclasses.replace(cables, value={**note, **cables.value})
    return cables


def _capacity_unit(entry: Entry, capacity: Floats, options: WindioOptions) -> str:
    """Return the unit of `capacity`, which the schema leaves open, or raise if it is unclear."""
    noted = text_of(entry.get("capacity_unit").value)
    unit = options.capacity_unit or noted
    if noted in CAPACITY_COLUMNS and unit != noted:
        text = tr("its capacities are in {unit}. Leave --capacity-unit out.", unit=noted)
        raise entry.error(text)
    if unit in CAPACITY_COLUMNS:
        return unit
    are_whole = all(type(value) is int for value in entry["capacity"].scalars())
    if capacity.min() >= 150 and (capacity.max() >= 300 or are_whole):  # 132 kV carries 200 MW.
        return "A"
    if capacity.max() <= 20 and are_whole:
        return "turbines"
    text = tr(
        "{header!r} may be in turbines, MW or A. Say which with --capacity-unit.", header="capacity"
    )
    raise entry.error(text)


def _layout(
    array: Entry, turbines: gpd.GeoDataFrame, substations: gpd.GeoDataFrame | None, cables: Any
) -> gpd.GeoDataFrame:
    """Return the edges as lines.

    Turbines count from 0. Substations count from -1 downwards, or on from the last turbine.
    """
    nodes = turbines if substations is None else pd.concat([turbines, substations])
    ids, points = nodes["id"].tolist(), nodes.get_coordinates().to_numpy()
    name_of = dict(enumerate(cables["name"])) | dict(
        zip(array["cables"]["cable_type"].scalars(), cables["name"])
    )
    rows = []
    for edge in array["edges"].children().values():
        values = [v if v in name_of else _unpadded(v) for v in edge.scalars()]
        values[:2] = map(_unpadded, values[:2])
        ends = [len(turbines) - 1 - v if v < 0 else v for v in values[:2] if type(v) is int]
        if len(ends) != 2 or max(ends) >= len(ids) or any(v not in name_of for v in values[2:3]):
            raise edge.error(tr("an edge must name two nodes and a cable type that exist."))
        line = shapely.LineString(points[ends])
        rows.append((ids[ends[0]], ids[ends[1]], name_of[values[2]] if values[2:] else None, line))
    return gpd.GeoDataFrame(
        rows, columns=["from_id", "to_id", "cable_type", "geometry"], crs=turbines.crs
    )


def _unpadded(value: Any) -> Any:
    """Return a text such as 007 as a number. The loader keeps it as text, for the sake of ids."""
    return int(value) if isinstance(value, str) and re.fullmatch(r"-?[0-9]{1,9}", value) else value


def _polygons(entry: Entry, system: _PlantCrs) -> gpd.GeoDataFrame | None:
    shapes = []
    for polygon in entry.get("polygons").children().values():
        points = system.points(polygon)
        if len(points) < 3:
            raise polygon.error(tr("a polygon needs three corners."))
        shapes.append(shapely.Polygon(points))
    if circle := entry.get("circle"):
        centre = shapely.Point(system.points(circle["center"])[0])
        shapes.append(centre.buffer(circle["radius"].numbers(1)[0], quad_segs=64))
    return gpd.GeoDataFrame(geometry=shapes, crs=system.crs) if shapes else None
