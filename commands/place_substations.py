"""`place_substations` proposes positions for substations, or picks them from candidates."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any, Unpack

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely

from ..algorithms.base.control import Control
from ..algorithms.ground.substation_places import away_from, nearest_free_place
from ..algorithms.model.parents import feeder_heads
from ..algorithms.siting.counts import place
from ..algorithms.siting.first_places import k_means
from ..algorithms.siting.placement import Placement
from ..algorithms.siting.places import Places
from ..algorithms.siting.trials import Designer, SitingTrial
from ..algorithms.validation import refuse_faulty_kept_links
from ..algorithms.warmup import warm_up
from ..errors import InputError
from ..gis.farm.area import area_shapes, read_area_layers
from ..gis.farm.farm import Farm, farm_of, read_routing_layers
from ..gis.farm.projection import Projection
from ..gis.farm.ratings import read_ratings
from ..gis.farm.rules import MEASURES
from ..gis.farm.steering import LinkReader, read_steering_layers, steering_of
from ..gis.reading.cables.cable_table import read_cable_table
from ..gis.reading.formats.opening import Source
from ..gis.reading.nodes.nodes import Nodes, read_node_layer, substations_of, turbines_of
from ..gis.reading.tables import units
from ..gis.reading.tables.amounts import amounts_in
from ..gis.reading.tables.kinds import Kind
from ..gis.reading.tables.numbers import cell_of
from ..gis.reading.tables.table import Table
from ..gis.results.fields import GEOMETRY_FIELDS, RESULT_FIELDS, copied_fields
from ..gis.results.headlines import placement_headline
from ..gis.results.summary_figures import currency_figure
from ..messages import tr
from ..options import DesignOptions, PlacementOptions
from ..options.placement import MOST_NEW_SUBSTATIONS
from .candidates import Candidates, inner_area, is_in_reach, usable_candidates
from .design.judging import warn_of_idle_substations
from .keywords import PlacementKeywords
from .running import one_run
from .settings import inputs_and_options

RESERVED = (*GEOMETRY_FIELDS, *RESULT_FIELDS["substations"].split())


@dataclass(frozen=True, eq=False)
class Proposal:
    """A `Proposal` is the result of `place_substations`.

    `substations` has a point for each substation, the fixed ones included. `summary` has the total
    cost with them and, for comparison, with the substations of k-means. If their number was chosen,
    `by_count` in it has the costs for each number that was tried.
    """

    substations: gpd.GeoDataFrame
    summary: dict[str, Any]

    @property
    def total_cost(self) -> float:
        return self.summary["total_cost"]

    def headline(self) -> str:
        """Return the costs as a few sentences for the user."""
        return placement_headline(self.summary)


@one_run
def place_substations(
    turbines: Source | None = None,
    cables: Source | None = None,
    *,
    control: Control | None = None,
    **options: Unpack[PlacementKeywords],
) -> Proposal:
    """Place `count` new substations, beside any `fixed` ones, so that the cables cost least.

    `turbines`, `cables` and `control` are as in `design`, and the options are those of `windcable
    place-substations`. With `candidates`, the new substations are picked from them. With a `count`
    of 0, their number is chosen too.

    The result is a `Proposal`, whose `substations` can be given to `design`.

    Raise `InputError` if an input or an option is unusable, `InfeasibleError` if no place or no
    layout that keeps the rules is found, and `Cancelled` if the run is cancelled.
    """
    control, given = control or Control(), {"turbines": turbines, "cables": cables}
    inputs, chosen = inputs_and_options(PlacementOptions, given | options, control)
    layer = read_node_layer(inputs["turbines"], tr("Turbines"), Kind.TURBINE, chosen, control)
    nodes = turbines_of(layer, chosen, control)
    cable_table = read_cable_table(inputs["cables"], chosen, control)
    ratings = read_ratings(nodes.table, cable_table, chosen, control)
    if chosen.count > len(nodes.ids):
        raise InputError(tr("There cannot be more new substations than turbines."))
    if not (chosen.count or chosen.prices_substations or chosen.grid_point is not None):
        text = tr(
            "--count 0 needs --substation-price or --grid-point, or more would always be better."
        )
        raise InputError(text)
    projection = Projection.for_farm(nodes.coordinates, nodes.crs)
    projection = projection.with_output(chosen.output_crs, control)
    points = projection.to_metres(nodes.coordinates)
    distance = _least_distance(chosen)
    area_layers = read_area_layers(chosen, control)
    fixed = _read_substations(chosen.fixed, tr("Fixed substations"), projection, chosen, control)
    candidates = _read_substations(chosen.candidates, tr("Candidates"), projection, chosen, control)
    taken, offered = (
        projection.to_metres(each[["x", "y"]].to_numpy(float)) for each in (fixed, candidates)
    )
    every = np.r_[points, taken, offered]
    every = every[is_in_reach(every, points)]
    shapes = area_shapes(area_layers, every, projection, chosen, control)
    area = away_from(inner_area(every, shapes, chosen), points, distance)
    routing_layers = read_routing_layers(area_layers, chosen, control)

    # A new substation has no place yet, so no kept or forbidden link can end at one.
    ids = [*nodes.ids, *fixed["id"]]
    reader = LinkReader(np.r_[points, taken], ids, projection, chosen, control)
    steering = steering_of(read_steering_layers(chosen, control), reader)
    if len(steering.kept):
        area -= shapely.multilinestrings(steering.routes).buffer(distance)
    if chosen.candidates is None:
        most = chosen.count or min(MOST_NEW_SUBSTATIONS, len(points))
        for centre in k_means(points, ratings.turbine_load, taken, most, chosen.seed):
            taken = np.r_[taken, [nearest_free_place(area, centre, taken, distance)]]
        new = pd.DataFrame(projection.from_metres(taken[len(fixed) :]), columns=["x", "y"])
        names = (f"S{number}" for number in range(1, len(taken) + 1))
        new["id"] = [name for name in names if name not in set(fixed["id"])][: len(new)]
    else:
        free = away_from(area, taken, distance)
        causes = Candidates(offered, points, projection, chosen).causes(
            free, shapes, routing_layers
        )
        new = usable_candidates(candidates, causes, max(1, chosen.count), control)

    stations = pd.concat([frame for frame in (fixed, new) if len(frame)], ignore_index=True)
    stations = stations.reindex(columns=fixed.columns)
    if stations["id"].duplicated().any():
        stations.loc[len(fixed) :, "id"] = "new " + stations["id"][len(fixed) :]
    table = Table(stations, tr("Substations"), decimal=nodes.table.decimal)
    sinks = Nodes(table, stations["id"].tolist(), stations[["x", "y"]].to_numpy(float), nodes.crs)
    farm = farm_of(nodes, sinks, ratings, shapes, chosen, control)
    farm = replace(farm, problem=farm.problem.with_rules(steering=steering))
    fixed_nodes = None if chosen.candidates is not None else len(points) + len(fixed)
    farm = farm.with_ground(routing_layers, chosen, control, fixed_nodes=fixed_nodes)
    problem, settings = farm.problem, chosen.converted(DesignOptions)
    refuse_faulty_kept_links(problem)
    warm_up(problem, settings, control, farm.grid is not None)
    free_area = _on_the_ground(farm, area, distance) if chosen.candidates is None else None
    places = Places(problem, len(fixed), free_area, distance)
    placement, tried = place(places, Designer(problem, farm.grid, settings, control), chosen.count)
    best = placement.best
    if best.network:
        placed = problem.with_substations(best.chosen)
        warn_of_idle_substations(farm, placed.names, best.network, control)
    summary = {
        **_figures(farm, placement),
        **({} if chosen.count else {"by_count": [_costs(farm, each) for each in tried]}),
        **currency_figure(cable_table),
        "warnings": list(control.warnings),
    }
    return Proposal(projection.as_output(_result_layer(farm, stations, len(fixed), best)), summary)


def _figures(farm: Farm, placement: Placement) -> dict[str, Any]:
    figures, plain = _costs(farm, placement), placement.of_k_means
    if plain.network is not None:
        export = plain.exports.total if plain.exports else 0
        figures["k_means_cost"] = plain.cost - export
        figures |= {"k_means_export_cost": export} if plain.exports else {}
        figures["k_means_effort"] = (
            placement.options.effort if placement.has_full_k_means else "quick"
        )
    return figures


def _costs(farm: Farm, placement: Placement) -> dict[str, Any]:
    """Return the number of new substations, and the costs if a layout was found for them."""
    best, costs = placement.best, {}
    if best.network is not None:
        costs["total_cost"] = best.cost - (best.exports.total if best.exports else 0)
        costs["substation_cost"] = farm.problem.rules.cost_of_substations(best.chosen)
        costs |= {"export_cost": best.exports.total} if best.exports else {}
    return {"count": placement.count, **costs}


def _least_distance(options: PlacementOptions) -> float:
    """Return the distance from other nodes at which a new substation leaves cables their space."""
    lane = max(options.cable_spacing, options.separation)
    reach = max(options.clearance_without_trenches, options.sector_radius * options.has_sectors / 2)
    return max(options.node_distance, 2 * (reach + lane))


def _on_the_ground(farm: Farm, area: shapely.Geometry, distance: float) -> shapely.Geometry:
    """Return the area cut to the extent of the ground, and kept away from the grid points."""
    if (ground := farm.problem.ground) is not None:
        area = area.intersection(shapely.box(*ground.extent).buffer(-distance / 2))
    if farm.grid is not None:
        area = area.intersection(shapely.box(*farm.grid.ground.extent))
        area = away_from(area, farm.grid.points, distance)
    return area


def _read_substations(
    source: Source | None,
    role: str,
    projection: Projection,
    options: PlacementOptions,
    control: Control,
) -> pd.DataFrame:
    """Read substations as a table of id, position in the turbines' CRS, and fields of limits."""
    fields = copied_fields(options.as_keywords())
    for field in (field for field in fields if field.casefold() in RESERVED):
        raise InputError(tr("The output needs the name {field!r}. Rename that field.", field=field))
    if source is None:
        return pd.DataFrame(columns=["id", "x", "y", *fields])
    layer = read_node_layer(source, role, Kind.SUBSTATION, options, control)
    nodes = substations_of(layer, options, control)
    x, y = projection.from_layer(nodes.coordinates, nodes, control).T
    limits = {
        field: nodes.table.texts(field).to_numpy()
        if field == options.substation_sectors_field
        else _limits_in(nodes.table, field)
        for field in fields
    }
    return pd.DataFrame({"id": nodes.ids, "x": x, "y": y, **limits})


