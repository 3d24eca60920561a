"""This module gathers the report's content. The template escapes all of it."""

from __future__ import annotations

import shlex
from typing import Any

import pandas as pd

from ....messages import current_language, tr
from ....options.description import FILES, Kind, each_of, flag_of
from ...reading.formats.opening import name_of
from ...results.currency import with_unit
from ...results.limit_table import limit_rows
from ...results.records import DesignRecord
from ...results.totals import total_rows
from ..hand_over.diagram import diagram_of
from ..templates import rendered
from .drawing import line_styles, most_at_risk, site_map

RISK_COLUMNS = "from_id to_id feeder cable_type load length_m yearly_outage_mwh failure_cost"
MONEY = ("cost", "cost_per_m", "ground_cost", "loss_cost", "failure_cost")
LARGEST_DIGESTED = 2_000_000_000  # A national elevation model would take an hour to hash.
MOST_IN_A_DIAGRAM = 1000  # turbines


def report_html(design: DesignRecord) -> str:
    table, styles = design.sites[0].farm.ratings.cables, line_styles(design)
    options = {
        name: option.as_text(value)
        for name, option in design.options.described().items()
        if (value := getattr(design.options, name)) is not None and name not in design.sources
    }
    cable_types = {
        "cable_type": table.names,
        f"{tr('Capacity')} ({table.rating_unit})": table.rating,
        "cost_per_m": table.cost_per_m,
    }
    feeders, crossings = design.feeders, pd.DataFrame(design.crossings.drop(columns="geometry"))
    left_out = ["failure_cost"] + ["ground_cost"] * (not feeders["ground_cost"].any())
    site_columns, currency = design.site_columns, design.summary.get("currency")
    built, export = (
        pd.DataFrame(layer.drop(columns="geometry"))
        for layer in (design.built_substations, design.export)
    )
    is_chosen = design.options.prices_substations
    risks = pd.concat(
        most_at_risk(site.cables).assign(**dict.fromkeys(site_columns, site.name))
        for site in design.sites
    ).filter([*site_columns, *RISK_COLUMNS.split()])
    return rendered(
        "report/report.html",
        language=current_language(),
        words=_words(),
        limits=[(site.name, limit_rows(site)) for site in design.sites],
        totals=total_rows(design.summary),
        warnings=design.warnings,
        maps=[site_map(site, styles) for site in design.sites],
        diagram=diagram_of(design) if design.summary["turbines"] <= MOST_IN_A_DIAGRAM else None,
        legend=[{"name": name, **style} for name, style in styles.items()],
        tables={
            tr("Bill of materials"): _table(design.bill_of_materials, currency),
            **({tr("Substations to build"): _table(built, currency)} if is_chosen else {}),
            **({tr("Export cables"): _table(export, currency)} if len(export) else {}),
            tr("Why the cables have their types"): _table(_reasons(design)),
            tr("Feeders"): _table(feeders.drop(columns=left_out, errors="ignore"), currency),
            **(
                {tr("Cables that put the most energy at risk"): _table(risks, currency)}
                if len(risks)
                else {}
            ),
            **(
                {tr("Crossings of barriers"): _table(crossings, currency)} if len(crossings) else {}
            ),
            tr("Cable table"): _table(pd.DataFrame(cable_types), currency),
        },
        inputs=[
            (role, name_of(source), checksum.text(LARGEST_DIGESTED))
            for role, sources in design.sources.items()
            for source, checksum in zip(sources, design.checksums[role])
        ],
        options={flag_of(name): value for name, value in options.items()},
        command=_command(design),
        version=design.summary["version"],
    )


def _reasons(design: DesignRecord) -> pd.DataFrame:
    """Count the links of each type by the reason for it."""
    labels = {
        "load": tr("Load"),
        "charging": tr("Charging current"),
        "voltage": tr("Voltage rise"),
        "losses": tr("Losses"),
        "short circuit": tr("Short circuit"),
        "types": tr("Few types"),
        "joints": tr("Joints"),
        "": tr("Thicker than needed"),
    }
    counts = pd.crosstab(design.cables["cable_type"], design.cables["sized_by"])
    counts = counts.reindex(design.types_in_use).filter(list(labels)).rename(columns=labels)
    return counts.reset_index(names="cable_type")


