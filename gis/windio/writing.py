"""A farm and its layout as windIO documents."""

from __future__ import annotations

import json
import os
import re
import warnings
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import shapely
import yaml

from ...algorithms.arrays import NONE, Floats
from ...algorithms.control import Control
from ...algorithms.layout import link_loads
from ...algorithms.problem import UNLIMITED
from ...messages import listing, tr
from ...options import LayoutOptions
from ..coordinate_columns import read_layer
from ..farm import Farm, read_farm
from ..site import read_border, read_obstacles
from ..sources import Source
from ..tracing import stated_cable_types, trace

Document = dict[str, Any]


class Documents(NamedTuple):
    wind_farm: Document
    site: Document | None  # the boundaries and exclusions, if any were given


def to_windio(
    layout: Source,
    turbines: Source,
    substations: Source,
    cables: Source,
    *,
    name: str = "Wind farm",
    control: Control | None = None,
    **options: Any,
) -> Documents:
    """In true metres. windIO has no bends, so an edge is only its two nodes and its cable type."""
    chosen, control = LayoutOptions.from_keywords(options), control or Control()
    farm = read_farm(turbines, substations, cables, chosen, control)
    problem, count = farm.problem, farm.problem.turbine_count
    layer = read_layer(layout, tr("Layout"), chosen, control, "cables")
    traced = trace(layer, farm, chosen.tolerance, chosen.crs)
    if (traced.parent == NONE).any() or len(traced.ends) != count:
        raise layer.error(tr("it does not connect each turbine exactly once. Run check on it."))
    bent = np.flatnonzero(shapely.get_num_coordinates(traced.lines[traced.cable_of]) > 2)
    if len(bent):
        names = listing(problem.names[turbine] for turbine in bent)
        control.warn(tr("windIO cannot hold the bends of the cables from {names}.", names=names))
    load = np.minimum(link_loads(traced.parent, problem.turbine_load), problem.max_load)
    stated = stated_cable_types(layer, traced, problem, control)[traced.cable_of]
    cable = np.where(stated == NONE, problem.cable_by_load[load], stated)
    head = np.where(traced.parent < count, traced.parent, count - 1 - traced.parent)
    wind_farm = {
        "name": name,
        "layouts": {
            "coordinates": _coordinates(farm, problem.points[:count]),
            "turbine_identifiers": list(problem.names[:count]),
        },
        "electrical_substations": [_substation(farm, s) for s in range(problem.substation_count)],
        "electrical_collection_array": {
            "edges": np.c_[np.arange(count), head, cable].tolist(),
            "cables": _cables(farm),
        },
    }
    return Documents(wind_farm, _site(farm, name, chosen))


def as_yaml(document: Document) -> str:
    return yaml.safe_dump(document, sort_keys=False, default_flow_style=None, allow_unicode=True)


def _coordinates(farm: Farm, points: Floats) -> Document:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # that a PROJ string is lossy; the schema asks for one
        crs = (
            farm.projection.metric.to_proj4()
            if farm.projection.metric.is_projected
            else farm.projection.metric.to_wkt()
        )
    x, y = points.round(4).T.tolist()
    return {"x": x, "y": y, "crs": crs}


def _substation(farm: Farm, index: int) -> Document:
    problem, node = farm.problem, farm.problem.turbine_count + index
    entry: Document = {
        "name": problem.names[node],
        "coordinates": _coordinates(farm, problem.points[[node]]),
    }
    if farm.ratings.unit_mw and problem.substation_capacity[index] < UNLIMITED:
        entry["capacity"] = float(problem.substation_capacity[index] * farm.ratings.unit_mw)
    return {"electrical_substation": entry}


def _cables(farm: Farm) -> Document:
    table = farm.ratings.cables
    unit, capacity = table.rating_unit, table.rating
    if unit not in ("turbines", "A"):
        unit, capacity = "MW", farm.ratings.cable_mw
    pattern = r"^(\d+(?:\.\d+)?)$" if table.cross_section else r"(\d+(?:\.\d+)?) ?mm"
    sections = [re.search(pattern, text) for text in table.cross_section or table.names]
    return {
        "cable_type": list(range(len(table.names))),
        "name": table.names,
        "cross_section": [float(found[1]) if found else None for found in sections],
        "capacity": [int(c) if c.is_integer() else c for c in capacity.tolist()],
        "capacity_unit": unit,
        "cost": table.cost_per_m.tolist(),
    }


def _site(farm: Farm, name: str, options: LayoutOptions) -> Document | None:
    """windIO's polygons have no holes, so a border's holes become exclusions."""
    quiet = Control.silent()  # reading the farm has warned already
    border, obstacles = (
        shapely.get_parts(read(farm.problem.points, farm.projection, options, quiet))
        for read in (read_border, read_obstacles)
    )
    rings = {
        "boundaries": [polygon.exterior for polygon in border],
        "exclusions": [polygon.exterior for polygon in obstacles]
        + [hole for polygon in border for hole in polygon.interiors],
    }
    site = {
        key: {"polygons": [_coordinates(farm, np.array(ring.coords[:-1])) for ring in found]}
        for key, found in rings.items()
        if found
    }
    return {"name": name, **site} if site else None


def system_yaml(documents: Documents, wind_farm_path: Path, own_path: Path) -> str:
    """A wind energy system, still without its wind resource."""
    system = {"name": documents.wind_farm["name"], "site": documents.site}
    relative = Path(os.path.relpath(wind_farm_path, own_path.parent)).as_posix()
    return (
        as_yaml({k: v for k, v in system.items() if v})
        + f"wind_farm: !include {json.dumps(relative)}\n"
    )
