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


def test_a_cluster_that_loses_a_worker_gives_the_local_results(folder, tmp_path_factory):
    manifest, elsewhere = slow_manifest(folder), tmp_path_factory.mktemp("cluster")
    contact, here = elsewhere / "scheduler.json", ["--host", "127.0.0.1", "--no-dashboard"]
    with ExitStack() as stack:
        ports = ["--port", 0, "--dashboard-address", "127.0.0.1:0"]
        start(stack, "dask", "scheduler", *here, *ports, "--scheduler-file", contact, cwd=elsewhere)
        wait_for(lambda: contact.exists() and contact.read_text().endswith("}"))
        address = json.loads(contact.read_text())["address"]
        settings = [address, *here, *ports[2:], "--nthreads", 1, "--no-nanny"]
        workers = [start(stack, "dask", "worker", *settings, cwd=elsewhere) for _ in range(2)]
        words = ["batch", manifest.name, "-o", "remote", "--scheduler", address]
        batch = start(stack, "windcable", *words, cwd=folder)
        wait_for(lambda: len(list(folder.glob("remote/*.gpkg"))) >= 2 or batch.poll() is not None)
        assert batch.poll() is None
        workers[0].kill()
        assert batch.wait(200) == 0
    windcable.batch(manifest, folder / "local")
    assert len(links(folder / "remote")) == ROWS
    assert links(folder / "remote") == links(folder / "local")
