import json

import geopandas as gpd
import pandas as pd
import pytest
import shapely
from farms import ORIGIN, frames, lines_layer, links_of, point_frame
from variants_of_a_farm import VARIANTS, designed

import windcable

PLACES = {"T1": (1000, 0), "T2": (2000, 0), "T3": (2000, 1000), "T4": (0, 1000), "S1": (0, 0)}
CABLES = pd.DataFrame(
    {"name": ["one", "two", "four"], "capacity": [1, 2, 4], "cost_per_m": [10, 15, 25]}
)
OLD = ["T1 S1", "T2 T1", "T3 T2", "T4 S1"]
NEW = ["T1 S1", "T2 T1", "T3 T4", "T4 S1"]


def priced(links, places=PLACES, bends=None, **options):
    lines = [[places[link[:2]], *(bends or {}).get(link, ()), places[link[3:]]] for link in links]
    *turbines, substation = places.values()
    farm = point_frame(turbines, "T"), point_frame([substation], "S"), CABLES
    control = windcable.Control.silent()
    return windcable.check(lines_layer(lines), *farm, control=control, **options).priced


def diff(old, new):
    return windcable.diff(old, new, control=windcable.Control.silent())


def changes(difference):
    return {f"{c.from_id} {c.to_id}": c.change for c in difference.changes.itertuples()}


@pytest.mark.parametrize("variant", VARIANTS)
def test_a_layout_does_not_differ_from_itself_however_it_is_stored(variant):
    cables = designed(variant).cables
    turned = cables.set_geometry(cables.reverse()).sample(frac=1, random_state=1).to_crs(25832)
    for other in (cables, turned):
        difference = diff(cables, other)
        assert difference.changes.empty
        assert difference.summary["warnings"] == []
        assert difference.summary["new_cost"] == pytest.approx(designed(variant).total_cost)
        assert "(+0; +0.00%)" in difference.headline()


def test_each_kind_of_change_with_its_cost_and_lengths(command, tmp_path):
    old, new, output, summary = (tmp_path / n for n in ("a.gpkg", "b.gpkg", "c.gpkg", "s.json"))
    priced(OLD).to_file(old)
    priced(NEW).to_file(new)
    done = command("diff", old, new, "-o", output, "--summary", summary)
    assert done.output.splitlines() == [
        "Added: 1; removed: 1; retyped: 3; rerouted: 0.",
        "Cost without bays and branches: from 60,000 to 60,000 (+0; +0.00%).",
        "one: from 2,000 m to 3,000 m (+1,000 m).",
        "two: from 1,000 m to 2,000 m (+1,000 m).",
        "four: from 1,000 m to 0 m (-1,000 m).",
    ]
    layer = gpd.read_file(output).set_index(["from_id", "to_id"])
    assert layer.change["T3"].to_dict() == {"T4": "added", "T2": "removed"}
    assert layer.loc[("T1", "S1"), ["old_type", "new_type"]].tolist() == ["four", "two"]
    assert layer.length[("T3", "T2")] == layer.old_length_m[("T3", "T2")] == 1000
    assert json.loads(summary.read_text())["length_change_m"] == 1000
    assert command("diff", old, old, "-o", output).exit_code == 0
    assert gpd.read_file(output).empty


def test_a_bend_is_a_new_route():
    difference = diff(priced(OLD), priced(OLD, bends={"T3 T2": [(2375, 500)]}))
    assert changes(difference) == {"T3 T2": "rerouted"}
    assert difference.summary["cost_change"] == pytest.approx(2500)


def test_a_link_whose_power_flows_the_other_way_is_the_same_link():
    old, new = ["T1 S1", "T2 T1", "T3 T2", "T4 S1"], ["T1 S1", "T2 T3", "T3 T4", "T4 S1"]
    assert not {"T2 T3", "T3 T2"} & set(changes(diff(priced(old), priced(new))))


def test_a_moved_turbine_is_known_by_its_id_and_a_renamed_one_by_its_place():
    moved = priced(OLD, {**PLACES, "T3": (2200, 1100)})
    assert changes(diff(priced(OLD), moved)) == {"T3 T2": "rerouted"}
    renamed = priced(OLD).replace({"T1": "T2", "T2": "T3", "T3": "T4", "T4": "T1"})
    assert (changes(difference := diff(priced(OLD), renamed)), difference.summary["warnings"]) == (
        {},
        [],
    )


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ([(2000, 1000), (0, 1000)], {"T3 T4": "added", "T3 T2": "removed"}),
        ([(2000, 1000), (2300, 500), (2000, 0)], {"T3 T2": "rerouted"}),
    ],
)
def test_an_edit_that_has_not_been_priced_is_found_and_warned_of(line, expected):
    edited = priced(OLD)
    edited.loc[2, "geometry"] = shapely.LineString(line + ORIGIN)
    difference = diff(priced(OLD), edited)
    assert changes(difference) == expected
    assert "out of date: 3." in difference.summary["warnings"][0]


