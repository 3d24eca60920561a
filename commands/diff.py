"""`diff` finds what has changed from one layout to another."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any, Unpack

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely

from ..algorithms.base.arrays import NONE, Flags
from ..algorithms.base.control import Control
from ..algorithms.base.lines import are_alike
from ..gis.farm.matched_links import LayoutLinks, matched_links
from ..gis.farm.projection import DrawnLines, Projection
from ..gis.farm.tracing import ID_FIELDS, end_points_of, is_a_result
from ..gis.reading.formats.opening import Source
from ..gis.reading.geometry.layers import Layer, read_shapes
from ..gis.reading.tables.kinds import Kind
from ..gis.results.currency import in_currency
from ..gis.results.link_figures import link_figures, switchgear_cost
from ..gis.results.noted_run import noted, noted_figures, noted_options
from ..messages import tr
from ..options import DiffOptions, FarmOptions, ReadingOptions
from ..options.description import FILES
from ..options.groups import Group
from .keywords import DiffKeywords
from .running import one_run

CHANGES = ("added", "removed", "retyped", "rerouted")
SAME_ROUTE_M = 0.1
MAP_ERROR = 0.005  # Two projections may differ on a length by this share.
PRICING = (Group.COSTS, Group.GROUND, Group.TRENCHES)
SAME_PRICE = 0.001  # A spreadsheet may have rounded the costs and the lengths.


@dataclass(frozen=True, eq=False)
class Difference:
    """A `Difference` is the result of `diff`.

    `changes` has a line for each changed link, and a removed link has its old route. `lengths` has
    `old_length_m`, `new_length_m` and `change_m` for each cable type. `summary` has the counts of
    the changes, and the costs if both layouts are priced.
    """

    changes: gpd.GeoDataFrame
    lengths: pd.DataFrame
    summary: dict[str, Any]

    def headline(self) -> str:
        """Return a few lines for the user on the changes, the costs and the lengths."""
        text = tr(
            "Added: {added}; removed: {removed}; retyped: {retyped}; rerouted: {rerouted}.",
            **self.summary,
        )
        lines = [text]
        if "cost_change" in self.summary:
            whole, change = self.summary["with_switchgear"], self.summary["cost_change"]
            text = tr(
                "{what}: from {old_cost:,.0f} to {new_cost:,.0f} ({change:+,.0f}; {share:+.2%}).",
                what=tr("Total cost") if whole else tr("Cost without bays and branches"),
                change=round(change),
                share=round(change / (self.summary["old_cost"] or math.inf), 4) + 0,
                **in_currency(self.summary),
            )
            lines.append(text)
        for kind, old, new, change in self.lengths.itertuples(index=False):
            text = tr(
                "{type}: from {old:,.0f} m to {new:,.0f} m ({change:+,.0f} m).",
                type=kind or tr("No type"),
                old=old,
                new=new,
                change=round(change),
            )
            lines.append(text)
        return "\n".join(lines)


@one_run
def diff(
    old: Source, new: Source, *, control: Control | None = None, **options: Unpack[DiffKeywords]
) -> Difference:
    """Find the links that were added, removed, retyped or rerouted between two layouts.

    `old` and `new` are cable layers, as paths or data frames. Links are matched by their ends,
    whichever way they run. Costs are read from the layers' fields, so price an edited layout with
    `check` first. The options are those of `windcable diff`, and a `Control` gets the messages.

    The result is a `Difference`. Raise `InputError` if a layer or an option is unusable.
    """
    chosen, control = DiffOptions.from_keywords(options), control or Control()
    layers = [
        read_shapes(source, role, Kind.CABLE, chosen.converted(ReadingOptions), control)
        for source, role in ((old, tr("Old layout")), (new, tr("New layout")))
    ]
    for layer in layers:
        layer.require_geometry()
    projection = Projection.for_farm(shapely.get_coordinates(layers[1].geometry), layers[1].crs)
    projection = projection.with_output(chosen.output_crs, control)
    drawn = [_lines_of(layer, projection, control) for layer in layers]
    *links, pairs = matched_links(drawn[0], drawn[1], chosen.tolerance)
    with_field = (layer.table for layer in layers if layer.table.has_column("cable_type"))
    types = {name for table in with_field for name in table.texts("cable_type")}
    figures = [link_figures(layer.table, own, types) for layer, own in zip(layers, links)]
    before, after = (
        own.reindex(side).reset_index(drop=True) for own, side in zip(figures, pairs.T)
    )
    old_lines, new_lines = (np.r_[own.lines, [None]][side] for own, side in zip(links, pairs.T))

    has_moved = _have_moved(old_lines, new_lines, chosen.tolerance)
    is_edited = [np.zeros(len(own.lines), bool) for own in links]
    is_edited[1][pairs[has_moved & _have_stale_length(before, after), 1]] = True
    for layer, own, stated, edited in zip(layers, links, figures, is_edited):
        _warn_unless_priced(layer, own, stated, edited, control)
    _warn_unless_comparable(layers, figures, control)
    _warn_unless_priced_alike(layers, figures, control)
    is_retyped = (before["type"] != after["type"]) & all(own["type"].any() for own in figures)
    change = np.select([*(pairs == NONE).T, is_retyped, has_moved], CHANGES, "")
    is_paired = (pairs != NONE).all(axis=1)
    if reopened := np.count_nonzero(is_paired & (before["open"] != after["open"])):
        control.info(tr("Links that are open in only one of the two: {count}.", count=reopened))

    has_lengths = all(own["length_m"].notna().all() for own in figures)
    measure = "length_m" if has_lengths else "map_length_m"
    lines = np.where(pairs[:, 1] == NONE, old_lines, new_lines)
    layer = _changes(change, before, after, measure)
    geometry = shapely.transform(lines, projection.from_metres)
    changes = gpd.GeoDataFrame(layer, geometry=geometry, crs=projection.crs)[change != ""]
    lengths = _lengths(figures, measure)
    summary = {
        **{kind: int((change == kind).sum()) for kind in CHANGES},
        **_costs(layers, figures),
        "length_change_m": float(lengths["change_m"].sum()),
        "lengths": lengths.to_dict("records"),
        "warnings": list(control.warnings),
    }
    changes.attrs = {}
    return Difference(projection.as_output(changes.reset_index(drop=True)), lengths, summary)


def _lines_of(layer: Layer, projection: Projection, control: Control) -> DrawnLines:
    _, lines, row = projection.lines_in_metres(layer, control)
    is_line = shapely.length(lines) > 0
    if not is_line.any():
        raise layer.table.error(tr("it must hold lines only."))
    return DrawnLines(layer.table, lines[is_line], row[is_line])


def _have_moved(old: np.ndarray, new: np.ndarray, tolerance: float) -> Flags:
    """Return whether each pair's route has changed. A less exactly drawn end does not count."""
    has_moved = np.array([_differ(one, other) for one, other in zip(old, new)], bool)
    for pair in np.flatnonzero(has_moved):
        vertices = shapely.get_coordinates(old[pair])
        end_points = shapely.get_coordinates(end_points_of(new[pair : pair + 1]).ravel())
        for end in (0, -1):
            distance = np.hypot(*(end_points - vertices[end]).T)
            if distance.min() <= tolerance:
                vertices[end] = end_points[distance.argmin()]
        has_moved[pair] = _differ(new[pair], shapely.LineString(vertices))
    return has_moved


