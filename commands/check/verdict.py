"""The result of `check` is put together here, from the findings on each site."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import geopandas as gpd
import numpy as np
import pandas as pd

from ...algorithms.base.control import Control
from ...gis.results.fault_layer import fault_layer
from ...gis.results.fields import fields_of
from ...gis.results.ground_layers import crossing_layer, export_layer
from ...gis.results.headlines import check_headline
from ...gis.results.own_fields import with_own_fields
from ...gis.results.sector_layer import sector_layer
from ...gis.results.substation_layer import substation_layer
from ...gis.results.trench_layer import trench_layer
from ...gis.writing.metadata import described
from ...messages import tr
from ...version import VERSION
from ..design.result import Design
from ..site_totals import joined_cables, joined_summary
from ..sites import about
from .drawing import Layout
from .findings import Findings, findings_on

MOST_REPORTED = 100  # faults


@dataclass(frozen=True, eq=False)
class Verdict:
    """A `Verdict` is the result of `check`.

    `faults` has a point for each fault, with its kind and a message, and `summary` has the totals.
    `crossings` has the crossings of barriers, with price and angle. `export` has the export cables,
    routed past the layout as it is drawn. `trenches` has the trenches that the lines share, within
    the tolerance. `sectors` has the closed sectors of the nodes, and `built_substations` the
    substations of the layout.
    """

    faults: gpd.GeoDataFrame
    summary: dict[str, Any]
    crossings: gpd.GeoDataFrame
    export: gpd.GeoDataFrame
    trenches: gpd.GeoDataFrame
    sectors: gpd.GeoDataFrame
    built_substations: gpd.GeoDataFrame
    _layout: Layout = field(repr=False)
    _findings: list[Findings] = field(repr=False)  # by site

    @property
    def valid(self) -> bool:
        return self.faults.empty

    @property
    def total_cost(self) -> float:
        return self.summary["total_cost"]

    @cached_property
    def priced(self) -> gpd.GeoDataFrame:
        """Return a full cable layer, with the best cable types unless `types` was "drawn"."""
        options = self._layout.options
        if options.types:
            return self.as_design().cables
        again = replace(self._layout, options=replace(options, types="best", compare=False))
        return verdict_on(again, Control.silent()).priced

    def as_design(self) -> Design:
        """Return the layout as it was judged, with its tables and documents."""
        return self._design

    @cached_property
    def _design(self) -> Design:
        layout, options = self._layout, self._layout.options
        sites, records, rows = [each.site for each in layout.drawings], [], []
        for drawing, found in zip(layout.drawings, self._findings):
            with about(drawing.site.name, Control.silent()):
                records.append(drawing.as_record(found.network, found.exports))
            rows.append(drawing.features_of(found.network, found.rows))
        cables, order = joined_cables(sites, records, options.site_field)
        features = layout.layer.table.frame.index.get_indexer(np.concatenate(rows)[order])
        summary = {
            **self.summary,
            "warnings": [*self.faults["message"][:MOST_REPORTED], *self.summary["warnings"]],
            "turbines": sum(site.farm.problem.turbine_count for site in sites),
            "substations": sum(site.farm.problem.substation_count for site in sites),
            "version": VERSION,
        }
        cables = with_own_fields(cables, layout.layer, features, options)
        options = replace(options, types=options.types or "drawn")
        return described(
            Design(cables, summary, records, options, layout.inputs, "check", layout.checksums)
        )

    def headline(self) -> str:
        """Return the number of faults and the totals, as a few sentences for the user."""
        return check_headline(self.summary)


def verdict_on(layout: Layout, control: Control) -> Verdict:
    found, field, count = {}, layout.options.site_field, len(layout.drawings)
    for number, drawing in enumerate(layout.drawings):
        with about(drawing.site.name, control), control.stage(number / count, (number + 1) / count):
            found[drawing.site.name] = findings_on(drawing, layout.options, control)
    summaries = {site: each.summary for site, each in found.items()}
    summary = joined_summary(summaries, control)

    def joined(layers: Iterable[gpd.GeoDataFrame], kind: str) -> gpd.GeoDataFrame:
        if field and field.casefold() not in fields_of(kind):
            layers = (layer.assign(**{field: site}) for site, layer in zip(found, layers))
        return pd.concat(layers, ignore_index=True)

    return Verdict(
        joined((_fault_layer(site, each) for site, each in found.items()), "faults"),
        {**summary, "warnings": list(control.warnings)},
        joined((crossing_layer(f.farm, f.network, f.exports) for f in found.values()), "crossings"),
        joined((export_layer(f.farm, f.network, f.exports) for f in found.values()), "export"),
        joined((trench_layer(f.farm, f.network) for f in found.values()), "trenches"),
        joined((sector_layer(f.farm) for f in found.values()), "sectors"),
        joined((substation_layer(f.farm, f.network) for f in found.values()), "built_substations"),
        layout,
        list(found.values()),
    )


def _fault_layer(site: str, found: Findings) -> gpd.GeoDataFrame:
    """Return the faults as a layer. Each message names its site, as sites may share ids."""
    layer = fault_layer(found.farm, found.faults)
    title = tr("Site {site}", site=site)
    return layer.assign(message=f"{title}: " + layer["message"]) if site else layer
