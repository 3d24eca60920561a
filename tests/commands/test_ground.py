import json
import math
import re

import geopandas as gpd
import numpy as np
import pandas as pd
import pytest
import rasterio.shutil
import shapely
from farms import frames, layers_in, lines_layer, point_frame
from grounds import cells, hills, one_link, shapes_layer, write_raster

import windcable

STRIP = shapely.box(900, -5000, 1100, 5000)
RIVER = shapely.LineString([(1300, -9000), (1300, 9000)])
GRID = {"grid_point": point_frame([(3800, 3700)], "Grid "), "export_price": 900}


def design(*farm, **options):
    options = {"effort": "quick", "control": windcable.Control.silent(), **options}
    return windcable.design(*farm, **options)


@pytest.fixture
def ground(tmp_path):
    zones, barriers = tmp_path / "zones.gpkg", tmp_path / "barriers.geojson"
    shapes_layer([STRIP], cost_per_m=[80]).to_file(zones)
    shapes_layer([RIVER], cost=[9000], name=["=Main"]).to_crs(4326).to_file(barriers)
    return {
        "elevation": write_raster(tmp_path / "heights.tif", 30 * hills(1)),
        "ground_cost": write_raster(tmp_path / "prices.tif", 20 + 60 * np.float32(hills(2) > 0)),
        "zones": zones,
        "barriers": barriers,
    }


def words_of(options):
    return [
        word for name, value in options.items() for word in (f"--{name.replace('_', '-')}", value)
    ]


def test_all_results_agree_and_check_finds_the_same(ground):
    result = design(*frames(), **ground, **GRID)
    summary, cables, bill = result.summary, result.cables, result.bill_of_materials
    assert summary["total_cost"] == pytest.approx(cables.cost.sum() + cables.ground_cost.sum())
    assert summary["ground_cost"] == pytest.approx(result.feeders.ground_cost.sum())
    assert summary["export_cost"] == pytest.approx(
        (result.export.cost + result.export.ground_cost).sum()
    )
    assert bill.cost.sum() == pytest.approx(summary["total_cost"] + summary["export_cost"])
    crossings = result.crossings[result.crossings.cable == "array"]
    row = bill.set_index("cable_type").loc["ground: crossings"]
    assert (row["count"], row.cost) == (len(crossings), 9000 * len(crossings))
    assert set(crossings.barrier) == {"1 (=Main)"}
    assert crossings.intersects(cables.union_all().buffer(0.1)).all()

    verdict = windcable.check(cables, *frames(), **ground, **GRID)
    assert verdict.valid
    for key in ("total_cost", "ground_cost", "export_cost", "total_length_m"):
        assert verdict.summary[key] == pytest.approx(summary[key])
    assert len(verdict.crossings) == len(result.crossings)


def test_a_layout_that_sees_the_ground_is_cheaper_on_it(ground):
    blind = design(*frames()).cables
    priced = windcable.check(blind, *frames(), **ground).total_cost
    assert design(*frames(), **ground).total_cost < 0.97 * priced
    assert design(*frames(), **ground, start=blind, change_price=1e9).total_cost == pytest.approx(
        priced
    )


def test_turbines_in_degrees_give_the_same_cost(ground):
    turbines, substations, cables = frames()
    in_degrees = design(turbines.to_crs(4326), substations, cables, **ground)
    assert in_degrees.total_cost == pytest.approx(design(*frames(), **ground).total_cost, rel=0.01)
    assert in_degrees.crossings.crs == 4326


@pytest.mark.parametrize(
    ("fields", "options", "price"),
    [
        ({"cost_per_m": ["12,5"]}, {}, 12.5),
        ({"EUR/km": [7000]}, {"zone_field": "eur/km"}, 7),
        ({"cost_per_m": [80]}, {"zone_price": 3}, 3),
        ({"own": [None]}, {"zone_field": "own", "zone_price": 4}, 4),
        ({"cost_per_m": [0]}, {}, 0),
    ],
)
def test_a_zone_has_the_price_of_a_field_or_the_common_one(fields, options, price):
    result = design(*one_link(), zones=shapes_layer([STRIP], **fields), **options)
    assert result.summary["ground_cost"] == pytest.approx(200 * price)


