"""A drawn layout is read once with its farm, to be judged with its own cable types or the best."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import shapely

from ...algorithms.base.arrays import Ints
from ...algorithms.base.control import Control
from ...algorithms.base.nearest import nearest_points
from ...algorithms.model.export import Exports
from ...algorithms.model.network import Network
from ...algorithms.model.problem import Problem
from ...algorithms.validation.faults import link_name
from ...errors import InputError
from ...gis.farm.drawn_network import drawn_network, named_types
from ...gis.farm.drawn_roads import with_roads_as_drawn
from ...gis.farm.drawn_trenches import SAME_M
from ...gis.farm.projection import Projection
from ...gis.farm.tracing import Traced, lies_in_trenches, trace
from ...gis.reading.formats.opening import Source
from ...gis.reading.geometry.layers import Layer, read_shapes
from ...gis.reading.nodes.nodes import read_farm_layers
from ...gis.reading.tables.kinds import Kind
from ...gis.reading.tables.table import Table
from ...gis.results.checksums import Checksums, reading
from ...gis.results.noted_run import noted_options
from ...gis.results.own_fields import own_fields
from ...gis.results.site_record import SiteRecord
from ...messages import listing, tr
from ...options import CheckOptions
from ...options.groups import Group
from ..sites import Site, about, read_sites

NOT_JUDGED = (Group.OWN, Group.STEERING, Group.SEARCH, Group.READING, Group.WRITING)


@dataclass(frozen=True, eq=False)
class Drawing:
    """A `Drawing` holds the drawn lines of one site.

    `as_drawn` is the site's problem, in which a trench that is drawn beside a road is a road too.
    """

    site: Site
    layer: Layer
    traced: Traced
    as_drawn: Problem

    def network(self, as_named: bool, control: Control) -> tuple[Network, Ints]:
        """Return the network of the lines, and the row of the drawn feature of each section."""
        table = self.layer.table
        network, rows = drawn_network(table, self.traced, self.as_drawn, control, as_named)
        if not as_named:
            self._warn_of_new_types(network, rows, control)
        return network, rows

    def as_record(self, network: Network, exports: Exports | None) -> SiteRecord:
        from ...gis.results.cable_layer import cable_layer  # A mere check does not wait for numba.

        farm, (link, cable, _) = self.site.farm, network.sections
        if len(mixed := np.unique(link[cable != network.cable[link]])):
            text = tr(
                "these links are drawn with several cable types, and a priced cable has one: "
                "{names}. --types best chooses it.",
                names=listing(link_name(farm.problem, ends) for ends in network.ends[mixed]),
            )
            raise self.layer.table.error(text)
        vertices = shapely.get_coordinates(self.layer.geometry)
        drawn = farm.projection.from_layer(vertices, self.layer, Control.silent())
        cables = cable_layer(farm, network, drawn)
        if self.as_drawn is not farm.problem:
            # With its exact length, a line beside a road would lose the road's price next time.
            inexact = np.unique(link[~self.traced.is_exact[self.traced.sections.link]])
            cables.loc[inexact, "length_m"] += 2 * SAME_M
        return SiteRecord(self.site.name, farm, network, cables, exports)

    def features_of(self, network: Network, rows: Ints) -> Ints:
        """Return, for each link, the number of the drawn feature that makes up most of it."""
        link, _, length = network.sections
        longest = np.lexsort((-length, link))
        longest = longest[np.unique(link[longest], return_index=True)[1]]
        return self.layer.table.frame.index.to_numpy()[rows[longest]]

    def _warn_of_new_types(self, network: Network, rows: Ints, control: Control) -> None:
        table, problem = self.layer.table, self.site.farm.problem
        names = np.array(self.site.farm.ratings.cables.names, object)
        old = named_types(table, names.tolist()).to_numpy(object)[rows]
        new = names[network.sections.cable]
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


@dataclass(frozen=True, eq=False)
class Layout:
    layer: Layer
    drawings: list[Drawing]  # by site
    options: CheckOptions
    inputs: dict[str, Any]
    checksums: Checksums


def read_layout(inputs: dict[str, Any], options: CheckOptions, control: Control) -> Layout:
    with reading(inputs, options, control) as checksums:
        layer = read_lines(inputs["layout"], _with_crs_of_layout(inputs, options), control)
        _warn_of_forgotten_options(layer.table, options, control)  # It may explain a later error.
        sites = read_sites(inputs, layer, options, control)
    return Layout(layer, drawings_of(layer, sites, options, control), options, inputs, checksums)


def drawings_of(
    layer: Layer, sites: list[Site], options: CheckOptions, control: Control
) -> list[Drawing]:
    """Trace the lines of each site."""
    if (lost := shapely.is_missing(layer.geometry) | shapely.is_empty(layer.geometry)).any():
        text = tr("these features have no geometry: {features}.", features=layer.features(lost))
        control.warn(layer.table.about(text))
    _require_one_site_each(layer, sites)
    drawings = []
    for site in sites:
        with about(site.name, control):
            drawings.append(_drawing_of(site, site.drawn or layer, options, control))
    if options.trench_price is None and lies_in_trenches(layer.table, False):
        text = tr("it was designed with shared trenches. Give --trench-price to judge it so.")
        control.warn(layer.table.about(text))
    return drawings


def _with_crs_of_layout(inputs: dict[str, Any], options: CheckOptions) -> CheckOptions:
    """Return the options with the CRS that puts the layout nearest to the turbines.

    A DXF drawing or a table names no CRS, and one that we wrote with `output_crs` is in that CRS.
    """
    if options.output_crs is None:
        return options
    quiet = Control.silent()
    turbines, _ = read_farm_layers(inputs["turbines"], inputs["substations"], options, quiet)
    places = shapely.get_coordinates(turbines.geometry)
    projection = Projection.for_farm(places, turbines.crs)

    def distance_to_the_turbines(options: CheckOptions) -> float:
        try:
            layer = read_lines(inputs["layout"], options, quiet)
            vertices = shapely.get_coordinates(projection.shapes_in_metres(layer, quiet))
        except InputError:
            return np.inf
        return nearest_points(vertices, projection.to_metres(places))[0].sum()

    return min(replace(options, crs=options.output_crs), options, key=distance_to_the_turbines)


def _require_one_site_each(layer: Layer, sites: list[Site]) -> None:
    """Refuse a site without lines, and a line that the total would count twice or not at all."""
    if bare := [site.name for site in sites if site.drawn is None]:
        text = tr("it has no lines for these sites: {sites}.", sites=listing(bare))
        raise layer.table.error(text)
    owners = sum(layer.table.frame.index.isin(s.drawn.table.frame.index) for s in sites if s.drawn)
    if np.any(owners != 1):
        text = tr(
            "these features belong to no site with turbines, or to several: {features}.",
            features=layer.features(owners != 1),
        )
        raise layer.table.error(text)


def _drawing_of(site: Site, layer: Layer, options: CheckOptions, control: Control) -> Drawing:
    lines = site.farm.projection.lines_in_metres(layer, control)
    traced = trace(lines, site.farm.problem, options.tolerance)
    built = site.farm.built_for(traced.ends)
    if (farm := site.farm.with_substations(built)) is not site.farm:
        site, traced = site._replace(farm=farm), trace(lines, farm.problem, options.tolerance)
    problem = farm.problem
    as_drawn, routes = with_roads_as_drawn(
        problem, traced.lines, traced.is_exact, options.tolerance, control
    )
    return Drawing(site, layer, replace(traced, lines=routes), as_drawn)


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
            "then, leave the turbines out, or give that run's settings.",
            names=", ".join(names),
        )
        control.warn(table.about(text))


def own_fields_of(layout: Source, options: CheckOptions) -> list[str]:
    """Return the user's fields that the priced layer will have.

    They are needed before the work, to decide whether an existing file may be replaced.
    """
    options = replace(options, crs=options.crs or options.output_crs)  # Any CRS gives these fields.
    layer = read_lines(layout, options, Control.silent())
    return [name for has_joints in (False, True) for name in own_fields(layer, options, has_joints)]


def read_lines(layout: Source, options: CheckOptions, control: Control) -> Layer:
    return read_shapes(layout, tr("Layout"), Kind.CABLE, options, control)