def _words() -> dict[str, str]:
    return {
        "title": tr("Cable network"),
        "warnings": tr("Warnings"),
        "diagram": tr("Single-line diagram"),
        "map": tr("Map of the cables by type"),
        "turbines": tr("Turbines"),
        "substations": tr("Substations"),
        "reproduce": tr("To reproduce this run"),
        "options": tr("Options"),
        "height": tr("Height along each feeder"),
        "voltage": tr("Voltage rise along each feeder"),
        "limits": tr("Electrical limits"),
        "limit": tr("Limit"),
        "worst": tr("Worst value"),
        "where": tr("Where"),
        "kept": tr("kept"),
        "broken": tr("broken"),
        "feeder": tr("Feeder"),
        "zones": tr("Zones"),
        "sectors": tr("Closed sectors"),
        "barriers": tr("Barriers"),
        "crossings": tr("Crossings of barriers"),
        "export": tr("Export cables"),
        "roads": tr("Roads"),
        "trench": tr("Trench with circuits:"),
        "dear": tr("Dear ground"),
        "open": tr("Open link"),
        "at_risk": tr("Most energy at risk"),
        "steep": tr("Too steep"),
    }


def _table(frame: pd.DataFrame, currency: str | None = None) -> dict[str, Any]:
    labels = {
        "cable_type": tr("Cable type"),
        "count": tr("Links"),
        "length_m": tr("Length (m)"),
        "cost": tr("Cost"),
        "cost_per_m": tr("Price per m"),
        "feeder": tr("Feeder"),
        "substation": tr("Substation"),
        "first_id": tr("First turbine"),
        "turbines": tr("Turbines"),
        "power_mw": tr("Power (MW)"),
        "current_a": tr("Current (A)"),
        "util_pct": tr("Highest utilisation (%)"),
        "ground_cost": tr("Cost of the ground"),
        "from_id": tr("From"),
        "to_id": tr("To"),
        "cable": tr("Cable"),
        "load": tr("Turbines"),
        "ring": tr("Ring"),
        "id": tr("Id"),
        "feeders": tr("Feeders"),
        "grid_point": tr("Grid point"),
        "circuits": tr("Circuits"),
        "loss_cost": tr("Losses, present value"),
        "yearly_outage_mwh": tr("Yearly outage (MWh)"),
        "failure_cost": tr("Failures, present value"),
        "barrier": tr("Barrier"),
        "angle_deg": tr("Angle (degrees)"),
    }
    frame = frame.dropna(axis="columns", how="all")
    numeric = [dtype.kind in "if" for dtype in frame.dtypes]
    whole = ("length_m", "current_a", "util_pct", *set(MONEY) - {"cost_per_m"})
    rounded = dict.fromkeys(whole, "{value:,.0f}")
    rounded |= dict.fromkeys(("yearly_outage_mwh", "angle_deg"), "{value:,.1f}")
    patterns = [rounded.get(name, "{value:,.8g}") for name in frame.columns]
    return {
        "header": [
            (with_unit(labels.get(name, name), currency if name in MONEY else None), number)
            for name, number in zip(frame.columns, numeric)
        ],
        "rows": [
            [
                ("" if pd.isna(cell) else tr(pattern, value=cell) if number else cell, number)
                for cell, pattern, number in zip(row, patterns, numeric)
            ]
            for row in frame.itertuples(index=False)
        ],
    }


def _command(design: DesignRecord) -> str:
    output = ["-o", "cables.gpkg"] if design.command == "design" else ["--priced", "priced.gpkg"]
    words = ["windcable", design.command, *map(name_of, design.inputs.values()), *output]
    for name, option in design.options.described().items():
        value = getattr(design.options, name)
        if option.kind in FILES:
            words += [word for each in each_of(value) for word in (flag_of(name), name_of(each))]
        elif value != option.default or name == "seed":
            words.append(flag_of(name))
            if option.kind is not Kind.FLAG:
                words.append(option.as_text(value))
    return shlex.join(words)
