"""A cable layer's metadata describes its run. It travels in the frame's `attrs`, to any writer."""

from __future__ import annotations

import dataclasses
from pathlib import Path
from typing import Any, TypeVar

import pandas as pd

from ...messages import tr
from ...options.description import Kind, one_or_several
from ..reading.formats.opening import name_of
from ..results.currency import in_currency
from ..results.fields import fields_of
from ..results.records import DesignRecord
from .edits import note_of
from .sources_note import places_of, sources_note
from .toml_text import crs_text, line_of

FIGURES = (
    "total_cost investment bay_cost branch_cost type_cost substation_cost joint_cost "
    "total_length_m lower_bound gap lower_bound_on_routes gap_on_routes faults"
)
Record = TypeVar("Record", bound=DesignRecord)


def described(record: Record) -> Record:
    """Return the record with the metadata in the `attrs` of its cable layer."""
    cables = record.cables.copy(deep=False)  # A site's own layer must not get these `attrs`.
    cables.attrs = {
        **cables.attrs,
        "variant": variant_of(record),
        "description": _text(record),
        "places": places_of(record.sources),
        "cable_types": list(record.sites[0].farm.ratings.cables.names),
    }
    return dataclasses.replace(record, cables=cables)


def metadata_of(layer: pd.DataFrame, path: Path | None) -> dict[str, str]:
    """Return a cable layer's metadata, or none for a table that merely inherited its `attrs`.

    `path` is the file that the layer goes to, if any.
    """
    if "variant" not in layer.attrs or not {*fields_of("cables"), "geometry"} <= set(layer.columns):
        return {}
    # The lengths are those of what is written, which may be a part, or in another CRS.
    text = layer.attrs["description"].replace("\n[result]\n", f"\n[result]\n{note_of(layer)}\n", 1)
    text += "\n\n" + sources_note(layer.attrs["places"], path)
    text = text.replace("<", "\\u003c")  # QGIS shows the text as HTML.
    return {"variant": layer.attrs["variant"], "description": text}


def variant_of(record: DesignRecord) -> str:
    """Return the words that follow a layer's name. Their total cost tells two layouts apart."""
    summary, topology = record.summary, record.options.topology
    origin = tr("priced") if record.command == "check" else summary["method"]
    text = tr(
        "{kind}, feeders: {feeders}, cost: {total_cost:,.0f}",
        kind=tr(topology) if origin == "auto" else f"{tr(origin)}, {tr(topology)}",
        **in_currency(summary),
    )
    return text + ", " + tr("faults: {faults}", **summary) if summary.get("faults") else text


def _text(record: DesignRecord) -> str:
    """Return the description of the run, as TOML so that a program can read it too."""
    summary = record.summary
    lines = [f"# windcable {summary['version']} {record.command}: {variant_of(record)}", "[result]"]
    lines += [line_of(key, round(summary[key], 6)) for key in FIGURES.split() if key in summary]
    lines += [line_of("currency", summary["currency"])] if "currency" in summary else []
    lines += [] if "gap" in summary else ["# " + tr("No gap has been proven.")]
    lines += ["", "[settings]", *(line_of(*item) for item in _settings(record).items())]
    lines += ["", "[inputs]"]
    for role, sources in record.sources.items():
        names = one_or_several([name_of(source) for source in sources])
        prints = "; ".join(checksum.text() for checksum in record.checksums[role])
        lines.append(f"{line_of(role, names)}  # {prints}")
    return "\n".join(lines)


def _settings(record: DesignRecord) -> dict[str, Any]:
    return {
        name: crs_text(value) if option.kind is Kind.CRS else value
        for name, option in record.options.described().items()
        if name not in record.sources
        and (value := getattr(record.options, name)) is not None
        and (name in ("topology", "method", "effort", "seed") or not option.is_default(value))
    }
