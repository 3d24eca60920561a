"""What `design` returns."""

from __future__ import annotations

import os
from dataclasses import dataclass

from ...algorithms.base.control import Control
from ...gis.results.records import DesignRecord
from ...gis.writing.hand_over.diagram import diagram_svg
from ...gis.writing.hand_over.pandapower import pandapower_json
from ...gis.writing.report.page import report_html
from ...gis.writing.staging import Staging
from ..hand_over import HandOver


@dataclass(frozen=True, eq=False, repr=False)
class Design(DesignRecord):
    """A layout with its summary, its tables and its documents."""

    def to_html(self) -> str:
        """The report: one page that works offline."""
        return report_html(self)

    def to_svg(self) -> str:
        """The single-line diagram."""
        return diagram_svg(self)

    def to_pandapower(self) -> str:
        """The network, for `pandapower.from_json_string`."""
        return pandapower_json(self)

    def save_settings(self, path: str | os.PathLike) -> None:
        """The inputs and options of this run, as a file that `settings=` takes."""
        self._write({"save_settings": path})

    def hand_over(self, folder: str | os.PathLike) -> None:
        """The report, the schedule, the diagram, the pandapower network and the settings."""
        self._write({"hand_over": folder})

    def _write(self, paths: dict[str, str | os.PathLike]) -> None:
        with Staging(self.sources.values()) as staging:
            HandOver(staging, paths, self.options, self.inputs, Control()).write(lambda: self)
