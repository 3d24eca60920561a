"""This module gives the results' fields the names and the decimals that a user sees in QGIS."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from ....messages import tr


class ShownField(NamedTuple):
    name: str
    alias: str
    decimals: int | None = None


def shown_fields(names: Iterable[str]) -> list[ShownField]:
    known = {
        "id": (tr("Id"), None),
        "from_id": (tr("From"), None),
        "to_id": (tr("To"), None),
        "substation": (tr("Substation"), None),
        "feeder": (tr("Feeder"), None),
        "cable_type": (tr("Cable type"), None),
        "load": (tr("Load (turbines)"), None),
        "capacity": (tr("Capacity (turbines)"), None),
        "length_m": (tr("Length (m)"), 1),
        "cost": (tr("Cost"), 0),
        "loss_cost": (tr("Losses, present value"), 0),
        "power_mw": (tr("Power (MW)"), 1),
        "current_a": (tr("Current (A)"), 0),
        "util_pct": (tr("Utilisation (%)"), 1),
        "ground_cost": (tr("Cost of the ground"), 0),
        "circuits": (tr("Circuits"), None),
        "lane": (tr("Lane in the trench"), None),
        "ring": (tr("Ring"), None),
        "open": (tr("Normally open"), None),
        "rated_load": (tr("Rated load (turbines)"), None),
        "yearly_outage_mwh": (tr("Yearly outage (MWh)"), 1),
        "failure_cost": (tr("Failures, present value"), 0),
        "joints": (tr("Joints"), None),
        "joint_cost": (tr("Cost of the joints"), 0),
        "feeders": (tr("Feeders"), None),
        "sized_by": (tr("Sized by"), None),
        "voltage_rise_pct": (tr("Voltage rise (%)"), 2),
        "fault_ka": (tr("Fault current (kA)"), 1),
        "surface": (tr("Surface"), None),
        "cable": (tr("Cable"), None),
        "barrier": (tr("Barrier"), None),
        "angle_deg": (tr("Angle (degrees)"), 1),
        "from_deg": (tr("From bearing (degrees)"), 1),
        "to_deg": (tr("To bearing (degrees)"), 1),
        "radius_m": (tr("Radius (m)"), 0),
        "grid_point": (tr("Grid point"), None),
        "change": (tr("Change"), None),
        "old_type": (tr("Old type"), None),
        "new_type": (tr("New type"), None),
        "old_length_m": (tr("Old length (m)"), 1),
        "new_length_m": (tr("New length (m)"), 1),
        "old_cost": (tr("Old cost"), 0),
        "new_cost": (tr("New cost"), 0),
        "kind": (tr("Kind"), None),
        "message": (tr("Message"), None),
        "fixed": (tr("Fixed"), None),
        "turbines": (tr("Turbines"), None),
    }
    return [ShownField(name, *known[name]) for name in names if name in known]
