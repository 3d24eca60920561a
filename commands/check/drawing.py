"""A drawn layout with its farm: read once, to be judged with its own cable types or the best."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import shapely

from ...algorithms.base.arrays import Ints
from ...algorithms.base.control import Control
from ...algorithms.model.export import Exports
from ...algorithms.model.network import Network
from ...algorithms.model.problem import Problem
from ...algorithms.validation.faults import link_name
from ...gis.farm.drawn_network import drawn_network, named_types
from ...gis.farm.drawn_roads import with_roads_as_drawn
from ...gis.farm.farm import Farm, read_farm
from ...gis.farm.tracing import Traced, lies_in_trenches, trace
from ...gis.reading.formats.opening import Source
from ...gis.reading.geometry.layers import Layer, read_shapes
from ...gis.reading.tables.kinds import Kind
from ...gis.reading.tables.table import Table
from ...gis.results.noted_run import noted_options
from ...gis.results.own_fields import own_fields, with_own_fields
from ...gis.results.site_record import SiteRecord
from ...gis.writing.metadata import described
from ...messages import listing, tr
from ...options import CheckOptions
from ...options.groups import Group
from ...version import VERSION
from ..design.result import Design

NOT_JUDGED = (Group.OWN, Group.STEERING, Group.SEARCH, Group.READING)


@dataclass(frozen=True, eq=False)
class Drawing:
    layer: Layer
    farm: Farm
    traced: Traced
    as_drawn: Problem  # with its roads where the lines follow them
    options: CheckOptions
    inputs: dict[str, Any]

    def network(self, control: Control) -> tuple[Network, Ints]:
        """Also the drawn feature of each section."""
        table, as_named = self.layer.table, self.options.types != "best"
        network, rows = drawn_network(table, self.traced, self.as_drawn, control, as_named)
        if not as_named:
            self._warn_of_new_types(network, rows, control)
        return network, rows

    def as_design(
        self, network: Network, rows: Ints, exports: Exports | None, summary: dict[str, Any]
    ) -> Design:
        from ...gis.results.cable_layer import cable_layer  # a mere check does not wait for numba

        farm, (link, cable, length) = self.farm, network.sections
        if len(mixed := np.unique(link[cable != network.cable[link]])):
            text = tr(
                "these links are drawn with several cable types, and a priced cable has one: "
                "{names}. --types best chooses it.",
                names=listing(link_name(farm.problem, ends) for ends in network.ends[mixed]),
            )
            raise self.layer.table.error(text)
        vertices = shapely.get_coordinates(self.layer.geometry)
        drawn = farm.projection.adopted(vertices, self.layer, Control.silent())
        site = SiteRecord("", farm, network, cable_layer(farm, network, drawn), exports)
        longest = np.lexsort((-length, link))
        longest = longest[np.unique(link[longest], return_index=True)[1]]
        cables = with_own_fields(site.cables, self.layer, rows[longest], self.options)
        counts = {
            "turbines": farm.problem.turbine_count,
            "substations": farm.problem.substation_count,
            "version": VERSION,
        }
        options = replace(self.options, types=self.options.types or "drawn")
        return described(Design(cables, summary | counts, [site], options, self.inputs, "check"))

    def _warn_of_new_types(self, network: Network, rows: Ints, control: Control) -> None:
        table, problem = self.layer.table, self.farm.problem
        names = np.array(self.farm.ratings.cables.names, object)
        old, new = named_types(table).to_numpy(object)[rows], names[network.sections.cable]
        is_named = old != "" if table.has_column("cable_type") else np.isin(old, names)
        changes = {
            link: f"{link_name(problem, network.ends[link])} ({before} > {after})"
            for link, before, after, counts in zip(network.sections.link, old, new, is_named)
            if counts and before != after
        }
        if changes:
            text = tr(
                "these cables get another type: {names}. --types drawn keeps the drawn ones.",
                names=listing(changes.values()),
            )
            control.warn(table.about(text))


def read_drawing(inputs: dict[str, Any], options: CheckOptions, control: Control) -> Drawing:
    layout, turbines, substations, cables = inputs.values()
    layer = _read_layout(layout, options, control)
    farm = read_farm(turbines, substations, cables, options, control, [layer])
    lines, row = farm.projection.lines_in_metres(layer, control)
    if (lost := shapely.is_missing(layer.geometry) | shapely.is_empty(layer.geometry)).any():
        text = tr("these features have no geometry: {features}.", features=layer.features(lost))
        control.warn(layer.table.about(text))
    traced = trace(lines, row, layer.table, farm.problem, options.tolerance)
    as_drawn, lines = with_roads_as_drawn(
        farm.problem, traced.lines, traced.is_exact, options.tolerance, control
    )
    if options.trench_price is None and lies_in_trenches(layer.table, False):
        text = tr("it was designed with shared trenches. Give --trench-price to judge it so.")
        control.warn(layer.table.about(text))
    _warn_of_forgotten_options(layer.table, options, control)
    return Drawing(layer, farm, replace(traced, lines=lines), as_drawn, options, inputs)


def _warn_of_forgotten_options(table: Table, options: CheckOptions, control: Control) -> None:
    earlier = noted_options(table)
    names = [
        name
        for group, own in options.by_group().items()
        for name, option in own.items()
        if group not in NOT_JUDGED and name in earlier
        if option.is_default(getattr(options, name)) and not option.is_default(earlier[name])
    ]
    if names:
        text = tr(
            "it was made with options that are not given now: {names}. To judge and price it as "
            "then, give that run's settings.",
            names=", ".join(names),
        )
        control.warn(table.about(text))


def own_fields_of(layout: Source, options: CheckOptions) -> list[str]:
    """Those that its priced layer will have, for the guard of that file."""
    return list(own_fields(_read_layout(layout, options, Control.silent()), options))


def _read_layout(layout: Source, options: CheckOptions, control: Control) -> Layer:
    return read_shapes(layout, tr("Layout"), Kind.CABLE, options, control)
