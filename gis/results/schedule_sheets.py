"""This module makes the schedule's sheets for the export cables, the crossings and the trenches.

Like the schedule itself, they name no cost.
"""

from __future__ import annotations

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely

from .fields import fields_of
from .ground_layers import crossing_layer, export_layer
from .schedule import crs_name, export_tags_of, route_lengths, tags_of
from .site_record import SiteRecord
from .trench_layer import trench_layer


def export_sheet(site: SiteRecord) -> pd.DataFrame:
    layer = export_layer(site.farm, site.network, site.exports)
    routes = site.exports.routes if site.exports else np.zeros(0, object)
    lengths = route_lengths(routes, site.farm.grid.ground if site.farm.grid else None)
    figures = {"route_length_m": lengths, "ordered_length_m": layer["length_m"]}
    return _sheet("schedule_export", layer.assign(tag=export_tags_of(site), **figures))


def crossing_sheet(site: SiteRecord) -> pd.DataFrame:
    layer, cables = crossing_layer(site.farm, site.network, site.exports), site.cables
    exports = export_sheet(site)
    tag_of = {
        ("array", cables["from_id"][link], cables["to_id"][link]): tag
        for link, tag in tags_of(site).items()
    }
    tag_of |= {("export", row.substation, row.grid_point): row.tag for row in exports.itertuples()}
    tags = [tag_of[key] for key in zip(layer["cable"], layer["from_id"], layer["to_id"])]
    x, y = shapely.get_coordinates(layer.geometry).T
    return _sheet("schedule_crossings", layer.assign(tag=tags, x=x, y=y))


def trench_sheet(site: SiteRecord) -> pd.DataFrame:
    layer, tags = trench_layer(site.farm, site.network), pd.Series(dtype=object)
    if (trenches := site.network.trenches) is not None:
        link, stretch, _ = trenches.uses
        tags = tags_of(site).loc[link].groupby(stretch).agg(lambda own: ", ".join(sorted(own)))
    ends = shapely.get_point(layer.geometry.to_numpy()[:, None], [0, -1])
    places = zip(
        ("from_x", "from_y", "to_x", "to_y"), shapely.get_coordinates(ends).reshape(-1, 4).T
    )
    layer = layer.assign(trench=np.arange(1, len(layer) + 1), tags=tags, **dict(places))
    return _sheet("schedule_trenches", layer)


def _sheet(kind: str, layer: gpd.GeoDataFrame) -> pd.DataFrame:
    return pd.DataFrame(layer).assign(crs=crs_name(layer.crs))[fields_of(kind)]


# Each sheet belongs to the layer of its name.
SHEETS = {"export": export_sheet, "crossings": crossing_sheet, "trenches": trench_sheet}
