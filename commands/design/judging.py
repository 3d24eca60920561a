"""Every layout must pass the validator, in the form in which it will be written."""

from __future__ import annotations

import dataclasses
from collections import Counter
from collections.abc import Sequence

import geopandas as gpd
import shapely

from ...algorithms.base.control import Control
from ...algorithms.methods import METHODS
from ...algorithms.model.network import Network
from ...algorithms.validation import find_faults
from ...algorithms.validation.faults import FURTHER_RULES, NEARNESS, Fault, FaultKind
from ...errors import WindcableError
from ...gis.farm.farm import Farm
from ...messages import listing, tr
from ...options import DesignOptions


def faults_as_written(farm: Farm, network: Network, layer: gpd.GeoDataFrame) -> list[Fault]:
    """Return the faults of the layer's own lines and costs, as they are in the user's CRS."""
    routes = shapely.transform(layer.geometry.to_numpy(), farm.projection.to_metres)
    return find_faults(
        farm.problem, dataclasses.replace(network, routes=routes), layer["cost"].to_numpy()
    )


def refuse(faults: list[Fault]) -> None:
    if faults:
        text = tr(
            "The layout failed windcable's own check, so it was not written. This is a bug; "
            "please report it. {faults}",
            faults=listing(fault.text for fault in faults),
        )
        raise WindcableError(text)


def judge(faults: list[Fault], options: DesignOptions, control: Control) -> Counter[FaultKind]:
    """Refuse a layout that is wrong, and warn of faults that the method does not steer by."""
    tolerated = {FaultKind.CROSSING} if options.may_cross else set()
    if not METHODS[options.method].keeps_all_rules:
        tolerated = NEARNESS | FURTHER_RULES
    refuse([fault for fault in faults if fault.kind not in tolerated])
    counts = Counter(fault.kind for fault in faults)
    if NEARNESS & set(counts) and not options.may_cross:
        text = tr(
            "Crossings in this layout: {crossings}; cables too near a node or another cable: "
            "{near}. The method {method} does not avoid them; auto does.",
            crossings=counts[FaultKind.CROSSING],
            near=counts[FaultKind.CLEARANCE] + counts[FaultKind.SPACING],
            method=options.method,
        )
        control.warn(text)
    for kind in (kind for kind in counts if kind in FURTHER_RULES):
        text = tr(
            "The method {method} has broken a rule; auto keeps it. {fault} Faults of this kind: "
            "{count}.",
            method=options.method,
            fault=next(fault.text for fault in faults if fault.kind is kind),
            count=counts[kind],
        )
        control.warn(text)
    return counts


def warn_of_idle_substations(
    farm: Farm, names: Sequence[str], network: Network, control: Control
) -> None:
    """Warn of substations that are there but have no feeder, if that bears on a cost."""
    idle = sorted(set(range(network.turbine_count, len(names))) - set(network.parent.tolist()))
    is_priced = farm.problem.rules.substation_price is not None
    if not (idle and (is_priced or farm.grid)):
        return
    own = listing(names[node] for node in idle)
    if is_priced:
        text = tr("These substations serve no turbine, but are paid for: {names}.", names=own)
    elif farm.grid and farm.grid.is_rated:
        text = tr(
            "These substations serve no turbine, and get no export cable: {names}.", names=own
        )
    else:
        text = tr(
            "These substations serve no turbine, but each pays for an export cable: {names}.",
            names=own,
        )
    control.warn(text)
