"""A site as the numbers of an SVG map, with north up and true metres."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
import shapely

from ....algorithms.base.arrays import Floats
from ....palette import cable_colour
from ...results.records import SiteRecord

WIDTH, MOST_HEIGHT, MARGIN = 900, 760, 45
MOST_LABELS = 200


def site_map(site: SiteRecord, types_in_use: list[str]) -> dict[str, Any]:
    problem, lines = site.farm.problem, list(map(shapely.get_coordinates, site.network.routes))
    everything = np.concatenate([problem.points, *lines])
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

    rings = []
    if problem.area is not None:
        rings = shapely.get_rings(shapely.get_parts(problem.area.simplify(0.2 / scale)))
    nodes = list(zip(problem.names, on_page(problem.points)))
    bar = _round_length(WIDTH / 4 / scale)
    return {
        "name": site.name,
        "width": WIDTH,
        "height": round(size[1]),
        "area": "".join(path(shapely.get_coordinates(ring)) + "Z" for ring in rings),
        "cables": [
            {"path": path(line), "link": link, **line_style(link.cable_type, types_in_use)}
            for line, link in zip(lines, site.cables.itertuples())
        ],
        "turbines": nodes[: problem.turbine_count],
        "substations": nodes[problem.turbine_count :],
        "labelled": problem.turbine_count <= MOST_LABELS,
        "radius": round(min(3.0, 40 / math.sqrt(problem.turbine_count)), 1),
        "bar_width": round(bar * scale, 1),
        "bar_label": f"{bar / 1000:g} km" if bar >= 1000 else f"{bar:g} m",
    }


def line_style(cable_type: str, types_in_use: list[str]) -> dict[str, Any]:
    """The width tells the types apart in black and white too."""
    rank = types_in_use.index(cable_type)
    return {
        "colour": cable_colour(rank),
        "stroke": round(1.2 + 2.4 * rank / max(1, len(types_in_use) - 1), 1),
    }


def _round_length(most: float) -> float:
    power = 10.0 ** math.floor(math.log10(most))
    return max(step * power for step in (1, 2, 5) if step * power <= most)
