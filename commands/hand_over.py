"""The command line, QGIS, Python and batches all write a layout's documents through this module."""

from __future__ import annotations

import contextlib
import os
from collections.abc import Callable, Collection, Mapping
from pathlib import Path
from typing import Any

from ..algorithms.base.control import Control
from ..errors import InputError
from ..gis.reading.cables.cable_table import read_cable_table
from ..gis.results.fields import copied_fields
from ..gis.results.records import DesignRecord
from ..gis.results.schedule import require_free_site_fields
from ..gis.results.schedule_sheets import SHEETS
from ..gis.writing.companions import wanted_companions
from ..gis.writing.hand_over.diagram import diagram_svg
from ..gis.writing.hand_over.pandapower import is_our_net, pandapower_json, require_electrical_data
from ..gis.writing.hand_over.schedule_file import ScheduleOutput
from ..gis.writing.hand_over.tender import (
    DrawingOutput,
    PackageOutput,
    QuantitiesOutput,
    layers_of,
    quantity_sheets,
)
from ..gis.writing.outputs import TextOutput, require_suffix
from ..gis.writing.report.page import report_html
from ..gis.writing.settings_file import SettingsOutput
from ..gis.writing.staging import Staging
from ..gis.writing.svg_text import is_our_drawing
from ..messages import tr
from ..options import FarmOptions
from ..options.description import each_of

# The documents have these names in the folder that `hand_over` names.
FILE_NAMES = {
    "report": "report.html",
    "schedule": "schedule.xlsx",
    "diagram": "diagram.svg",
    "pandapower": "pandapower.json",
    "save_settings": "settings.toml",
    "layers": "layers.gpkg",
    "drawing": "drawing.dxf",
    "quantities": "quantities.xlsx",
}
DOCUMENTS = (*FILE_NAMES, "hand_over")
_CONTENT_OF: dict[str, Callable[[DesignRecord], Any]] = {
    "report": report_html,
    "schedule": lambda design: design.schedule_sheets,
    "diagram": diagram_svg,
    "pandapower": pandapower_json,
    "layers": layers_of,
    "drawing": layers_of,
    "quantities": quantity_sheets,
}


class HandOver:
    """A `HandOver` writes the documents that `paths` asks for, by the names in `DOCUMENTS`.

    It is made before the work, so that a bad path or a missing input fails at once.
    """

    def __init__(
        self,
        staging: Staging,
        paths: Mapping[str, str | os.PathLike | None],
        options: FarmOptions,
        inputs: Mapping[str, Any],
        control: Control,
    ) -> None:
        self._options, self._inputs, self._staging = options, inputs, staging
        self._outputs: list[tuple[str, Any]] = []
        for name in (name for name in FILE_NAMES if paths.get(name)):
            self._reserve(name, paths[name])
        if folder := paths.get("hand_over"):
            self._reserve_folder(Path(folder), control)

    @property
    def names(self) -> list[str]:
        """Return the names of the wanted documents that need a layout."""
        return [name for name in _CONTENT_OF if name in dict(self._outputs)]

    def write(self, design_of: Callable[[], DesignRecord]) -> None:
        self.write_contents(contents_of(design_of(), self.names) if self.names else {})

    def write_contents(self, contents: Mapping[str, Any]) -> None:
        for name, output in self._outputs:
            output.write(*[contents[name]] if name in _CONTENT_OF else [])

    def _reserve(self, name: str, path: Any) -> None:
        staging, options = self._staging, self._options
        keywords = options.as_keywords()
        copied, companions = copied_fields(keywords), wanted_companions(keywords)
        site_fields = each_of(keywords.get("site_field"))
        output: Any
        if name == "schedule":
            sheets = (f"schedule_{kind}" for kind in companions if kind in SHEETS)
            require_free_site_fields(site_fields, *sheets)
            output = ScheduleOutput(staging, path, copied, companions)
        elif name == "layers":
            output = PackageOutput(staging, path, copied, companions)
        elif name == "drawing":
            output = DrawingOutput(staging, path)
        elif name == "quantities":
            require_free_site_fields(site_fields, "quantities", "drums", "built_substations")
            output = QuantitiesOutput(staging, path, copied)
        elif name == "save_settings":
            output = SettingsOutput(staging, path, options, self._inputs)
        elif name == "pandapower":
            require_suffix(Path(path), (".json",))
            if error := self._pandapower_error():
                raise error
            output = TextOutput(staging, path, is_our_net)
        elif name == "diagram":
            require_suffix(Path(path), (".svg",))
            output = TextOutput(staging, path, is_our_drawing)
        else:
            output = TextOutput(staging, path)
        self._outputs.append((name, output))

    def _reserve_folder(self, folder: Path, control: Control) -> None:
        self._staging.make_folder(folder)
        if earlier := [file for file in FILE_NAMES.values() if (folder / file).exists()]:
            text = tr(
                "{folder} holds the documents of an earlier run, which this run replaces: {names}.",
                folder=folder,
                names=", ".join(earlier),
            )
            control.alert(text)
        for name, file in FILE_NAMES.items():
            if name != "pandapower" or not (error := self._pandapower_error()):
                self._reserve(name, folder / file)
            elif (folder / file).exists():  # The old file would pass for a part of this layout.
                text = tr("{path} is of an earlier run. Delete it first.", path=folder / file)
                raise InputError(f"{error} {text}")
            else:
                control.info(f"{error} " + tr("It is left out."))

    def _pandapower_error(self) -> InputError | None:
        cables = read_cable_table(self._inputs["cables"], self._options, Control.silent())
        try:
            require_electrical_data(cables, self._options)
        except InputError as error:
            return error
        return None


def contents_of(design: DesignRecord, names: Collection[str]) -> dict[str, Any]:
    return {name: _CONTENT_OF[name](design) for name in names}


def every_content_of(design: DesignRecord) -> dict[str, Any]:
    """Return the content of each document that can be made, for another computer to write."""
    contents = contents_of(design, set(_CONTENT_OF) - {"pandapower"})
    with contextlib.suppress(InputError):
        contents |= contents_of(design, ["pandapower"])
    return contents
