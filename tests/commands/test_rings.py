"""Rings and failures as a user meets them: in the layer, in `check`, in `compare` and in files."""

import json

import ezdxf
import networkx as nx
import numpy as np
import pandapower
import pandas as pd
import pytest
from farms import frames, lines_layer, links_of, point_frame

import windcable

CABLES = pd.DataFrame(
    {
        "name": ["thin", "middle", "thick"],
        "ampacity_a": [160, 300, 480],
        "resistance_ohm_per_km": [0.5, 0.25, 0.1],
        "cost_per_m": [100, 140, 220],
    }
)
RATINGS = {"voltage_kv": 33, "turbine_mw": 4}
FAILURES = {"failure_rate": 0.004, "repair_days": 50, "capacity_factor": 0.48, "energy_price": 80}
ANNUITY = (1 - 1.06**-25) / 0.06
# Four turbines on a square's sides, with the substation at its corner.
CORNERS = [(0, 1000), (0, 2000), (2000, 2000), (2000, 0)]
SQUARE = (
    point_frame(CORNERS, "T"),
    point_frame([(0, 0)], "S"),
    pd.DataFrame({"name": ["two", "four"], "capacity": [2, 4], "cost_per_m": [10, 25]}),
)
SIDES = list(zip([(0, 0), *CORNERS], [*CORNERS, (0, 0)]))


def farm(count=20, substations=1):
    return *frames(count, substations)[:2], CABLES


def design(*inputs, **options):
    return windcable.design(*inputs, effort="quick", control=windcable.Control.silent(), **options)


def check(*inputs, **options):
    return windcable.check(*inputs, control=windcable.Control.silent(), **options)


@pytest.fixture(scope="module")
def rings():
    return design(*farm(), topology="ring", **RATINGS, **FAILURES)


def test_the_layer_has_a_line_for_each_turbine_and_then_the_open_links(rings):
    cables, count = rings.cables, rings.summary["rings"]
    assert cables.from_id[:20].tolist() == farm()[0].id.tolist()
    assert cables["open"].tolist() == [0] * 20 + [1] * count
    assert set(cables[20:].cable_type) == {"thin"}
    assert not cables[20:][["load", "power_mw", "util_pct", "yearly_outage_mwh"]].any(axis=None)
    assert cables.groupby("ring").feeder.nunique().tolist() == [2] * count
    assert len(rings.feeders) == rings.summary["feeders"] == 2 * count
    assert len(rings.clusters) == 20
    assert rings.bill_of_materials["count"].sum() == rings.to_networkx().size() == 20 + count


def test_the_parts_of_the_cost_add_up(rings):
    summary, cables = rings.summary, rings.cables
    assert summary["failure_cost"] == pytest.approx(summary["yearly_outage_mwh"] * 80 * ANNUITY)
    assert summary["failure_cost"] == pytest.approx(rings.feeders.failure_cost.sum())
    parts = cables[["cost", "loss_cost", "failure_cost"]].sum()
    assert (parts > 0).all()
    assert rings.total_cost == pytest.approx(parts.sum())


@pytest.mark.parametrize("rating", ["full", "half"])
def test_pandapower_finds_no_overload_in_a_fully_rated_ring_after_any_cut(rating):
    turbines, substations, _ = farm(14)
    turbines["mw"] = np.resize([3.0, 4.2, 5.0], 14)
    options = {"topology": "ring", "ring_rating": rating, "voltage_kv": 33, "power_field": "mw"}
    cables = design(turbines, substations, CABLES, **options).cables
    net, types = pandapower.create_empty_network(), CABLES.set_index("name")
    bus = {name: pandapower.create_bus(net, 33) for name in [*turbines.id, "S1"]}
    pandapower.create_ext_grid(net, bus["S1"])
    for name, power in zip(turbines.id, turbines.mw):
        pandapower.create_sgen(net, bus[name], power)
    for link in cables.itertuples():
        amperes, ohms, _ = types.loc[link.cable_type]
        ends = bus[link.from_id], bus[link.to_id]
        pandapower.create_line_from_parameters(
            net, *ends, link.length_m / 1000, ohms, 1e-6, 0, amperes / 1000
        )
    worst = 0.0
    for cut in cables.itertuples():
        is_closed = (cables["open"] == 0) | (cables.ring == cut.ring)
        net.line["in_service"] = is_closed & (cables.index != cut.Index)
        pandapower.runpp(net, numba=False, init="flat")
        assert -net.res_ext_grid.p_mw.sum() > 0.95 * turbines.mw.sum()
        worst = max(worst, net.res_line.loading_percent.max())
    assert (worst <= 100) == (rating == "full")


