"""Read the farm of each site in a layer. Without a site field, the whole layer is one."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, NamedTuple, Union

import numpy as np
import pandas as pd
import shapely

from ..algorithms.base.arrays import Flags, Ints
from ..algorithms.base.control import Control
from ..errors import InfeasibleError, InputError
from ..gis.farm.area import AreaLayers, read_area_layers
from ..gis.farm.farm import Farm, farm_of, read_farm, read_routing_layers
from ..gis.farm.projection import distances_to_nearest
from ..gis.farm.ratings import read_ratings
from ..gis.farm.steering import SteeringLayers, read_steering_layers
from ..gis.reading.cables.cable_table import read_cable_table
from ..gis.reading.geometry.layers import Layer
from ..gis.reading.nodes.nodes import read_farm_layers, substations_of, turbines_of
from ..gis.results.fields import (
    GEOMETRY_FIELDS,
    JOINT_FIELDS,
    RING_FIELDS,
    TRENCH_FIELDS,
    fields_of,
    stored_name,
)
from ..messages import listing, tr
from ..options import CheckOptions, DesignOptions
from ..options.settings import INPUTS

# These results get the site field.
RESULTS = ("cables", "clusters", "bill_of_materials", "feeders", "crossings", "export")
RESERVED = {*GEOMETRY_FIELDS, *(field for name in RESULTS for field in fields_of(name))}
SiteOptions = Union[DesignOptions, CheckOptions]


class Site(NamedTuple):
    """A `Site` is one farm of a layer that may hold several.

    Its `name` is empty without a site field. `drawn` is its part of the layout that is checked or
    improved, and `rows` are the rows of its turbines in their layer.
    """

    name: str
    farm: Farm
    drawn: Layer | None
    rows: Ints


def read_sites(
    inputs: Mapping[str, Any], drawn: Layer | None, options: SiteOptions, control: Control
) -> list[Site]:
    """Read every site, so that bad input in the last is refused before the first is solved."""
    sources = {name: inputs[name] for name in INPUTS}
    if options.site_field:
        sites = _read_by_field(sources, drawn, options, control)
    else:
        lines = [drawn] if drawn else []
        farm = read_farm(**sources, options=options, control=control, drawn=lines)
        sites = [Site("", farm, drawn, np.arange(farm.problem.turbine_count))]
    for number, site in enumerate(sites):
        with about(site.name, control):
            sites[number] = site._replace(farm=site.farm.with_output(options.output_crs, control))
    return sites


def _read_by_field(
    inputs: Mapping[str, Any], drawn: Layer | None, options: SiteOptions, control: Control
) -> list[Site]:
    field = str(options.site_field)
    _require_free_name(field, options)
    all_turbines, all_substations = read_farm_layers(
        inputs["turbines"], inputs["substations"], options, control
    )
    turbines_by_site = _split(all_turbines, field)
    substations_by_site = _split(all_substations, field)
    _check_substations(list(turbines_by_site), substations_by_site, control)
    table = read_cable_table(inputs["cables"], options, control)
    known = {*turbines_by_site, *substations_by_site}
    border, obstacles = read_area_layers(options, control)
    borders, *obstacles_by_site = (
        _layer_by_site(each, field, known) for each in (border, *obstacles)
    )
    if border and (without := [site for site in turbines_by_site if site not in borders]):
        control.warn(tr("These sites have no border: {sites}.", sites=listing(without)))

    farms, rows = {}, {}
    for site, own in turbines_by_site.items():
        with about(site, control):
            nodes = turbines_of(own, options, control)
            stations = substations_of(substations_by_site[site], options, control)
            ratings = read_ratings(nodes.table, table, options, control)
            layers = AreaLayers(borders.get(site), _parts_of(site, obstacles_by_site))
            farms[site] = farm_of(nodes, stations, ratings, layers, options, control)
        rows[site] = all_turbines.table.frame.index.get_indexer(nodes.table.frame.index)
    lines = _lines_by_site(drawn, field, known, farms) if drawn else {}
    keep, forbid = (
        [_lines_by_site(layer, field, known, farms) for layer in layers]
        for layers in read_steering_layers(options, control)
    )
    routing = read_routing_layers(AreaLayers(border, obstacles), options, control)
    grids = _layer_by_site(routing.grid, field, known)
    if routing.grid and (without := [site for site in farms if site not in grids]):
        raise InputError(tr("These sites have no grid point: {sites}.", sites=listing(without)))
    for site, farm in farms.items():
        with about(site, control):
            own_links = SteeringLayers(_parts_of(site, keep), _parts_of(site, forbid))
            farm = farm.with_steering(own_links, options, control)
            own_obstacles = _parts_of(site, obstacles_by_site)
            own_routing = routing._replace(grid=grids.get(site), obstacles=own_obstacles)
            farms[site] = farm.with_ground(own_routing, options, control, _parts_of(site, [lines]))
    return [Site(site, farm, lines.get(site), rows[site]) for site, farm in farms.items()]


def _parts_of(site: str, layers: list[dict[str, Layer]]) -> list[Layer]:
    """Return one site's parts of layers that are split by site."""
    return [by_site[site] for by_site in layers if site in by_site]


