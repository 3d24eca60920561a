"""These types say which keywords and values the public functions take.

`make generated` writes this file from `options/`, so change an option there. None stands for an
option's default. `docs/options.md` says what each option means.
"""

from collections.abc import Iterable, Mapping, Sequence
from os import PathLike
from typing import Any, Literal, TypedDict

import numpy as np
import pyproj

from ..gis.reading.formats.opening import Source

Integer = int | np.integer
Number = float | np.floating | Integer
Crs = str | Integer | pyproj.CRS | tuple[str, str | int] | Mapping[str, Any]
Layers = Source | Sequence[Source | None]
Method = Literal[
    "auto", "standard-mover", "single-mover", "adoption-mover", "mqt", "cost-mqt", "mst", "exact"
]


class SettingsKeywords(TypedDict, total=False):
    settings: str | PathLike[str] | None


class BatchKeywords(SettingsKeywords, total=False):
    options: str | None
    hand_over: bool | np.bool_ | None
    jobs: Integer | None
    scheduler: str | None


class ReadingKeywords(SettingsKeywords, total=False):
    crs: Crs | None
    id_field: str | None
    substation_id_field: str | None
    x_column: str | None
    y_column: str | None
    decimal: Literal["point", "comma"] | None
    encoding: str | None
    name_column: str | None
    capacity_column: str | None
    capacity_unit: Literal["turbines", "MW", "A", "MVA", "kW", "kA"] | None
    cost_column: str | None
    cost_unit: Literal["m", "km", "ft", "kft", "mi"] | None
    resistance_column: str | None
    reactance_column: str | None
    voltage_column: str | None


class ElectricalKeywords(ReadingKeywords, total=False):
    voltage_kv: Number | None
    turbine_mw: Number | None
    power_field: str | None
    power_unit: Literal["kW", "MW"] | None
    power_factor: Number | None
    substation_capacity_mw: Number | None
    substation_capacity_mw_field: str | None
    bay_price: Number | None
    branch_price: Number | None
    substation_price: Number | None
    substation_price_field: str | None
    joint_price: Number | None
    end_length: Number | None
    slack: Number | None
    energy_price: Number | None
    lifetime: Number | None
    discount_rate: Number | None
    loss_factor: Number | None
    failure_rate: Number | None
    repair_days: Number | None
    capacity_factor: Number | None


class LimitKeywords(ElectricalKeywords, total=False):
    max_voltage_rise: Number | None
    max_loss: Number | None
    max_utilisation: Number | None
    short_circuit_ka: Number | None
    clearing_time: Number | None
    max_types: Integer | None
    type_price: Number | None
    frequency: Number | None


class GroundKeywords(LimitKeywords, total=False):
    elevation: str | PathLike[str] | None
    elevation_unit: Literal["m", "ft", "ftUS", "cm"] | None
    elevation_values: Literal["heights", "depths"] | None
    risers: bool | np.bool_ | None
    max_slope: Number | None
    ground_cost: str | PathLike[str] | None
    zones: Layers | None
    zone_field: str | None
    zone_price: Number | None
    barriers: Layers | None
    barrier_field: str | None
    barrier_price: Number | None
    grid_point: Layers | None
    export_price: Number | None
    export_cables: Layers | None
    export_voltage_kv: Number | None


class TrenchKeywords(GroundKeywords, total=False):
    trench_price: Number | None
    roads: Layers | None
    road_trench_price: Number | None
    derating: str | Number | Iterable[Number] | None


class InstallationKeywords(TrenchKeywords, total=False):
    separation: Number | None
    approach_radius: Number | None
    run_in: Number | None
    bend_radius: Number | None
    crossing_angle: Number | None
    crossing_run: Number | None
    crossing_clearance: Number | None
    turbine_sectors: str | None
    turbine_sectors_field: str | None
    substation_sectors: str | None
    substation_sectors_field: str | None
    sector_radius: Number | None


class FarmKeywords(InstallationKeywords, total=False):
    border: Layers | None
    obstacles: Layers | None
    obstacle_buffer: Number | None
    substation_capacity: Integer | None
    substation_capacity_field: str | None
    max_feeders: Integer | None
    max_feeders_field: str | None
    topology: Literal["branched", "radial", "ring"] | None
    ring_rating: Literal["half", "full"] | None
    max_cables: Integer | None
    min_angle: Number | None
    max_length: Number | None
    feeder_count: Integer | None
    balanced: bool | np.bool_ | None
    keep: Layers | None
    forbid: Layers | None
    clearance: Number | None
    cable_spacing: Number | None
    straight: bool | np.bool_ | None
    allow_crossings: bool | np.bool_ | None


class SearchKeywords(FarmKeywords, total=False):
    effort: Literal["quick", "normal", "thorough"] | None
    neighbours: Integer | None
    epsilon: Number | None
    time_limit: Number | None
    seed: Integer | None
    threads: Integer | None


class LayoutKeywords(FarmKeywords, total=False):
    tolerance: Number | None


class OutputKeywords(TypedDict, total=False):
    output_crs: Crs | None


class CheckKeywords(OutputKeywords, LayoutKeywords, SearchKeywords, total=False):
    compare: bool | np.bool_ | None
    types: Literal["drawn", "best"] | None
    site_field: str | None


class MethodKeywords(SearchKeywords, total=False):
    init: Literal["mst", "star", "cmst", "cost-mqt"] | None


class CompareKeywords(MethodKeywords, total=False):
    methods: str | Iterable[Method] | None
    topologies: str | Iterable[Literal["branched", "radial", "ring"]] | None
    vary: str | Iterable[str] | Mapping[str, Any] | None
    jobs: Integer | None
    scheduler: str | None


class DesignKeywords(OutputKeywords, MethodKeywords, total=False):
    method: Method | None
    start: Layers | None
    change_price: Number | None
    site_field: str | None
    bound: bool | np.bool_ | None
    gap: Number | None


class DiffKeywords(OutputKeywords, total=False):
    crs: Crs | None
    decimal: Literal["point", "comma"] | None
    encoding: str | None
    tolerance: Number | None


class GenerateKeywords(TypedDict, total=False):
    preset: Literal["N1", "N2", "N3", "N4", "N5"] | None
    turbines: Integer | None
    substations: Integer | None
    aspect_ratio: Number | None
    tightness: Number | None
    spacing: Number | None
    seed: Integer | None


class PlacementKeywords(OutputKeywords, SearchKeywords, total=False):
    count: Integer | None
    fixed: Layers | None
    candidates: Layers | None
    node_distance: Number | None


class WindioKeywords(TypedDict, total=False):
    crs: Crs | None
    farm: str | Integer | None
    layout: str | Integer | None
    capacity_unit: Literal["turbines", "MW", "A"] | None
