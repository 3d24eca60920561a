"""An `OpenFarm` has been read once, and checks one layout after another as `check` would."""

from __future__ import annotations

from dataclasses import replace
from itertools import chain
from typing import Any, NamedTuple

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely

from ...algorithms.base.control import Control
from ...algorithms.base.nearest import nearest_points
from ...gis.farm.farm import ON_A_NODE_M
from ...gis.reading.geometry.crs import METRES_IN_A_DEGREE
from ...gis.reading.geometry.layers import Layer
from ...gis.results.checksums import Checksums, reading
from ...options import CheckOptions
from ..check.drawing import Layout, drawings_of, read_lines
from ..check.verdict import Verdict, verdict_on
from ..sites import Site, read_sites

MOST_READINGS = 4  # A trial route may reach beyond the farm, and must not displace the usual one.


class Priced(NamedTuple):
    """`Priced` holds a verdict, and the layout with its priced cables in place of the drawn ones.

    A line that links no two nodes stays in the `layout` as it is drawn.
    """

    verdict: Verdict
    layout: gpd.GeoDataFrame


class OpenFarm:
    def __init__(self, inputs: dict[str, Any], options: CheckOptions) -> None:
        self.inputs = {name: source for name, source in inputs.items() if name != "layout"}
        self.options = replace(options, types=options.types or "best", compare=False)
        self._readings: dict[tuple[float, ...], Site] = {}  # by the reach of the ground
        self._checksums: Checksums = {}

    def sites(self, layout: gpd.GeoDataFrame) -> list[Site]:
        """Return the sites, each with its part of the layout. Their results have its CRS."""
        return self._sites(self._lines(layout, Control.silent()))

    def priced(self, layout: gpd.GeoDataFrame, control: Control, exports: bool = True) -> Priced:
        """Check and price the layout. The export cables are slow to route, and may be left out."""
        layer = self._lines(layout, control)
        sites = self._sites(layer)
        if not exports:
            sites = [site._replace(farm=replace(site.farm, grid=None)) for site in sites]
        drawings = drawings_of(layer, sites, self.options, control)
        checked = Layout(layer, drawings, self.options, self.inputs, self._checksums)
        verdict = verdict_on(checked, control)
        traced = [d.layer.table.frame.index[d.traced.sections.row] for d in drawings]
        return Priced(verdict, _with_priced_cables(layout, verdict.priced, np.concatenate(traced)))

    def _lines(self, layout: gpd.GeoDataFrame, control: Control) -> Layer:
        drawn = layout.copy(deep=False)
        drawn.attrs = {"numbered": True, "source": layout.attrs.get("source", "")}
        if self.options.types == "best":  # That a type follows its load needs no warning here.
            drawn["cable_type"] = ""
        return read_lines(drawn, self.options, control)

    def _sites(self, layer: Layer) -> list[Site]:
        """Read the farm only if a file has changed, or the lines need more of the ground.

        Several sites are read each time, as that is what sorts the lines by site.
        """
        if any(each.has_changed() for each in chain(*self._checksums.values())):
            self._readings.clear()
        for known in list(self._readings.values())[:1]:
            if site := self._readings.get(_reach(known, layer)):
                return [site._replace(drawn=layer)]
        quiet = Control.silent()  # The design has shown the warnings on the inputs.
        with reading(self.inputs, self.options, quiet) as self._checksums:
            sites = [
                _in_crs_of(layer, s) for s in read_sites(self.inputs, layer, self.options, quiet)
            ]
        if not self.options.site_field:
            if len(self._readings) >= MOST_READINGS:
                self._readings.popitem()
            self._readings[_reach(sites[0], layer)] = sites[0]
        return sites


def _reach(site: Site, layer: Layer) -> tuple[float, ...]:
    """Return the box of the nodes and the lines, round which the ground and the roads are read."""
    problem = site.farm.problem
    if problem.ground is None and problem.trenching is None:
        return ()
    lines = site.farm.projection.shapes_in_metres(layer, Control.silent())
    points = np.r_[problem.points, shapely.get_coordinates(lines)]
    return tuple(np.r_[points.min(axis=0), points.max(axis=0)].round(3))


def _in_crs_of(layer: Layer, site: Site) -> Site:
    projection = site.farm.projection
    if layer.crs.equals(projection.output or projection.crs, ignore_axis_order=True):
        return site
    return site._replace(farm=site.farm.with_output(layer.crs, Control.silent()))


def _with_priced_cables(
    layout: gpd.GeoDataFrame, cables: gpd.GeoDataFrame, traced: np.ndarray
) -> gpd.GeoDataFrame:
    """Put the cables in place of the `traced` features. A feature's further cables get new ids."""
    ids = pd.Index(cables.attrs["copied"]["features"])
    fresh = layout.index.max() + np.cumsum(is_further := ids.duplicated())
    rows = pd.DataFrame(cables, dtype=object).set_axis(np.where(is_further, fresh, ids))
    if "open" in rows:  # A cut-off link carries nothing, but that must not mark it as open.
        rows.loc[rows["feeder"] == 0, "open"] = 0
    rows["geometry"] = on_vertices_of(layout, cables.geometry.to_numpy())
    loose = pd.DataFrame(layout.drop(index=np.unique(traced)), dtype=object)
    both = pd.concat([rows, loose]) if len(loose) else rows
    return gpd.GeoDataFrame(both.filter(layout.columns).sort_index(), crs=layout.crs)


def on_vertices_of(layout: gpd.GeoDataFrame, lines: np.ndarray) -> np.ndarray:
    """Give the lines the very digits of the layout's vertices, which a change of CRS blurs."""
    known, vertices = shapely.get_coordinates(layout.geometry), shapely.get_coordinates(lines)
    if not len(vertices):
        return lines
    distance, nearest = (each[:, 0] for each in nearest_points(known, vertices))
    is_on_it = distance < ON_A_NODE_M / (METRES_IN_A_DEGREE if layout.crs.is_geographic else 1)
    vertices[is_on_it] = known[nearest[is_on_it]]
    return shapely.set_coordinates(lines.copy(), vertices)
