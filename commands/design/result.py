"""This module holds the result of `design`."""

from __future__ import annotations

import os
from dataclasses import dataclass

from ...algorithms.base.control import Control
from ...gis.results.gradient import Gradient, gradient_of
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

    def gradient(self) -> Gradient:
        """Return how the total cost changes with each turbine's and substation's x and y.

        The links and their types stay as they are, and a bend round a node moves with that node.
        The result has an array for the `turbines` and one for the `substations`. The unit is that
        of the cable layer's CRS. docs/concept.md says what is left out.
        """
        return gradient_of(self.sites)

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
        """Write all documents, the layers, a DXF drawing and the quantities into `folder`.

        The pandapower network is left out if the run lacked its electrical data. Raise `InputError`
        if a file cannot be written, or would replace one of the user's.
        """
        self._write({"hand_over": folder})

    def _write(self, paths: dict[str, str | os.PathLike]) -> None:
        with Staging(self.sources.values()) as staging:
            HandOver(staging, paths, self.options, self.inputs, Control()).write(lambda: self)
