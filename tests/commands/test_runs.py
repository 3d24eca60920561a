"""What surrounds a run: its control, its time, its threads and its terminal."""

import os
import subprocess
import sys
import threading

import highspy
import numpy as np
import pytest
import shapely
from farms import frames, lines_layer, point_frame
from grounds import cells, shapes_layer, write_raster

import windcable
from windcable.address import RasterName
from windcable.algorithms import solve_with_exports
from windcable.algorithms.base import highs
from windcable.algorithms.base.lines import are_alike

TURBINES, SUBSTATIONS, CABLES = FARM = frames()


def test_a_control_that_is_used_again_has_only_the_new_warnings():
    control = windcable.Control.silent()
    swapped = windcable.design(SUBSTATIONS, TURBINES, CABLES, effort="quick", control=control)
    assert swapped.warnings == [
        "There are more substations than turbines. Are their layers swapped?"
    ]
    design = windcable.design(*FARM, effort="quick", control=control)
    assert (design.warnings, control.warnings, len(swapped.warnings)) == ([], [], 1)
    control.warn("Of an earlier run.")
    assert windcable.check(design.cables, *FARM, control=control).summary["warnings"] == []


@pytest.mark.parametrize(
    ("cause", "raised"), [(KeyboardInterrupt, KeyboardInterrupt), (ValueError, SystemError)]
)
def test_ctrl_c_as_compiled_code_returns_is_a_keyboard_interrupt(cause, raised):
    def interrupt(*_):
        inner = SystemError("returned a result with an exception set")
        inner.__cause__ = cause()
        raise SystemError("returned a result with an exception set") from inner

    with pytest.raises(raised):
        windcable.design(*FARM, control=windcable.Control(interrupt))


@pytest.mark.parametrize(("grid_point", "shares"), [((-9000, 0), [1]), ((9000, 0), [0.5, 1])])
def test_the_time_is_shared_only_with_a_second_run_that_follows(grid_point, shares, monkeypatch):
    def solve(problem, options, *more):
        limits.extend([options.time_limit] * (options.effort == "normal"))
        return real_solve(problem, options, *more)

    limits, real_solve = [], solve_with_exports.solve
    monkeypatch.setattr(solve_with_exports, "solve", solve)
    # One string bends round the east of the substation, and the way to the west is free.
    turbines = point_frame([(300, -1500), (900, -900), (1000, 0), (900, 900), (300, 2500)], "T")
    grid = {"grid_point": point_frame([grid_point], "G"), "export_price": 900}
    cables = CABLES.assign(cost_per_m=100)
    windcable.design(turbines, point_frame([(0, -1200)], "S"), cables, time_limit=1e4, **grid)
    assert limits == pytest.approx([1e4 * share for share in shares], rel=0.05)


def test_highs_gets_one_thread_although_its_caller_has_used_more():
    def solve():
        own = highspy.Highs()
        own.silent()
        own.setOptionValue("threads", 2)
        own.run()
        highs.run_to_the_end(model)

    model = highs.new_model(np.ones(1), np.ones(1))
    highs.add_columns(model, np.ones((1, 2)), np.array([2.0, 1.0]))
    (thread := threading.Thread(target=solve)).start()
    thread.join()
    assert (model.getOptions().threads, highs.column_values(model).tolist()) == (1, [0, 1])


def test_a_far_candidate_may_be_the_best():
    grid = {"grid_point": point_frame([(12_000, 0)], "G"), "export_price": 5000, "effort": "quick"}
    candidates = point_frame([(1500, -600), (11_500, 0)], "C")
    proposal = windcable.place_substations(TURBINES, CABLES, candidates=candidates, **grid)
    assert (proposal.substations.id.tolist(), proposal.summary["warnings"]) == (["C2"], [])
    design = windcable.design(TURBINES, candidates[1:], CABLES, **grid)
    assert proposal.total_cost == pytest.approx(design.total_cost, rel=0.01)


def test_each_candidate_that_is_dropped_gets_its_own_cause():
    beside = TURBINES.get_coordinates().iloc[0].to_numpy() - (500_000, 6_000_000) + 30
    places = [(1500, -600), (0, 300_000), (-3000, 0), (9000, 0), beside]
    site = {
        "border": shapes_layer([shapely.box(-2000, -2000, 12_000, 5000)]),
        "obstacles": shapes_layer([shapely.box(8900, -100, 9100, 100)]),
    }
    proposal = windcable.place_substations(
        TURBINES, CABLES, candidates=point_frame(places, "C"), effort="quick", **site
    )
    causes = ["every turbine: C2", "beyond it: C3", "in one: C4", "kept link: C5"]
    assert [text.endswith(f"{c}.") for text, c in zip(proposal.summary["warnings"], causes)] == [
        True
    ] * 4


def test_a_candidate_at_the_grid_point_or_beyond_a_raster_is_dropped(tmp_path):
    options = {
        "candidates": point_frame([(1500, -600), (12_000, 0), (3500, -500)], "C"),
        "grid_point": point_frame([(3500, -500)], "G"),
        "elevation": write_raster(tmp_path / "e.tif", cells(lambda x, y: -20)),
    }
    proposal = windcable.place_substations(
        TURBINES, CABLES, export_price=900, effort="quick", **options
    )
    assert proposal.summary["warnings"] == [
        "These candidates are where a raster has no data: C2.",
        "These candidates are too near a grid point: C3.",
    ]


def test_dense_lines_are_compared_by_their_course():
    x = np.linspace(0, 20_000, 40_001)
    line = np.c_[x, 50 * np.sin(x / 500)]
    moved = line.copy()
    moved[12_345, 1] += 0.5
    assert are_alike(shapely.LineString(line), shapely.LineString(line[::-2]), 0.1)
    for new, rerouted in ((line, 0), (moved, 1)):
        assert (
            windcable.diff(lines_layer([line]), lines_layer([new])).summary["rerouted"] == rerouted
        )


def test_many_lines_between_two_places_are_paired_by_their_routes():
    lines = [[(0, 0), (500, y), (1000, 0)] for y in range(100, 2100)]
    summary = windcable.diff(lines_layer(lines), lines_layer(lines[::-1])).summary
    assert [summary[kind] for kind in ("added", "removed", "rerouted")] == [0, 0, 0]


def test_an_id_outside_the_code_page_is_escaped_in_a_file(farm_files, tmp_path):
    TURBINES.assign(id=[f"Ж{number}" for number in range(12)]).to_file(farm_files[0])
    windcable.design(*farm_files, effort="quick").cables[1:].to_file(tmp_path / "cut.gpkg")
    words = [sys.executable, "-m", "windcable", "check", tmp_path / "cut.gpkg", *farm_files]
    done = subprocess.run(
        words, env={**os.environ, "PYTHONIOENCODING": "cp1252"}, capture_output=True
    )
    assert (done.returncode, rb"\u04160" in done.stdout, b"Faults: " in done.stdout) == (
        1,
        True,
        True,
    )


@pytest.mark.parametrize(
    ("name", "path"),
    [
        ("GPKG://server/share/a.gpkg:dem", "//server/share/a.gpkg"),
        ('NETCDF:"//server/share/a.nc":depth', "//server/share/a.nc"),
        ("NETCDF:/vsizip/data/a.zip/a.nc:depth", "data/a.zip"),
        ("GPKG:C:/data/a.gpkg:dem", "C:/data/a.gpkg"),
        ("https://example.org/a.tif", "https:/example.org/a.tif"),
    ],
)
def test_the_file_in_a_rasters_name_is_found(name, path):
    assert RasterName.of(name).path.as_posix() == path
