"""Several sites in one layer: each is designed on its own."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import pandas as pd

from ..algorithms.control import Control
from ..errors import InfeasibleError, InputError
from ..messages import listing, tr
from ..options import DesignOptions
from .cable_table import read_cable_table
from .coordinate_columns import read_layer
from .farm import farm_of
from .points import read_substations, read_turbines, require_features
from .result import Design
from .solving import design_farm
from .sources import Input, Source
from .tables.reader import text_of

SUMMED = "total_cost investment bay_cost loss_cost total_length_m turbines substations feeders"
SUMMED += " crossings clearance_faults solve_seconds lower_bound peak_loss_mw yearly_loss_mwh"


def design_sites(
    turbines: Source, substations: Source, cables: Source, options: DesignOptions, control: Control
) -> Design:
    field = str(options.site_field)
    sources = read_layer(turbines, tr("Turbines"), options, control)
    require_features(sources)
    by_site = _split(sources, field)
    sinks = _split(read_layer(substations, tr("Substations"), options, control), field)
    if missing := [site for site in by_site if site not in sinks]:
        raise InputError(tr("These sites have no substation: {sites}.", sites=listing(missing)))
    table = read_cable_table(cables, options, control)
    own_layers = _layers_by_site(options, field, control)
    _check_site_names(own_layers, {*by_site, *sinks}, list(by_site), control)

    farms = {}
    for site in by_site:  # bad input in the last site should not wait for the first to be solved
        chosen = options.converted(DesignOptions, **{k: v.get(site) for k, v in own_layers.items()})
        with _about(site, control):
            nodes = (
                read_turbines(by_site[site], chosen, control),
                read_substations(sinks[site], chosen, control),
            )
            farms[site] = farm_of(*nodes, table, chosen, control), chosen
    designs = {}
    for number, (site, (farm, chosen)) in enumerate(farms.items()):
        with _about(site, control), control.stage(number / len(farms), (number + 1) / len(farms)):
            designs[site] = design_farm(farm, chosen, control)

    if field.casefold() in ("fid", *designs[site].cables.columns, "id", "count", "turbines"):
        raise InputError(
            tr("The output needs the name {field!r}. Rename the site field.", field=field)
        )
    layers = [
        design.cables.set_axis(by_site[site].frame.index).assign(**{field: site})
        for site, design in designs.items()
    ]
    layer = pd.concat(layers).loc[sources.frame.index].reset_index(drop=True)
    sites = [design.sites[0]._replace(name=site) for site, design in designs.items()]
    return Design(layer, _summary(designs, control), sites, options)


@contextmanager
def _about(site: str, control: Control) -> Iterator[None]:
    title = tr("Site {site}", site=site)
    try:
        with control.about(title):
            yield
    except (InputError, InfeasibleError) as error:
        raise type(error)(f"{title}: {error}") from error


def _split(layer: Input, field: str) -> dict[str, Input]:
    sites = layer.column(field).map(text_of)
    if (sites == "").any():
        features = listing(sites.index[sites == ""])
        raise layer.error(tr("these features name no site: {features}.", features=features))
    return {
        site: dataclasses.replace(layer, frame=layer.frame[sites == site])
        for site in sites.unique()
    }


def _layers_by_site(
    options: DesignOptions, field: str, control: Control
) -> dict[str, dict[str, Input]]:
    """Those of the optional layers that have the field too. The others serve every site."""
    roles = {"border": tr("Border"), "obstacles": tr("Obstacles"), "start": tr("Start layout")}
    layers = {
        name: read_layer(
            getattr(options, name), role, options, control, "cables" * (name == "start")
        )
        for name, role in roles.items()
        if getattr(options, name) is not None
    }
    return {name: _split(layer, field) for name, layer in layers.items() if layer.has_column(field)}


def _check_site_names(
    layers: dict[str, dict[str, Input]], known: set[str], designed: list[str], control: Control
) -> None:
    """A misspelt site must not make an obstacle vanish."""
    for name, by_site in layers.items():
        if unknown := [site for site in by_site if site not in known]:
            text = tr("no turbine or substation has these sites: {sites}.", sites=listing(unknown))
            raise by_site[unknown[0]].error(text)
        if name == "border" and (without := [site for site in designed if site not in by_site]):
            control.warn(tr("These sites have no border: {sites}.", sites=listing(without)))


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
