"""Propose positions for substations, or pick them from candidates."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely

from ..algorithms.arrays import Floats
from ..algorithms.control import Control
from ..algorithms.layout import feeder_heads
from ..algorithms.placement import Placed, Placement, k_means, nearest_free_place
from ..algorithms.routes.area import allowed_area
from ..algorithms.warmup import warm_up
from ..errors import InputError
from ..messages import listing, tr
from ..options import DesignOptions, PlacementOptions
from .cable_table import read_cable_table
from .farm import Farm, farm_of
from .points import Points, read_substations, read_turbines
from .projection import Projection, transform
from .ratings import read_ratings
from .site import read_border, read_obstacles
from .sources import Input, Source
from .tables.numbers import numbers_in


@dataclass(frozen=True, eq=False)
class Proposal:
    substations: gpd.GeoDataFrame  # the fixed ones too, in the turbines' CRS
    summary: dict[str, Any]

    @property
    def total_cost(self) -> float:
        return self.summary["total_cost"]

    def headline(self) -> str:
        text = tr("With these substations the total cost is {total_cost:,.0f}.", **self.summary)
        if "k_means_cost" in self.summary:
            text += " " + tr("With those of k-means it is {k_means_cost:,.0f}.", **self.summary)
        return text


def place_substations(
    turbines: Source, cables: Source, *, control: Control | None = None, **options: Any
) -> Proposal:
    """`count` new substations, beside any `fixed` ones. The other options are those of `design`."""
    chosen, control = PlacementOptions.from_keywords(options), control or Control()
    sources, table = (
        read_turbines(turbines, chosen, control),
        read_cable_table(cables, chosen, control),
    )
    if chosen.count > len(sources.ids):
        raise InputError(tr("There cannot be more new substations than turbines."))
    projection = Projection.for_site(sources.coordinates, sources.crs)
    points = projection.to_metres(sources.coordinates)
    distance = max(chosen.node_distance, 2 * (chosen.clearance + chosen.cable_spacing))
    room = _room(points, projection, distance, chosen)

    fixed = _stations(chosen.fixed, tr("Fixed substations"), projection, chosen, control)
    taken = projection.to_metres(fixed[["x", "y"]].to_numpy(float))
    load = read_ratings(sources.layer, table, chosen, Control.silent()).turbine_load
    centres = k_means(points, load, taken, chosen.count, chosen.seed)
    if chosen.candidates is None:
        for centre in centres:
            taken = np.r_[taken, [nearest_free_place(room, centre, taken, distance)]]
        new = pd.DataFrame(projection.from_metres(taken[len(fixed) :]), columns=["x", "y"])
        names = (f"S{number}" for number in range(1, len(taken) + 1))
        new["id"] = [name for name in names if name not in set(fixed["id"])][: len(new)]
    else:
        off_fixed = (
            room.difference(shapely.multipoints(taken).buffer(distance)) if len(taken) else room
        )
        new = _usable_candidates(off_fixed, projection, chosen, control)

    stations = pd.concat([frame for frame in (fixed, new) if len(frame)], ignore_index=True)
    stations = stations.reindex(columns=fixed.columns)
    if stations["id"].duplicated().any():
        stations.loc[len(fixed) :, "id"] = "new " + stations["id"][len(fixed) :]
    layer = Input(stations, tr("Substations"))
    sinks = Points(
        layer, stations["id"].tolist(), stations[["x", "y"]].to_numpy(float), sources.crs
    )
    farm, settings = (
        farm_of(sources, sinks, table, chosen, control),
        chosen.converted(DesignOptions),
    )
    warm_up(farm.problem, settings, control)
    free_room = room if chosen.candidates is None else None
    best, plain = Placement(
        farm.problem, len(fixed), free_room, distance, settings, control
    ).search(centres)
    summary = {
        "total_cost": best.cost,
        "k_means_cost": plain.cost,
        "warnings": list(control.warnings),
    }
    finite = {key: value for key, value in summary.items() if value != np.inf}
    return Proposal(_result_layer(farm, stations, len(fixed), best), finite)


def _room(
    turbines: Floats, projection: Projection, distance: float, options: PlacementOptions
) -> shapely.Geometry:
    """Inside the site by the clearance, so that feeders can fan out, and off the turbines."""
    quiet = Control.silent()  # the farm is read again, and warns then
    shapes = (read(turbines, projection, options, quiet) for read in (read_border, read_obstacles))
    area = allowed_area(turbines, *shapes).buffer(-max(options.clearance, options.cable_spacing))
    return area.difference(shapely.multipoints(turbines).buffer(1.01 * distance, quad_segs=8))


def _stations(
    source: Source | None,
    role: str,
    projection: Projection,
    options: PlacementOptions,
    control: Control,
) -> pd.DataFrame:
    """Id, position in the turbines' CRS, and the fields that hold limits."""
    named = (
        options.substation_capacity_field,
        options.substation_capacity_mw_field,
        options.max_feeders_field,
    )
    fields = list(dict.fromkeys(filter(None, named)))
    if source is None:
        return pd.DataFrame(columns=["id", "x", "y", *fields])
    read = read_substations(source, options, control, role)
    x, y = transform(read.coordinates, read.crs, projection.crs).T
    limits = {
        field: numbers_in(read.layer, read.layer.column(field), optional=True) for field in fields
    }
    return pd.DataFrame({"id": read.ids, "x": x, "y": y, **limits})


def _usable_candidates(
    room: shapely.Geometry, projection: Projection, options: PlacementOptions, control: Control
) -> pd.DataFrame:
    candidates = _stations(options.candidates, tr("Candidates"), projection, options, control)
    usable = shapely.intersects_xy(room, projection.to_metres(candidates[["x", "y"]].to_numpy()))
    if not usable.all():
        text = tr(
            "These candidates are too near a turbine, an obstacle or the border, or beyond it: "
            "{names}.",
            names=listing(candidates["id"][~usable]),
        )
        control.warn(text)
    if usable.sum() < options.count:
        text = tr(
            "Only {usable} candidates can be used, for {count} substations.",
            usable=usable.sum(),
            count=options.count,
        )
        raise InputError(text)
    return candidates[usable]


def _result_layer(farm: Farm, stations: pd.DataFrame, fixed: int, best: Placed) -> gpd.GeoDataFrame:
    parent = best.solution.parent if best.solution else np.zeros(0, np.int64)
    served = np.bincount(parent[feeder_heads(parent)] - len(parent), minlength=len(best.chosen))
    picked = stations.iloc[best.chosen].reset_index(drop=True)
    coordinates = farm.projection.from_metres(best.positions).copy()
    coordinates[:fixed] = picked[["x", "y"]][:fixed]
    fields = picked.drop(columns=["x", "y"]).assign(
        fixed=(best.chosen < fixed).astype(int), turbines=served
    )
    return gpd.GeoDataFrame(fields, geometry=shapely.points(coordinates), crs=farm.projection.crs)
