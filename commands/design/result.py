"""This module holds the result of `design`."""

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
    """A `Design` is a layout with its summary, its tables and its documents.

    `design` returns one, and so does `as_design()` of a check's verdict. `cables` is the cable
    layer, and `summary` has the totals. docs/reference.md lists their fields and keys.
    """

    def to_html(self) -> str:
        """Return the report, as one page that works offline."""
        return report_html(self)

    def to_svg(self) -> str:
        """Return the single-line diagram."""
        return diagram_svg(self)

    def to_pandapower(self) -> str:
        """Return the network as JSON, for `pandapower.from_json_string`.

        Raise `InputError` if the run lacked the electrical data that pandapower needs.
        """
        return pandapower_json(self)

    def save_settings(self, path: str | os.PathLike) -> None:
        """Write the inputs and options of this run as a TOML file that `settings=` takes.

        Raise `InputError` if the file cannot be written, or would replace one of the user's.
        """
        self._write({"save_settings": path})

    def hand_over(self, folder: str | os.PathLike) -> None:
        """Write the report, schedule, diagram, pandapower network and settings into `folder`.

        The pandapower network is left out if the run lacked its electrical data. Raise `InputError`
        if a file cannot be written, or would replace one of the user's.
        """
        self._write({"hand_over": folder})

    def _write(self, paths: dict[str, str | os.PathLike]) -> None:
        with Staging(self.sources.values()) as staging:
            HandOver(staging, paths, self.options, self.inputs, Control()).write(lambda: self)
