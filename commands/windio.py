"""These commands convert IEA Wind's windIO plant files to layers, and back."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Unpack

import numpy as np
import shapely

from ..algorithms.base.arrays import NONE
from ..algorithms.base.control import Control
from ..algorithms.model.network import Network
from ..algorithms.model.problem import Problem
from ..gis.farm.drawn_network import drawn_network
from ..gis.farm.farm import read_farm
from ..gis.farm.tracing import trace
from ..gis.reading.formats.opening import Source
from ..gis.reading.geometry.layers import read_shapes
from ..gis.reading.tables.kinds import Kind
from ..gis.reading.windio.plant import Plant, read_plant
from ..gis.writing.windio.documents import Documents, documents_of
from ..messages import listing, tr
from ..options import LayoutOptions, WindioOptions
from .keywords import LayoutKeywords, WindioKeywords
from .running import one_run
from .settings import farm_inputs, inputs_and_options


@one_run
def from_windio(
    path: str | os.PathLike, *, control: Control | None = None, **options: Unpack[WindioKeywords]
) -> Plant:
    """Read a windIO wind farm, or a wind energy system with its site, as layers.

    `path` names a YAML file. The options are those of `windcable from-windio`, and a `Control` gets
    the messages.

    The result is a named tuple of the frames `turbines`, `substations`, `cables`, `border`,
    `obstacles` and `layout`, with None for what the file does not have.

    Raise `InputError` if the file or an option is unusable.
    """
    return read_plant(Path(path), WindioOptions.from_keywords(options), control or Control())


@one_run
def to_windio(
    layout: Source,
    turbines: Source | None = None,
    substations: Source | None = None,
    cables: Source | None = None,
    *,
    name: str = "Wind farm",
    control: Control | None = None,
    **options: Unpack[LayoutKeywords],
) -> Documents:
    """Convert a farm and its layout to windIO documents, with coordinates in true metres.

    The inputs and `control` are as in `check`, `name` is the farm's name, and the options are those
    of `windcable to-windio`. windIO has no bends, so an edge is only its two nodes and its cable
    type.

    The result is a named tuple of two dictionaries: `wind_farm`, and `site`, which is None without
    a border or obstacles.

    Raise `InputError` if an input or an option is unusable, or if the layout has loops or leaves
    out a turbine. Raise `InfeasibleError` if the substations or their feeders cannot take all
    turbines.
    """
    control, given = control or Control(), farm_inputs(turbines, substations, cables)
    inputs, chosen = inputs_and_options(LayoutOptions, given | options, control)
    farm = read_farm(**inputs, options=chosen, control=control)
    layer = read_shapes(layout, tr("Layout"), Kind.CABLE, chosen, control)
    traced = trace(farm.projection.lines_in_metres(layer, control), farm.problem, chosen.tolerance)
    if (traced.parent == NONE).any():
        text = tr("it does not connect each turbine exactly once. Run check on it.")
        raise layer.table.error(text)
    if len(traced.ends) > farm.problem.turbine_count:
        text = tr("it has loops. windIO cannot mark a link as open, so it cannot hold a ring.")
        raise layer.table.error(text)
    network, _ = drawn_network(layer.table, traced, farm.problem, control)
    _warn_of_what_is_lost(farm.problem, network, control)
    built = farm.built_for(network.ends)
    network = network.renumbered(farm.problem.numbers(built))
    return documents_of(farm.with_substations(built), network, name)


def _warn_of_what_is_lost(problem: Problem, network: Network, control: Control) -> None:
    bent = np.flatnonzero(shapely.get_num_coordinates(network.routes[network.link_of]) > 2)
    if len(bent):
        names = listing(problem.names[turbine] for turbine in bent)
        control.warn(tr("windIO cannot hold the bends of the cables from {names}.", names=names))
    link, cable, _ = network.sections
    if len(mixed := np.unique(link[cable != network.cable[link]])):
        text = tr(
            "The cables from {names} are of several types. windIO gets the thinnest.",
            names=listing(problem.names[turbine] for turbine in network.ends[mixed, 0]),
        )
        control.warn(text)
