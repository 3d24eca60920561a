"""The fields that our results have."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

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
    "faults": "kind message",
    "substations": "id fixed turbines",
    "comparison": "method total_cost ratio total_length_m feeders crossings solve_seconds error",
    "summary": "name status file total_cost total_length_m turbines feeders crossings "
    "solve_seconds lower_bound gap warnings error",
}
# Which a result of an earlier release lacks.
LATER_FIELDS = {
    "cables": "ground_cost",
    "feeders": "ground_cost ring yearly_outage_mwh failure_cost",
    "summary": "changed_links ground_cost export_cost trench_length_m failure_cost "
    "yearly_outage_mwh",
    "comparison": "topology investment loss_cost failure_cost other_cost yearly_outage_mwh",
}
# Of the cables, and only with these features. A user's own field may have one of the names.
TRENCH_FIELDS = ("circuits", "lane")
RING_FIELDS = ("ring", "open", "rated_load")
FAILURE_FIELDS = ("yearly_outage_mwh", "failure_cost")
GEOMETRY_FIELDS = ("fid", "geom", "geometry", "wkt", "x", "y")


def fields_of(kind: str) -> list[str]:
    """The later ones come last, as a program may count the columns."""
    return f"{RESULT_FIELDS[kind]} {LATER_FIELDS.get(kind, '')}".split()


def copied_fields(options: Mapping[str, Any]) -> list[str]:
    """The user's fields that a result may get: the site's, or a placed substation's limits."""
    names = (
        "site_field",
        "substation_capacity_field",
        "substation_capacity_mw_field",
        "max_feeders_field",
    )
    return list(dict.fromkeys(filter(None, map(options.get, names))))
