"""The schedule, the single-line diagram and the network for pandapower."""

import itertools
from xml.etree import ElementTree

import openpyxl
import pandapower
import pandas as pd
import pytest
import shapely
from farms import frames, layers_in, lines_layer, point_frame
from grounds import cells, write_raster
from variants_of_a_farm import CABLES, ODD_IDS, VARIANTS, designed, farm

import windcable

SVG = "{http://www.w3.org/2000/svg}"
RATINGS = {"voltage_kv": 33, "turbine_mw": 4, "effort": "quick"}
BOXES = """return [...document.querySelectorAll(arguments[0])].filter(each => each.textContent)
    .map(each => each.getBoundingClientRect())
    .map(b => [b.left, b.top + 2, b.right, b.bottom - 2])"""


@pytest.mark.parametrize("variant", VARIANTS)
def test_the_schedule_follows_each_feeder_outwards(variant):
    design = designed(variant)
    schedule, points = design.schedule, design.route_points
    assert schedule.tag.is_unique
    assert schedule.tag.is_monotonic_increasing
    assert schedule.feeder.is_monotonic_increasing
    reached = {"S1", "S2"}
    for cable in schedule[schedule.load > 0].itertuples():
        assert cable.to_id in reached
        reached.add(cable.from_id)
    both = schedule.merge(
        design.cables, on=["from_id", "to_id", "cable_type", "current_a", "util_pct"]
    )
    assert len(both) == len(design.cables)
    assert both.ordered_length_m.tolist() == both.length_m.tolist()
    for cable in both.itertuples():
        own = points[points.tag == cable.tag]
        assert shapely.LineString(own[["x", "y"]]) == cable.geometry
        assert own.distance_m.iloc[-1] == pytest.approx(cable.route_length_m)


def test_the_route_is_along_the_ground_and_the_order_adds_to_it(tmp_path):
    seabed = write_raster(tmp_path / "seabed.tif", cells(lambda x, y: -500 + 0.1 * x))
    nodes = point_frame([(1000, 0)], "T"), point_frame([(0, 0)], "S")
    extras = {"slack": 0.02, "end_length": 15, "risers": True}
    design = windcable.design(*nodes, CABLES, **RATINGS, **extras, elevation=seabed)
    cable, route = design.schedule.iloc[0], (1000**2 + 100**2) ** 0.5
    assert cable.route_length_m == pytest.approx(route)
    assert cable.ordered_length_m == pytest.approx(route * 1.02 + 30 + 900)
    assert design.route_points.elevation_m.tolist() == pytest.approx([-400, -500])


def test_ids_stay_text_in_both_sheets_and_a_folder_can_be_filled_again(tmp_path):
    for variant in ("ring", "plain"):
        designed(variant).hand_over(tmp_path / "new" / "folder")
    book = openpyxl.load_workbook(path := tmp_path / "new" / "folder" / "schedule.xlsx")
    assert book.sheetnames == ["cables", "points"]
    assert {cell.data_type for sheet in book for row in sheet for cell in row} == {"s", "n"}
    assert set(ODD_IDS) <= {cell.value for cell in book["cables"]["D"]}
    book["points"]["Z1"] = "laid on"
    book.save(path)
    with pytest.raises(windcable.InputError, match="would be lost: laid on"):
        designed("plain").hand_over(path.parent)


def test_a_schedule_as_csv_or_beside_the_cables(command, farm_files, tmp_path):
    output = tmp_path / "out.gpkg"
    for target in (tmp_path / "list.csv", output) * 2:
        done = command("design", *farm_files, "--effort=quick", "-o", output, "--schedule", target)
        assert done.exit_code == 0, done.output
    assert set(layers_in(output)) == {"cables", "schedule", "schedule_points"}
    assert set(pd.read_csv(tmp_path / "list_points.csv").tag) == set(
        pd.read_csv(tmp_path / "list.csv").tag
    )


