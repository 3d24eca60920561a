"""One site's part of a result."""

from __future__ import annotations

from typing import NamedTuple

import geopandas as gpd

from ...algorithms.model.export import Exports
from ...algorithms.model.network import Network
from ..farm.farm import Farm


class SiteRecord(NamedTuple):
    name: str  # empty without a site field
    farm: Farm
    network: Network
    cables: gpd.GeoDataFrame  # by link, with our own fields alone, in the turbines' CRS
    exports: Exports | None = None
