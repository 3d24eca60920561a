"""This module draws the height and the voltage along each feeder, from the substation outwards."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd
import shapely

from ....algorithms.base.arrays import Floats
from ....algorithms.ground.measure import profile_of
from ....messages import tr
from ...farm.drawn_trenches import chainages_of
from ...results.site_record import SiteRecord

PROFILE = np.array([290, 96])  # width and height on the page
PROFILE_MARGIN = np.array([42, 10])
MOST_PROFILES = 120


def height_profiles(site: SiteRecord) -> list[dict[str, Any]]:
    ground, profiles = site.farm.problem.ground, []
    if ground is None or not ground.heights.is_given:
        return []
    points, link = profile_of(shapely.reverse(site.network.routes), ground)
    by_link = np.split(points, np.flatnonzero(np.diff(link)) + 1)
    for lines, rows in _feeders(site, [np.c_[chainages_of(p[:, :2]), p[:, 2]] for p in by_link]):
        _, low, _, high = shapely.total_bounds(lines)
        low, high = np.floor(low), max(np.ceil(high), np.floor(low) + 1)
        profiles.append(
            _profile(lines, rows, low, high) | {"bottom": f"{low:.0f} m", "top": f"{high:.0f} m"}
        )
    return profiles


def voltage_profiles(site: SiteRecord) -> list[dict[str, Any]]:
    """Return the profiles on one scale, whose top is the limit if that is set and kept."""
    network, rise = site.network, site.cables["voltage_rise_pct"].to_numpy()
    if np.isnan(rise).all():
        return []
    at_node = np.zeros(site.farm.problem.node_count)
    at_node[network.ends[~network.is_open, 0]] = rise[~network.is_open]
    limit = site.farm.ratings.options.max_voltage_rise
    high = max(np.ceil(10 * at_node.max() - 0.01) / 10, limit or 0.1)
    by_link = [
        np.c_[[0, length], at_node[ends[::-1]]]
        for ends, length in zip(network.ends, network.length)
    ]
    scale = {"bottom": "0 %", "top": tr("{value:g} %", value=high)}
    scale |= {"limit": round(_on_page(np.array([0, limit]), 1, 0, high)[1], 1)} if limit else {}
    return [_profile(lines, rows, 0, high) | scale for lines, rows in _feeders(site, by_link)]


def _feeders(site: SiteRecord, by_link: list[Floats]) -> list[tuple[np.ndarray, pd.DataFrame]]:
    """Return each feeder's lines and its rows of the cable layer.

    Each link has points of a distance and a value, from its inner end on. Its line begins at the
    distance where the link before it ends.
    """
    chainage, lines = np.zeros(site.farm.problem.node_count), np.empty(len(by_link), object)
    cables = site.cables.reset_index(drop=True).query("load > 0")
    for link in cables.sort_values("load", ascending=False, kind="stable").index:
        outer, inner = site.network.ends[link]
        points = by_link[link] + (chainage[inner], 0)
        chainage[outer], lines[link] = points[-1, 0], shapely.LineString(points)
    return [(lines[rows.index], rows) for _, rows in list(cables.groupby("feeder"))[:MOST_PROFILES]]


def _on_page(points: Floats, length: float, low: float, high: float) -> Floats:
    scale = (PROFILE - PROFILE_MARGIN - (8, 18)) / (length, low - high)
    return PROFILE_MARGIN + (points - (0, high)) * scale


def _profile(lines: np.ndarray, rows: pd.DataFrame, low: float, high: float) -> dict[str, Any]:
    length = shapely.total_bounds(lines)[2]
    drawn = shapely.transform(lines, lambda points: _on_page(points, length, low, high))
    points = [
        shapely.get_coordinates(line).round(1).tolist() for line in shapely.simplify(drawn, 0.15)
    ]
    return {
        "feeder": rows["feeder"].iloc[0],
        "substation": rows["substation"].iloc[0],
        "cables": [
            {"points": each, "name": name, "type": kind}
            for each, name, kind in zip(points, rows["from_id"], rows["cable_type"])
        ],
        "length": f"{length / 1000:.3g} km",
    }
