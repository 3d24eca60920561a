import json
import subprocess
import sys
import time
from contextlib import ExitStack, suppress

import geopandas as gpd
import pandas as pd
import psutil
import pytest
from farms import frames

import windcable

ROWS = 10


def write_manifest(folder, rows):
    pd.DataFrame(rows).to_csv(folder / "manifest.csv", index=False)
    return folder / "manifest.csv"


def row(name, turbines="t0.shp", options="--effort quick"):
    files = {"turbines": turbines, "substations": "s.gpkg|layername=s", "cables": "c.csv"}
    return {"name": name, **files, "options": options, "remark": "ignored"}


@pytest.fixture
def folder(tmp_path):
    turbines, substations, cables = frames(40)
    for number in range(ROWS):
        turbines[number:].to_file(tmp_path / f"t{number}.shp")
    substations.to_file(tmp_path / "s.gpkg")
    cables.to_csv(tmp_path / "c.csv", index=False)
    return tmp_path


def slow_manifest(folder):
    return write_manifest(folder, [row(f"farm {n}", f"t{n}.shp", "") for n in range(ROWS)])


def links(output):
    fields = ["from_id", "to_id", "cost"]
    return {
        path.name: gpd.read_file(path)[fields].values.tolist() for path in output.glob("*.gpkg")
    }


def wait_for(condition):
    deadline = time.monotonic() + 200
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def start(stack, *words, cwd=None):
    process = subprocess.Popen([sys.executable, "-m", *map(str, words)], cwd=cwd)
    stack.callback(process.wait)
    stack.callback(process.kill)
    return process


def test_failing_rows_are_recorded_and_finished_rows_are_skipped(command, folder):
    rows = [
        row("../a/b"),
        row("=1+1", "t1.shp"),
        row("gone", "no.shp"),
        row("typo", options="--efort x"),
    ]
    rows += [row("tight", options="--max-feeders 1"), row("../a/b"), row(".. a b", "t2.shp")]
    manifest, output = write_manifest(folder, rows), folder / "out"

    def run():
        assert command("batch", manifest, "-o", output).exit_code == 1
        return pd.read_csv(output / "summary.csv")

    first = run()
    assert first.status.tolist() == ["done", "done", "failed", "failed", "failed", "failed", "done"]
    assert first.name[1] == "'=1+1"
    for error, cause in zip(first.error.dropna(), ["no.shp", "effort", "too few feeders", "own"]):
        assert cause in error
    assert sorted(path.name for path in output.glob("*.gpkg")) == sorted(first.file.dropna())
    assert first.file.nunique() == 3
    inputs = folder / "t0.shp", folder / "s.gpkg", folder / "c.csv"
    assert first.total_cost[0] == pytest.approx(
        windcable.design(*inputs, effort="quick").total_cost
    )

    frames(40)[0][5:].to_file(folder / "t1.shp")
    write_manifest(folder, [*rows[:-1], row(".. a b", "t2.shp", "--effort=quick --seed 2")])
    second = run()
    assert second.status[[0, 1, 6]].tolist() == ["skipped", "done", "done"]
    assert second.total_cost[0] == first.total_cost[0]
    assert second.turbines[1] == 35


@pytest.mark.parametrize(
    "change", ["another design", "a moved line", "empty", "damaged", "a style"]
)
def test_a_row_runs_again_if_its_output_has_changed(change, command, folder):
    manifest, file = write_manifest(folder, [row("a")]), folder / "out" / "a.gpkg"
    cost = windcable.batch(manifest, file.parent).total_cost[0]
    layer = gpd.read_file(file)
    if change == "another design":
        command(
            "design",
            folder / "t3.shp",
            folder / "s.gpkg",
            folder / "c.csv",
            "--method",
            "mst",
            "-o",
            file,
        )
    elif change == "a moved line":
        layer.set_geometry(layer.translate(1, 0)).to_file(file, layer="cables")
    elif change == "a style":
        layer[:1].to_file(file, layer="layer_styles")
    else:
        file.write_bytes(b"junk" * 999 * (change == "damaged"))
    assert windcable.batch(manifest, file.parent).status[0] == (
        "skipped" if change == "a style" else "done"
    )
    assert gpd.read_file(file, layer="cables").equals(layer)
    assert layer.cost.sum() == pytest.approx(cost)
    assert file.with_name("a.gpkg.damaged").exists() == (change == "damaged")


def test_a_row_takes_filters_one_table_for_all_nodes_and_all_obstacles(folder):
    turbines, substations, cables = frames(8)
    nodes = pd.concat([turbines.assign(type="turbine"), substations.assign(type="substation")])
    nodes.to_file(folder / "nodes.gpkg")
    free = windcable.design(turbines, substations, cables, effort="quick").cables
    for number in range(2):
        free[number : number + 1].centroid.buffer(90).to_file(folder / f"o{number}.gpkg")
    source = "nodes.gpkg|subset=id != 'T8'"
    rows = [{**row("a", source, "--effort quick --obstacles o0.gpkg"), "substations": source}]
    table = windcable.batch(
        write_manifest(folder, rows), folder / "out", options=f"--obstacles '{folder / 'o1.gpkg'}'"
    )
    obstacles = [folder / "o0.gpkg", folder / "o1.gpkg"]
    direct = windcable.design(
        turbines[:7], substations, cables, effort="quick", obstacles=obstacles
    )
    assert table.total_cost.tolist() == [pytest.approx(direct.total_cost)]


def test_a_batch_never_replaces_its_inputs(folder):
    manifest = write_manifest(folder, [row("a")]).rename(folder / "summary.csv")
    with pytest.raises(windcable.InputError, match="replace an input"):
        windcable.batch(manifest, folder)


