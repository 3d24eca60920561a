"""What `design` returns."""

from __future__ import annotations

from ...gis.results.records import DesignRecord


class Design(DesignRecord):
    def to_html(self) -> str:
        """The report: one page that works offline."""
        from ...gis.writing.report.page import report_html  # jinja2 loads only for a report

        return report_html(self)
