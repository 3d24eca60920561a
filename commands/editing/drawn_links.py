"""This module reads a layout's features as links, and writes links back with their best routes."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely

from ...algorithms import code_parts
from ...algorithms.base.arrays import NONE, Floats, Ints
from ...algorithms.base.control import Control
from ...algorithms.base.nearest import nearest_points
from ...algorithms.ground.measure import measure
from ...gis.farm.drawn_trenches import with_vertices
from ...gis.farm.tracing import end_points_of
from ...options import CheckOptions
from ..sites import Site
from .open_farm import on_vertices_of


class NewLink(NamedTuple):
    """A `NewLink` takes the place of the feature in this `row` of the site, or is added if NONE."""

    row: int
    ends: tuple[int, int]


class DrawnLinks:
    """`DrawnLinks` has a row for each line of one site, with the nodes at its `ends`, or NONE."""

    def __init__(self, layout: gpd.GeoDataFrame, site: Site, options: CheckOptions) -> None:
        assert site.drawn is not None  # nosec B101
        self.layout, self.site, self.options = layout, site, options
        self.problem = site.farm.problem
        drawn = site.drawn.rows(shapely.length(site.drawn.geometry) > 0)
        self.ids = drawn.table.frame.index
        self.lines = site.farm.projection.shapes_in_metres(drawn, Control.silent())
        tips = shapely.get_coordinates(end_points_of(self.lines).ravel())
        distance, node = nearest_points(self.problem.points, tips)
        self.ends: Ints = np.where(distance <= options.tolerance, node, NONE).reshape(-1, 2)

    def numbers(self, field: str) -> Ints:
        """Return a field's whole numbers by row, with 0 where it is empty or missing."""
        values = self.layout.reindex(self.ids, columns=[field])[field]
        return pd.to_numeric(values, errors="coerce").fillna(0).to_numpy(np.int64)

    def at(self, node: int) -> list[int]:
        """Return the rows of the links that end at a node."""
        is_link = (self.ends != NONE).all(axis=1)
        return np.flatnonzero(is_link & (self.ends == node).any(axis=1)).tolist()

    def other_end(self, row: int, node: int) -> int:
        return int(self.ends[row].sum() - node)

    def changed(
        self, new: Sequence[NewLink], control: Control, removed: Sequence[int] = ()
    ) -> gpd.GeoDataFrame:
        """Return the layout with the new links on their best routes, and without those rows."""
        from ...algorithms.rerouting import with_best_routes  # This loads the compiled code.

        code_parts.require(code_parts.routers_for(self.problem), control)
        rows = np.array([link.row for link in new], np.int64)
        stays = np.setdiff1d(np.flatnonzero((self.ends != NONE).all(axis=1)), [*rows, *removed])
        ends = np.r_[self.ends[stays], [link.ends for link in new]]
        load = np.r_[np.maximum(self.numbers("load"), self.numbers("rated_load")), 1]
        load = load[np.r_[stays, rows]]
        load = load * self.problem.total_load // self.problem.turbine_count
        routes = np.r_[self.lines[stays], np.full(len(new), None)]
        routes = with_best_routes(self.problem, ends, routes, load, control)
        ids = np.r_[self.ids[stays], self.ids.to_numpy()[rows]]
        is_added = np.r_[stays, rows] == NONE
        ids[is_added] = self.layout.index.max() + 1 + np.arange(is_added.sum())
        layout = self.layout.drop(index=self.ids[list(removed)])
        layout = layout.reindex(layout.index.union(ids))
        layout.loc[ids[len(stays) :], layout.columns.intersection(["cable_type", "open"])] = None
        if self.options.site_field in layout:
            layout.loc[ids, self.options.site_field] = self.site.name
        if self.problem.trenching is not None:
            routes, layout.loc[ids, "length_m"] = self._with_junctions(routes, ids, len(stays))
        layout.loc[ids, "geometry"] = on_vertices_of(self.layout, self._as_drawn(routes))
        return layout

    def _with_junctions(self, routes: np.ndarray, ids: Ints, old: int) -> tuple[np.ndarray, Floats]:
        """Return the routes with a vertex wherever another joins them, and the lengths to state.

        A line that has its stated length is priced exactly as it lies. The new routes must be, and
        the first `old` ones stay as exact or as inexact as they were.
        """
        joined = with_vertices(routes, np.zeros((0, 2)))
        before, after = (
            measure(each, self.problem.allowance, self.problem.ground) for each in (routes, joined)
        )
        after[:old] += self.layout.loc[ids[:old], "length_m"].to_numpy(float) - before[:old]
        return joined, after

    def _as_drawn(self, routes: np.ndarray) -> np.ndarray:
        farm = self.site.farm
        return shapely.transform(farm.lines_from_metres(routes), farm.projection.to_output)