def test_layers_add_up_and_a_closed_line_is_a_zone():
    zones = [shapes_layer([shape], cost_per_m=[5]) for shape in (STRIP, STRIP.exterior)]
    barriers = [shapes_layer([RIVER], fee=[fee]) for fee in (100, 20)]
    result = design(*one_link(), zones=zones, barriers=barriers, barrier_field="fee")
    assert result.summary["ground_cost"] == pytest.approx(2120)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"zones": shapes_layer([STRIP], kind=["wood"])}, "--zone-field.*The columns are: kind"),
        ({"zones": shapes_layer([STRIP], cost_per_m=[None])}, "have no price"),
        ({"zones": shapes_layer([STRIP], cost_per_m=[-4])}, "must be a positive number"),
        ({"zones": shapes_layer([RIVER], cost_per_m=[4])}, "are no areas: 1"),
        ({"barriers": shapes_layer([STRIP], cost=[4])}, "are no lines: 1"),
        ({"barriers": shapes_layer([RIVER], cost=["4 EUR/m"])}, "price by length"),
        ({"max_slope": 10}, "--max-slope needs --elevation"),
        ({"risers": True}, "--risers needs --elevation"),
        ({"zone_price": 0}, "--zone-price needs --zones"),
        ({"export_price": 9}, "--export-price needs --grid-point"),
        ({"grid_point": GRID["grid_point"]}, "--grid-point needs --export-price"),
        ({**GRID, "grid_point": point_frame([(2000, 5)], "G")}, "within 20 m"),
        ({**GRID, "grid_point": point_frame([(0, -900_000)], "G")}, "may be 500 km long"),
    ],
)
def test_bad_ground_is_refused(options, message):
    with pytest.raises(windcable.InputError, match=message):
        design(*one_link(), **options)


def test_the_parts_of_a_barrier_are_lines_of_their_own():
    gap = shapely.MultiLineString([[(1000, -3000), (1000, 100)], [(1000, 300), (1000, 3000)]])
    through = design(*one_link(), barriers=shapes_layer([gap], cost=[50_000]))
    assert through.total_cost == pytest.approx(200 * math.hypot(1000, 100), rel=1e-4)
    fork = shapely.MultiLineString(
        [[(1000, 0), end] for end in ((1000, -9e3), (0, 9e3), (2e3, 9e3))]
    )
    line, barriers = lines_layer([[(2000, 0), (0, 0)]]), shapes_layer([fork], cost=[70])
    assert windcable.check(line, *one_link(), barriers=barriers).summary["ground_cost"] == 70


@pytest.mark.parametrize("crack", [0, 0.004, 0.06, 0.3])
def test_a_crack_between_parcels_is_no_way(crack):
    parcels = [shapely.box(-999, side * crack / 2 + 9, 2999, side * 2000) for side in (1, -1)]
    result = design(*one_link(), zones=shapes_layer(parcels, cost_per_m=[50, 50]))
    assert result.total_cost == pytest.approx(2000 * 150)


def test_a_result_that_is_kept_keeps_its_bends_beside_a_node():
    route = [(2000, 0), (2000, 4), (6, 4), (0, 0)]
    result = design(*one_link(), keep=lines_layer([route], from_id=["T1"], to_id=["S1"]))
    assert shapely.get_num_coordinates(result.cables.geometry[0]) == 4


def test_an_export_cable_from_an_idle_substation_gets_a_warning():
    turbines, _, cables = one_link()
    result = design(turbines, point_frame([(0, 0), (-900, 3000)], "S"), cables, **GRID)
    assert result.warnings[0].endswith("export cable: S2.")


def test_a_turbine_on_steep_ground_gets_the_shortest_way_off_it(tmp_path):
    cone = cells(lambda x, y: np.maximum(0, 100 - np.hypot(x - 2030, y)))
    options = {"elevation": write_raster(tmp_path / "e.tif", cone), "max_slope": 15}
    result = design(*one_link(), **options)
    assert "shortest way off it: T1" in result.warnings[0]
    assert result.cables.length.sum() < 2050
    assert windcable.check(result.cables, *one_link(), **options).valid


def test_a_kept_link_keeps_its_route_and_pays_its_ground():
    kept = lines_layer([[(2000, 0), (1000, 2500), (0, 0)]])
    result = design(*one_link(), keep=kept, zones=shapes_layer([STRIP], cost_per_m=[10]))
    assert result.summary["ground_cost"] == pytest.approx(20 * math.hypot(100, 250), rel=1e-3)


