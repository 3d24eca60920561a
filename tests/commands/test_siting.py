"""Which substations are built, how many are placed, and what their export cables are."""

import math

import geopandas as gpd
import numpy as np
import pandas as pd
import pytest
import shapely
from brute_force_siting import TinyFarm, table
from farms import frames, layers_in, lines_layer, point_frame, scatter
from grounds import shapes_layer

import windcable
from windcable import InfeasibleError, InputError

QUICK = {"effort": "quick"}
# Two groups of six turbines stand 12 km apart, with a candidate at each and one between them.
GROUP = scatter(3, 6)
TURBINES = point_frame(np.r_[GROUP, GROUP + np.array([12_000, 0])], "T")
CANDIDATES = point_frame([(1000, -600), (7000, -600), (13_000, -600)], "S")
CABLES = frames()[2]
FARM = TURBINES, CANDIDATES, CABLES
GRID = point_frame([(7000, -30_000)], "G")
EXPORTS = pd.DataFrame(
    {"name": ["thin", "thick"], "ampacity_a": [100, 160], "cost_per_m": [500, 700]}
).assign(resistance_ohm_per_km=[0.2, 0.1])
RATED = {"grid_point": GRID, "export_cables": EXPORTS, "export_voltage_kv": 110, "turbine_mw": 5}


def built(design):
    return design.summary["built_substations"]


@pytest.mark.parametrize("seed", range(18))
def test_the_choice_on_a_tiny_farm_is_that_of_brute_force_and_the_bound_is_true(seed):
    farm, proof = TinyFarm.random(seed), [{"bound": True}, {"method": "exact"}][seed % 2]
    least, design = farm.least_cost(), windcable.design(*farm.inputs(), **farm.options(), **proof)
    assert design.total_cost == pytest.approx(least)
    assert 0.9 * least < design.summary["lower_bound"] <= least * (1 + 1e-9)
    assert design.summary["optimal"] or "bound" in proof


@pytest.mark.parametrize("seed", range(8))
def test_the_export_s_circuits_on_a_tiny_farm_are_those_of_brute_force(seed):
    farm = TinyFarm.random(seed, has_export=True)
    summary = windcable.design(*farm.inputs(), **farm.options(), bound=True).summary
    assert summary["total_cost"] + summary["export_cost"] == pytest.approx(farm.least_cost())
    assert summary["lower_bound"] <= farm.least_cost(with_export=False) * (1 + 1e-9)


@pytest.mark.parametrize(("price", "wanted"), [(100_000, ["S1", "S3"]), (5_000_000, ["S2"])])
def test_the_price_decides_and_check_and_diff_find_the_same_cost(price, wanted):
    design = windcable.design(*FARM, substation_price=price, **QUICK)
    assert built(design) == design.built_substations.id.tolist() == wanted
    assert design.summary["substations"] == len(wanted)
    assert design.summary["substation_cost"] == price * len(wanted)
    assert design.total_cost == pytest.approx(design.cables.cost.sum() + price * len(wanted))
    assert design.bill_of_materials.cost.sum() == pytest.approx(design.total_cost)
    assert ", ".join(wanted) in design.headline() and "Substations to build" in design.to_html()
    verdict = windcable.check(design.cables, *FARM, substation_price=price)
    assert (verdict.valid, built(verdict)) == (True, wanted)
    assert verdict.total_cost == pytest.approx(design.total_cost)
    difference = windcable.diff(design.cables, design.cables)
    assert difference.summary["old_cost"] == pytest.approx(design.total_cost)


def test_among_many_candidates_the_search_finds_what_trying_all_pairs_does():
    turbines, candidates, cables = frames(40, 10, seed=2)
    options = {"substation_price": 250_000, "allow_crossings": True, **QUICK}
    choices = [[a, b] if a != b else [a] for a in range(10) for b in range(a + 1)]
    costs = (
        windcable.design(turbines, candidates.iloc[own], cables, allow_crossings=True, **QUICK)
        for own in choices
    )
    least = min(d.total_cost + 250_000 * len(own) for d, own in zip(costs, choices))
    chosen = windcable.design(turbines, candidates, cables, **options | {"effort": "normal"})
    assert chosen.total_cost <= least * 1.001


