"""This module draws the single-line diagram as SVG, on one sheet or in pieces for a report."""

from __future__ import annotations

import itertools
import math
import string
from collections.abc import Iterator
from typing import Any

from ....algorithms.base.arrays import NONE
from ....messages import current_language, listing, tr
from ...results.records import DesignRecord
from ...results.schedule import tags_of
from ...results.schedule_sheets import export_sheet
from ...results.site_record import SiteRecord
from ..report.drawing import line_styles
from ..svg_text import shown, width_of
from ..templates import rendered
from .single_line import Block, Run, blocks_of

ROW, HEADING, MARGIN, BAY = 40, 30, 16, 108  # in pixels, for a font size of 12
LEAST_STEP, EXPORT_BEGIN = 84, 62
BLOCK_CELL = 160, 32  # The title block has four by two cells of this size.
PAPER = math.sqrt(2)
MOST_COLUMNS = 40


def diagram_svg(record: DesignRecord) -> str:
    """Return the diagram on one sheet, in as many columns as make it largest on A3 or A4."""
    diagram = diagram_of(record)
    sheets = (_sheet(diagram, count) for count in range(1, MOST_COLUMNS + 1))
    sheet = min(sheets, key=lambda each: _paper_needed(*each["size"]))
    # The title names no cost, as the diagram goes to the installer.
    title = tr(
        "Single-line diagram. Turbines: {turbines}; {total_length_m:,.0f} m of cable.",
        **record.summary,
    )
    words = {"title": title, "language": current_language(), "block": _title_block(record)}
    return rendered("hand_over/diagram.svg", **diagram, **sheet, **words)


def diagram_of(record: DesignRecord) -> dict[str, Any]:
    types = {
        name: {"letter": letter, "name": shown(name), **style}
        for (name, style), letter in zip(line_styles(record).items(), _letters())
    }
    pieces = [piece for site in record.sites for piece in _Drawer(site, types).pieces()]
    notes = [
        tr("Under a cable: its number on the feeder, its type and its ordered length."),
        tr("Cable 02 of feeder F03 has the tag F03-02."),
    ]
    if any(site.network.is_open.any() for site in record.sites):
        notes.append(tr("A dashed cable is normally open."))
    faults = [
        tr("Not connected: {names}.", names=shown(listing(names), 300))
        for site in record.sites
        if (names := [n for n, p in zip(site.farm.problem.names, site.network.parent) if p == NONE])
    ]
    if record.summary.get("faults"):
        faults.append(tr("This layout has faults: {faults}.", **record.summary))
    return {
        "pieces": pieces,
        "width": max((piece["width"] for piece in pieces), default=0),
        "types": list(types.values()),
        "notes": notes,
        "faults": faults,
    }


def _title_block(record: DesignRecord) -> list[list[tuple[str, str]]]:
    """Return two rows of labels and entries. The empty ones are for those who sign the drawing."""
    ratings = [site.farm.ratings for site in record.sites]
    power = sum(math.nan if own.turbine_mw is None else own.turbine_mw.sum() for own in ratings)
    voltages = (record.options.voltage_kv, record.options.export_voltage_kv)
    facts = {
        tr("Drawing"): tr("Single-line diagram"),
        tr("Turbines"): "; ".join([str(record.summary["turbines"]), *_amount(power, "MW")]),
        tr("Voltage"): " / ".join(_amount(each, "kV")[0] for each in voltages if each),
        tr("Drawn with"): f"windcable {record.summary['version']}",
    }
    blanks = tr("Project"), tr("Revision and date"), tr("Checked"), tr("Approved")
    return [list(facts.items()), [(label, "") for label in blanks]]