def test_a_killed_batch_resumes_with_nothing_lost(folder):
    manifest, output = slow_manifest(folder), folder / "out"
    with ExitStack() as stack:
        process = start(stack, "windcable", "batch", manifest, "-o", output)
        wait_for(lambda: len(list(output.glob("*.gpkg"))) >= 3)
        children = psutil.Process(process.pid).children()
    before = links(output)
    table = windcable.batch(manifest, output)
    assert 2 <= (table.status == "skipped").sum() < ROWS
    assert sorted(map(len, links(output).values())) == list(range(31, 41))
    assert before.items() <= links(output).items()
    for child in children:
        with suppress(psutil.NoSuchProcess):
            assert child.status() == psutil.STATUS_ZOMBIE


HERE = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


def start_scheduler(stack, folder):
    contact = folder / "scheduler.json"
    process = start(
        stack, "dask", "scheduler", *HERE, "--port", 0, "--scheduler-file", contact, cwd=folder
    )
    wait_for(lambda: contact.exists() and contact.read_text().endswith("}"))
    return process, json.loads(contact.read_text())["address"]


def test_no_workers_is_a_warning_and_a_lost_scheduler_a_plain_error(folder, tmp_path_factory):
    with ExitStack() as stack:
        scheduler, address = start_scheduler(stack, tmp_path_factory.mktemp("cluster"))
        control = windcable.Control(on_message=lambda level, text: scheduler.kill())
        with pytest.raises(windcable.WindcableError, match=f"scheduler at {address} is lost"):
            windcable.batch(
                slow_manifest(folder), folder / "out", scheduler=address, control=control
            )
    assert ["no workers" in text for text in control.warnings] == [True]
    assert set(pd.read_csv(folder / "out" / "summary.csv").status) == {"waiting"}


def test_a_cluster_that_loses_a_worker_gives_the_local_results(folder, tmp_path_factory):
    manifest, elsewhere = slow_manifest(folder), tmp_path_factory.mktemp("cluster")
    with ExitStack() as stack:
        _, address = start_scheduler(stack, elsewhere)
        settings = [address, *HERE, "--nthreads", 1, "--no-nanny"]
        workers = [start(stack, "dask", "worker", *settings, cwd=elsewhere) for _ in range(2)]
        words = ["batch", manifest.name, "-o", "remote", "--scheduler", address, "--hand-over"]
        batch = start(stack, "windcable", *words, cwd=folder)
        wait_for(lambda: len(list(folder.glob("remote/*.gpkg"))) >= 2 or batch.poll() is not None)
        assert batch.poll() is None
        workers[0].kill()
        assert batch.wait(200) == 0
    windcable.batch(manifest, folder / "local")
    assert len(links(folder / "remote")) == ROWS
    assert links(folder / "remote") == links(folder / "local")
    assert len(list(folder.glob("remote/*_hand-over/schedule.xlsx"))) == ROWS


def test_each_level_of_settings_and_options_overrides_the_one_before(folder, monkeypatch):
    (folder / "own").mkdir()
    (folder / "common.toml").write_text("effort = 'quick'\nfeeder_count = 9\ncables = 'c.csv'")
    (folder / "own" / "run.toml").write_text("feeder_count = 11\nturbines = '../t1.shp'")
    rows = [
        row("common", options="") | {"cables": ""},
        row("own", "", "") | {"settings": "own/run.toml"},
        row("flag", options="--settings own/run.toml --feeder-count 12 --no-balanced"),
        row("lost", options="") | {"settings": "gone.toml"},
        row("empty", "", ""),
    ]
    manifest = write_manifest(folder, rows)
    monkeypatch.chdir(folder / "own")
    table = windcable.batch(manifest, folder / "out", settings="../common.toml")
    assert table[["turbines", "feeders"]][:3].values.tolist() == [[40, 9], [39, 11], [40, 12]]
    assert "gone.toml" in table.error[3]
    assert "turbines is empty" in table.error[4]
    (folder / "own" / "run.toml").write_text("turbines = '../t1.shp'")
    table = windcable.batch(manifest, "../out", settings="../common.toml")
    assert table.status[:3].tolist() == ["skipped", "done", "skipped"]


def test_a_row_s_documents_keep_up_with_its_layer(folder):
    manifest, output = write_manifest(folder, [row("a")]), folder / "out"
    documents = output / "a_hand-over"

    def status(**options):
        return windcable.batch(manifest, output, **options).status[0]

    assert [status(), status(hand_over=True), status(hand_over=True)] == ["done", "done", "skipped"]
    (documents / "diagram.svg").unlink()
    assert status(hand_over=True) == "done"
    write_manifest(folder, [row("a", "t5.shp")])
    assert status() == "done"
    assert len(pd.read_excel(documents / "schedule.xlsx")) == 35
    assert str(folder / "t5.shp") in (documents / "report.html").read_text(encoding="utf-8")
    again = windcable.design(settings=documents / "settings.toml")
    assert again.cables.cost.tolist() == gpd.read_file(output / "a.gpkg").cost.tolist()


def test_a_comparison_on_a_cluster_gives_the_local_results(farm_files, tmp_path_factory):
    elsewhere, cables = tmp_path_factory.mktemp("cluster"), pd.read_csv(farm_files[2])
    options = {"vary": {"cables": [farm_files[2], cables[:1]]}, "effort": "quick"}
    with ExitStack() as stack:
        _, address = start_scheduler(stack, elsewhere)
        start(stack, "dask", "worker", address, *HERE, "--nthreads", 1, "--no-nanny", cwd=elsewhere)
        remote = windcable.compare(*farm_files[:2], scheduler=address, **options)
    local = windcable.compare(*farm_files[:2], **options)
    assert remote.total_cost.tolist() == local.total_cost.tolist()
    assert remote.total_cost[0] < remote.total_cost[1]