def test_a_substation_that_is_not_built_keeps_no_clearance_and_has_no_sector():
    farm = point_frame([(2000, 0)], "T"), point_frame([(0, 0), (1000, 5)], "S", price=[0, 1e9])
    options = {"substation_price_field": "price", "substation_sectors": "350-10"}
    design = windcable.design(*farm, CABLES, **options)
    assert (design.total_length_m, design.sectors.id.tolist()) == (pytest.approx(2000), ["S1"])
    assert windcable.check(design.cables, *farm, CABLES, **options).valid
    assert not windcable.check(design.cables, *farm, CABLES).valid


def test_no_more_are_built_than_a_length_limit_needs():
    options = {"max_length": 1300, "substation_price": 500_000, **QUICK}
    assert len(built(windcable.design(*frames(40, 14, seed=5), **options))) <= 4


@pytest.mark.parametrize("rule", [{"clearance": 50}, {"substation_sectors": "10-350"}])
def test_a_candidate_close_by_does_not_block_the_export(rule):
    twins = point_frame([(1000, -600), (1000, -630)], "S", price=[1, 1e7])
    options = {"substation_price_field": "price", **RATED, **rule, **QUICK}
    assert built(windcable.design(TURBINES[:6], twins, CABLES, **options)) == ["S1"]


def test_a_candidate_under_a_kept_link_is_not_built():
    turbines = point_frame([(1000, 0), (2000, 0)], "T")
    farm = turbines, point_frame([(1500, 0), (-3000, 0)], "S"), CABLES
    keep = lines_layer([[(1000, 0), (2000, 0)]])
    design = windcable.design(*farm, keep=keep, substation_price=1, **QUICK)
    assert (built(design), design.warnings) == (["S2"], [])
    assert design.gradient().substations[0].tolist() == [0, 0]


def test_capacities_kept_links_and_short_cables_force_a_substation():
    dear = {"substation_price": 5_000_000, **QUICK}
    assert len(built(windcable.design(*FARM, substation_capacity=6, **dear))) == 2
    assert built(windcable.design(*FARM, max_length=3000, **dear)) == ["S1", "S3"]
    lowest = min(GROUP.tolist(), key=lambda point: point[1])
    steering = {
        "keep": lines_layer([[(lowest[0] + 12_000, lowest[1]), (13_000, -600)]]),
        "forbid": lines_layer([[lowest, (1000, -600)]]),
    }
    assert built(windcable.design(*FARM, **steering, **dear)) == ["S3"]
    with pytest.raises(InfeasibleError, match="No cables of at most 100 m"):
        windcable.design(*FARM, max_length=100, **dear)


def test_a_start_is_left_only_where_the_changes_pay():
    start = windcable.design(*FARM, substation_price=100_000, **QUICK).cables
    dear = {"substation_price": 5_000_000, "start": start, **QUICK}
    stays = windcable.design(*FARM, **dear, change_price=1e8)
    assert (built(stays), stays.summary["changed_links"], stays.warnings) == (["S1", "S3"], 0, [])
    assert len(built(windcable.design(*FARM, **dear))) == 1


@pytest.mark.parametrize(
    "options",
    [{"topology": "ring"}, {"trench_price": 50}, {"method": "mqt"}, {"time_limit": 0.5}],
    ids=str,
)
def test_other_kinds_of_design_choose_too(options):
    design = windcable.design(*FARM, substation_price=100_000, **QUICK, **options)
    assert built(design) == ["S1", "S3"]
    assert design.bill_of_materials.cost.sum() == pytest.approx(design.total_cost)


def test_an_overloaded_substation_is_a_fault_and_no_error():
    layout = windcable.design(*FARM, substation_price=5_000_000, **QUICK).cables
    verdict = windcable.check(layout, *FARM, substation_price=1000, substation_capacity=6)
    assert verdict.faults.kind.tolist() == ["substation overload"]
    assert (built(verdict), verdict.summary["substation_cost"]) == (["S2"], 1000)


