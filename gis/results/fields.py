"""This module lists the fields of each kind of result.

A result always has its `RESULT_FIELDS`. It may lack its `LATER_FIELDS`, as one of an earlier
release does. The cables have the `OPTIONAL_FIELDS` only with those features, so a user's own
field may otherwise have one of their names.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ...options.design import varied_options
from ..reading.tables.table import Table

RESULT_FIELDS = {
    "cables": "from_id to_id substation feeder cable_type load capacity length_m cost loss_cost "
    "power_mw current_a util_pct",
    "clusters": "id substation feeder",
    "bill_of_materials": "cable_type count length_m cost",
    "feeders": "feeder substation first_id cable_type turbines power_mw current_a util_pct "
    "length_m cost",
    "crossings": "from_id to_id cable barrier cost",
    "export": "substation grid_point length_m cost ground_cost",
    "sectors": "id from_deg to_deg radius_m",
    "trenches": "circuits surface length_m cost",
    "built_substations": "id feeders turbines power_mw cost",
    "schedule": "tag feeder substation from_id to_id cable_type route_length_m ordered_length_m "
    "load power_mw current_a util_pct",
    "route_points": "tag point x y distance_m crs",
    "schedule_export": "tag substation grid_point cable_type circuits power_mw route_length_m "
    "ordered_length_m",
    "schedule_crossings": "tag from_id to_id cable barrier angle_deg x y crs",
    "schedule_trenches": "trench tags circuits surface length_m from_x from_y to_x to_y crs",
    "quantities": "item description unit quantity unit_price total remarks",
    "drums": "cable_type tags drum length_m",
    "changes": "change from_id to_id old_type new_type old_length_m new_length_m old_cost new_cost",
    "faults": "kind message",
    "substations": "id fixed turbines",
    "comparison": "method total_cost ratio total_length_m feeders crossings solve_seconds error",
    "summary": "name status file total_cost total_length_m turbines feeders crossings "
    "solve_seconds lower_bound gap warnings error",
}
SCHEDULE_EXTRAS = ("circuits", "ring", "open", "sized_by", "joints")
LATER_FIELDS = {
    "cables": "ground_cost sized_by voltage_rise_pct fault_ka",
    "feeders": "ground_cost ring yearly_outage_mwh failure_cost",
    "summary": "changed_links ground_cost export_cost trench_length_m failure_cost "
    "yearly_outage_mwh substations substation_cost joint_cost lower_bound_on_routes gap_on_routes",
    "export": "cable_type circuits power_mw loss_cost",
    "schedule": " ".join(SCHEDULE_EXTRAS),
    "route_points": "elevation_m piece piece_length_m bearing_deg radius_m turn_deg",
    "crossings": "angle_deg",
    "comparison": "topology investment loss_cost failure_cost other_cost yearly_outage_mwh",
}
VARIED_FIELDS = (
    "total_ground_cost joint_cost bay_cost branch_cost type_cost substation_cost export_cost "
    "cost_with_export built_substations lower_bound lower_bound_on_routes currency warnings file"
)
TRENCH_FIELDS = ("circuits", "lane")
RING_FIELDS = ("ring", "open", "rated_load")
FAILURE_FIELDS = ("yearly_outage_mwh", "failure_cost")
JOINT_FIELDS = ("joints", "joint_cost")
OPTIONAL_FIELDS = TRENCH_FIELDS, RING_FIELDS, FAILURE_FIELDS, JOINT_FIELDS
SHAPEFILE_LETTERS = 10  # in a field's name
GEOMETRY_FIELDS = ("fid", "geom", "geometry", "wkt", "x", "y")


def fields_of(kind: str) -> list[str]:
    """Return a result's fields. The later ones come last, as a program may count the columns."""
    return f"{RESULT_FIELDS[kind]} {LATER_FIELDS.get(kind, '')}".split()


def stored_name(table: Table, field: str) -> str | None:
    """Return a field's name in a table, which a shapefile may have cut short, or None."""
    return next(filter(table.has_column, (field, field[:SHAPEFILE_LETTERS])), None)


def copied_fields(options: Mapping[str, Any]) -> list[str]:
    """Return the fields that a result may get from the options.

    They are the site, a new substation's limits and price, or the columns of a comparison.
    """
    if "vary" in options:
        return [*varied_options(), *VARIED_FIELDS.split()]
    limits = "substation_capacity_field", "substation_capacity_mw_field", "max_feeders_field"
    names = "site_field", *limits, "substation_sectors_field", "substation_price_field"
    return list(dict.fromkeys(filter(None, map(options.get, names))))
