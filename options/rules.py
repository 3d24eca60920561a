"""These options set the rules that a layout keeps."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from ..errors import InputError
from ..messages import tr
from .description import Kind, option
from .groups import Group
from .installation import InstallationOptions

TOPOLOGIES = ("branched", "radial", "ring")
USUAL_CLEARANCE_M = 20.0


@dataclass(frozen=True)
class FarmOptions(InstallationOptions):
    GROUP = Group.RULES

    border: Any = option(
        Kind.LAYER,
        None,
        "Border",
        "Polygons that the cables stay inside. A closed line or a list of corners serves too.",
        of="any",
        everyday=True,
        group=Group.SITE,
    )
    obstacles: Any = option(
        Kind.LAYER,
        None,
        "Obstacles",
        "Polygons that the cables stay out of; with an obstacle buffer, lines and points too. "
        "Several layers may be given.",
        of="any",
        most=50,
        everyday=True,
        group=Group.SITE,
    )
    obstacle_buffer: float = option(
        Kind.NUMBER,
        0.0,
        "Obstacle buffer (m)",
        "The distance that cables keep from every obstacle.",
        minimum=0,
        maximum=100_000,
        group=Group.SITE,
    )
    substation_capacity: int | None = option(
        Kind.INTEGER,
        None,
        "Substation capacity (turbines)",
        "The most turbines that one substation takes. Unlimited if not given.",
        minimum=1,
        everyday=True,
        group=Group.RATINGS,
    )
    substation_capacity_field: str | None = option(
        Kind.FIELD,
        None,
        "Field with each substation's capacity (turbines)",
        "Where the field is empty, the common substation capacity holds.",
        of="substations",
        group=Group.RATINGS,
    )
    max_feeders: int | None = option(
        Kind.INTEGER,
        None,
        "Most feeders at a substation",
        "The most cables that end at one substation. Unlimited if not given.",
        minimum=1,
        everyday=True,
    )
    max_feeders_field: str | None = option(
        Kind.FIELD,
        None,
        "Field with each substation's most feeders",
        "Where the field is empty, the common limit holds.",
        of="substations",
    )
    topology: str = option(
        Kind.CHOICE,
        "branched",
        "Topology",
        "radial gives plain strings: no turbine has two incoming cables. ring gives every turbine "
        "a second way to its substation, over a link that is normally open.",
        choices=TOPOLOGIES,
        everyday=True,
    )
    ring_rating: str = option(
        Kind.CHOICE,
        "half",
        "Rating of a ring",
        "half rates each cable for its load while one link is open. With full, all turbines still "
        "deliver full power after any one failure.",
        choices=("half", "full"),
    )
    max_cables: int | None = option(
        Kind.INTEGER,
        None,
        "Most cables at a turbine",
        "The outgoing one included, so 2 gives strings. Unlimited if not given.",
        minimum=1,
        maximum=1000,
    )
    min_angle: float = option(
        Kind.NUMBER,
        0.0,
        "Least angle at a turbine (degrees)",
        "Between any two cables, where they leave the turbine.",
        minimum=0,
        maximum=180,
    )
    max_length: float | None = option(
        Kind.NUMBER,
        None,
        "Longest cable (m)",
        "With its slack and end lengths. It holds for feeders too. Unlimited if not given.",
        positive=True,
    )
    feeder_count: int | None = option(
        Kind.INTEGER,
        None,
        "Exact number of feeders",
        "At all substations together.",
        minimum=1,
        maximum=50_000,
    )
    balanced: bool = option(
        Kind.FLAG,
        False,
        "Balanced feeders",
        "The numbers of turbines on any two feeders differ by one at most.",
    )
    keep: Any = option(
        Kind.LAYER,
        None,
        "Links to keep",
        "Lines between two nodes, such as selected cables of a result. Each keeps its route; its "
        "type follows its load. Several layers may be given.",
        of="lines",
        most=50,
        group=Group.STEERING,
    )
    forbid: Any = option(
        Kind.LAYER,
        None,
        "Forbidden links",
        "Lines between two nodes that no cable may link, on any route. Several layers may be "
        "given.",
        of="lines",
        most=50,
        group=Group.STEERING,
    )
    clearance: float | None = option(
        Kind.NUMBER,
        None,
        "Clearance (m)",
        "The distance between a cable and any turbine or substation that it does not serve. "
        "If not given: 20, and none with trenches.",
        minimum=0,
        maximum=10_000,
    )
    cable_spacing: float = option(
        Kind.NUMBER,
        5.0,
        "Cable spacing (m)",
        "The distance between cables that pass one corner or gap side by side. With "
        "derating: between two trenches.",
        minimum=0.1,
        maximum=1000,
    )
    straight: bool = option(
        Kind.FLAG,
        False,
        "Straight cables only",
        "No bends, except around the border and obstacles. The ground is then only priced.",
    )
    allow_crossings: bool = option(
        Kind.FLAG,
        False,
        "Allow crossings",
        "Drops the rules on crossings and clearance.",
    )

    def require_partners(self) -> None:
        super().require_partners()
        if self.ring_rating == "full" and self.topology != "ring":
            text = tr("{option} needs {other}.", option="--ring-rating", other="--topology ring")
            raise InputError(text)
        if self.separation and self.allow_crossings:
            raise InputError(tr("Cables that cross cannot keep a separation. Drop one of the two."))

    @property
    def clearance_without_trenches(self) -> float:
        return USUAL_CLEARANCE_M if self.clearance is None else self.clearance

    @property
    def has_clearance_in_trenches(self) -> bool:
        return self.trench_price is not None and bool(self.clearance) and not self.allow_crossings

    @property
    def may_cross(self) -> bool:
        return self.allow_crossings or self.trench_price is not None