class _Drawer:
    def __init__(self, site: SiteRecord, types: dict[str, dict[str, Any]]) -> None:
        self.site, self.types, self.tags = site, types, tags_of(site).to_dict()
        self.cables, self.exports = list(site.cables.itertuples()), export_sheet(site)
        self.names = [shown(name) for name in site.farm.problem.names]
        longest = max(map(width_of, self.names[: site.network.turbine_count]))
        self.step = max(LEAST_STEP, math.ceil(longest) + 12)

    def pieces(self) -> Iterator[dict[str, Any]]:
        for substation, blocks in itertools.groupby(blocks_of(self.site), lambda b: b.substation):
            name = ", ".join(filter(None, (shown(self.site.name), self.names[substation])))
            heading = f"{name} \N{EM DASH} {self._totals(substation)}"
            export = self._export(substation)
            for number, block in enumerate(blocks):
                yield self._piece(block, name, heading, not number, None if number else export)

    def _totals(self, substation: int) -> str:
        network, ratings = self.site.network, self.site.farm.ratings
        own = self.site.cables[network.ends[:, 1] == substation]
        parts = [tr("Turbines: {count}", count=own["load"].sum())]
        parts += _amount(own["power_mw"].sum(min_count=1), "MW")
        parts += _amount(ratings.options.voltage_kv or math.nan, "kV")
        return "; ".join(parts)

    def _export(self, substation: int) -> dict[str, Any] | None:
        """Lay out a substation's export cable, which leads through a transformer to the grid."""
        own = self.exports[self.exports["substation"] == self.site.farm.problem.names[substation]]
        if (row := next(own.itertuples(), None)) is None:
            return None
        circuits = f"{row.circuits} \N{MULTIPLICATION SIGN} {shown(row.cable_type)}"
        laid = [circuits] if row.cable_type else []
        voltage = _amount(self.site.farm.ratings.options.export_voltage_kv or math.nan, "kV")
        label = "; ".join([*laid, *voltage, tr("{length:.0f} m", length=row.ordered_length_m)])
        end = math.ceil(EXPORT_BEGIN + max(width_of(label), width_of(row.tag)) + MARGIN)
        names = {"tag": shown(row.tag, 300), "grid_point": shown(row.grid_point)}
        return {**names, "label": label, "begin": EXPORT_BEGIN, "end": end}

    def _piece(
        self, block: Block, name: str, heading: str, is_first: bool, export: dict[str, Any] | None
    ) -> dict[str, Any]:
        leaves = {run.row: run for run in block.runs}
        runs, joints = [], []
        for run in block.runs:
            above, below = (leaves.get(run.row + step, run._replace(link=NONE)) for step in (-1, 1))
            mate = next((leaf for leaf in (above, below) if leaf.link == run.link), None)
            runs.append(self._run(run, mate))
            if mate is below:
                joints.append(runs[-1])
        right = max(run["end"] + 14 + width_of(run.get("leads_to", "")) for run in runs)
        right = max(right, *(run["end"] + width_of(run.get("name", "")) / 2 for run in runs))
        right = max(right, export["end"] + 24 + width_of(export["grid_point"]) if export else 0)
        return {
            "export": export,
            "top": ROW * bool(export),
            "heading": heading if is_first else tr("{name}, continued", name=name),
            "is_first": is_first,
            "runs": runs,
            "joints": joints,
            "width": math.ceil(max(right, 1.3 * width_of(heading))) + MARGIN,
            "height": (block.rows + bool(export)) * ROW + 8,
        }

    def _run(self, run: Run, mate: Run | None) -> dict[str, Any]:
        """Lay out one run. `mate` is an open link's other half, if that is in an adjacent row."""
        cable, tag = self.cables[run.link], shown(self.tags[run.link], 300)
        style, feeder = self.types[cable.cable_type], "-".join(tag.split("-")[-2:])
        own_feeder = run.node != NONE or mate is not None
        number = feeder.partition("-")[2] if own_feeder else feeder
        begin = self._x(run.column - 1)
        drawn = {
            "begin": begin,
            "end": self._x(max(run.column, mate.column if mate else 0)) + 30 * (not own_feeder),
            "y": _y(run.row),
            "parent_y": _y(run.parent_row),
            "style": style,
            "label": tr("{n} ({t}) {m:.0f} m", n=number, t=style["letter"], m=cable.length_m),
            "label_x": max(begin, self._x(run.column) - self.step) + 9,
            "hint": f"{tag}: {shown(cable.from_id, 300)} \N{EN DASH} {shown(cable.to_id, 300)}",
        }
        if run.node != NONE:
            drawn["name"] = self.names[run.node]
        elif mate is None:
            drawn["leads_to"] = self.names[run.far_node]
        elif (run.far_node == self.site.network.ends[run.link, 0]) != (run.column == 1):
            drawn["label"] = ""  # The label stands once, on the feeder that its tag names.
        if run.column == 1:
            amounts = [*_amount(cable.power_mw, "MW"), *_amount(cable.current_a, "A", 0)]
            drawn["feeder"] = feeder.partition("-")[0]
            drawn["flow"] = ", ".join(amounts if cable.load else ())
        return drawn

    def _x(self, column: int) -> int:
        return column * self.step + BAY * (column > 0)


def _sheet(diagram: dict[str, Any], count: int) -> dict[str, Any]:
    """Place the pieces in `count` columns of about one height, each under a heading."""
    pieces, width = diagram["pieces"], diagram["width"]
    heights = [piece["height"] + HEADING * piece["is_first"] for piece in pieces]
    top = (
        MARGIN + 26 + 15 * (len(diagram["notes"]) + len(diagram["faults"]) + len(diagram["types"]))
    )
    placed, column, y, bottom, done = [], -1, top, top, 0
    for piece, height in zip(pieces, heights):
        is_top = column < int((done + height / 2) / sum(heights) * count)
        if is_top:
            column, y = column + 1, top
        y += HEADING * (is_top or piece["is_first"])
        placed.append((piece, MARGIN + column * (width + MARGIN), y, is_top or piece["is_first"]))
        y, done = y + piece["height"], done + height
        bottom = max(bottom, y)
    texts = [
        *diagram["notes"],
        *diagram["faults"],
        *(6 * "-" + t["name"] for t in diagram["types"]),
    ]
    right = max((column + 1) * (width + MARGIN), 4 * BLOCK_CELL[0] + MARGIN, *map(width_of, texts))
    size = math.ceil(right) + MARGIN, bottom + 2 * (MARGIN + BLOCK_CELL[1])
    corner = size[0] - MARGIN - 4 * BLOCK_CELL[0], bottom + MARGIN
    return {"placed": placed, "size": size, "corner": corner, "cell": BLOCK_CELL}


def _paper_needed(width: float, height: float) -> float:
    """Return the short side of the sheet that holds a drawing, upright or across."""
    return max(min(width, height), max(width, height) / PAPER)


def _y(row: int) -> int:
    return row * ROW + 26


def _amount(value: float, unit: str, decimals: int = 1) -> list[str]:
    text = tr("{value:.8g} {unit}", value=round(value, decimals), unit=unit)
    return [] if math.isnan(value) else [text]


def _letters() -> Iterator[str]:
    letters = string.ascii_lowercase  # A capital A would pass for amperes.
    return itertools.chain(letters, map("".join, itertools.product(letters, repeat=2)))
