"""What the summary says of the load flow."""

from __future__ import annotations

from ...algorithms.base.control import Control
from ...algorithms.electrical.load_flow import load_flow
from ...algorithms.model.network import Network
from ...messages import tr
from ..farm.farm import Farm
from ..farm.ratings import HOURS_A_YEAR


def electrical_figures(farm: Farm, network: Network, control: Control) -> dict[str, float]:
    """Return no figures if the inputs do not say enough. Every turbine must be connected."""
    if (point := farm.problem.operating_point) is None:
        return {}
    if (flow := load_flow(point, farm.problem.cable_types, network.ends, network.sections)) is None:
        text = tr("The load flow has no solution. Are the voltage and the resistances right?")
        control.warn(text)
        return {}
    return {
        "peak_loss_mw": flow.loss_mw,
        "yearly_loss_mwh": flow.loss_mw * HOURS_A_YEAR * farm.ratings.options.loss_factor,
        "max_voltage_rise_pct": 100 * float(flow.voltage.max() - 1),
    }
