import json

from promises.surface import STORED, broken


def test_algorithms_parameters_choices_and_outputs_are_still_offered(qgis):
    released = json.loads((STORED.parent / "offered_in_qgis.json").read_text(encoding="utf-8"))
    assert broken(released, qgis.script("offered.py")) == []


def test_the_released_model_runs_and_the_released_environment_is_used(qgis):
    report = qgis.script("stored_files.py", STORED)
    assert report == {"model": [True, 87], "environment": "env-released"}
