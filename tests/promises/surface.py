"""What a program or a model can depend on, as JSON.

`offered.json` is what `python tests/promises/surface.py` printed at the last release. Lists may
grow at their end, and dictionaries may gain keys, and less may be needed. Nothing else may change.
"""

import dataclasses
import inspect
import json
import re
import tempfile
from pathlib import Path

import click
import pandas as pd
import yaml

import windcable
from windcable.cli.main import main

STORED = Path(__file__).with_name("stored")
FARM = [STORED / "generated" / n for n in ("turbines.geojson", "substations.geojson", "cables.csv")]
RESULT_ATTRIBUTES = {
    "design": "cables summary total_cost total_length_m warnings headline bill_of_materials "
    "feeders clusters to_html to_networkx crossings export trenches schedule route_points to_svg "
    "to_pandapower save_settings hand_over",
    "check": "faults summary valid total_cost headline crossings export trenches priced as_design",
    "diff": "changes lengths summary headline",
    "place_substations": "substations summary total_cost headline",
}
CLEARANCE_DEFAULT = "/(--clearance/default|CLEARANCE)$"


def broken(released, present, where=""):
    """Each promise that `present` does not keep."""
    if isinstance(released, dict) and isinstance(present, dict):
        return [
            fault
            for key, value in released.items()
            for fault in broken(value, present.get(key, "(gone)"), f"{where}/{key}")
        ]
    if where.endswith("/needed") and isinstance(released, str):  # what was needed may be optional
        return [] if set(present.split()) <= set(released.split()) else [f"{where}: {present}"]
    if isinstance(released, list) and isinstance(present, list):
        present = present[: len(released)]
    if re.search(CLEARANCE_DEFAULT, where):  # Unset, it acts as 20 did: none with trenches, or 20.
        released = json.loads(json.dumps(released).replace('"20.0"', '"None"'))
    return [] if released == present else [f"{where}: {released} is now {present}"]


def commands():
    def described(option):
        details = option.to_info_dict()
        return {
            "default": str(details["default"]),
            "needed": option.required,
            "flag": option.is_flag,
            "choices": list(getattr(option.type, "choices", ())),
        }

    return {
        name: {
            "arguments": " ".join(p.name for p in command.params if isinstance(p, click.Argument)),
            "needed": " ".join(p.name for p in command.params if p.required),
            "flags": {
                flag: described(parameter)
                for parameter in command.params
                if isinstance(parameter, click.Option)
                for flag in parameter.opts
            },
        }
        for name, command in main.commands.items()
    }


def python_names():
    def described(thing):
        if isinstance(thing, type) and issubclass(thing, Exception):
            return dict.fromkeys((base.__name__ for base in thing.__mro__), True)
        if dataclasses.is_dataclass(thing):  # a result: it is read, not built
            return {}
        parameters = inspect.signature(thing).parameters.values()
        return {
            "by position": [p.name for p in parameters if p.kind is p.POSITIONAL_OR_KEYWORD],
            "needed": " ".join(
                p.name for p in parameters if p.default is p.empty and p.kind is not p.VAR_KEYWORD
            ),
            "by keyword": {p.name: True for p in parameters if p.kind is p.KEYWORD_ONLY},
        }

    names = {name: described(getattr(windcable, name)) for name in windcable.__all__}
    control = windcable.Control()
    names["Control"]["attributes"] = {n: hasattr(control, n) for n in ("cancel", "warnings")}
    return {**names, "__version__": type(windcable.__version__).__name__}


def shape_of(value):
    if isinstance(value, pd.DataFrame):
        return [column for column in value.columns if column != "geometry"]
    if isinstance(value, dict):
        return {key: shape_of(entry) if key == "sites" else True for key, entry in value.items()}
    if isinstance(value, tuple):
        parts = {name: shape_of(part) for name, part in value._asdict().items()}
        return {"order": " ".join(parts), **parts}
    return "method" if callable(value) else True


def with_features(turbines, substations, cables, options):
    """The fields and figures that only some options bring."""
    grid = substations.set_geometry(substations.translate(4000, 0))
    features = {
        "rings": {"topology": "ring", "failure_rate": 0.01, "energy_price": 50},
        "trenches": {"trench_price": 40},
        "export": {"grid_point": grid, "export_price": 500},
    }
    found = {}
    for name, own in features.items():
        design = windcable.design(turbines, substations, cables, **options, **own)
        verdict = windcable.check(design.cables, turbines, substations, cables, **options, **own)
        tables = ("cables", "summary", "feeders", "schedule")
        found[name] = {key: shape_of(getattr(design, key)) for key in tables}
        found[name]["check"] = shape_of(verdict.summary)
    return found


def results(folder):
    turbines, substations, _ = farm = windcable.generate(turbines=6)
    cables = pd.DataFrame(
        {"name": ["a"], "ampacity_a": [400], "resistance_ohm_per_km": [0.1], "cost_per_m": [90]}
    )
    options = {"voltage_kv": 33, "turbine_mw": 5}
    quick = {"effort": "quick", **options}
    design = windcable.design(turbines, substations, cables, bound=True, **quick)
    inputs = design.cables, turbines, substations, cables
    found = {
        "design": design,
        "check": windcable.check(*inputs, compare=True, **quick),
        "diff": windcable.diff(design.cables, design.cables),
        "place_substations": windcable.place_substations(turbines, cables, **quick),
    }
    sites = [frame.assign(park="a") for frame in (turbines, substations)]
    documents = windcable.to_windio(*inputs, **options)
    (folder / "farm.yaml").write_text(yaml.safe_dump(documents.wind_farm))
    rows = [["a", *FARM]]
    columns = ["name", "turbines", "substations", "cables"]
    pd.DataFrame(rows, columns=columns).to_csv(folder / "manifest.csv", index=False)
    return {
        **{
            name: {key: shape_of(getattr(found[name], key)) for key in attributes.split()}
            for name, attributes in RESULT_ATTRIBUTES.items()
        },
        "sites": shape_of(windcable.design(*sites, cables, site_field="park", **quick).summary),
        "compare": shape_of(windcable.compare(*farm, methods=["mst"])),
        "topologies": shape_of(windcable.compare(*farm, topologies=["radial"], effort="quick")),
        **with_features(turbines, substations, cables, quick),
        "generate": shape_of(farm),
        "batch": shape_of(windcable.batch(folder / "manifest.csv", folder, options="--method mst")),
        "to_windio": shape_of(documents),
        "from_windio": shape_of(windcable.from_windio(folder / "farm.yaml")),
    }


def surface():
    with tempfile.TemporaryDirectory() as folder:
        return {"commands": commands(), "python": python_names(), "results": results(Path(folder))}


if __name__ == "__main__":
    print(json.dumps(surface(), separators=(",", ":")).replace('},"', '},\n"'))