def _differ(one: shapely.LineString | None, other: shapely.LineString | None) -> bool:
    if one is None or other is None:
        return False
    return not are_alike(one, other, SAME_ROUTE_M)


def _have_stale_length(before: pd.DataFrame, after: pd.DataFrame) -> Flags:
    """Return which pairs have the same length in their fields, although not on the map."""
    differs = (before["map_length_m"] - after["map_length_m"]).abs() > SAME_ROUTE_M
    return (differs & (before["length_m"] == after["length_m"])).to_numpy()


def _warn_unless_priced(
    layer: Layer, links: LayoutLinks, figures: pd.DataFrame, is_edited: Flags, control: Control
) -> None:
    is_stale = is_edited | links.is_misnamed | figures["total"].isna().to_numpy()
    is_stale |= (figures["length_m"] < (1 - MAP_ERROR) * figures["map_length_m"]).to_numpy()
    if not is_a_result(layer.table):
        text = tr("it is no priced cable layer, so its links are told by its lines' ends alone.")
    elif is_stale.any():
        rows = np.isin(np.arange(len(layer.table)), links.row[is_stale])
        text = tr(
            "these lines have been edited, and their types, lengths and costs are out of date: "
            "{features}.",
            features=layer.features(rows),
        )
    else:
        return
    advice = tr("Price it first: with check --priced, or in QGIS with Check layout.")
    control.warn(layer.table.about(f"{text} {advice}"))