def test_a_drawing_of_whole_strings_is_cut_at_the_nodes_and_has_no_cost():
    strings = [[(2003, 1002), (2000, 0), (1000, 0), (0, 0)], [(0, 0), (0, 1000)]]
    difference = diff(priced(OLD), lines_layer(strings))
    assert difference.changes.empty
    assert "cost_change" not in difference.summary
    assert "no priced cable layer" in difference.summary["warnings"][0]


def test_a_doubled_line_counts():
    doubled = pd.concat([priced(OLD), priced(OLD)[3:]])
    assert changes(diff(priced(OLD), doubled)) == {"T4 S1": "added"}


@pytest.mark.parametrize("suffix", [".gpkg", ".geojson", ".shp", ".csv"])
def test_two_designs_differ_by_their_totals_and_their_links(suffix, command, farm_files, tmp_path):
    prices = {"bay_price": 70_000, "turbine_mw": 5, "failure_rate": 0.01, "energy_price": 50}
    words = [word for name in prices for word in (f"--{name.replace('_', '-')}", prices[name])]
    paths, designs = [tmp_path / f"{count}{suffix}" for count in (3, 5)], []
    for path, count in zip(paths, (3, 5)):
        command(
            "design", *farm_files, *words, "--effort=quick", "--feeder-count", count, "-o", path
        )
        designs.append(windcable.design(*frames(), **prices, effort="quick", feeder_count=count))
    summary = windcable.diff(*paths, crs=32631).summary
    has_metadata = suffix in (".gpkg", ".geojson")
    expected = designs[1].total_cost - designs[0].total_cost - 140_000 * (not has_metadata)
    assert (summary["cost_change"], summary["with_switchgear"]) == (
        pytest.approx(expected),
        has_metadata,
    )
    old, new = (links_of(design.cables) for design in designs)
    assert (summary["added"], summary["removed"]) == (len(new - old), len(old - new))


def test_what_is_no_layout_is_refused():
    with pytest.raises(windcable.InputError, match=r"Old layout.*lines only"):
        diff(frames()[0], priced(OLD))


@pytest.mark.parametrize("marks", [",.", ".,", " ,"])
def test_costs_that_a_spreadsheet_has_formatted_keep_their_values(marks, tmp_path):
    layer, spelt = priced(OLD), str.maketrans(",.", marks)
    for digits in (0, 2):
        figures = {
            name: [f"{value:,.{digits}f}".translate(spelt) for value in layer[name]]
            for name in ("length_m", "cost", "loss_cost", "ground_cost")
        }
        table = layer.to_wkt().rename(columns={"geometry": "wkt"}).assign(**figures)
        table.to_csv(path := tmp_path / "layout.csv", sep=";", index=False)
        options = {"crs": layer.crs, "control": windcable.Control.silent()}
        if not digits and marks[0] != " ":
            with pytest.raises(windcable.InputError, match="Say which with --decimal"):
                windcable.diff(layer, path, **options)
            options["decimal"] = "point" if marks[1] == "." else "comma"
        summary = windcable.diff(layer, path, **options).summary
        assert summary["new_cost"] == pytest.approx(layer.cost.sum(), abs=2)


def test_a_broken_layout_does_not_pass_for_a_saving():
    broken = priced(["T1 S1", "T3 T2", "T4 S1"])
    assert "faults: " in broken.attrs["variant"]
    faults, fewer = diff(priced(OLD), broken).summary["warnings"]
    assert "it has faults" in faults
    assert fewer == "The old layout connects 4 turbines, and the new 2."


def test_other_prices_do_not_pass_for_a_saving():
    old = priced(OLD, bay_price=1000, slack=0.02)
    (warning,) = diff(old, priced(OLD, bay_price=500, clearance=10)).summary["warnings"]
    assert "priced differently: bay_price, slack." in warning
    cheaper = old.assign(cost=old.cost * (1 - 0.1 * (old.cable_type == old.cable_type[0])))
    (warning,) = diff(old, cheaper).summary["warnings"]
    assert f"priced differently: {old.cable_type[0]}." in warning
