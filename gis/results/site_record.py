"""This module holds one site's part of a result."""

from __future__ import annotations

from typing import NamedTuple

import geopandas as gpd

from ...algorithms.model.export import Exports
from ...algorithms.model.network import Network
from ..farm.farm import Farm


class SiteRecord(NamedTuple):
    """A `SiteRecord` is the layout of one site, whose `name` is empty without a site field.

    `cables` has a row for each link, with our own fields alone, in the turbines' CRS.
    """

    name: str
    farm: Farm
    network: Network
    cables: gpd.GeoDataFrame
    exports: Exports | None = None
