"""These options give the ratings, and the costs beside those of the cables."""

from __future__ import annotations

from dataclasses import dataclass

from .description import Kind, option
from .groups import Group
from .reading import ReadingOptions


@dataclass(frozen=True)
class ElectricalOptions(ReadingOptions):
    GROUP = Group.COSTS

    voltage_kv: float | None = option(
        Kind.NUMBER,
        None,
        "Voltage (kV)",
        "Between phases. Needed for capacities in amperes, currents and losses.",
        minimum=0.1,
        maximum=1000,
        everyday=True,
        group=Group.RATINGS,
    )
    turbine_mw: float | None = option(
        Kind.NUMBER,
        None,
        "Turbine rating (MW)",
        "Needed for capacities in MW or amperes. With a power field, it fills the gaps.",
        minimum=0.001,
        maximum=50,
        everyday=True,
        group=Group.RATINGS,
    )
    power_field: str | None = option(
        Kind.FIELD,
        None,
        "Field with each turbine's rating",
        "For farms with several turbine models.",
        of="turbines",
        group=Group.RATINGS,
    )
    power_unit: str | None = option(
        Kind.CHOICE,
        None,
        "Unit of that field",
        "If not given: as its name says; else kW for values above 50.",
        choices=("kW", "MW"),
        group=Group.RATINGS,
    )
    power_factor: float = option(
        Kind.NUMBER,
        1.0,
        "Power factor",
        "A lower one means more current for the same power.",
        minimum=0.1,
        maximum=1,
        group=Group.RATINGS,
    )
    substation_capacity_mw: float | None = option(
        Kind.NUMBER,
        None,
        "Substation capacity (MW)",
        "The most power that one substation takes. Unlimited if not given.",
        positive=True,
        group=Group.RATINGS,
    )
    substation_capacity_mw_field: str | None = option(
        Kind.FIELD,
        None,
        "Field with each substation's capacity (MW)",
        "Where the field is empty, the common substation capacity holds.",
        of="substations",
        group=Group.RATINGS,
    )
    bay_price: float = option(
        Kind.NUMBER,
        0.0,
        "Price of a feeder bay",
        "Paid once for each cable that ends at a substation.",
        minimum=0,
        maximum=1e12,
    )
    branch_price: float = option(
        Kind.NUMBER,
        0.0,
        "Price of a branch",
        "Paid for each cable at a turbine beyond two.",
        minimum=0,
        maximum=1e12,
    )
    substation_price: float | None = option(
        Kind.NUMBER,
        None,
        "Price of a substation",
        "If given, the design chooses which of the substations to build, and pays this for each.",
        minimum=0,
        maximum=1e12,
    )
    substation_price_field: str | None = option(
        Kind.FIELD,
        None,
        "Field with each substation's price",
        "Where the field is empty, the common price of a substation holds.",
        of="substations",
    )
    joint_price: float = option(
        Kind.NUMBER,
        0.0,
        "Price of a joint",
        "Paid wherever one of the farm's cables is longer than a drum. The cable table needs a "
        "column drum_length_m.",
        minimum=0,
        maximum=1e12,
    )
    end_length: float = option(
        Kind.NUMBER,
        0.0,
        "Extra cable at each end (m)",
        "For the way up the foundation, and for the termination.",
        minimum=0,
        maximum=10_000,
    )
    slack: float = option(
        Kind.NUMBER,
        0.0,
        "Slack (0.02 is 2 %)",
        "Extra cable, as a share of the route's length.",
        minimum=0,
        maximum=0.5,
    )
    energy_price: float | None = option(
        Kind.NUMBER,
        None,
        "Energy price (per MWh)",
        "If given, the present value of the losses and failures joins the cost. Losses need the "
        "cables' resistance, the voltage and the turbines' ratings.",
        minimum=0,
    )
    lifetime: float = option(
        Kind.NUMBER,
        25.0,
        "Lifetime (years)",
        "The years over which losses and failures are paid.",
        positive=True,
        maximum=200,
    )
    discount_rate: float = option(
        Kind.NUMBER,
        0.06,
        "Discount rate (0.06 is 6 %)",
        "By which a later year's losses and failures count less.",
        minimum=0,
        maximum=0.5,
    )
    loss_factor: float = option(
        Kind.NUMBER,
        0.35,
        "Loss factor",
        "The mean loss over the year, as a share of the loss at full power.",
        minimum=0,
        maximum=1,
    )
    failure_rate: float | None = option(
        Kind.NUMBER,
        None,
        "Failure rate (per km and year)",
        "If given, the energy that cable failures cost is worked out; with an energy price, it is "
        "minimised too. Needs the turbines' ratings.",
        minimum=0,
        maximum=1,
    )
    repair_days: float = option(
        Kind.NUMBER,
        60.0,
        "Repair time (days)",
        "For each failure, with the wait for a vessel and for the weather.",
        minimum=0,
        maximum=1000,
    )
    capacity_factor: float = option(
        Kind.NUMBER,
        0.45,
        "Capacity factor",
        "The turbines' mean power, as a share of their rating. It is used for failures.",
        minimum=0.01,
        maximum=1,
    )

    @property
    def prices_substations(self) -> bool:
        return self.substation_price is not None or bool(self.substation_price_field)
