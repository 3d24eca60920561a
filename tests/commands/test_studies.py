import geopandas as gpd
import openpyxl
import pandas as pd
import pytest
import shapely
from farms import frames, point_frame

import windcable
from windcable.gis.reading.geometry import layers

TURBINES, SUBSTATIONS, CABLES = frames(24)


def place(**options):
    return windcable.place_substations(TURBINES, CABLES, effort="quick", **options)


def test_placed_substations_beat_k_means_and_keep_out_of_the_way():
    middle = gpd.GeoDataFrame(geometry=[TURBINES.union_all().centroid.buffer(150)], crs=32631)
    proposal = place(count=2, obstacles=middle, substation_capacity=13)
    stations = proposal.substations
    assert proposal.total_cost < proposal.summary["k_means_cost"]
    assert stations.distance(TURBINES.union_all()).min() >= 100
    assert not stations.intersects(middle.geometry[0]).any()
    assert stations.turbines.max() <= 13
    again = windcable.design(
        TURBINES, stations, CABLES, obstacles=middle, substation_capacity=13, effort="quick"
    )
    assert again.total_cost == pytest.approx(proposal.total_cost)


def test_fixed_substations_stay_and_new_ones_keep_inside_the_border():
    border = gpd.GeoDataFrame(
        geometry=[pd.concat([TURBINES, SUBSTATIONS]).union_all().convex_hull], crs=32631
    )
    stations = place(
        fixed=SUBSTATIONS.assign(most=4), substation_capacity_field="most", border=border
    ).substations
    assert stations.id.tolist() == ["S1", "S2"]
    assert stations.geometry[0] == SUBSTATIONS.geometry[0]
    assert stations.turbines[0] <= 4
    assert border.geometry[0].contains(stations.geometry[1])


def test_the_best_candidate_is_picked():
    candidates = point_frame([(-3000, 0), (6000, 2000), (2000, -400), (2000, 9000)], "C")
    costs = [windcable.design(TURBINES, candidates[i : i + 1], CABLES).total_cost for i in range(4)]
    assert place(candidates=candidates).substations.id.tolist() == [
        f"C{costs.index(min(costs)) + 1}"
    ]
    with pytest.raises(windcable.InputError, match="Only 4 candidates"):
        place(candidates=candidates, count=5)


def test_the_tables_add_up_and_names_stay_text(command, farm_files, tmp_path):
    turbines, _, cables = frames()
    turbines.assign(id=[f"=1+{number}" for number in range(12)]).to_file(farm_files[0])
    cables.assign(name=["@thin", "=thick()"]).to_csv(farm_files[2], index=False)
    files = {
        "--bill-of-materials": "bill.csv",
        "--feeders": "feeders.xlsx",
        "--clusters": "clusters.csv",
    }
    words = [word for flag, name in files.items() for word in (flag, tmp_path / name)]
    assert command("design", *farm_files, "-o", tmp_path / "out.gpkg", *words).exit_code == 0

    layer, bill = gpd.read_file(tmp_path / "out.gpkg"), pd.read_csv(tmp_path / "bill.csv")
    feeders, clusters = (
        pd.read_excel(tmp_path / "feeders.xlsx"),
        pd.read_csv(tmp_path / "clusters.csv"),
    )
    assert bill.cable_type.tolist() == ["'@thin", "'=thick()"]
    assert bill["count"].sum() == feeders.turbines.sum() == len(clusters) == 12
    assert [bill.cost.sum(), feeders.cost.sum()] == pytest.approx([layer["cost"].sum()] * 2)
    assert clusters.groupby("feeder").size().tolist() == feeders.turbines.tolist()
    assert clusters.id[1] == "'=1+1"
    cell = openpyxl.load_workbook(tmp_path / "feeders.xlsx").active["C2"]
    assert (cell.value[:3], cell.data_type) == ("=1+", "s")


def test_each_site_is_designed_on_its_own():
    north, south = frames(9, seed=1), frames(7, seed=2)  # they overlap, and share their ids
    turbines, substations = (
        pd.concat([north[i].assign(park="N"), south[i].assign(park="S")]) for i in (0, 1)
    )
    turbines = turbines.sample(frac=1, random_state=1)
    result = windcable.design(turbines, substations, CABLES, site_field="park", bound=True)
    alone = [windcable.design(*farm).total_cost for farm in (north, south)]
    assert result.cables.groupby("park")["cost"].sum().tolist() == pytest.approx(alone)
    assert result.total_cost == pytest.approx(sum(alone))
    assert list(shapely.get_point(result.cables.geometry.values, 0)) == list(turbines.geometry)
    assert result.feeders.groupby("park").turbines.sum().tolist() == [9, 7]
    assert len(result.to_networkx()) == 18
    assert result.to_html().count('class="map"') == 2
    with pytest.raises(windcable.InfeasibleError, match="Site N: The substations are too small"):
        windcable.design(turbines, substations, CABLES, site_field="park", substation_capacity=8)
    with pytest.raises(windcable.InputError, match="no substation: S"):
        windcable.design(turbines, substations[:1], CABLES, site_field="park")


