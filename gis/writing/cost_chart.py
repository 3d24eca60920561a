"""This module draws a comparison as SVG, with a bar for each row that shows its cost's parts."""

from __future__ import annotations

import math
import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from ...messages import current_language, tr
from ..results.currency import Money
from ..results.totals import COST_PARTS, total_labels
from .outputs import TextOutput, require_suffix
from .palette import cable_colour
from .staging import Staging
from .svg_text import is_our_drawing, shown, width_of
from .templates import rendered

PARTS = (*COST_PARTS, "export_cost")
COLOURS = dict(zip(PARTS, map(cable_colour, (5, 9, 7, 4, 8, 10, 2, 3, 1, 11))))
BAR, ROW, MARGIN, LEGEND_ROW = 440, 28, 16, 18  # in pixels
LONGEST_NAME, LONGEST_ERROR = 70, 90
Row = tuple[Mapping[str, Any], Exception | None]  # a summary, or why there is none


class ChartOutput(TextOutput):
    def __init__(self, staging: Staging, target: str | os.PathLike) -> None:
        require_suffix(Path(target), (".svg",))
        super().__init__(staging, target, is_our_drawing)

    def draw(self, names: Sequence[str], rows: Sequence[Row]) -> None:
        self.write(chart_svg(names, rows))


def chart_svg(names: Sequence[str], rows: Sequence[Row]) -> str:
    """Return the chart. At least one row must have a summary."""
    costs = [sum(summary.get(part, 0) for part in PARTS) for summary, _ in rows]
    scale, least = BAR / max(costs), min(filter(None, costs))
    labels = total_labels() | {"export_cost": tr("Export cables")}
    bars: list[dict[str, Any]] = []
    for name, (summary, error), cost in zip(names, rows, costs):
        money, parts, x = Money(cost, summary.get("currency", "")), [], 0.0
        for part in filter(summary.get, PARTS):
            hint = tr("{cost:,.0f}", cost=money._replace(amount=summary[part]))
            width = scale * summary[part]
            parts.append((round(x, 1), round(width, 1), COLOURS[part], f"{labels[part]}: {hint}"))
            x += width
        text = tr("{cost:,.0f}", cost=money)
        text += tr(" ({more:+.1%})", more=cost / least - 1) if cost > least else ""
        if "built_substations" in summary:
            text += "; " + tr("substations: {substations}", **summary)
        bars.append(
            {
                "name": shown(name, LONGEST_NAME),
                "parts": parts,
                "end": round(x, 1),
                "text": shown(str(error), LONGEST_ERROR) if error else text,
                "kind": "fault" if error else "best" if cost == least else "",
            }
        )
    legend = [(COLOURS[p], labels[p]) for p in PARTS if any(own.get(p) for own, _ in rows)]
    left = math.ceil(max(width_of(bar["name"]) for bar in bars)) + MARGIN
    right = max(bar["end"] + width_of(bar["text"]) for bar in bars)
    top = 2 * MARGIN + ROW // 2
    bottom = top + ROW * len(bars) + MARGIN
    return rendered(
        "cost_chart.svg",
        language=current_language(),
        title=tr("The parts of the cost"),
        bars=bars,
        legend=legend,
        places={"left": left, "top": top, "bottom": bottom, "row": ROW, "legend": LEGEND_ROW},
        size=(math.ceil(left + right) + 2 * MARGIN, bottom + LEGEND_ROW * len(legend)),
    )
