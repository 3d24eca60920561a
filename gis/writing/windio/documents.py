"""This module builds the windIO documents of a farm and its layout."""

from __future__ import annotations

import json
import os
import re
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import shapely
import yaml

from ....algorithms.base.arrays import UNLIMITED, Floats
from ....algorithms.model.network import Network
from ...farm.farm import Farm
from ...reading.windio.crs_names import name_of
from ...reading.windio.documents import NOTE

Document = dict[str, Any]


class _Pair(NamedTuple):
    wind_farm: Document
    site: Document | None  # This holds the boundaries and exclusions, if any were given.


class Documents(_Pair):
    note: Document  # This holds the cables' names and unit, for which the schema has no key.


def documents_of(farm: Farm, network: Network, name: str) -> Documents:
    problem, count = farm.problem, farm.problem.turbine_count
    crs = name_of(farm.projection.metric, problem.points[:count])
    cable_types, note = _cables(farm)
    parent, cable = network.parent, network.cable[network.link_of]
    head = np.where(parent < count, parent, count - 1 - parent)
    wind_farm = {
        "name": name,
        "layouts": {
            "coordinates": _coordinates(problem.points[:count], crs),
            "turbine_identifiers": list(problem.names[:count]),
        },
        "electrical_substations": [
            _substation(farm, s, crs) for s in range(problem.substation_count)
        ],
        "electrical_collection_array": {
            "edges": np.c_[np.arange(count), head, cable].tolist(),
            "cables": cable_types,
        },
    }
    documents = Documents(wind_farm, _site(farm, name, crs))
    documents.note = note
    return documents


class _Dumper(yaml.SafeDumper):
    def represent_text(self, text: str) -> yaml.Node:
        """Quote a text such as 08 or 1e3, which some versions of YAML take for a number."""
        style = "'" if re.match(r"[-+.]?\d|[yYnN]$", text) else None
        return self.represent_scalar("tag:yaml.org,2002:str", text, style)


_Dumper.add_representer(str, _Dumper.represent_text)


def as_yaml(document: Document) -> str:
    return yaml.dump(
        document, None, _Dumper, sort_keys=False, default_flow_style=None, allow_unicode=True
    )


def _coordinates(points: Floats, crs: str | None) -> Document:
    x, y = points.round(4).T.tolist()
    return {"x": x, "y": y, "crs": crs} if crs else {"x": x, "y": y}


def _substation(farm: Farm, index: int, crs: str | None) -> Document:
    problem, node = farm.problem, farm.problem.turbine_count + index
    entry: Document = {
        "name": problem.names[node],
        "coordinates": _coordinates(problem.points[[node]], crs),
    }
    capacity = problem.rules.substation_capacity[index]
    if farm.ratings.unit_mw and capacity < UNLIMITED:
        entry["capacity"] = float(capacity * farm.ratings.unit_mw)
    return {"electrical_substation": entry}


def _cables(farm: Farm) -> tuple[Document, Document]:
    """Return the cable types as the schema holds them, and the note with the rest."""
    table = farm.ratings.cables
    unit, capacity = table.rating_unit, table.rating
    if unit not in ("turbines", "A"):
        unit, capacity = "MW", farm.ratings.cable_mw
    pattern = r"^(\d+(?:\.\d+)?)$" if table.cross_section else r"(\d+(?:\.\d+)?) ?mm"
    sections = [re.search(pattern, text) for text in table.cross_section or table.names]
    # A reader takes small whole numbers for turbines, so megawatts keep their decimal point.
    capacities = [int(c) if c.is_integer() and unit != "MW" else c for c in capacity.tolist()]
    cables = {
        "cable_type": list(range(len(table.names))),
        "cross_section": [float(found[1]) if found else None for found in sections],
        "capacity": capacities,
        "cost": table.cost_per_m.tolist(),
    }
    return cables, {"name": table.names, "capacity": capacities, "capacity_unit": unit}


def _site(farm: Farm, name: str, crs: str | None) -> Document | None:
    """Return the site's document, or None without a border and obstacles.

    windIO's polygons have no holes, so a border's become exclusions, and an obstacle is cut up.
    """
    border, obstacles = map(shapely.get_parts, farm.shapes)
    rings = {
        "boundaries": [polygon.exterior for polygon in border],
        "exclusions": [part.exterior for polygon in obstacles for part in _without_holes(polygon)]
        + [hole for polygon in border for hole in polygon.interiors],
    }
    site = {
        key: {"polygons": [_coordinates(np.array(ring.coords[:-1]), crs) for ring in found]}
        for key, found in rings.items()
        if found
    }
    return {"name": name, **site} if site else None


def _without_holes(polygon: shapely.Polygon) -> list[shapely.Polygon]:
    """Cut a polygon into parts without holes, each time through the median hole."""
    if not polygon.interiors:
        return [polygon]
    holes = sorted(shapely.Polygon(ring).point_on_surface().x for ring in polygon.interiors)
    (west, south, east, north), cut = polygon.bounds, holes[len(holes) // 2]
    halves = polygon.intersection(shapely.box([west, cut], south, [cut, east], north))
    return [
        whole for part in shapely.get_parts(halves) if part.area for whole in _without_holes(part)
    ]


def farm_yaml(documents: Documents) -> str:
    return f"{NOTE}{json.dumps(documents.note)}\n{as_yaml(documents.wind_farm)}"


def system_yaml(documents: Documents, wind_farm_path: Path, own_path: Path) -> str:
    """Return a windIO wind energy system, to which the user still has to add a wind resource."""
    name = yaml.dump({"name": documents.wind_farm["name"]}, None, _Dumper, allow_unicode=True)
    site = as_yaml({"site": documents.site}) if documents.site else ""
    relative = Path(os.path.relpath(wind_farm_path, own_path.parent)).as_posix()
    return f"{name}{site}wind_farm: !include {json.dumps(relative)}\n"
