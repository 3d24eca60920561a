"""These options set the electrical limits that a layout keeps."""

from __future__ import annotations

from dataclasses import dataclass

from .description import Kind, option
from .electrical import ElectricalOptions
from .groups import Group


@dataclass(frozen=True)
class LimitOptions(ElectricalOptions):
    GROUP = Group.LIMITS

    max_voltage_rise: float | None = option(
        Kind.NUMBER,
        None,
        "Highest voltage rise (%)",
        "At any turbine over its substation's busbar, at full power. Unlimited if not given.",
        positive=True,
        maximum=50,
    )
    max_loss: float | None = option(
        Kind.NUMBER,
        None,
        "Highest loss (%)",
        "In all cables at full power, as a share of the farm's rating. Unlimited if not given.",
        positive=True,
        maximum=50,
    )
    max_utilisation: float = option(
        Kind.NUMBER,
        100.0,
        "Highest utilisation (%)",
        "The share of a cable's ampacity that may be used. With 95, a busbar may sag to 0.95 per "
        "unit.",
        minimum=1,
        maximum=100,
    )
    short_circuit_ka: float | None = option(
        Kind.NUMBER,
        None,
        "Fault current at the busbar (kA)",
        "The three-phase short-circuit current at each substation, turbines included. If given, "
        "each cable must withstand what is left of it at its upstream end.",
        minimum=0.1,
        maximum=200,
    )
    clearing_time: float = option(
        Kind.NUMBER,
        1.0,
        "Clearing time (s)",
        "The time until the protection has switched a short circuit off.",
        minimum=0.01,
        maximum=10,
    )
    max_types: int | None = option(
        Kind.INTEGER,
        None,
        "Most cable types",
        "The best ones are chosen from the cable table. Unlimited if not given.",
        minimum=1,
        maximum=200,
    )
    type_price: float = option(
        Kind.NUMBER,
        0.0,
        "Price of a cable type",
        "Paid once for each type that is used, as for its tests and spare parts.",
        minimum=0,
        maximum=1e12,
        group=Group.COSTS,
    )
    frequency: float = option(
        Kind.NUMBER,
        50.0,
        "Frequency (Hz)",
        "It turns the cables' capacitance into a charging current, and their inductance into a "
        "reactance.",
        minimum=10,
        maximum=400,
        group=Group.RATINGS,
    )

    @property
    def limits_on_the_flow(self) -> list[str]:
        """Return the names of the limits that are set, and that need the cables' impedance."""
        names = "max_voltage_rise", "max_loss", "short_circuit_ka"
        return [name for name in names if getattr(self, name) is not None]
