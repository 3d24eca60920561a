"""The fields that our results have."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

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
    "trenches": "circuits surface length_m cost",
    "schedule": "tag feeder substation from_id to_id cable_type route_length_m ordered_length_m "
    "load power_mw current_a util_pct",
    "route_points": "tag point x y distance_m crs",
    "changes": "change from_id to_id old_type new_type old_length_m new_length_m old_cost new_cost",
    "faults": "kind message",
    "substations": "id fixed turbines",
    "comparison": "method total_cost ratio total_length_m feeders crossings solve_seconds error",
    "summary": "name status file total_cost total_length_m turbines feeders crossings "
    "solve_seconds lower_bound gap warnings error",
}
SCHEDULE_EXTRAS = ("circuits", "ring", "open")
# Which a result may lack, as one of an earlier release does.
LATER_FIELDS = {
    "cables": "ground_cost",
    "feeders": "ground_cost ring yearly_outage_mwh failure_cost",
    "summary": "changed_links ground_cost export_cost trench_length_m failure_cost "
    "yearly_outage_mwh",
    "schedule": " ".join(SCHEDULE_EXTRAS),
    "route_points": "elevation_m",
    "comparison": "topology investment loss_cost failure_cost other_cost yearly_outage_mwh",
}
# Of the cables, and only with these features. A user's own field may have one of the names.
TRENCH_FIELDS = ("circuits", "lane")
RING_FIELDS = ("ring", "open", "rated_load")
FAILURE_FIELDS = ("yearly_outage_mwh", "failure_cost")
SHAPEFILE_LETTERS = 10  # of a field's name
GEOMETRY_FIELDS = ("fid", "geom", "geometry", "wkt", "x", "y")


def fields_of(kind: str) -> list[str]:
    """The later ones come last, as a program may count the columns."""
    return f"{RESULT_FIELDS[kind]} {LATER_FIELDS.get(kind, '')}".split()


def stored_name(table: Table, field: str) -> str | None:
    """Return a field's name in a table, which a shapefile may have cut short, or None."""
    return next(filter(table.has_column, (field, field[:SHAPEFILE_LETTERS])), None)


def copied_fields(options: Mapping[str, Any]) -> list[str]:
    """The user's fields that a result may get: the site's, or a placed substation's limits."""
    limits = "substation_capacity_field", "substation_capacity_mw_field", "max_feeders_field"
    return list(dict.fromkeys(filter(None, map(options.get, ("site_field", *limits)))))
