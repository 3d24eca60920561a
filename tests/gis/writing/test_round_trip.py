"""What we write, we read: in every format, with any names, and in any CRS."""

import json
import tempfile
from functools import partial
from pathlib import Path

import ezdxf
import geopandas as gpd
import numpy as np
import pandas as pd
import pytest
import shapely
from farms import frames, point_frame
from grounds import shapes_layer
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

import windcable
from windcable.gis.writing.outputs import LayerOutput
from windcable.gis.writing.staging import Staging

SUFFIXES = (".gpkg", ".geojson", ".shp", ".dxf", ".csv", ".xlsx")
AWKWARD = [
    *["95 mm²", "Кабель 95", "Кабель 50 mm²", "海底電纜", "Żyła ø12", "🔌", "a\\U+00B2", "x" * 250],
    *["-95", "=A1", "+7", "@home", "'-95x", "'quoted'", 'say "3"', "a,b", "a;b", "two\nlines"],
    *["3x95/16", "3x95_16", "3x95:16", "XLPE", "xlpe", "XLPE_open", "trench_road_1", "<b>&amp;"],
    *["0", "095", "1e3", "1,5", "NA", "nan", "NULL", "true", "2020-01-01", "12:30:00", "[1, 2]"],
    *["Total", "#1", "Note: spare", "50%", "a^Jb", "%%c12", "{a}", "_x000D_"],
]
FEATURES = [{}, {"topology": "ring"}, {"trench_price": 30}, {"site_field": "-wind park name"}]


def names(count):
    return st.lists(st.sampled_from(AWKWARD), min_size=count, max_size=count, unique=True)


def written(design, path):
    with Staging() as staging:
        output = LayerOutput(staging, path, "cables", design.site_columns)
        output.write_from(partial(getattr, design), "cables")
    return path


@settings(max_examples=20, phases=[Phase.generate])
@given(st.integers(0, 1000), names(3), names(9), names(2), st.sampled_from(FEATURES))
def test_a_result_has_the_same_total_and_faults_in_every_format(seed, types, ids, sites, options):
    turbines, substations, _ = frames(8, 1, seed)
    nodes = [turbines.assign(id=ids[:8]), substations.assign(id=ids[8:])]
    if field := options.get("site_field"):
        nodes = [
            pd.concat(
                each.assign(**{field: site}).set_geometry(each.translate(9000 * number))
                for number, site in enumerate(sites)
            )
            for each in nodes
        ]
    cables = pd.DataFrame({"name": types, "capacity": [2, 3, 5], "cost_per_m": [100, 120, 150]})
    weaker = cables.assign(capacity=[1, 2, 4])[::-1]
    options = {**options, "crs": 32631, "effort": "quick"}
    design = windcable.design(*nodes, cables, **options)
    faults = windcable.check(design.cables, *nodes, weaker, **options).faults["message"]
    assert len(faults)
    with tempfile.TemporaryDirectory() as folder:
        for path in (Path(folder, f"layout{suffix}") for suffix in SUFFIXES):
            verdict = windcable.check(written(design, path), *nodes, cables, **options)
            assert verdict.valid, path
            assert verdict.total_cost == pytest.approx(design.total_cost), path
            found = windcable.check(path, *nodes, weaker, **options).faults["message"]
            assert sorted(found) == sorted(faults), path
            assert not windcable.diff(design.cables, path, crs=32631).summary["retyped"], path
            written(design, path)  # it does not pass for an edited one


@pytest.mark.parametrize(
    "types", [["95 mm²", "Größe 2"], ["Кабель 95", "Кабель 240"], ["细", "粗"]]
)
def test_other_programs_read_the_names_of_cad_layers(types, tmp_path):
    turbines, substations, cables = frames()
    design = windcable.design(turbines, substations, cables.assign(name=types), effort="quick")
    drawing = ezdxf.readfile(path := written(design, tmp_path / "layout.dxf"))
    assert {entity.dxf.layer for entity in drawing.modelspace()} == set(types)
    assert set(gpd.read_file(path)["Layer"]) == set(types)


@pytest.mark.parametrize(("crs", "unit"), [(32631, ezdxf.units.M), ("local", ezdxf.units.M)])
def test_a_drawing_declares_its_unit(crs, unit, tmp_path):
    *nodes, cables = frames()
    tables = [each.get_coordinates() for each in nodes]
    design = windcable.design(*tables, cables, crs=crs, effort="quick")
    assert ezdxf.readfile(written(design, tmp_path / "layout.dxf")).units == unit