def _warn_unless_comparable(
    layers: list[Layer], figures: list[pd.DataFrame], control: Control
) -> None:
    """Warn of a layout that leaves out turbines or breaks a rule, as it would pass for a saving."""
    for layer in layers:
        if faults := noted_figures(layer.table).get("faults"):
            control.warn(layer.table.about(tr("it has faults: {faults:.0f}.", faults=faults)))
    old, new = (int((own["load"] > 0).sum()) for own in figures)
    if old != new and all(own["load"].notna().all() for own in figures):
        text = tr("The old layout connects {old} turbines, and the new {new}.", old=old, new=new)
        control.warn(text)


def _warn_unless_priced_alike(
    layers: list[Layer], figures: list[pd.DataFrame], control: Control
) -> None:
    """Warn if the layouts have different prices, as lower ones would pass for a saving."""
    old, new = (_prices_of(own) for own in figures)
    names = old.index[((new / old).reindex(old.index) - 1).abs() > SAME_PRICE].tolist()
    runs = [noted_options(layer.table) for layer in layers]
    for group in PRICING if all(runs) else ():
        for name, option in FarmOptions.by_group()[group].items():
            # A file has another name in a copied folder, so only its presence counts.
            values = [name in run if option.kind in FILES else run.get(name) for run in runs]
            names += [name] * (values[0] != values[1])
    if names:
        text = tr(
            "The two layouts are priced differently: {names}. That is a part of the change in "
            "cost. To compare the layouts alone, price both with the same settings.",
            names=", ".join(names),
        )
        control.warn(text)


def _prices_of(figures: pd.DataFrame) -> pd.Series:
    """Return the price of a metre of each cable type."""
    return (figures["cost"] / figures["length_m"]).groupby(figures["type"]).median()


def _changes(
    change: np.ndarray, before: pd.DataFrame, after: pd.DataFrame, measure: str
) -> pd.DataFrame:
    fields = {"change": change.astype(object)}
    fields |= {end: after[end].where(after[end].fillna("") != "", before[end]) for end in ID_FIELDS}
    for name, column in (("type", "type"), ("length_m", measure), ("cost", "total")):
        fields |= {f"old_{name}": before[column], f"new_{name}": after[column]}
    return pd.DataFrame(fields)


def _lengths(figures: list[pd.DataFrame], measure: str) -> pd.DataFrame:
    """Return the old and the new length of each cable type, with the cheapest type first."""
    order = _prices_of(pd.concat(figures)).sort_values().index
    old, new = (
        own.groupby("type")[measure].sum().reindex(order, fill_value=0.0) for own in figures
    )
    table = pd.DataFrame({"old_length_m": old, "new_length_m": new, "change_m": new - old})
    return table.rename_axis("cable_type").reset_index()


def _costs(layers: list[Layer], figures: list[pd.DataFrame]) -> dict[str, Any]:
    """Return the old and the new cost for the summary, or nothing if a link has no cost."""
    costs = np.array([own["total"].sum(skipna=False) for own in figures])
    if np.isnan(costs).any():
        return {}
    switchgear = [switchgear_cost(layer.table, own) for layer, own in zip(layers, figures)]
    is_whole = not np.isnan(switchgear).any()
    old, new = (costs + switchgear if is_whole else costs).tolist()
    found = {
        "old_cost": old,
        "new_cost": new,
        "cost_change": new - old,
        "with_switchgear": is_whole,
    }
    first, second = (noted(layer.table, "result").get("currency") for layer in layers)
    return found | ({"currency": str(first)} if first and first == second else {})
