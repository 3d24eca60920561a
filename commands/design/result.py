"""What `design` returns."""

from __future__ import annotations

from dataclasses import dataclass

from ...gis.results.records import DesignRecord


@dataclass(frozen=True, eq=False, repr=False)
class Design(DesignRecord):
    """A layout with its summary, its tables and its report."""

    def to_html(self) -> str:
        """The report: one page that works offline."""
        from ...gis.writing.report.page import report_html  # jinja2 loads only for a report

        return report_html(self)
