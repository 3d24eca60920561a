"""These options set the installation rules: what a route must be like, so that it can be laid."""

from __future__ import annotations

from dataclasses import dataclass

from ..errors import InputError
from ..messages import tr
from .description import Kind, flag_of, option
from .groups import Group
from .trenches import TrenchOptions

SECTORS = ("turbine_sectors", "substation_sectors")
SECTOR_FIELDS = ("turbine_sectors_field", "substation_sectors_field")
NOT_IN_TRENCHES = ("separation", "run_in", "bend_radius", *SECTORS, *SECTOR_FIELDS)


@dataclass(frozen=True)
class InstallationOptions(TrenchOptions):
    GROUP = Group.INSTALLATION

    separation: float = option(
        Kind.NUMBER,
        0.0,
        "Separation (m)",
        "The distance between any two cables, except near a node that they share.",
        minimum=0,
        maximum=5000,
    )
    approach_radius: float = option(
        Kind.NUMBER,
        500.0,
        "Approach radius (m)",
        "Within this distance of a node, its own cables need no separation.",
        positive=True,
        maximum=20_000,
    )
    run_in: float = option(
        Kind.NUMBER,
        0.0,
        "Run-in (m)",
        "A cable is straight for this far from each of its ends.",
        minimum=0,
        maximum=5000,
    )
    bend_radius: float = option(
        Kind.NUMBER,
        0.0,
        "Bend radius (m)",
        "Every bend of a route is an arc of at least this radius.",
        minimum=0,
        maximum=5000,
    )
    crossing_angle: float = option(
        Kind.NUMBER,
        0.0,
        "Crossing angle (degrees)",
        "A cable crosses a barrier at this angle or more steeply.",
        minimum=0,
        maximum=90,
    )
    crossing_run: float = option(
        Kind.NUMBER,
        50.0,
        "Crossing run (m)",
        "With a crossing angle, a cable is straight for this far on both sides of a barrier.",
        minimum=0,
        maximum=5000,
    )
    crossing_clearance: float = option(
        Kind.NUMBER,
        0.0,
        "Crossing clearance (m)",
        "The distance between the crossing of a barrier and any turbine or substation.",
        minimum=0,
        maximum=5000,
    )
    turbine_sectors: str | None = option(
        Kind.TEXT,
        None,
        "Closed sectors at a turbine",
        "Wedges that stay free of cables, for a boat landing or a jack-up vessel. They are given "
        "in degrees clockwise from true north, such as 200-280 or 200-280,350-20.",
    )
    turbine_sectors_field: str | None = option(
        Kind.FIELD,
        None,
        "Field with each turbine's closed sectors",
        "Where the field is empty, the common sectors hold. The word none gives a turbine none.",
        of="turbines",
    )
    substation_sectors: str | None = option(
        Kind.TEXT,
        None,
        "Closed sectors at a substation",
        "They are given like those at a turbine.",
    )
    substation_sectors_field: str | None = option(
        Kind.FIELD,
        None,
        "Field with each substation's closed sectors",
        "Where the field is empty, the common sectors hold. The word none gives a substation none.",
        of="substations",
    )
    sector_radius: float = option(
        Kind.NUMBER,
        200.0,
        "Radius of a closed sector (m)",
        "A sector is closed up to this distance from its node.",
        minimum=1,
        maximum=5000,
    )

    @property
    def has_sectors(self) -> bool:
        return any(getattr(self, name) for name in (*SECTORS, *SECTOR_FIELDS))

    def require_partners(self) -> None:
        super().require_partners()
        for name in NOT_IN_TRENCHES if self.trench_price is not None else ():
            if getattr(self, name):
                text = tr(
                    "{option} cannot be used with trenches. There, only the clearance and the "
                    "rules for crossings hold.",
                    option=flag_of(name),
                )
                raise InputError(text)