@pytest.mark.parametrize("options", [{}, {"straight": True}, {"method": "adoption-mover"}])
def test_the_export_cable_leaves_the_border_and_crosses_nothing(options):
    turbines, substations, cables = frames(20, 2, seed=3)
    border = shapes_layer([shapely.box(-300, -300, 4300, 4300)])
    wreck = shapes_layer([shapely.box(9000, 0, 9500, 4000)])
    grid = {"grid_point": point_frame([(20_000, 2000), (90_000, 0)], "G"), "export_price": 900}
    result = design(
        turbines, substations, cables, border=border, obstacles=wreck, **grid, **options
    )
    export = result.export
    assert (export.substation.tolist(), set(export.grid_point)) == (["S1", "S2"], {"G1"})
    assert result.summary["export_cost"] == pytest.approx(900 * export.length.sum())
    assert result.total_cost == pytest.approx(result.cables.cost.sum())
    assert not export.intersects(wreck.geometry[0].buffer(-0.1)).any()
    assert not export.geometry[0].crosses(export.geometry[1])
    met = export.union_all().intersection(result.cables.union_all())
    assert met.difference(substations.buffer(0.1).union_all()).is_empty
    assert turbines.distance(export.union_all()).min() >= 20


def test_the_export_cable_needs_ground_as_far_as_the_grid(ground):
    with pytest.raises(windcable.InputError, match=r"export cable needs the ground.*no data at G1"):
        design(*frames(), **ground, grid_point=point_frame([(9000, 0)], "G"), export_price=9)


def test_the_export_cable_pulls_a_substation_and_steep_ground_repels_it(tmp_path):
    turbines, _, cables = frames()
    rough = cells(lambda x, y: np.where(np.hypot(x - 3300, y - 3300) < 350, x, 3300))
    options = {
        "elevation": write_raster(tmp_path / "e.tif", rough),
        "max_slope": 20,
        "effort": "quick",
    }
    alone = windcable.place_substations(turbines, cables, **options)
    pulled = windcable.place_substations(turbines, cables, **options, **GRID)
    grid = GRID["grid_point"].geometry[0]
    assert pulled.substations.distance(grid)[0] < alone.substations.distance(grid)[0] - 1000
    after, before = (
        design(turbines, each.substations, cables, **options, **GRID) for each in (pulled, alone)
    )
    assert not [text for text in after.warnings if "S1" in text]
    assert after.summary["export_cost"] == pytest.approx(pulled.summary["export_cost"], rel=0.01)
    assert after.total_cost + after.summary["export_cost"] < (
        before.total_cost + before.summary["export_cost"]
    )


def test_a_geopackage_gets_the_layers_and_keeps_no_stale_ones(
    command, farm_files, ground, tmp_path
):
    GRID["grid_point"].to_file(grid := tmp_path / "grid.gpkg")
    output, quick = tmp_path / "out.gpkg", [*farm_files, "--effort", "quick"]
    more = words_of({"barriers": ground["barriers"], "grid_point": grid, "export_price": 900})

    def sizes():
        return {name: len(gpd.read_file(output, layer=name)) for name in layers_in(output)}

    assert "export cable costs" in command("design", *quick, *more, "-o", output).output
    first = sizes()
    assert (next(iter(first)), first["export"], first["crossings"] > 0) == ("cables", 1, True)
    command("design", *quick, *more, "-o", output, "--export", tmp_path / "export.gpkg")
    assert sizes() == {**first, "export": 0}
    assert command("design", *quick, "-o", output).exit_code == 0
    assert sizes() == {"cables": 12, "crossings": 0, "export": 0}
    table = tmp_path / "crossings.csv"
    done = command("design", *quick, *more, "-o", tmp_path / "o.shp", "--crossings", table)
    assert "Give --export FILE" in done.output
    assert len(pd.read_csv(table)) == first["crossings"]


