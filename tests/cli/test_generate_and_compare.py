import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import pdist

import windcable
from windcable.options.generate import PRESETS


def test_a_generated_farm_has_the_shape_spacing_and_tightness_asked_for():
    options = {"turbines": 300, "substations": 7, "aspect_ratio": 0.5, "tightness": 0.8}
    farm = windcable.generate(**options, spacing=500)
    points = pd.concat(farm[:2]).get_coordinates().to_numpy()
    width, height = np.ptp(points, axis=0)
    assert (len(farm.turbines), len(farm.substations)) == (300, 7)
    assert pdist(points).min() >= 500
    assert height / width == pytest.approx(0.5, abs=0.05)
    assert 300 / farm.substations.capacity.sum() == pytest.approx(0.8, abs=0.02)
    assert windcable.generate(**options, spacing=500).turbines.equals(farm.turbines)
    assert not windcable.generate(**options, spacing=500, seed=2).turbines.equals(farm.turbines)


@pytest.mark.parametrize("preset", PRESETS)
def test_every_preset_has_a_layout(preset):
    farm = windcable.generate(preset=preset)
    cables = windcable.design(*farm, method="mst", substation_capacity_field="capacity").cables
    assert cables.groupby("substation").size().max() <= farm.substations.capacity[0]


def test_compare_tabulates_the_methods_on_a_generated_farm(command, tmp_path):
    assert command("generate", "--turbines", 20, "-o", tmp_path / "farm").exit_code == 0
    names = ("turbines.geojson", "substations.geojson", "cables.csv")
    inputs = [tmp_path / "farm" / name for name in names]
    done = command(
        "compare", *inputs, "--methods", "mqt,single-mover", "-o", tmp_path / "table.csv"
    )
    table = pd.read_csv(tmp_path / "table.csv", index_col="method")
    assert "single-mover" in done.stdout
    assert table.ratio["single-mover"] == 1 < table.ratio["mqt"]
    assert table.total_cost["mqt"] == pytest.approx(
        windcable.design(*inputs, method="mqt").total_cost
    )


def test_compare_goes_on_when_one_method_cannot_keep_a_rule():
    table = windcable.compare(
        *windcable.generate(turbines=8), methods=["mst", "exact"], max_feeders=1
    )
    assert "cannot keep" in table.error[0]
    assert table.feeders[1] == 1
