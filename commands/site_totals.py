"""The results of several sites are put together here, as one summary and one cable layer."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from ..algorithms.base.arrays import Ints
from ..algorithms.base.control import Control
from ..gis.results.site_record import SiteRecord
from .sites import Site

SUMMED = (
    "total_cost investment bay_cost branch_cost loss_cost ground_cost export_cost total_length_m "
    "trench_length_m turbines substations rings failure_cost yearly_outage_mwh "
    "feeders changed_links crossings clearance_faults solve_seconds lower_bound peak_loss_mw "
    "yearly_loss_mwh faults turbines_without_reserve auto_cost type_cost charging_mvar "
    "substation_cost joint_cost joints lower_bound_on_routes"
)
HIGHEST = "max_voltage_rise_pct peak_loss_pct cable_types"  # Their limits hold for each site.
SAME_FOR_ALL = "method effort seed version currency"


def joined_summary(summaries: Mapping[str, dict[str, Any]], control: Control) -> dict[str, Any]:
    """Return the totals of all sites, with each site's own summary under "sites".

    Without a site field there is one site, which has no name, and its summary is returned as it is.
    """
    if "" in summaries:
        return summaries[""]
    sites = {
        site: {key: value for key, value in summary.items() if key != "warnings"}
        for site, summary in summaries.items()
    }
    each = list(sites.values())
    common = [key for key in each[0] if all(key in summary for summary in each)]
    total = {key: each[0][key] for key in SAME_FOR_ALL.split() if key in common}
    total |= {key: sum(summary[key] for summary in each) for key in SUMMED.split() if key in common}
    if "lower_bound" in total:
        total["gap"] = 1 - total["lower_bound"] / total["total_cost"]
        total["optimal"] = all(summary["optimal"] for summary in each)
    if "lower_bound_on_routes" in total:
        total["gap_on_routes"] = 1 - total["lower_bound_on_routes"] / total["total_cost"]
    if "built_substations" in common:
        total["built_substations"] = [
            f"{name} ({site})" for site, own in sites.items() for name in own["built_substations"]
        ]
    if "faults" in total:
        total["faults_by_kind"] = sum((summary["faults_by_kind"] for summary in each), Counter())
    if "auto_cost" in total:
        total["saving"] = 1 - total["auto_cost"] / total["total_cost"]
    total |= {
        key: max(summary[key] for summary in each) for key in HIGHEST.split() if key in common
    }
    return {**total, "warnings": list(control.warnings), "sites": sites}


def joined_cables(
    sites: list[Site], records: list[SiteRecord], field: str | None
) -> tuple[pd.DataFrame, Ints]:
    """Return one layer in the turbines' order, with the open links last.

    Also return the position that each row had in the sites' layers, taken one after another.
    """
    layers = [record.farm.projection.as_output(record.cables) for record in records]
    if not field:
        return layers[0], np.arange(len(layers[0]))
    places = [
        np.where(network.is_open, np.inf, site.rows.take(network.ends[:, 0], mode="clip"))
        for site, network in zip(sites, (record.network for record in records))
    ]
    order = np.argsort(np.concatenate(places), kind="stable")
    layer = pd.concat(own.assign(**{field: site.name}) for site, own in zip(sites, layers))
    return layer.iloc[order].reset_index(drop=True), order