@pytest.mark.parametrize("field", ["cost", "Feeder"])
def test_a_site_field_that_the_output_needs_is_refused_before_anything_is_read(field, tmp_path):
    missing = tmp_path / "missing.gpkg"
    with pytest.raises(windcable.InputError, match=f"needs the name '{field}'"):
        windcable.design(missing, missing, missing, site_field=field)


def test_each_layer_is_opened_once_however_many_sites_it_has(monkeypatch):
    opened, open_table = [], layers.open_table

    def counting(source, wanted, *more):
        opened.append(wanted.role)
        return open_table(source, wanted, *more)

    stations = pd.concat([SUBSTATIONS, point_frame([(-900, 0)], "Other")]).assign(park=["N", "S"])
    farm = TURBINES.assign(park=["N", "S"] * 12), stations, CABLES
    border = gpd.GeoDataFrame(geometry=[TURBINES.union_all().envelope.buffer(5000)], crs=32631)
    start = windcable.design(*farm, site_field="park", effort="quick").cables
    monkeypatch.setattr(layers, "open_table", counting)
    windcable.design(*farm, site_field="park", effort="quick", border=border, start=start)
    assert sorted(opened) == ["Border", "Start layout", "Substations", "Turbines"]


def test_an_obstacle_of_an_unknown_site_is_refused():
    obstacles = gpd.GeoDataFrame(
        {"park": ["n"]}, geometry=[TURBINES.geometry[0].buffer(9)], crs=32631
    )
    farm = TURBINES.assign(park="N"), SUBSTATIONS.assign(park="N"), CABLES
    with pytest.raises(windcable.InputError, match="has these sites: n"):
        windcable.design(*farm, site_field="park", obstacles=obstacles)


def test_only_our_own_workbooks_and_generated_files_are_replaced(command, farm_files, tmp_path):
    design = ["design", *farm_files, "--effort", "quick", "-o", tmp_path / "out.xlsx"]
    generate = ["generate", "--turbines", 5, "-o", tmp_path / "farm"]
    assert [command(*words).exit_code for words in (design, design, generate, generate)] == [0] * 4
    CABLES.to_excel(tmp_path / "out.xlsx", sheet_name="Budget")
    (tmp_path / "farm" / "cables.csv").write_text("mine")
    assert [command(*words).exit_code for words in (design, generate)] == [2, 2]
    assert (tmp_path / "farm" / "cables.csv").read_text() == "mine"


def test_picked_candidates_keep_the_node_distance_from_each_other():
    candidates = point_frame([(2000, -400), (2060, -400), (2000, 9000)], "C")
    options = {"count": 2, "substation_capacity": 12, "node_distance": 200}
    assert "C3" in set(place(candidates=candidates, **options).substations.id)
    with pytest.raises(windcable.InfeasibleError, match="keep 200 m from each other"):
        place(candidates=candidates[:2], **options)


def test_a_fixed_substations_limit_keeps_its_value_and_its_unit(tmp_path):
    with pytest.raises(windcable.InputError, match="needs the name 'Turbines'"):
        place(fixed=SUBSTATIONS.assign(Turbines=4), substation_capacity_field="Turbines")
    x, y = SUBSTATIONS.geometry[0].coords[0]
    (tmp_path / "fixed.csv").write_text(f"id,x,y,limit\n,m,m,kW\nOld,{x},{y},15000")
    options = {"crs": 32631, "turbine_mw": 5, "substation_capacity_mw_field": "limit"}
    proposal = place(fixed=tmp_path / "fixed.csv", **options)
    again = windcable.design(TURBINES, proposal.substations, CABLES, effort="quick", **options)
    assert proposal.substations.limit[0] == "15000 kW"
    assert (again.cables.substation == "Old").sum() <= 3


def test_a_substation_of_no_turbines_site_does_not_vanish_in_silence():
    def design(other):
        spare = point_frame([(-900, 0)], "Spare", park=[other])
        stations = pd.concat([SUBSTATIONS.assign(park="Bank A+"), spare])
        farm = TURBINES.assign(park="Bank A+"), stations, CABLES
        return windcable.design(*farm, site_field="park", method="mst")

    with pytest.raises(windcable.InputError, match=r"Is it 'Bank A\+'"):
        design("bank_a+")
    assert "no turbine has their site: Bank A." in design("Bank A").warnings[0]