def test_a_field_gives_each_its_price_in_its_own_unit():
    candidates = CANDIDATES.assign(**{"price (kEUR)": [9000, None, 9000]})
    options = {"substation_price_field": "price (kEUR)", **QUICK}
    design = windcable.design(TURBINES, candidates, CABLES, substation_price=70_000, **options)
    assert (built(design), design.summary["substation_cost"]) == (["S2"], 70_000)
    with pytest.raises(InputError, match="each needs a price"):
        windcable.design(TURBINES, candidates, CABLES, **options)
    in_dollars = CABLES.rename(columns={"cost_per_m": "cost (USD/m)"})
    with pytest.raises(InputError, match="in EUR, and those of the cable table in USD"):
        windcable.design(TURBINES, candidates, in_dollars, substation_price=1, **options)


def test_too_many_candidates_are_refused():
    with pytest.raises(InputError, match="at most 200"):
        windcable.design(*frames(5, 201), substation_price=1)


def test_the_chosen_substations_stand_beside_the_cables(command, tmp_path):
    paths = [tmp_path / name for name in ("t.gpkg", "s.gpkg", "c.csv", "out.gpkg")]
    TURBINES.to_file(paths[0]), CANDIDATES.to_file(paths[1]), CABLES.to_csv(paths[2], index=False)
    command("design", *paths[:3], "--substation-price", 1e5, "--effort", "quick", "-o", paths[3])
    assert layers_in(paths[3]) == ["cables", "built_substations"]
    assert gpd.read_file(paths[3], layer="built_substations").turbines.tolist() == [6, 6]
    assert "Substations to build: S1, S3." in command("check", paths[3]).output


@pytest.mark.parametrize(("price", "count"), [(400_000, 2), (5_000_000, 1)])
def test_placing_chooses_the_number_and_shows_each_that_it_tried(price, count):
    proposal = windcable.place_substations(
        TURBINES, CABLES, count=0, substation_price=price, **QUICK
    )
    costs = {each["count"]: each["total_cost"] for each in proposal.summary["by_count"]}
    assert len(proposal.substations) == proposal.summary["count"] == count
    assert {max(1, count - 1), count + 1} <= set(costs) and costs[count] == min(costs.values())
    assert (
        f"New substations: {count + 1}; total cost {costs[count + 1]:,.0f}." in proposal.headline()
    )
    design = windcable.design(
        TURBINES, proposal.substations, CABLES, substation_price=price, **QUICK
    )
    assert design.total_cost == pytest.approx(proposal.total_cost, rel=1e-3)


def test_an_idle_fixed_substation_is_named_as_it_is_paid_for(caplog):
    fixed = point_frame([(90_000, 0)], "F")
    windcable.place_substations(TURBINES[:6], CABLES, fixed=fixed, substation_price=1, **QUICK)
    assert "These substations serve no turbine, but are paid for: F1." in caplog.text


def test_windio_gets_only_the_substations_that_are_built():
    options = {"substation_price": 5_000_000}
    layout = windcable.design(*FARM, **options, **QUICK).cables
    documents = windcable.to_windio(layout, *FARM, **options)
    assert len(documents.wind_farm["electrical_substations"]) == 1


def test_a_fixed_substation_may_be_enough_and_a_capacity_may_ask_for_more():
    options = {"count": 0, "substation_price": 5_000_000, **QUICK}
    alone = windcable.place_substations(TURBINES, CABLES, fixed=CANDIDATES[1:2], **options)
    assert (alone.summary["count"], alone.substations.id.tolist()) == (0, ["S2"])
    small = {"substation_capacity": 6, "candidates": CANDIDATES}
    picked = windcable.place_substations(TURBINES, CABLES, **small, **options)
    assert sorted(picked.substations.id) == ["S1", "S3"]
    with pytest.raises(InputError, match="--count 0 needs --substation-price"):
        windcable.place_substations(TURBINES, CABLES, count=0)


def test_each_substation_gets_the_cheapest_circuits_for_its_power():
    # A thin circuit carries 19 MW, and a thick one 30 MW.
    for turbines, laid in (
        (3, ("thin", 1)),
        (6, ("thick", 1)),
        (7, ("thin", 2)),
        (12, ("thick", 2)),
    ):
        design = windcable.design(TURBINES[:turbines], CANDIDATES[1:2], CABLES, **RATED, **QUICK)
        (row,) = design.export.itertuples()
        assert (row.cable_type, row.circuits, row.power_mw) == (*laid, 5 * turbines)
        assert row.length_m == pytest.approx(29_400)
        price = EXPORTS.set_index("name").cost_per_m[row.cable_type]
        assert design.summary["export_cost"] == pytest.approx(row.circuits * price * 29_400)