def test_a_layer_of_the_users_own_in_a_drawing_leaves_the_other_types_as_drawn(tmp_path):
    turbines, substations, cables = frames()
    drawing = ezdxf.readfile(
        written(windcable.design(*frames(), effort="quick"), path := tmp_path / "layout.dxf")
    )
    drawing.modelspace().query('*[layer=="thick"]')[0].dxf.layer = "moved"
    drawing.save()
    verdict = windcable.check(
        path, turbines, substations, cables.assign(capacity=[1, 5]), crs=32631
    )
    assert "overload" in set(verdict.faults["kind"])
    assert "these lines have no cable_type" in verdict.summary["warnings"][0]


def test_a_drawing_in_degrees_gets_a_warning_until_a_crs_is_given(command, farm_files, tmp_path):
    for frame, path in zip(frames(), farm_files[:2]):
        frame.to_crs(4326).to_file(path)
    paths = {"-o": "o.dxf", "--schedule": "s.csv", "--summary": "s.json"}
    words = ["design", *farm_files, "--effort", "quick"]
    words += [word for flag, name in paths.items() for word in (flag, tmp_path / name)]
    assert "--output-crs" in command(*words).stderr
    assert "--output-crs" in json.loads((tmp_path / "s.json").read_text())["warnings"][0]
    assert "Warning" not in command(*words, "--output-crs", "EPSG:32631").stderr
    first = shapely.get_coordinates(gpd.read_file(tmp_path / "o.dxf").geometry[0])[0]
    assert first == pytest.approx(frames()[0].get_coordinates().iloc[0], abs=1e-4)
    points = pd.read_csv(tmp_path / "s_points.csv")
    assert np.isclose(points.x, first[0], rtol=0).any() and set(points.crs) == {"EPSG:32631"}


@pytest.mark.parametrize("crs", [25832, 4326, 23031])
@pytest.mark.parametrize("feature", ["trenches", "export"])
def test_every_layer_has_the_output_crs_and_check_reads_it_back(crs, feature):
    options = {
        "barriers": shapes_layer([shapely.LineString([(1500, -9000), (1500, 9000)])], cost=[100]),
        "obstacles": shapes_layer([shapely.box(900, 1150, 1300, 1300)]),
        "effort": "quick",
        **{
            "trenches": {"trench_price": 30},
            "export": {"grid_point": point_frame([(6000, 0)], "G"), "export_price": 500},
        }[feature],
    }
    plain = windcable.design(*frames(), **options)
    design = windcable.design(*frames(), **options, output_crs=crs)
    verdict = windcable.check(design.cables, *frames(), **options, output_crs=crs)
    assert (verdict.valid, verdict.total_cost) == (True, pytest.approx(plain.total_cost))
    for kind in ("cables", "clusters", "crossings", feature):
        ours, theirs = getattr(design, kind), getattr(plain, kind).to_crs(crs)
        assert (ours.crs, len(ours) > 0) == (theirs.crs, True)
        reach = 1e-8 if crs == 4326 else 5  # PROJ may choose another datum shift
        assert ours.geom_equals_exact(theirs, reach).all()
    others = [
        verdict.priced,
        verdict.crossings,
        getattr(verdict, feature),
        verdict.faults,
        windcable.diff(plain.cables[1:], plain.cables, output_crs=crs).changes,
    ]
    assert {layer.crs.to_epsg() for layer in others} == {crs}
    assert design.to_networkx().nodes["T1"]["x"] == design.clusters.geometry.x[0]
    assert f'output_crs = "EPSG:{crs}"' in design.cables.attrs["description"]


@pytest.mark.parametrize("suffix", [".dxf", ".csv"])
@pytest.mark.parametrize("drawn_in", [None, 25832])
def test_a_layout_that_names_no_crs_may_be_in_that_of_the_output(drawn_in, suffix, tmp_path):
    *nodes, cables = frames()
    farm = *(each.get_coordinates() for each in nodes), cables
    design = windcable.design(*farm, crs=32631, output_crs=drawn_in, effort="quick")
    path = written(design, tmp_path / f"layout{suffix}")
    verdict = windcable.check(path, *farm, crs=32631, output_crs=25832)
    assert (verdict.valid, verdict.total_cost) == (True, pytest.approx(design.total_cost))


def test_placed_substations_have_the_output_crs():
    plain, other = (
        windcable.place_substations(*frames()[::2], effort="quick", output_crs=crs).substations
        for crs in (None, 4326)
    )
    assert other.geom_equals_exact(plain.to_crs(4326), 1e-9).all()


def test_an_output_crs_that_does_not_suit_the_farm_is_named():
    for crs, cause in (("local", "Cannot convert"), ("EPSG:1", "not a known CRS")):
        with pytest.raises(windcable.InputError, match=f"--output-crs: .*{cause}"):
            windcable.design(*frames(), output_crs=crs)
    assert (
        "another region"
        in windcable.design(*frames(), effort="quick", output_crs=32636).warnings[0]
    )
