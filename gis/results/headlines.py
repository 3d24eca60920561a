"""This module puts a summary into a few sentences for the user."""

from __future__ import annotations

from typing import Any

from ...messages import tr
from .currency import in_currency


def design_headline(summary: dict[str, Any]) -> str:
    text = tr(
        "Total cost {total_cost:,.0f}; {total_length_m:,.0f} m of cable; turbines: "
        "{turbines}; feeders: {feeders}; solved in {solve_seconds:.2f} s.",
        **in_currency(summary),
    )
    text += details_of(summary)
    if "changed_links" in summary:
        text += " " + tr("Changed links: {changed_links}.", **summary)
    return text


def check_headline(summary: dict[str, Any]) -> str:
    shown = in_currency(summary)
    text = tr(
        "Faults: {faults}; total cost {total_cost:,.0f}; {total_length_m:,.0f} m of cable; "
        "feeders: {feeders}.",
        **shown,
    )
    text += details_of(summary)
    if summary.get("saving", 0) < 0:
        more = -summary["saving"]
        text += " " + tr(
            "auto costs {auto_cost:,.0f}, which is {more:.2%} more.", **shown, more=more
        )
    elif "saving" in summary:
        text += " " + tr("auto costs {auto_cost:,.0f}, a saving of {saving:.2%}.", **shown)
    return text


def placement_headline(summary: dict[str, Any]) -> str:
    """Return the proposal's costs, after a line for each number of substations that was tried."""
    shown, lines = in_currency(summary), []
    for costs in summary.get("by_count", ()):
        both = costs.get("total_cost", 0) + costs.get("export_cost", 0)
        own = in_currency({**costs, "cost": both, "currency": summary.get("currency", "")})
        if "total_cost" not in costs:
            lines.append(tr("New substations: {count}; no layout was found.", **own))
        elif "export_cost" in costs:
            lines.append(tr("New substations: {count}; cost with the export {cost:,.0f}.", **own))
        else:
            lines.append(tr("New substations: {count}; total cost {cost:,.0f}.", **own))
    text = tr("The best number is {count}.", **shown) + " " if lines else ""
    text += tr("With these substations the total cost is {total_cost:,.0f}.", **shown)
    text += details_of(summary)
    if summary.get("k_means_effort") == "quick":
        text += " " + tr(
            "With those of k-means, a quick design costs {k_means_cost:,.0f}.", **shown
        )
    elif "k_means_cost" in summary:
        text += " " + tr("With those of k-means it is {k_means_cost:,.0f}.", **shown)
    if "k_means_export_cost" in summary:
        cost = shown["k_means_export_cost"]
        text += " " + tr("The export cable costs {export_cost:,.0f} more.", export_cost=cost)
    return "\n".join([*lines, text])


def details_of(summary: dict[str, Any]) -> str:
    """Return a sentence for each feature that is switched on, each after a space."""
    shown, texts = in_currency(summary), []
    if names := ", ".join(summary.get("built_substations", ())):
        texts.append(tr("Substations to build: {names}.", names=names))
    if summary.get("substation_cost"):
        texts.append(tr("Of the total, the substations cost {substation_cost:,.0f}.", **shown))
    if "rings" in summary:
        texts.append(tr("Rings: {rings}.", **shown))
    if "yearly_outage_mwh" in summary:
        texts.append(tr("Failures lose {yearly_outage_mwh:,.0f} MWh a year.", **shown))
    if summary.get("failure_cost"):
        texts.append(tr("That costs {failure_cost:,.0f}, which is a part of the total.", **shown))
    if "trench_length_m" in summary:
        text = tr(
            "Of the total, {trench_length_m:,.0f} m of trench and their ground cost "
            "{ground_cost:,.0f}.",
            **shown,
        )
        texts.append(text)
    elif summary.get("ground_cost"):
        texts.append(tr("Of the total, the ground costs {ground_cost:,.0f}.", **shown))
    if summary.get("joint_cost"):
        texts.append(tr("Of the total, the joints ({joints}) cost {joint_cost:,.0f}.", **shown))
    if "export_cost" in summary:
        texts.append(tr("The export cable costs {export_cost:,.0f} more.", **shown))
    return "".join(f" {text}" for text in texts)