def test_each_site_has_its_own_ground_and_grid_point():
    turbines = point_frame([(2000, 0), (2000, 30_000)], "T", site=["a", "b"])
    substations = point_frame([(0, 0), (0, 30_000)], "S", site=["a", "b"])
    grid = point_frame([(-1000, 0), (-3000, 30_000)], "G")
    zones = shapes_layer([STRIP], cost_per_m=[10])
    result = design(
        turbines,
        substations,
        one_link()[2],
        site_field="site",
        zones=zones,
        grid_point=grid,
        export_price=1,
    )
    assert result.cables.ground_cost.tolist() == pytest.approx([2000, 0])
    assert result.export.site.tolist() == ["a", "b"]
    assert result.summary["export_cost"] == pytest.approx(4000)
    assert result.bill_of_materials.cost.sum() == pytest.approx(result.total_cost + 4000)


def test_the_log_the_summary_and_the_report_tell_the_two_bounds_apart(
    command, farm_files, ground, tmp_path
):
    files = {"summary": tmp_path / "summary.json", "report": tmp_path / "report.html"}
    words = words_of({**ground, **files, "effort": "quick", "output": tmp_path / "out.gpkg"})
    log = command("design", *farm_files, *words, "--bound").output
    summary, report = json.loads(files["summary"].read_text()), files["report"].read_text("utf-8")
    weak, close = summary["lower_bound"], summary["lower_bound_on_routes"]
    assert 1.1 * weak < close <= summary["total_cost"]
    assert summary["gap_on_routes"] == pytest.approx(1 - close / summary["total_cost"])
    assert f"routes that were found, the lower bound is {close:,.0f}" in log
    for label, bound in (("any routes", weak), ("the routes found", close)):
        assert re.search(rf"Lower bound on {label}\D*{bound:,.0f}", report)


def test_sites_add_up_their_bounds_on_routes():
    turbines = point_frame([(2000, 0), (2000, 30_000)], "T", site=["a", "b"])
    substations = point_frame([(0, 0), (0, 30_000)], "S", site=["a", "b"])
    options = {"site_field": "site", "zones": shapes_layer([STRIP], cost_per_m=[10]), "bound": True}
    summary = design(turbines, substations, one_link()[2], **options).summary
    assert summary["lower_bound"] == pytest.approx(summary["total_cost"] - 2000)
    assert summary["lower_bound_on_routes"] == pytest.approx(summary["total_cost"])
    assert summary["gap_on_routes"] == pytest.approx(0, abs=1e-6)


def test_a_batch_proves_a_gap_on_routes(farm_files, ground, tmp_path):
    row = dict(zip(("turbines", "substations", "cables"), farm_files), name="hills")
    row["options"] = "--ground-cost prices.tif --gap 5 --effort quick"
    pd.DataFrame([row]).to_csv(tmp_path / "rows.csv", index=False)
    (done,) = windcable.batch(tmp_path / "rows.csv", tmp_path / "out", jobs=1).itertuples()
    assert done.gap_on_routes <= 0.05 < done.gap
    assert done.lower_bound_on_routes == pytest.approx(done.total_cost * (1 - done.gap_on_routes))


def test_a_batch_sends_small_rasters_and_notices_a_changed_mosaic(farm_files, ground, tmp_path):
    rasterio.shutil.copy(ground["elevation"], tmp_path / "heights.asc", "AAIGrid")
    rasterio.shutil.copy(ground["elevation"], tmp_path / "heights.vrt", "VRT")
    inputs = ",".join(path.name for path in farm_files)
    rows = [
        f"{kind},{inputs},--elevation heights.{kind} --barriers barriers.geojson"
        for kind in ("asc", "vrt")
    ]
    (manifest := tmp_path / "manifest.csv").write_text(
        "\n".join(["name,turbines,substations,cables,options", *rows])
    )

    def run():
        return windcable.batch(
            manifest, tmp_path / "out", options="--effort quick --max-slope 60", jobs=1
        )

    expected = design(*farm_files, elevation=ground["elevation"], barriers=ground["barriers"])
    table = run()
    assert table.total_cost.tolist() == pytest.approx([expected.total_cost] * 2, rel=1e-3)
    assert table.ground_cost.tolist() == [expected.summary["ground_cost"]] * 2
    assert len(gpd.read_file(tmp_path / "out/asc.gpkg", layer="crossings")) == len(
        expected.crossings
    )
    write_raster(ground["elevation"], 10 * hills(1))
    assert run().status.tolist() == ["skipped", "done"]