def _limits_in(table: Table, field: str) -> Any:
    """Return a field as numbers, or as texts if it has a unit that its name does not say."""
    column = table.column(field)
    texts = table.texts(field)
    named, stated = (
        units.parse(each, (*MEASURES, units.MONEY)) for each in (field, str(column.name))
    )
    if stated.unit != named.unit:
        unit = str(column.name).rpartition(" [")[2].removesuffix("]")  # A row of units gave it.
        return texts.map(lambda t: f"{t} {unit}" if t and not cell_of(t).unit else t).to_numpy()
    if any(cell_of(value).unit for value in column):
        return texts.to_numpy()
    return amounts_in(table, column, (), optional=True).values


def _result_layer(
    farm: Farm, stations: pd.DataFrame, fixed: int, best: SitingTrial
) -> gpd.GeoDataFrame:
    parent = best.network.parent if best.network else np.zeros(0, np.int64)
    served = np.bincount(parent[feeder_heads(parent)] - len(parent), minlength=len(best.chosen))
    picked = stations.iloc[best.chosen].reset_index(drop=True)
    coordinates = farm.projection.from_metres(best.positions).copy()
    coordinates[:fixed] = picked[["x", "y"]][:fixed]
    fields = picked.drop(columns=["x", "y"]).assign(
        fixed=(best.chosen < fixed).astype(int), turbines=served
    )
    return gpd.GeoDataFrame(fields, geometry=shapely.points(coordinates), crs=farm.projection.crs)
