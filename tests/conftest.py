import json

import pytest
from click.testing import CliRunner
from farms import frames
from hypothesis import settings

from windcable.cli.main import main

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


@pytest.fixture
def farm_files(tmp_path):
    """Twelve turbines and a substation, as the three arguments of a command."""
    paths = [tmp_path / name for name in ("turbines.gpkg", "substations.gpkg", "cables.csv")]
    turbines, substations, cables = frames()
    turbines.to_file(paths[0])
    substations.to_file(paths[1])
    cables.to_csv(paths[2], index=False)
    return paths


@pytest.fixture
def command():
    """Run the command in this process. A traceback fails the test."""
    return lambda *words: CliRunner().invoke(main, list(map(str, words)), catch_exceptions=False)


@pytest.fixture
def summary_of(command, tmp_path):
    def run(*words):
        summary = tmp_path / "summary.json"
        done = command("design", *words, "-o", tmp_path / "out.gpkg", "--summary", summary)
        assert done.exit_code == 0, done.output
        return json.loads(summary.read_text(encoding="utf-8"))

    return run


def pytest_collection_modifyitems(items):
    """The set-up's tests take longest. They go first, so that no core waits for them at the end."""
    items.sort(key=lambda item: not item.path.name.startswith("test_setup"))