def simulated_outage(cables, years=4_000_000):
    """Draw failures and the wind, close every link that is whole, and let the most power flow."""
    rng, wind = np.random.default_rng(1), 4 * np.arange(0.0125, 1, 0.025)
    size = 0.48 * 0.52 / (0.35 - 0.48**2) - 1
    limit = dict(zip(CABLES.name, CABLES.ampacity_a * 33 * 3**0.5 / 1000))
    turbines, lost = set(cables.from_id), 0.0
    for broken in cables.itertuples():
        net = nx.DiGraph()
        for link in cables.drop(broken.Index).itertuples():
            ends = link.from_id, link.to_id
            net.add_edges_from([ends, ends[::-1]], capacity=round(1e6 * limit[link.cable_type]))
        short = []
        for power in wind:
            net.add_edges_from((("wind", name) for name in turbines), capacity=round(1e6 * power))
            short.append(power * len(turbines) - nx.maximum_flow_value(net, "wind", "S1") / 1e6)
        failures = rng.poisson(0.004 * broken.length_m / 1000 * years)
        powers = 4 * rng.beta(0.48 * size, 0.52 * size, failures)
        lost += np.take(short, (powers / 0.1).astype(int).clip(max=39)).sum() * 50 * 24
    return lost / years


@pytest.mark.parametrize("topology", ["branched", "ring"])
def test_the_outage_agrees_with_a_simulation(topology):
    result = design(*farm(12), topology=topology, **RATINGS, **FAILURES)
    outage = result.summary["yearly_outage_mwh"]
    assert outage > 1
    assert outage == pytest.approx(simulated_outage(result.cables), rel=0.02)


def test_a_fully_rated_ring_loses_nothing():
    result = design(*farm(), topology="ring", ring_rating="full", **RATINGS, **FAILURES)
    assert result.summary["yearly_outage_mwh"] == 0
    assert (result.cables.capacity >= result.cables.rated_load).all()


@pytest.mark.parametrize("topology", ["branched", "ring"])
def test_the_search_gives_cable_for_safety_when_failures_are_dear(topology):
    options = {"topology": topology, **RATINGS, **FAILURES, "failure_rate": 0.05}
    blind = design(*farm(), topology=topology, **RATINGS, energy_price=80)
    priced, aware = check(blind.cables, *farm(), **options), design(*farm(), **options)
    assert aware.summary["yearly_outage_mwh"] < priced.summary["yearly_outage_mwh"]
    assert aware.total_cost < priced.total_cost
    assert f"That costs {aware.summary['failure_cost']:,.0f}," in aware.headline()


def test_a_string_loses_all_behind_the_fault():
    options = {"turbine_mw": 5, **FAILURES, "energy_price": None}
    verdict = check(lines_layer(SIDES[:4]), *SQUARE, **options)
    each = 0.004 * 50 * 24 * 5 * 0.48
    assert verdict.summary["yearly_outage_mwh"] == pytest.approx(each * (4 + 3 + 2 * 2 + 2), 1e-3)
    assert verdict.summary["outages"][-1]["from_id"] == "T4"
    assert verdict.summary["failure_cost"] == 0
    assert verdict.headline().endswith("MWh a year.")
    assert any("--energy-price" in warning for warning in verdict.summary["warnings"])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"failure_rate": 0.01}, "needs --turbine-mw"),
        ({"repair_days": 30}, "--repair-days needs --failure-rate"),
        ({"ring_rating": "full"}, "needs --topology ring"),
        ({"failure_rate": 7}, "at most 1"),
        ({"topology": "ring", "method": "exact"}, "cannot make rings"),
        ({"topology": "ring", "method": "mqt"}, "cannot make rings"),
        (
            {"topology": "ring", "turbine_mw": 3, "failure_rate": 0.01, "capacity_factor": 0.3},
            "--loss-factor from 0.09 to 0.3",
        ),
    ],
)
def test_options_that_do_not_fit_are_refused(options, message):
    with pytest.raises(windcable.InputError, match=message):
        design(*frames(), **options)


