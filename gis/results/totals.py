"""This module lists a summary's totals as the report, the panel and the print layout show them."""

from __future__ import annotations

from typing import Any

from ...messages import listing, tr
from .currency import in_currency

# These add up to the total cost.
COST_PARTS = (
    *("investment", "ground_cost", "joint_cost", "bay_cost", "branch_cost", "type_cost"),
    *("substation_cost", "loss_cost", "failure_cost"),
)


def total_rows(summary: dict[str, Any]) -> list[tuple[str, str, str]]:
    """Return each total's key, label and figure. The cost is split only if it has several parts."""
    rows = [
        ("total_cost", tr("Total cost"), "{:,.0f}"),
        ("investment", tr("Investment in cables"), "{:,.0f}"),
        ("bay_cost", tr("Feeder bays"), "{:,.0f}"),
        ("branch_cost", tr("Branches"), "{:,.0f}"),
        ("type_cost", tr("Price of the cable types"), "{:,.0f}"),
        ("joint_cost", tr("Joints"), "{:,.0f}"),
        ("substation_cost", tr("Price of the substations"), "{:,.0f}"),
        ("loss_cost", tr("Losses, present value"), "{:,.0f}"),
        ("failure_cost", tr("Failures, present value"), "{:,.0f}"),
        (
            "ground_cost",
            tr("Trenches and ground") if "trench_length_m" in summary else tr("Cost of the ground"),
            "{:,.0f}",
        ),
        ("export_cost", tr("Export cables, beside the total"), "{:,.0f}"),
        ("lower_bound", tr("Proved lower bound"), "{:,.0f}"),
        ("gap", tr("Gap"), "{:.2%}"),
        ("total_length_m", tr("Total length (m)"), "{:,.0f}"),
        ("trench_length_m", tr("Length of the trenches (m)"), "{:,.0f}"),
        ("faults", tr("Faults"), "{:,}"),
        ("turbines", tr("Turbines"), "{:,}"),
        ("built_substations", tr("Substations to build"), "{}"),
        ("feeders", tr("Feeders"), "{:,}"),
        ("rings", tr("Rings"), "{:,}"),
        ("changed_links", tr("Changed links"), "{:,}"),
        ("crossings", tr("Cables that cross"), "{:,}"),
        ("yearly_loss_mwh", tr("Yearly loss (MWh)"), "{:,.0f}"),
        ("yearly_outage_mwh", tr("Yearly outage (MWh)"), "{:,.0f}"),
        ("max_voltage_rise_pct", tr("Largest voltage rise (%)"), "{:.2f}"),
        ("charging_mvar", tr("Charging power (Mvar)"), "{:,.1f}"),
    ]
    hidden = [part for part in COST_PARTS if not summary[part]]
    hidden += ["investment"] * (summary["investment"] == summary["total_cost"])
    shown = in_currency(summary) | {
        "built_substations": listing(summary.get("built_substations", ()))
    }
    return [
        (key, label, tr(pattern.replace("{", "{value"), value=shown[key]))
        for key, label, pattern in rows
        if key in summary and key not in hidden
    ]
