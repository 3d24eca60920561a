"""This module writes the network in pandapower's JSON, without needing pandapower.

When pandapower loads a file, it fills in the missing tables and converts an older format.
"""

from __future__ import annotations

import json
import math
from collections import defaultdict
from typing import Any

import numpy as np
import shapely

from ....algorithms.electrical.catalogue import catalogue_of
from ....algorithms.electrical.short_circuit import GRID_R_OVER_X
from ....errors import InputError
from ....messages import tr
from ....options import LimitOptions
from ...farm.limits import lacking_for_a_load_flow
from ...farm.ratings import Ratings
from ...reading.cables.cable_table import CableTable
from ...reading.geometry.crs import degrees_of, is_local
from ...results.records import DesignRecord
from ...results.schedule import tags_of
from ...results.site_record import SiteRecord

FORMAT = "3.0.0"
NAME = "windcable"  # The net's name begins with this.
LEAST_REACTANCE = 1e-6  # This is in ohms per km; pandapower's first guess divides by it.
COLUMNS = {
    "bus": "name vn_kv:float64 type zone in_service:bool geo",
    "ext_grid": "name bus:uint32 vm_pu:float64 va_degree:float64 slack_weight:float64 "
    "in_service:bool s_sc_max_mva:float64 rx_max:float64",
    "sgen": "name bus:int64 p_mw:float64 q_mvar:float64 sn_mva:float64 scaling:float64 "
    "in_service:bool type current_source:bool k:float64",
    "line": "name std_type from_bus:uint32 to_bus:uint32 length_km:float64 r_ohm_per_km:float64 "
    "x_ohm_per_km:float64 c_nf_per_km:float64 g_us_per_km:float64 max_i_ka:float64 df:float64 "
    "parallel:uint32 type in_service:bool geo cable_type",
    "switch": "name bus:int64 element:int64 et type closed:bool z_ohm:float64 in_ka:float64",
}
Rows = dict[str, list[dict[str, Any]]]  # by table


def require_electrical_data(cables: CableTable, options: LimitOptions) -> None:
    if names := lacking_for_a_load_flow(cables, options):
        raise InputError(tr("The network for pandapower needs {names}.", names="; ".join(names)))


def pandapower_json(record: DesignRecord) -> str:
    require_electrical_data(record.sites[0].farm.ratings.cables, record.options)
    rows: Rows = defaultdict(list)
    for site in record.sites:
        first_bus = len(rows["bus"])
        _add_nodes(rows, site)
        _add_links(rows, site, first_bus)
    net = {
        "name": f"{NAME} {record.summary['version']}",
        "f_hz": record.options.frequency,
        "version": FORMAT,
        "format_version": FORMAT,
        **{table: _frame(rows[table], columns) for table, columns in COLUMNS.items()},
    }
    whole = {"_module": "pandapower.auxiliary", "_class": "pandapowerNet", "_object": net}
    return json.dumps(whole, indent=2) + "\n"


def is_our_net(text: str) -> bool:
    """Return whether a net is as we wrote it.

    One that pandapower has saved has more tables, and may hold a day's work.
    """
    try:
        net = json.loads(text)["_object"]
        return net["name"].startswith(NAME) and len(set(net) - {"f_hz"}) == len(COLUMNS) + 3
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        return False


def _add_nodes(rows: Rows, site: SiteRecord) -> None:
    """Add the buses and generators. A substation holds the nominal voltage, as in our load flow.

    Its fault level includes the turbines, so they get no fault current of their own.
    """
    problem, ratings = site.farm.problem, site.farm.ratings
    factor, powers = ratings.options.power_factor, np.asarray(ratings.turbine_mw).tolist()
    places = _as_geojson(site, shapely.points(site.farm.coordinates))
    for node, (name, geo) in enumerate(zip(problem.names, places)):
        element = {"name": name, "bus": len(rows["bus"]), "in_service": True}
        kind = {"vn_kv": ratings.options.voltage_kv, "type": "b", "zone": site.name or None}
        rows["bus"].append({**element, **kind, "geo": geo})
        if node >= problem.turbine_count:
            slack = {"vm_pu": 1, "va_degree": 0, "slack_weight": 1}
            rows["ext_grid"].append({**element, **slack, **_grid_of(ratings)})
            continue
        power = powers[node]
        output = {"p_mw": power, "q_mvar": power * math.tan(math.acos(factor)), "scaling": 1}
        kind = {"sn_mva": power / factor, "type": "WP", "current_source": True, "k": 0}
        rows["sgen"].append({**element, **output, **kind})


def _add_links(rows: Rows, site: SiteRecord, first_bus: int) -> None:
    """Add the lines and their open switches, in the order of the schedule and under its tags."""
    network, ratings = site.network, site.farm.ratings
    ohms, amperes = 1000 * np.asarray(ratings.cables.ohms_per_m), ratings.ampacities
    derating = catalogue_of(site.farm.problem).derating_factor(network.circuits)
    farads = ratings.cables.sheet.capacitance
    routes = _as_geojson(site, site.cables.geometry.to_numpy())
    for link, tag in tags_of(site).items():
        cable, (first, second) = network.cable[link], (first_bus + network.ends[link]).tolist()
        # An open link would draw its charging current through a closed end.
        for bus in (first, second)[: network.is_open[link] * (1 if farads is None else 2)]:
            place = {"bus": bus, "element": len(rows["line"]), "et": "l"}
            rows["switch"].append(
                {"name": tag, **place, "type": "LBS", "closed": False, "z_ohm": 0}
            )
        line = {
            "name": tag,
            "from_bus": first,
            "to_bus": second,
            "length_km": network.length[link] / 1000,
            "r_ohm_per_km": ohms[cable].real,
            "x_ohm_per_km": max(ohms[cable].imag, LEAST_REACTANCE),
            "c_nf_per_km": 0 if farads is None else 1e12 * farads[cable],
            "g_us_per_km": 0,
            "max_i_ka": amperes[cable] / 1000,
            "df": derating[link],
            "parallel": 1,
            "type": "cs",
            "in_service": True,
            "geo": routes[link],
            "cable_type": ratings.cables.names[cable],
        }
        rows["line"].append(line)


def _grid_of(ratings: Ratings) -> dict[str, float]:
    """Return the fault level of a substation, if that is given."""
    options = ratings.options
    if options.short_circuit_ka is None or options.voltage_kv is None:
        return {}
    level = math.sqrt(3) * options.voltage_kv * options.short_circuit_ka
    return {"s_sc_max_mva": level, "rx_max": GRID_R_OVER_X}


def _as_geojson(site: SiteRecord, shapes: np.ndarray) -> list[str]:
    """Return shapes as GeoJSON, in degrees unless the site is not tied to the Earth."""
    crs = site.farm.projection.crs
    if not is_local(crs):
        shapes = shapely.transform(shapes, lambda points: degrees_of(points, crs).round(8))
    return shapely.to_geojson(shapes).tolist()


def _frame(rows: list[dict[str, Any]], columns: str) -> dict[str, Any]:
    types = {
        name: kind or "object" for name, _, kind in (c.partition(":") for c in columns.split())
    }
    content = {
        "columns": list(types),
        "index": list(range(len(rows))),
        "data": [[row.get(name) for name in types] for row in rows],
    }
    return {
        "_module": "pandas.core.frame",
        "_class": "DataFrame",
        "_object": json.dumps(content),
        "orient": "split",
        "dtype": types,
    }