def test_check_prices_our_rings_as_design_did_and_finds_their_open_links(rings):
    options = {"topology": "ring", **RATINGS, **FAILURES}
    bare = rings.cables[["geometry"]].iloc[::-1].reverse().to_frame("geometry")
    for layout in (rings.cables, bare):
        verdict = check(layout, *farm(), **options)
        assert verdict.valid
        assert verdict.total_cost == pytest.approx(rings.total_cost)
        assert {*map(frozenset, verdict.summary["open_links"])} == {
            *map(frozenset, links_of(rings.cables[20:]))
        }


def test_without_the_option_a_loop_is_a_fault_that_names_it():
    (message,) = check(lines_layer(SIDES), *SQUARE).faults.message
    assert "closes a loop" in message
    assert "--topology ring" in message


def test_a_marked_link_stays_open_unless_it_is_the_only_way():
    free = check(lines_layer(SIDES), *SQUARE, topology="ring")
    assert free.summary["open_links"] == [["T2", "T3"]]
    assert free.total_cost == pytest.approx(8000 * 10, rel=1e-3)
    marked = check(lines_layer(SIDES, open=[0, 0, 0, 0, 1]), *SQUARE, topology="ring")
    assert marked.summary["open_links"] == [["T4", "S1"]]
    assert marked.total_cost == pytest.approx(2000 * 25 + 6000 * 10, rel=1e-3)
    cut = check(lines_layer(SIDES[1:], open=[0, 0, 1, 0]), *SQUARE, topology="ring")
    assert cut.valid
    assert any("taken as closed: 3" in warning for warning in cut.summary["warnings"])
    with pytest.raises(windcable.InputError, match="must be 1 or 0"):
        check(lines_layer(SIDES, open=list("abcde")), *SQUARE, topology="ring")


def test_the_open_point_is_chosen_for_the_types_that_are_laid():
    cables = SQUARE[2].assign(capacity=[1, 4])
    layout = lines_layer(SIDES, cable_type=["two", "two", "four", "four", "four"])
    verdict = check(layout, *SQUARE[:2], cables, topology="ring")
    assert verdict.valid
    assert verdict.summary["open_links"] == [["T1", "T2"]]


def test_a_half_rated_ring_fails_the_full_rating():
    layout = lines_layer(SIDES, cable_type=["two"] * 5)
    assert check(layout, *SQUARE, topology="ring").valid
    faults = check(layout, *SQUARE, topology="ring", ring_rating="full").faults
    assert faults.kind.tolist() == ["reserve"] * 4
    assert "If T4 → S1 fails, the cable T1 → S1 carries 4 turbines" in faults.message[0]


def test_a_loop_may_join_two_substations_whose_capacity_then_counts():
    row = [(x, 0) for x in range(0, 6000, 1000)]
    inputs = point_frame(row[1:-1], "T"), point_frame([row[0], row[-1]], "S"), SQUARE[2]
    layout, options = lines_layer([row], cable_type=["four"]), {"topology": "ring", "turbine_mw": 5}
    verdict = check(layout, *inputs, **options, **FAILURES)
    assert (verdict.valid, verdict.summary["rings"], verdict.summary["feeders"]) == (True, 1, 2)
    assert verdict.summary["yearly_outage_mwh"] == 0
    tight = check(layout, *inputs, **options, **FAILURES, substation_capacity=2)
    assert tight.valid
    assert tight.summary["yearly_outage_mwh"] > 0
    full = check(layout, *inputs, **options, substation_capacity=2, ring_rating="full")
    assert full.faults.kind.tolist() == ["reserve"] * 2