def solved(design):
    net = pandapower.from_json_string(design.to_pandapower(), convert=True)
    pandapower.runpp(net, numba=False)
    return net


@pytest.mark.parametrize("variant", VARIANTS)
def test_pandapower_gets_our_losses_voltages_and_use_of_each_cable(variant):
    design = designed(variant)
    net, summary = solved(design), design.summary
    assert net.res_line.pl_mw.sum() == pytest.approx(summary["peak_loss_mw"], rel=1e-6)
    assert 100 * (net.res_bus.vm_pu.max() - 1) == pytest.approx(
        summary["max_voltage_rise_pct"], rel=1e-5
    )
    assert net.line.name.tolist() == design.schedule.tag.tolist()
    # Ours is at the nominal voltage.
    assert net.res_line.loading_percent.tolist() == pytest.approx(
        design.schedule.util_pct.tolist(), rel=0.02, abs=1e-3
    )
    assert (~net.switch.closed).sum() == summary.get("rings", 0)
    assert set(ODD_IDS) <= set(net.bus.name)


def test_several_sites_with_the_same_ids_and_no_reactance():
    turbines, substations, _ = frames()
    sites = [
        pd.concat(
            each.assign(park=name, geometry=each.translate(east))
            for name, east in (("a", 0), ("b", 9000))
        )
        for each in (turbines, substations)
    ]
    cables = frames()[2].assign(resistance_ohm_per_km=0.2)
    design = windcable.design(*sites, cables, site_field="park", **RATINGS)
    net = solved(design)
    assert net.res_line.pl_mw.sum() == pytest.approx(design.summary["peak_loss_mw"], rel=1e-6)
    assert net.res_line.loading_percent.max() == pytest.approx(100, rel=0.02)
    assert design.schedule.tag.is_unique
    assert design.schedule.tag[0] == "a-F01-01"
    assert "b, S1" in design.to_svg()


def test_a_site_field_does_not_overwrite_a_column_of_the_schedule(command, farm_files, tmp_path):
    turbines, substations, cables = frames()
    sites = turbines.assign(tag="a"), substations.assign(tag="a")
    design = windcable.design(*sites, cables, site_field="tag", effort="quick")
    for table in ("schedule", "route_points"):
        with pytest.raises(windcable.InputError, match="Rename the site field"):
            getattr(design, table)
    words = "--site-field", "Point", "-o", tmp_path / "a.gpkg", "--hand-over", tmp_path / "papers"
    assert "Rename the site field" in command("design", *farm_files, *words).output


def test_pandapower_without_its_data_fails_before_the_work(command, farm_files, tmp_path):
    words = "design", *farm_files, "--max-feeders", 1, "-o", tmp_path / "a.gpkg", "--voltage-kv", 33
    done = command(*words, "--pandapower", tmp_path / "net.json")
    assert "needs --turbine-mw or --power-field; a column resistance" in done.output
    assert command(*words, "--hand-over", tmp_path / "new" / "folder").exit_code == 2
    assert not (tmp_path / "new").exists()
    designed("plain").hand_over(tmp_path / "old")
    assert "of an earlier run" in command(*words, "--hand-over", tmp_path / "old").output


def test_a_network_or_a_drawing_that_was_worked_on_is_not_replaced(tmp_path):
    design = designed("plain")
    design.hand_over(tmp_path)
    pandapower.to_json(solved(design), tmp_path / "pandapower.json")
    with pytest.raises(windcable.InputError, match=r"pandapower\.json is there already"):
        design.hand_over(tmp_path)
    (tmp_path / "diagram.svg").write_text(
        '<?xml version="1.0"?>\n' + design.to_svg(), encoding="utf-8"
    )
    with pytest.raises(windcable.InputError, match=r"diagram\.svg is there already"):
        design.hand_over(tmp_path)