def test_losses_pay_for_a_further_circuit_and_each_circuit_pays_for_its_crossing():
    cables = CABLES.assign(resistance_ohm_per_km=0.1)
    pipeline = shapes_layer([shapely.LineString([(-50_000, -9000), (50_000, -9000)])])
    options = {**RATED, "voltage_kv": 33, "barriers": pipeline, "barrier_price": 1000, **QUICK}
    farm = TURBINES[:6], CANDIDATES[1:2], cables
    design = windcable.design(*farm, energy_price=6000, **options)
    (row,) = design.export.itertuples()
    amperes = 30_000 / (math.sqrt(3) * 110) / 2
    megawatts = 2 * 3 * amperes**2 * 0.1 * 29.4 / 1e6
    annuity = (1 - 1.06**-25) / 0.06
    assert (row.cable_type, row.circuits, row.ground_cost) == ("thick", 2, 2000)
    assert row.loss_cost == pytest.approx(megawatts * 8760 * 0.35 * 6000 * annuity)
    assert design.summary["export_cost"] == pytest.approx(row.cost + 2000 + row.loss_cost)
    assert design.crossings.cost.tolist() == [1000, 1000]
    verdict = windcable.check(design.cables, *farm, energy_price=6000, **options)
    assert verdict.summary["export_cost"] == pytest.approx(design.summary["export_cost"])


def test_turbines_change_their_substation_to_save_a_circuit():
    turbines = point_frame([(700 * step, 900) for step in range(-7, 7)], "T")
    substations = point_frame([(-2800, 0), (2100, 0)], "S")
    options = {"grid_point": point_frame([(-350, -9000)], "G"), "substation_capacity": 9}
    flat = windcable.design(turbines, substations, CABLES, export_price=500, **options)
    rated = windcable.design(
        turbines, substations, CABLES, export_cables=table([(3, 500)]), **options
    )
    assert flat.built_substations.turbines.tolist() == [7, 7]
    assert sorted(rated.export.circuits) == [2, 3]
    assert sorted(rated.built_substations.turbines) in ([5, 9], [6, 8])


def test_an_idle_substation_gets_no_circuit_and_a_warning():
    design = windcable.design(TURBINES[:3], CANDIDATES[:2], CABLES, **RATED, **QUICK)
    assert (len(design.export), len(design.built_substations)) == (1, 2)
    assert "get no export cable" in design.warnings[0]


def test_placing_counts_the_circuits():
    far = point_frame([(7000, -600), (7000, -9000)], "C")
    for price, wanted in ((100, "C1"), (400, "C2")):  # Two circuits, against three feeders.
        options = {"grid_point": GRID, "export_cables": table([(6, price)]), **QUICK}
        proposal = windcable.place_substations(TURBINES, CABLES, candidates=far, **options)
        assert proposal.substations.id.tolist() == [wanted]
        length = proposal.substations.distance(GRID.geometry[0])[0]
        assert proposal.summary["export_cost"] == pytest.approx(2 * price * length)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"export_voltage_kv": None, "voltage_kv": 33}, "so --export-voltage-kv is needed"),
        ({"turbine_mw": None}, "the turbines' power is needed"),
        ({"export_price": 5}, "not both"),
        ({"grid_point": None}, "--export-cables needs --grid-point"),
        ({"export_cables": None}, "--export-voltage-kv needs --export-cables"),
        ({"export_cables": None, "export_voltage_kv": None}, "--export-price or --export-cables"),
        ({"export_cables": EXPORTS.assign(ampacity_a=1)}, "more than 100 circuits"),
        ({"export_cables": EXPORTS.drop(columns="cost_per_m")}, "so change the header"),
    ],
)
def test_what_the_export_lacks_is_named(changes, message):
    with pytest.raises(InputError, match=message):
        windcable.design(*FARM, **RATED | changes)
