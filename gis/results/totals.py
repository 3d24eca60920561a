"""This module lists a summary's totals as the report, the panel and the print layout show them."""

from __future__ import annotations

from typing import Any

from ...messages import tr
from .currency import in_currency

# These add up to the total cost.
COST_PARTS = (
    *("investment", "ground_cost", "joint_cost", "bay_cost", "branch_cost", "type_cost"),
    *("substation_cost", "loss_cost", "failure_cost"),
)
# Any other figure is shown as a whole number.
FORMATS = {
    "gap": "{value:.2%}",
    "gap_on_routes": "{value:.2%}",
    "built_substations": "{value}",
    "max_voltage_rise_pct": "{value:.2f}",
    "charging_mvar": "{value:,.1f}",
}


def total_labels() -> dict[str, str]:
    return {
        "total_cost": tr("Total cost"),
        "investment": tr("Investment in cables"),
        "bay_cost": tr("Feeder bays"),
        "branch_cost": tr("Branches"),
        "type_cost": tr("Price of the cable types"),
        "joint_cost": tr("Cost of the joints"),
        "substation_cost": tr("Cost of the substations"),
        "loss_cost": tr("Losses, present value"),
        "failure_cost": tr("Failures, present value"),
        "ground_cost": tr("Cost of the ground"),
        "export_cost": tr("Export cables, beside the total"),
        "lower_bound": tr("Proved lower bound"),
        "gap": tr("Gap"),
        "lower_bound_on_routes": tr("Lower bound on the routes found"),
        "gap_on_routes": tr("Gap on the routes found"),
        "total_length_m": tr("Total length (m)"),
        "trench_length_m": tr("Length of the trenches (m)"),
        "faults": tr("Faults"),
        "turbines": tr("Turbines"),
        "built_substations": tr("Substations to build"),
        "feeders": tr("Feeders"),
        "rings": tr("Rings"),
        "joints": tr("Joints"),
        "changed_links": tr("Changed links"),
        "crossings": tr("Cables that cross"),
        "yearly_loss_mwh": tr("Yearly loss (MWh)"),
        "yearly_outage_mwh": tr("Yearly outage (MWh)"),
        "max_voltage_rise_pct": tr("Largest voltage rise (%)"),
        "charging_mvar": tr("Charging power (Mvar)"),
    }


def total_rows(summary: dict[str, Any]) -> list[tuple[str, str, str]]:
    """Return each total's key, label and figure. The cost is split only if it has several parts."""
    labels, shown = total_labels(), in_currency(summary)
    if "trench_length_m" in summary:
        labels["ground_cost"] = tr("Trenches and ground")
    if "gap_on_routes" in summary:
        labels |= {"lower_bound": tr("Lower bound on any routes"), "gap": tr("Gap on any routes")}
    shown["built_substations"] = ", ".join(summary.get("built_substations", ()))
    hidden = [part for part in COST_PARTS if not summary[part]]
    hidden += ["investment"] * (summary["investment"] == summary["total_cost"])
    return [
        (key, label, tr(FORMATS.get(key, "{value:,.0f}"), value=shown[key]))
        for key, label in labels.items()
        if key in summary and key not in hidden
    ]
