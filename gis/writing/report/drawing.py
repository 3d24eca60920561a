"""This module works out the report's SVG map of a site, with north up and in true metres."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
import pandas as pd
import shapely

from ....algorithms.base.arrays import Floats, ranges
from ....algorithms.ground.pricing import crossings_of
from ....algorithms.model.ground import PricedShapes
from ....algorithms.model.network import Trenches
from ...results.records import DesignRecord
from ...results.site_record import SiteRecord
from ..palette import SECTOR_COLOUR, cable_colour, trench_colour
from .ground import ground_picture
from .profiles import height_profiles, voltage_profiles

WIDTH, MOST_HEIGHT, MARGIN = 900, 760, 45
MOST_LABELS = 200
MOST_AT_RISK = 10
LANE = 3.6  # Two cables of one trench lie this far apart on the page.


def site_map(site: SiteRecord, styles: dict[str, dict[str, Any]]) -> dict[str, Any]:
    problem, lines, trenches = site.farm.problem, site.network.routes, site.network.trenches
    everything = np.r_[problem.points, shapely.get_coordinates(lines)]
    low, high = everything.min(axis=0), everything.max(axis=0)
    scale = float(((np.array([WIDTH, MOST_HEIGHT]) - 2 * MARGIN) / np.maximum(high - low, 1)).min())
    size = np.array([WIDTH, (high - low)[1] * scale + 2.5 * MARGIN])

    def on_page(points: Floats) -> list[list[float]]:
        return (
            ((points - (low + high) / 2) * (scale, -scale) + size / 2 - (0, MARGIN / 4))
            .round(1)
            .tolist()
        )

    def path(points: Floats) -> str:
        return "M" + "L".join(f"{x} {y}" for x, y in on_page(points))

    def outline(shapes: Any, closed: str = "") -> str:
        parts = shapely.get_parts(shapely.simplify(shapes, 0.2 / scale))
        lines = shapely.get_rings(parts) if closed else parts
        return "".join(path(shapely.get_coordinates(line)) + closed for line in lines)

    ground = problem.ground
    corner = (low + high) / 2 - (size / 2 - (0, MARGIN / 4)) / (scale, -scale)
    east, north = (np.arange(round(pixels)) + 0.5 for pixels in size)
    zones, barriers = (
        (ground.zones, ground.barriers) if ground else (PricedShapes(), PricedShapes())
    )
    nodes = list(zip(problem.names, on_page(problem.points)))
    roads, bands = "", []
    if problem.trenching is not None and trenches is not None:
        far = corner + size / (scale, -scale)
        page = np.r_[np.minimum(corner, far), np.maximum(corner, far)]
        roads = outline(shapely.clip_by_rect(problem.trenching.roads, *page))
        bands = [
            {"path": outline(trenches.lines[trenches.circuits == n]), **_trench_style(n)}
            for n in np.unique(trenches.circuits).tolist()
        ]
        lines = _side_by_side(trenches, scale)
    bar = _round_length(WIDTH / 4 / scale)
    return {
        "name": site.name,
        "width": WIDTH,
        "height": round(size[1]),
        "area": "" if problem.area is None else outline(problem.area, "Z"),
        "ground": ground_picture(ground, corner[0] + east / scale, corner[1] - north / scale),
        "has_prices": ground is not None and ground.prices.is_given,
        "is_steep": ground is not None and ground.has_steep_cells,
        "zones": [outline(zone, "Z") for zone in zones.shapes],
        "sectors": outline(problem.rules.installation.polygons(problem.points), "Z"),
        "sector_colour": SECTOR_COLOUR,
        "barriers": outline(barriers.shapes),
        "crossings": on_page(crossings_of(barriers, *site.network.priced_lines).points),
        "roads": roads,
        "trenches": bands,
        "export": outline(site.exports.routes) if site.exports else "",
        "profiles": {"voltage": voltage_profiles(site), "height": height_profiles(site)},
        "styles": styles,
        "cables": [
            {"path": outline(line), "link": link, **styles[link.cable_type]}
            for line, link in zip(lines, site.cables.itertuples())
        ],
        "has_open_links": site.network.is_open.any(),
        "at_risk": outline(lines[most_at_risk(site.cables).index]),
        "turbines": nodes[: problem.turbine_count],
        "substations": nodes[problem.turbine_count :],
        "labelled": problem.turbine_count <= MOST_LABELS,
        "radius": round(min(3.0, 40 / math.sqrt(problem.turbine_count)), 1),
        "bar_width": round(bar * scale, 1),
        "bar_label": f"{bar / 1000:g} km" if bar >= 1000 else f"{bar:g} m",
    }


def most_at_risk(cables: pd.DataFrame) -> pd.DataFrame:
    """Return the cables that put most energy at risk, worst first; none without a failure rate."""
    if "yearly_outage_mwh" not in cables:
        return cables[:0]
    return cables[cables["yearly_outage_mwh"] > 0].nlargest(MOST_AT_RISK, "yearly_outage_mwh")


def line_styles(design: DesignRecord) -> dict[str, dict[str, Any]]:
    """Return each laid type's colour, as on the map, and a width that tells types apart in grey."""
    table, used = design.sites[0].farm.ratings.cables.names, design.types_in_use
    return {
        name: {
            "colour": cable_colour(table.index(name)),
            "stroke": round(1.2 + 2.4 * rank / max(1, len(used) - 1), 1),
        }
        for rank, name in enumerate(used)
    }


def _side_by_side(trenches: Trenches, scale: float) -> np.ndarray:
    """Return each link's line, shifted so that the cables of a trench lie evenly side by side."""
    link, stretch, _ = trenches.uses
    place = np.empty(len(link))
    place[np.argsort(stretch, kind="stable")] = ranges(0 * trenches.circuits, trenches.circuits)
    aside = (place - (trenches.circuits[stretch] - 1) / 2) * LANE / scale
    middles = shapely.simplify(trenches.lines, 0.5 / scale)[stretch]
    pieces = shapely.offset_curve(middles, aside, quad_segs=2)
    pieces = np.where(shapely.is_empty(pieces), middles, pieces)
    parts, use = shapely.get_parts(pieces, return_index=True)
    return shapely.multilinestrings(parts, indices=link[use])


def _trench_style(circuits: int) -> dict[str, Any]:
    return {
        "circuits": circuits,
        "stroke": round(3 + LANE * circuits, 1),
        "colour": trench_colour(circuits),
    }


def _round_length(most: float) -> float:
    power = 10.0 ** math.floor(math.log10(most))
    return max(step * power for step in (1, 2, 5) if step * power <= most)
