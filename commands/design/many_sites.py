"""Several sites in one layer: each is designed on its own."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import shapely
from scipy.spatial import KDTree

from ...algorithms.base.control import Control
from ...algorithms.validation import refuse_faulty_kept_links
from ...errors import Cancelled, InfeasibleError, InputError
from ...gis.farm.farm import Farm, farm_of, read_surroundings
from ...gis.farm.ratings import read_ratings
from ...gis.farm.site import SiteLayers, read_site_layers
from ...gis.farm.steering import SteeringLayers, read_start_layer, read_steering_layers
from ...gis.reading.cables.cable_table import read_cable_table
from ...gis.reading.formats.opening import Source
from ...gis.reading.geometry.layers import Layer
from ...gis.reading.nodes.nodes import read_farm_layers, substations_of, turbines_of
from ...gis.results.fields import GEOMETRY_FIELDS, RING_FIELDS, TRENCH_FIELDS, fields_of
from ...messages import listing, tr
from ...options import DesignOptions
from .one_farm import design_farm
from .result import Design

SUMMED = (
    "total_cost investment bay_cost branch_cost loss_cost ground_cost export_cost total_length_m "
    "trench_length_m turbines substations rings failure_cost yearly_outage_mwh "
    "feeders changed_links crossings clearance_faults solve_seconds lower_bound peak_loss_mw "
    "yearly_loss_mwh"
)
# Those that get the site field.
RESULTS = ("cables", "clusters", "bill_of_materials", "feeders", "crossings", "export")
RESERVED = {*GEOMETRY_FIELDS, *(field for name in RESULTS for field in fields_of(name))}


def design_sites(
    turbines: Source, substations: Source, cables: Source, options: DesignOptions, control: Control
) -> Design:
    field = str(options.site_field)
    of_trenches = () if options.trench_price is None else (*TRENCH_FIELDS, *fields_of("trenches"))
    of_rings = RING_FIELDS if options.topology == "ring" else ()
    if field.casefold() in {*(RESERVED - set(RING_FIELDS)), *of_trenches, *of_rings}:
        raise InputError(
            tr("The output needs the name {field!r}. Rename the site field.", field=field)
        )
    sources, sinks = read_farm_layers(turbines, substations, options, control)
    turbines_by_site, substations_by_site = _split(sources, field), _split(sinks, field)
    _check_substations(list(turbines_by_site), substations_by_site, control)
    table = read_cable_table(cables, options, control)
    known, (border, obstacles) = (
        {*turbines_by_site, *substations_by_site},
        read_site_layers(options, control),
    )
    borders, *obstacles_by_site = (_shared_out(each, field, known) for each in (border, *obstacles))
    if border and (without := [site for site in turbines_by_site if site not in borders]):
        control.warn(tr("These sites have no border: {sites}.", sites=listing(without)))

    farms, rows = {}, []
    # Bad input in the last site should not wait for the first to be solved.
    for site, own in turbines_by_site.items():
        with _about(site, control):
            nodes = turbines_of(own, options, control)
            stations = substations_of(substations_by_site[site], options, control)
            ratings = read_ratings(nodes.table, table, options, control)
            layers = SiteLayers(
                borders.get(site), [o[site] for o in obstacles_by_site if site in o]
            )
            farms[site] = farm_of(nodes, stations, ratings, layers, options, control)
        rows.append(sources.table.frame.index.get_indexer(nodes.table.frame.index))
    start = read_start_layer(options, control)
    starts = _lines_by_site(start, field, known, farms) if start else {}
    keep, forbid = (
        [_lines_by_site(layer, field, known, farms) for layer in layers]
        for layers in read_steering_layers(options, control)
    )
    around = read_surroundings(SiteLayers(border, obstacles), options, control)
    grids = _shared_out(around.grid, field, known)
    if around.grid and (without := [site for site in farms if site not in grids]):
        raise InputError(tr("These sites have no grid point: {sites}.", sites=listing(without)))
    for site, farm in farms.items():
        with _about(site, control):
            own_links = ([each[site] for each in kind if site in each] for kind in (keep, forbid))
            farm = farm.steered(SteeringLayers(*own_links), options, control)
            own_obstacles = [each[site] for each in obstacles_by_site if site in each]
            own_ground = around._replace(grid=grids.get(site), obstacles=own_obstacles)
            drawn = [starts[site]] if site in starts else []
            farms[site] = farm.on_ground(own_ground, options, control, drawn)
            refuse_faulty_kept_links(farms[site].problem)
    designs: dict[str, Design] = {}
    for number, (site, farm) in enumerate(farms.items()):
        with _about(site, control), control.stage(number / len(farms), (number + 1) / len(farms)):
            try:
                control.raise_if_cancelled()
                designs[site] = design_farm(farm, options, control, starts.get(site))
            except Cancelled:
                if not (designs and options.survives_cancel):
                    raise
                designs[site] = _in_haste(farm, options, control, starts.get(site))

    layer = pd.concat(design.cables.assign(**{field: site}) for site, design in designs.items())
    places = [  # the open links come after the turbines' own
        np.pad(own, (0, len(design.cables) - len(own)), constant_values=len(sources.table))
        for own, design in zip(rows, designs.values())
    ]
    layer = layer.iloc[np.argsort(np.concatenate(places), kind="stable")].reset_index(drop=True)
    sites = [design.sites[0]._replace(name=site) for site, design in designs.items()]
    return Design(layer, _summary(designs, control), sites, options)


def _in_haste(farm: Farm, options: DesignOptions, control: Control, start: Layer | None) -> Design:
    """Or Cancel would lose what is proven of the sites before."""
    control.warn(tr("After Cancel, it gets a quick layout and no bound."))
    method = "auto" if options.method == "exact" else options.method
    options = replace(options, method=method, effort="quick", bound=False, gap=None)
    with control.despite_cancel():
        return design_farm(farm, options, control, start)


@contextmanager
def _about(site: str, control: Control) -> Iterator[None]:
    title = tr("Site {site}", site=site)
    try:
        with control.about(title):
            yield
    except (InputError, InfeasibleError) as error:
        raise type(error)(f"{title}: {error}") from error


def _split(layer: Layer, field: str) -> dict[str, Layer]:
    sites = layer.table.texts(field).to_numpy()
    if (sites == "").any():
        text = tr("these features name no site: {features}.", features=layer.features(sites == ""))
        raise layer.table.error(text)
    return {site: layer.rows(sites == site) for site in pd.unique(sites)}


def _check_substations(sites: list[str], substations: dict[str, Layer], control: Control) -> None:
    """A misspelt site must not make a substation vanish."""
    if missing := [site for site in sites if site not in substations]:
        raise InputError(tr("These sites have no substation: {sites}.", sites=listing(missing)))
    spelling = {_spelling(site): site for site in sites}
    unused = [site for site in substations if site not in sites]
    for site in unused:
        if similar := spelling.get(_spelling(site)):
            text = tr(
                "no turbine has the site {site!r}. Is it {similar!r}? Spell them alike.",
                site=site,
                similar=similar,
            )
            raise substations[site].table.error(text)
    if unused:
        text = tr("left out, as no turbine has their site: {sites}.", sites=listing(unused))
        control.warn(substations[unused[0]].table.about(text))


def _spelling(site: str) -> str:
    return re.sub(r"[\s_-]", "", site.casefold())


def _shared_out(layer: Layer | None, field: str, sites: set[str]) -> dict[str, Layer]:
    """A layer without the field serves every site."""
    if layer is None:
        return {}
    if not layer.table.has_column(field):
        return dict.fromkeys(sites, layer)
    by_site = _split(layer, field)
    if unknown := [site for site in by_site if site not in sites]:  # or an obstacle would vanish
        text = tr("no turbine or substation has these sites: {sites}.", sites=listing(unknown))
        raise layer.table.error(text)
    return by_site


def _lines_by_site(
    layer: Layer, field: str, sites: set[str], farms: dict[str, Farm]
) -> dict[str, Layer]:
    """Without the field, a line belongs to the site of the node nearest to it; to all, in a tie."""
    if layer.table.has_column(field):
        return _shared_out(layer, field, sites)
    layer.require_geometry()
    vertices, row = shapely.get_coordinates(layer.geometry, return_index=True)
    firsts, distance = vertices[np.unique(row, return_index=True)[1]], {}
    for site, farm in farms.items():
        points = farm.projection.to_metres(farm.projection.adopted(firsts, layer, Control.silent()))
        distance[site] = KDTree(farm.problem.points).query(
            np.nan_to_num(points, nan=1e12, posinf=1e12)
        )[0]
    nearest = np.min(list(distance.values()), axis=0)
    own = {site: distance[site] <= nearest + 1 for site in farms}
    return {site: layer.rows(own[site]) for site in farms if own[site].any()}


def _summary(designs: dict[str, Design], control: Control) -> dict[str, Any]:
    sites = {
        site: {k: v for k, v in d.summary.items() if k != "warnings"} for site, d in designs.items()
    }
    each = list(sites.values())
    common = [key for key in each[0] if all(key in summary for summary in each)]
    total = {key: each[0][key] for key in ("method", "effort", "seed", "version")}
    total |= {key: sum(summary[key] for summary in each) for key in SUMMED.split() if key in common}
    if "lower_bound" in total:
        total["gap"] = 1 - total["lower_bound"] / total["total_cost"]
        total["optimal"] = all(summary["optimal"] for summary in each)
    if "max_voltage_rise_pct" in common:
        total["max_voltage_rise_pct"] = max(summary["max_voltage_rise_pct"] for summary in each)
    return {**total, "warnings": list(control.warnings), "sites": sites}