def test_loops_may_stand_beside_strings_have_spurs_and_share_links():
    more = [(-1000, 2000), (-1000, 0), (3000, 1000)]
    lines = [*SIDES, [(0, 2000), more[0]], [more[1], (0, 0)], [(2000, 2000), more[2], (2000, 0)]]
    inputs = point_frame(CORNERS + more, "T"), SQUARE[1], SQUARE[2].assign(capacity=[3, 6])
    options = {"topology": "ring", "ring_rating": "full", "turbine_mw": 5, **FAILURES}
    verdict = check(lines_layer(lines), *inputs, **options)
    assert verdict.valid
    assert (verdict.summary["rings"], verdict.summary["turbines_without_reserve"]) == (2, 2)
    at_risk = [each["from_id"] for each in verdict.summary["outages"] if each["yearly_outage_mwh"]]
    assert sorted(at_risk) == ["T5", "T6"]


def test_a_loop_behind_one_feeder_is_no_reserve():
    layout = lines_layer([*SIDES[:4], [CORNERS[3], CORNERS[0]]])
    summary = check(layout, *SQUARE, topology="ring", ring_rating="full").summary
    assert (summary["rings"], summary["turbines_without_reserve"]) == (1, 4)
    assert "no second way" in summary["warnings"][-1]


def test_a_line_that_is_drawn_twice_is_no_ring():
    verdict = check(lines_layer(SIDES[:4] * 2), *SQUARE, topology="ring", allow_crossings=True)
    assert verdict.faults.message.str.contains("drawn twice").tolist() == [True] * 4


def test_a_drawn_network_may_have_too_few_feeders_for_rings():
    assert check(lines_layer(SIDES[:4]), *SQUARE, topology="ring", max_feeders=1).valid


def test_one_line_may_draw_two_rings_through_their_substation():
    mirrored = [(-x, -y) for x, y in CORNERS]
    layout = lines_layer([[(0, 0), *CORNERS, (0, 0), *mirrored, (0, 0)]])
    verdict = check(layout, point_frame(CORNERS + mirrored, "T"), *SQUARE[1:], topology="ring")
    assert (verdict.valid, verdict.summary["rings"], verdict.summary["feeders"]) == (True, 2, 4)


def test_two_feeders_of_a_ring_in_one_trench_are_a_fault():
    inputs = point_frame([(2000, 500), (2000, -500)], "T"), *SQUARE[1:]
    loop = [(0, 0), (1500, 0), (2000, 500), (2000, -500), (1500, 0), (0, 0)]
    layout = lines_layer([loop[:3], loop[2:4], loop[3:]])
    verdict = check(layout, *inputs, topology="ring", trench_price=50)
    assert verdict.faults.kind.tolist() == ["shared feeders"]


def test_compare_shows_the_topologies_side_by_side(command, farm_files):
    options = {"effort": "quick", "ring_rating": "full", **RATINGS, **FAILURES}
    table = windcable.compare(*farm(12), topologies="branched,radial,ring", **options)
    assert table.topology.tolist() == ["branched", "radial", "ring"]
    assert (table.failure_cost > 0).tolist() == [True, True, False]
    parts = table[["investment", "loss_cost", "failure_cost", "other_cost"]].sum(axis=1)
    assert parts.tolist() == pytest.approx(table.total_cost.tolist())
    words = "--topologies", "radial,ring", "--methods", "auto,mst", "--effort", "quick"
    printed = command("compare", *farm_files, *words).output
    assert "ring, mst: The method mst cannot make rings" in printed
    assert printed.index("investment") < printed.index("failure_cost") < printed.index("total_cost")


