import math

import networkx as nx
import numpy as np
import pandapower
import pandas as pd
import pytest
from farms import frames

import windcable
from windcable.options.design import METHODS

CABLES = pd.DataFrame(
    {
        "name": ["thin", "middle", "thick"],
        "ampacity_a": [150, 300, 480],
        "resistance_ohm_per_km": [0.5, 0.25, 0.1],
        "cost_per_m": [20, 28, 45],
    }
)
LOSSES = {"energy_price": 90, "lifetime": 20, "discount_rate": 0.05, "loss_factor": 0.4}


def design(count=25, kilowatts=(1500, 2300, 3075), **options):
    turbines, substations, _ = frames(count)
    turbines["rating"] = np.resize(kilowatts, count)
    usual = {"voltage_kv": 20, "power_field": "rating", "power_unit": "kW", "effort": "quick"}
    result = windcable.design(turbines, substations, CABLES, **{**usual, **options})
    return result, dict(zip(turbines.id, turbines.rating / 1000))


@pytest.mark.parametrize("method", METHODS)
def test_no_current_is_above_its_ampacity_with_mixed_ratings(method):
    result, power = design(
        6 if method == "exact" else 25, method=method, power_factor=0.9, bound=True
    )
    graph, ampacity = result.to_networkx(), CABLES.set_index("name").ampacity_a
    for link in result.cables.itertuples():
        carried = sum(
            power[turbine] for turbine in {link.from_id, *nx.ancestors(graph, link.from_id)}
        )
        current = carried * 1000 / (math.sqrt(3) * 20 * 0.9)
        assert (link.power_mw, link.current_a) == pytest.approx((carried, current))
        assert link.util_pct == pytest.approx(100 * current / ampacity[link.cable_type])
        assert current <= ampacity[link.cable_type]
        assert link.load <= link.capacity
    assert 0 < result.summary["lower_bound"] <= result.total_cost


def test_rounding_never_overloads():
    limit = math.sqrt(3) * 20 * 150  # kW
    fits, _ = design(2, (limit - 5, 1000.001), method="mqt")
    too_much, _ = design(2, (limit + 0.01, 1000.001), method="mqt")
    assert (fits.cables.cable_type[0], too_much.cables.cable_type[0]) == ("thin", "middle")


def test_a_substation_capacity_in_mw_is_compared_in_mw():
    with pytest.raises(
        windcable.InfeasibleError, match=r"take 50 MW in all, and the farm has 56.5 MW"
    ):
        design(substation_capacity_mw=50)


def test_losses_let_a_thicker_cable_win_and_are_priced_by_the_formula():
    plain, _ = design()
    result, _ = design(**LOSSES, bay_price=7000)
    summary, layer = result.summary, result.cables
    ohms = (
        layer.cable_type.map(CABLES.set_index("name").resistance_ohm_per_km) * layer.length_m / 1000
    )
    yearly_mwh = (3 * layer.current_a**2 * ohms).sum() / 1e6 * 8760 * 0.4
    assert summary["loss_cost"] == pytest.approx(
        yearly_mwh * 90 * sum(1.05**-y for y in range(1, 21))
    )
    assert summary["bay_cost"] == 7000 * summary["feeders"]
    assert result.total_cost == pytest.approx(
        layer["cost"].sum() + summary["bay_cost"] + summary["loss_cost"]
    )
    assert summary["investment"] > plain.total_cost
    assert summary["peak_loss_mw"] < plain.summary["peak_loss_mw"]


@pytest.mark.parametrize("method", ["auto", "mqt"])
def test_slack_and_end_lengths_count_in_the_lengths_the_bill_and_the_losses(method):
    result, _ = design(**LOSSES, slack=0.04, end_length=55, branch_price=900, method=method)
    layer, summary, table = result.cables, result.summary, CABLES.set_index("name")
    assert layer.length_m.tolist() == pytest.approx((layer.length * 1.04 + 110).tolist())
    bill = result.bill_of_materials
    assert bill.length_m.sum() == pytest.approx(layer.length_m.sum())
    assert bill.cost.sum() == pytest.approx(layer.length_m @ layer.cable_type.map(table.cost_per_m))
    ohms = layer.cable_type.map(table.resistance_ohm_per_km) * layer.length_m / 1000
    yearly_mwh = 3 * layer.current_a**2 @ ohms / 1e6 * 8760 * 0.4
    assert summary["yearly_loss_mwh"] == pytest.approx(yearly_mwh, rel=0.02)
    assert summary["loss_cost"] == pytest.approx(yearly_mwh * 90 * (1 - 1.05**-20) / 0.05)
    branches = (layer.to_id.value_counts().drop("S1") - 1).sum()
    assert summary["branch_cost"] == 900 * branches > 0
    assert result.total_cost == pytest.approx(
        bill.cost.sum() + summary["loss_cost"] + summary["branch_cost"]
    )


def test_dear_bays_mean_fewer_feeders():
    assert (
        design(**LOSSES, bay_price=1e6)[0].summary["feeders"]
        < design(**LOSSES)[0].summary["feeders"]
    )


@pytest.mark.parametrize("power_factor", [1, 0.93])
def test_losses_and_voltage_rise_agree_with_pandapower(power_factor):
    result, power = design(40, power_factor=power_factor)
    net, ohms = pandapower.create_empty_network(), CABLES.set_index("name").resistance_ohm_per_km
    bus = {name: pandapower.create_bus(net, 20) for name in [*power, "S1"]}
    pandapower.create_ext_grid(net, bus["S1"])
    for link in result.cables.itertuples():
        ends, mw = (bus[link.from_id], bus[link.to_id]), power[link.from_id]
        pandapower.create_sgen(net, ends[0], mw, mw * math.tan(math.acos(power_factor)))
        pandapower.create_line_from_parameters(
            net, *ends, link.length_m / 1000, ohms[link.cable_type], 1e-6, 0, 1
        )
    pandapower.runpp(net, numba=False, init="flat")
    assert result.summary["peak_loss_mw"] == pytest.approx(net.res_line.pl_mw.sum(), rel=1e-4)
    assert result.summary["max_voltage_rise_pct"] == pytest.approx(
        100 * (net.res_bus.vm_pu.max() - 1), rel=1e-4
    )


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"voltage_kv": None}, "--voltage-kv is needed"),
        ({"power_field": None}, "--turbine-mw or --power-field"),
        ({"power_unit": "MW"}, "1500 MW is not plausible"),
        ({"substation_capacity": 40}, "in MW"),
        ({"discount_rate": 6}, "at most 0.5"),
    ],
)
def test_missing_or_implausible_ratings_are_refused(options, message):
    with pytest.raises(windcable.InputError, match=message):
        design(**options)
