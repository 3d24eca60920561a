"""These options describe the ground that the cables run over, and the connection to the grid."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from ..errors import InputError
from ..messages import tr
from .description import Kind, flag_of, option
from .groups import Group
from .limits import LimitOptions

# In each pair, the first option would do nothing without the second.
NEEDS = (
    *((name, "failure_rate") for name in ("repair_days", "capacity_factor")),
    *(
        (name, "elevation")
        for name in ("elevation_unit", "elevation_values", "risers", "max_slope")
    ),
    *((name, "zones") for name in ("zone_field", "zone_price")),
    *((name, "barriers") for name in ("barrier_field", "barrier_price")),
    *((name, "grid_point") for name in ("export_price", "export_cables")),
    ("export_voltage_kv", "export_cables"),
)


@dataclass(frozen=True)
class GroundOptions(LimitOptions):
    GROUP = Group.GROUND

    elevation: Any = option(
        Kind.RASTER,
        None,
        "Elevation or bathymetry",
        "Heights, negative under water. Cables are measured along the ground.",
    )
    elevation_unit: str | None = option(
        Kind.CHOICE,
        None,
        "Unit of the elevation",
        "If not given: as the raster says; else metres.",
        choices=("m", "ft", "ftUS", "cm"),
    )
    elevation_values: str | None = option(
        Kind.CHOICE,
        None,
        "Positive elevations are",
        "Give depths for a bathymetry whose numbers grow downwards.",
        choices=("heights", "depths"),
    )
    risers: bool = option(
        Kind.FLAG,
        False,
        "Risers",
        "Adds the water depth at each end of a cable to its length.",
    )
    max_slope: float | None = option(
        Kind.NUMBER,
        None,
        "Steepest ground (degrees)",
        "Cables stay off the steeper cells of the elevation. Unlimited if not given.",
        positive=True,
        maximum=90,
    )
    ground_cost: Any = option(
        Kind.RASTER,
        None,
        "Ground cost",
        "A raster with a price for each metre of route in the cell. No data means no way.",
    )
    zones: Any = option(
        Kind.LAYER,
        None,
        "Zones",
        "Polygons with a price for each metre of route in them. Overlapping zones add up. Several "
        "layers may be given.",
        of="any",
        most=50,
    )
    zone_field: str | None = option(
        Kind.FIELD,
        None,
        "Field with each zone's price",
        "If not given: cost_per_m.",
        of="zones",
    )
    zone_price: float | None = option(
        Kind.NUMBER,
        None,
        "Price of a metre in a zone",
        "For all zones. With a field, it fills the gaps.",
        minimum=0,
    )
    barriers: Any = option(
        Kind.LAYER,
        None,
        "Barriers",
        "Lines with a price for each crossing, such as pipelines, streams and roads. Several "
        "layers may be given.",
        of="lines",
        most=50,
    )
    barrier_field: str | None = option(
        Kind.FIELD,
        None,
        "Field with each barrier's price",
        "If not given: cost.",
        of="barriers",
    )
    barrier_price: float | None = option(
        Kind.NUMBER,
        None,
        "Price of crossing a barrier",
        "For all barriers. With a field, it fills the gaps.",
        minimum=0,
    )
    grid_point: Any = option(
        Kind.LAYER,
        None,
        "Grid point",
        "Each substation gets an export cable to this point, or to the cheapest of several.",
        of="points",
    )
    export_price: float | None = option(
        Kind.NUMBER,
        None,
        "Price of the export cable (per m)",
        "With its digging; its ground is paid on top. It is reported apart from the total cost.",
        positive=True,
    )
    export_cables: Any = option(
        Kind.LAYER,
        None,
        "Cable table for the export",
        "In place of one price. Each substation gets the cheapest number of circuits of one type "
        "that carries its power.",
        of="table",
    )
    export_voltage_kv: float | None = option(
        Kind.NUMBER,
        None,
        "Voltage of the export (kV)",
        "Between phases. Needed for capacities in amperes, and for losses.",
        minimum=0.1,
        maximum=1000,
    )

    def needs(self) -> tuple[tuple[str, str], ...]:
        """Return pairs of an option and another that it needs."""
        return NEEDS

    def require_partners(self) -> None:
        """Raise `InputError` if an option is given without another that it needs.

        The constructor does not check this, because a batch's row may bring what the common options
        lack.
        """
        for name, needed in self.needs():
            is_given = not self.described()[name].is_default(getattr(self, name))
            if is_given and getattr(self, needed) is None:
                text = tr("{option} needs {other}.", option=flag_of(name), other=flag_of(needed))
                raise InputError(text)
        prices = sum(each is not None for each in (self.export_price, self.export_cables))
        if self.grid_point is not None and not prices:
            raise InputError(tr("--grid-point needs --export-price or --export-cables."))
        if prices > 1:
            raise InputError(tr("Give --export-price or --export-cables, not both."))
