"""However a farm is spelled, it costs the same or is refused with a cause.

`make fuzz` runs many more seeds.
"""

import functools
import io
import json
import os
import random
import zipfile
from pathlib import Path

import pytest
from spellings import cables, nodes

import windcable
from windcable.address import Address
from windcable.options.description import flag_of

SEEDS = range(int(os.environ.get("WINDCABLE_SEEDS", 40)))
OPTIONS = {**cables.OPTIONS, "method": "mst"}
JUNK = [
    *(bytes([b]) for b in b"\0\n\r\",;.\t-e9\xff\xc3 '[(/|&*!:#{"),
    "°".encode(),
    b"1e999",
    b"nan",
    b"9" * 30,
]


@functools.cache
def clean_cost(place):
    farm = (place.frame[part] for part in nodes.PARTS.values())
    # The twins in degrees have true lengths, and UTM's differ from those by up to 0.04 %.
    return pytest.approx(windcable.design(*farm, cables.CLEAN, **OPTIONS).total_cost, rel=6e-4)


@pytest.fixture
def design(command, tmp_path):
    def run(sources, options):
        words = [
            word
            for name, value in {**OPTIONS, **options}.items()
            for word in (flag_of(name), value)
        ]
        summary = tmp_path / "summary.json"
        done = command("design", *sources, *words, "-o", tmp_path / "out.csv", "--summary", summary)
        if done.exit_code == 0:
            return json.loads(summary.read_text(encoding="utf-8"))["total_cost"]
        assert done.exit_code == 2
        assert "driver" not in done.stderr.lower()
        return done.stderr[done.stderr.index("Error: ") :]

    return run


def spelled(place, write_nodes, write_cables, folder, rng):
    (sources, options), (table, more) = write_nodes(place, folder, rng), write_cables(folder, rng)
    return [*sources, table], {**options, **more}


@pytest.mark.parametrize("place", nodes.PLACES)
@pytest.mark.parametrize("spelling", nodes.RIGHT)
def test_each_kind_of_points_gives_the_clean_cost(spelling, place, design, tmp_path):
    rng, place = random.Random(place + spelling.__name__), nodes.PLACES[place]
    assert design(*spelled(place, spelling, cables.units_in_headers, tmp_path, rng)) == clean_cost(
        place
    )


@pytest.mark.parametrize("seed", SEEDS)
def test_a_random_spelling_gives_the_clean_cost_or_a_cause(seed, design, tmp_path):
    rng = random.Random(seed)
    place = rng.choice(list(nodes.PLACES.values()))
    ways = rng.choice(nodes.RIGHT + nodes.WRONG), rng.choice(3 * cables.RIGHT + cables.WRONG)
    result = design(*spelled(place, *ways, tmp_path, rng))
    if ways[0] in nodes.WRONG or ways[1] in cables.WRONG:
        causes = ("swapped", "B05", "unit", "second currency", "contradicts", "outside")
        assert any(cause in str(result) for cause in causes), result
    else:
        assert result == clean_cost(place)


def mutated(content, rng):
    content = bytearray(content)
    for _ in range(rng.randint(1, 4)):
        start = rng.randrange(len(content) + 1)
        content[start : start + rng.choice([0, 0, 1, 1, 5, 999])] = b"".join(
            rng.choices(JUNK, k=rng.randrange(3))
        )
    return bytes(content)


def damage(path, rng):
    """A spreadsheet's cells, behind the checksum of its zip."""
    content = path.read_bytes()
    if not zipfile.is_zipfile(path):
        path.write_bytes(mutated(content, rng))
        return
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(path, "w") as new:
        for name in old.namelist():
            has_cells = Path(name).stem in ("content", "sheet1", "sharedStrings")
            new.writestr(name, mutated(old.read(name), rng) if has_cells else old.read(name))


@pytest.mark.parametrize("seed", SEEDS)
def test_damaged_bytes_give_a_layout_or_a_cause(seed, design, tmp_path):
    rng = random.Random(seed)
    place = rng.choice(list(nodes.PLACES.values()))
    sources, options = spelled(
        place, rng.choice(nodes.RIGHT), rng.choice(cables.RIGHT), tmp_path, rng
    )
    damage(Address.of(rng.choice(sources)).path, rng)
    result = design(sources, options)
    assert len(result) > 20 if isinstance(result, str) else 0 < result < float("inf")


@pytest.mark.parametrize("seed", SEEDS)
def test_a_damaged_windio_file_gives_layers_or_a_cause(seed, command, tmp_path):
    stored = Path(__file__).parents[1] / "promises" / "stored" / "farm.yaml"
    (tmp_path / "farm.yaml").write_bytes(mutated(stored.read_bytes(), random.Random(seed)))
    done = command("from-windio", tmp_path / "farm.yaml", "-o", tmp_path / "out")
    assert (done.exit_code, "Error: " in done.stderr) in [(0, False), (2, True)]
    assert (tmp_path / "out" / "turbines.gpkg").exists() == (done.exit_code == 0)