def links_in(svg):
    """From the drawing alone: a cable begins at a turbine, its bar, or the busbar."""
    links = set()
    for piece in ElementTree.fromstring(svg).iter(f"{SVG}g"):
        names = {
            (each[0].get("cx"), each[0].get("cy")): each[2].text
            for each in piece.findall(f"{SVG}g[@class='turbine']")
        }
        for link in piece.findall(f"{SVG}g[@class='link']"):
            ways = [
                path.get("d")[1:].replace("H", " ").replace("V", " ").split()
                for path in link.iter(f"{SVG}path")
            ]
            (x, y, _), (_, row, end) = ways[0], ways[-1]
            if (end, row) in names:
                links.add((names[end, row], names.get((x, y), "busbar")))
    return links


@pytest.mark.parametrize("variant", ["plain", "ring", "full ring"])
def test_the_diagram_draws_the_network(variant):
    design = designed(variant)
    closed = design.cables.query("load > 0").replace(
        {"to_id": dict.fromkeys(["S1", "S2"], "busbar")}
    )
    assert links_in(design.to_svg()) == set(zip(closed.from_id, closed.to_id))
    assert design.to_svg().count("open-switch") == design.summary.get("rings", 0)


def test_an_open_link_of_a_mesh_names_where_it_leads():
    places = [(1000, 0), (2000, 0), (0, 1000), (0, 2000), (-1000, 0)]
    lines = [[(0, 0), *places[:2]], [(0, 0), *places[2:4]], [(0, 0), places[4]]]
    lines += [[places[0], places[2]], [places[1], places[3]], [places[3], places[4]]]
    turbines = point_frame(places, "T").replace({"T5": "\x01" + "x" * 99})
    verdict = windcable.check(
        lines_layer(lines, open=[0] * 3 + [1] * 3),
        turbines,
        point_frame([(0, 0)], "S"),
        CABLES,
        **RATINGS,
        topology="ring",
    )
    drawing = ElementTree.fromstring(verdict.as_design().to_svg())
    links = drawing.findall(f".//{SVG}g[@class='link']")
    assert len(links) == 5 + 2 * 3
    across = [link for link in links if link[0].text.endswith("T1 \N{EN DASH} T3")]
    assert {link[-1].text for link in across} == {"T1", "T3"}


@pytest.mark.parametrize("topology", ["branched", "ring"])
def test_no_words_overlap_in_a_browser_for_176_turbines(topology, browser, tmp_path):
    turbines, substations, cables = farm(176)
    turbines["id"] = [*ODD_IDS[:3], *(f"WTG-A{number}" for number in range(173))]
    design = windcable.design(
        turbines, substations, cables, **{**RATINGS, "turbine_mw": 2.5}, topology=topology
    )
    design.hand_over(tmp_path)
    for name, selector in (("diagram.svg", "text"), ("report.html", "#diagram text")):
        browser.get((tmp_path / name).as_uri())
        shown = browser.execute_script(
            "return [...document.querySelectorAll('.turbine text')].map(each => each.textContent)"
        )
        assert sorted(shown) == sorted(turbines.id)
        boxes = shapely.box(*zip(*browser.execute_script(BOXES, selector)))
        pairs = shapely.STRtree(boxes).query(boxes, "intersects").T
        assert not list(itertools.compress(pairs, pairs[:, 0] != pairs[:, 1]))
        assert not browser.find_elements("css selector", "script, b, parsererror")
    size = [
        float(n)
        for n in ElementTree.parse(tmp_path / "diagram.svg").getroot().get("viewBox").split()[2:]
    ]
    on_a3 = min(404 / max(size), 281 / min(size))  # millimetres for a pixel
    assert 12 * on_a3 > 2


def test_a_second_run_says_that_it_replaces_the_folder(command, farm_files, tmp_path):
    outputs = "-o", tmp_path / "out.gpkg", "--hand-over", tmp_path / "documents"
    runs = [command("design", *farm_files, "--effort", "quick", *outputs) for _ in range(2)]
    assert ["documents of an earlier run" in run.stderr for run in runs] == [False, True]
    assert "earlier run" not in (tmp_path / "documents" / "report.html").read_text("utf-8")