def test_a_valid_start_is_never_made_dearer_and_a_tree_is_closed_into_rings(rings):
    options = {"topology": "ring", **RATINGS, **FAILURES}
    again = design(*farm(), start=rings.cables, seed=5, change_price=1e9, **options)
    assert (again.summary["changed_links"], again.total_cost) == (
        0,
        pytest.approx(rings.total_cost),
    )
    tree = design(*farm(), topology="radial", **RATINGS)
    closed = design(*farm(), start=tree.cables, change_price=1e7, **options)
    assert closed.summary["changed_links"] <= tree.summary["feeders"] + 2


def test_a_whole_ring_can_be_kept_but_no_branch(rings):
    kept = rings.cables[rings.cables.ring == 1]
    result = design(*farm(), topology="ring", keep=kept, **RATINGS, bay_price=1e5)
    assert links_of(kept) <= links_of(result.cables)
    fork = lines_layer([SIDES[1], SIDES[2], [CORNERS[1], CORNERS[3]]])
    with pytest.raises(windcable.InputError, match="form no ring"):
        design(*SQUARE, topology="ring", keep=fork)


def test_each_site_gets_its_rings():
    turbines, substations, cables = frames(16, 2)
    turbines["site"], substations["site"] = np.resize(["a", "b"], 16), ["a", "b"]
    result = design(turbines, substations, cables, topology="ring", site_field="site")
    assert result.cables.from_id[:16].tolist() == turbines.id.tolist()
    assert result.cables["open"][16:].sum() == result.summary["rings"] >= 2


def test_the_report_dashes_the_open_links_and_names_the_cables_at_risk(rings):
    page, worst = rings.to_html(), rings.cables.nlargest(1, "yearly_outage_mwh").iloc[0]
    assert page.count('stroke-dasharray="5 4" stroke-linecap') == rings.summary["rings"]
    risks = page.partition("Cables that put the most energy at risk")[2]
    assert risks.partition("<td>")[2].startswith(f"{worst.from_id}</td><td>{worst.to_id}<")


@pytest.mark.parametrize("suffix", ["gpkg", "shp", "csv", "dxf"])
def test_every_format_keeps_the_open_links_and_may_be_written_again(
    command, farm_files, tmp_path, suffix
):
    path, summary = tmp_path / f"rings.{suffix}", tmp_path / "summary.json"
    words = "--topology", "ring", "--turbine-mw", 3, "--failure-rate", 0.01, "--summary", summary
    for _ in range(2):
        assert (
            command("design", *farm_files, "-o", path, "--effort", "quick", *words).exit_code == 0
        )
    designed = json.loads(summary.read_text())
    if suffix == "dxf":
        dashed = [
            each for each in ezdxf.readfile(path).modelspace() if each.dxf.hasattr("linetype")
        ]
        assert [each.dxf.layer for each in dashed] == ["thin_open"] * designed["rings"]
    assert command("check", path, *farm_files, "--crs", "EPSG:32631", *words).exit_code == 0
    for key in ("total_cost", "yearly_outage_mwh", "rings"):
        assert json.loads(summary.read_text())[key] == pytest.approx(designed[key])


def test_windio_says_that_it_cannot_hold_a_ring():
    with pytest.raises(windcable.InputError, match="cannot hold a ring"):
        windcable.to_windio(lines_layer(SIDES), *SQUARE)


def test_a_batch_has_rings_and_failures(farm_files, tmp_path):
    rows = [
        {"name": name, **dict(zip(("turbines", "substations", "cables"), farm_files))}
        | {"options": f"--topology {name} --effort quick --turbine-mw 3 --failure-rate 0.01"}
        for name in ("radial", "ring")
    ]
    pd.DataFrame(rows).to_csv(tmp_path / "manifest.csv", index=False)
    for status in ("done", "skipped"):
        table = windcable.batch(tmp_path / "manifest.csv", tmp_path / "out")
        assert table.status.tolist() == [status] * 2
        assert table.yearly_outage_mwh[0] > table.yearly_outage_mwh[1] > 0