@contextmanager
def about(site: str, control: Control) -> Iterator[None]:
    """Let every message and error inside name the site, if it has a name."""
    if not site:
        yield
        return
    title = tr("Site {site}", site=site)
    try:
        with control.about(title):
            yield
    except (InputError, InfeasibleError) as error:
        raise type(error)(f"{title}: {error}") from error


def _require_free_name(field: str, options: SiteOptions) -> None:
    of_trenches = () if options.trench_price is None else (*TRENCH_FIELDS, *fields_of("trenches"))
    of_rings = RING_FIELDS if options.topology == "ring" else ()
    of_sectors = fields_of("sectors") if options.has_sectors else ()
    of_substations = fields_of("built_substations") if options.prices_substations else ()
    of_features = *of_trenches, *of_rings, *of_sectors, *of_substations, *JOINT_FIELDS
    if field.casefold() in {*(RESERVED - set(RING_FIELDS)), *of_features}:
        text = tr("The output needs the name {field!r}. Rename the site field.", field=field)
        raise InputError(text)


def _split(layer: Layer, field: str) -> dict[str, Layer]:
    sites = layer.table.texts(field).to_numpy()
    if (sites == "").any():
        text = tr("these features name no site: {features}.", features=layer.features(sites == ""))
        raise layer.table.error(text)
    return {site: layer.rows(sites == site) for site in pd.unique(sites)}


def _check_substations(sites: list[str], substations: dict[str, Layer], control: Control) -> None:
    """Refuse a site without a substation. A misspelt site must not make a substation vanish."""
    if missing := [site for site in sites if site not in substations]:
        raise InputError(tr("These sites have no substation: {sites}.", sites=listing(missing)))
    spelling = {_normalised(site): site for site in sites}
    unused = [site for site in substations if site not in sites]
    for site in unused:
        if similar := spelling.get(_normalised(site)):
            text = tr(
                "no turbine has the site {site!r}. Is it {similar!r}? Spell them alike.",
                site=site,
                similar=similar,
            )
            raise substations[site].table.error(text)
    if unused:
        text = tr("left out, as no turbine has their site: {sites}.", sites=listing(unused))
        control.warn(substations[unused[0]].table.about(text))


def _normalised(site: str) -> str:
    return re.sub(r"[\s_-]", "", site.casefold())


def _layer_by_site(layer: Layer | None, field: str, sites: set[str]) -> dict[str, Layer]:
    """Return each site's part of a layer. A layer without the field serves every site."""
    if layer is None:
        return {}
    if not layer.table.has_column(field):
        return dict.fromkeys(sites, layer)
    by_site = _split(layer, field)
    _require_known(layer, by_site, sites)
    return by_site


def _require_known(layer: Layer, named: Iterable[str], sites: set[str]) -> None:
    """Refuse an unknown site, as a misspelt one would make an obstacle or a line vanish."""
    if unknown := [site for site in named if site not in sites]:
        text = tr("no turbine or substation has these sites: {sites}.", sites=listing(unknown))
        raise layer.table.error(text)


def _lines_by_site(
    layer: Layer, field: str, sites: set[str], farms: dict[str, Farm]
) -> dict[str, Layer]:
    """Return each site's lines. One that names no site, as if just drawn, goes to the nearest."""
    names = np.full(len(layer.table), "", object)
    if column := stored_name(layer.table, field):
        names = layer.table.texts(column).to_numpy()
        _require_known(layer, pd.unique(names[names != ""]), sites)
    own = {site: names == site for site in farms}
    if (is_unnamed := names == "").any():
        for site, is_nearest in _nearest_sites(layer.rows(is_unnamed), farms).items():
            own[site][is_unnamed] = is_nearest
    return {site: layer.rows(own[site]) for site in farms if own[site].any()}


def _nearest_sites(layer: Layer, farms: dict[str, Farm]) -> dict[str, Flags]:
    """Return, by site, which lines have their two ends nearest to it. A tie counts for each."""
    layer.require_geometry()
    vertices, row = shapely.get_coordinates(layer.geometry, return_index=True)
    is_first = np.diff(row, prepend=-1) > 0
    ends, distance = np.r_[vertices[is_first], vertices[np.roll(is_first, -1)]], {}
    for site, farm in farms.items():
        points = farm.projection.points_in_metres(ends, layer, Control.silent())
        distance[site] = distances_to_nearest(points, farm.problem.points).reshape(2, -1).sum(0)
    nearest = np.min(list(distance.values()), axis=0)
    return {site: distance[site] <= nearest + 1 for site in farms}
