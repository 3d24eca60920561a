"""The worker holds the panel's farm open here, and answers each edit with what has to change."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import geopandas as gpd
import pandas as pd

from ..algorithms.base.control import Control
from ..commands.editing.edits import Node, following_nodes, nodes_of, reconnected
from ..commands.editing.open_farm import OpenFarm, Priced
from ..commands.settings import inputs_and_options
from ..gis.results.site_record import SiteRecord
from ..gis.results.totals import total_rows
from ..gis.writing.geopackages import opened, store_description, store_styles
from ..gis.writing.metadata import metadata_of
from ..gis.writing.staging import writing
from ..gis.writing.styles.layer_styles import styles_of
from ..options import CheckOptions
from ..options.companions import COMPANIONS
from .wire import Message, arguments_of, decode_source, encode_layer, plain_rows

SAME_FIGURE = 1e-7  # A figure may differ by this share after a way through another CRS.
# These parts of a description tell one state of a layout from another.
_STATE = re.compile(r"(?m)^(?:total_cost = \d+|drawn_\w+ = .*|tolerance = .*)")


class LivePricing:
    def __init__(self) -> None:
        self._farm_id: str | None = None
        self._farm: OpenFarm | None = None
        self._last: tuple[Message, Priced] | None = None  # Trials start from this layout.

    def answer(self, request: Message, control: Control) -> Message:
        """Return the figures of the layout after its edit, and the changes to its features.

        A request brings its farm only when that is new. If this worker lacks it, it asks for it.
        """
        if "farm" in request:
            self._farm = self._last = None
            inputs, options = inputs_and_options(
                CheckOptions, arguments_of(request["farm"]), control
            )
            self._farm, self._farm_id = OpenFarm(inputs, options), request["farm_id"]
        if self._farm is None or self._farm_id != request["farm_id"]:
            return {"needs_farm": True}
        farm, layout = self._farm, decode_source(request["layout"])
        if nodes := request.get("reconnect"):
            if self._last is None or self._last[0] != request["layout"]:
                self._last = request["layout"], farm.priced(layout, Control.silent(), exports=False)
            turbine, target = (Node(*node) for node in nodes)
            edited = reconnected(farm, self._last[1].layout, turbine, target, control)
            priced = farm.priced(edited, control, exports=False)
            return {"figures": _figures(priced), "patch": _patch(layout, priced.layout)}
        edited = following_nodes(farm, layout, control) if request["follow"] else layout
        priced = farm.priced(edited, control)
        self._last = None if request["follow"] else (request["layout"], priced)
        reply = _all_of(priced, path := Path(request["path"]))
        patch = _patch(layout, priced.layout)
        if request["is_saved"] and not (patch["deleted"] or patch["changed"]):
            reply["metadata"]["description"] = _described(path, request["name"], reply)
        return {**reply, "patch": patch}


def _figures(priced: Priced) -> dict[str, float]:
    summary = priced.verdict.summary
    return {key: value for key, value in summary.items() if isinstance(value, (int, float))}


def _all_of(priced: Priced, path: Path) -> Message:
    verdict, design = priced.verdict, priced.verdict.as_design()
    return {
        "figures": _figures(priced),
        "totals": total_rows(design.summary),
        "warnings": verdict.summary["warnings"],
        "layers": {name: encode_layer(getattr(verdict, name)) for name in ("faults", *COMPANIONS)},
        "metadata": metadata_of(design.cables, path),
        "styles": styles_of(design.cables),
        "nodes": [node for site in design.sites for node in _nodes(site)],
        "shortest_link": _shortest_link(design.sites[0]),
    }


def _shortest_link(site: SiteRecord) -> list[Node]:
    """Return a link for a first trial, which loads the router before the user needs it."""
    nodes, network = nodes_of(site.name, site.farm.problem), site.network
    return [nodes[end] for end in network.ends[network.length.argsort()[:1]].ravel()]


def _nodes(site: SiteRecord) -> Iterator[tuple[Node, list[float]]]:
    farm = site.farm.as_given  # An edit may lead a cable to a substation that is not built yet.
    points = farm.projection.to_output(farm.coordinates)
    return zip(nodes_of(site.name, farm.problem), points.tolist())


def _described(path: Path, layer: str, reply: Message) -> str:
    """Bring a saved layer's description and styles up to date, and return the description.

    One that still holds stays, as it has the method and the gap of the design.
    """
    with writing(path):
        with opened(path) as package:
            old, new = package.description(layer), reply["metadata"]["description"]
        if _STATE.findall(old) == _STATE.findall(new):
            return old
        store_description(path, layer, new)
        store_styles(path, layer, reply["styles"])
    return new


def _patch(old: gpd.GeoDataFrame, new: gpd.GeoDataFrame) -> Message:
    """Return the features to delete, and those to change or add with the values that differ."""
    before, after = _features_of(old), _features_of(new)
    changed = []
    for number, values in after.items():
        was = before.get(number, {})
        differing = {name: v for name, v in values.items() if not _are_same(v, was.get(name))}
        if differing:
            changed.append({"id": number if was else None, "values": differing})
    return {"deleted": [number for number in before if number not in after], "changed": changed}


def _features_of(layout: gpd.GeoDataFrame) -> dict[int, dict[str, Any]]:
    table = pd.DataFrame(layout.to_wkb(hex=True)).drop(columns="fid", errors="ignore")
    rows = (dict(zip(table.columns, row)) for row in plain_rows(table))
    return dict(zip(table.index.tolist(), rows))


def _are_same(one: Any, other: Any) -> bool:
    if isinstance(one, float) and isinstance(other, (int, float)):
        return math.isclose(one, other, rel_tol=SAME_FIGURE, abs_tol=1e-9)
    return bool(one == other)
