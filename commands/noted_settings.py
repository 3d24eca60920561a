"""A layout that comes without its farm takes the inputs and options from its own metadata."""

from __future__ import annotations

import filecmp
import os
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from ..address import Address, RasterName, with_path
from ..algorithms.base.control import Control
from ..errors import InputError
from ..gis.reading.formats.opening import GivenFile, Source, name_of
from ..gis.reading.geometry.layers import open_layer
from ..gis.reading.settings import KEYS, checked_value
from ..gis.reading.tables.table import Table, errors_about
from ..gis.results.noted_run import noted, noted_places
from ..messages import tr
from ..options import ReadingOptions
from ..options.description import FILES, Kind, one_or_several

NOT_TAKEN = ("types", "compare")  # They say what that run did, and are no rules of the farm.
STEERING = ("keep", "forbid")  # A layout can be priced without these.


def noted_arguments(
    layout: Source, wanted: Collection[str], project: Mapping[str, Source], control: Control
) -> dict[str, Any]:
    """Return those of the `wanted` arguments that the layout's run had.

    `project` has the layers of a QGIS project by their ids. Such a layer comes before its file, as
    it may have been edited. An input that cannot be found is an error, since the price would be
    wrong without it.
    """
    if isinstance(layout, pd.DataFrame) and not layout.attrs.get("description"):
        layout = layout.attrs.get("place", {}).get("file") or layout  # QGIS reads no GeoJSON's.
    quiet = Control.silent()
    table = open_layer(layout, tr("Layout"), ReadingOptions(), quiet, usual_layer="cables")
    with errors_about(table.title):
        found = {
            name: checked_value(name, value, Path())
            for name, value in noted(table, "settings").items()
            if name in wanted and name not in NOT_TAKEN and KEYS[name].kind not in FILES
        }
    made_at, places = noted_places(table)
    moved = _Move(made_at, Address.of(name_of(layout)).path, control)
    for name in (name for name in places if name in wanted and name in KEYS):
        sources = [_source_at(name, place, moved, project) for place in places[name]]
        if all(source is not None for source in sources):
            found[name] = one_or_several(sources)
        elif name in STEERING:
            text = tr("its run's {name} cannot be found again, and is not judged.", name=name)
            control.info(table.about(text))
        else:
            raise _lost(table, name, places[name][[s is None for s in sources].index(True)])
    return found


class _Move:
    """A `_Move` says where a result was written, and where it lies now."""

    def __init__(self, then: str, now: Path, control: Control) -> None:
        self.control = control
        self.now = now.absolute()
        self.then = Path(then.replace("\\", "/")) if then else self.now

    def path_now(self, then: Path) -> Path:
        """Return an input's path: one that has moved with the result comes before the old one."""
        path = Path(str(then).replace("\\", "/"))  # The result may have been written on Windows.
        if path == self.then:
            return self.now
        is_on_its_drive = path.parts[:1] == self.then.parts[:1]
        way = os.path.relpath(path, self.then.parent) if is_on_its_drive else path
        beside = Path(os.path.normpath(self.now.parent / way))
        if not os.path.exists(beside):
            return then
        if beside != then and os.path.isfile(then) and not filecmp.cmp(beside, then):
            text = tr(
                "The layout was made from {old}, and has moved since. {new} lies beside it and is "
                "taken, but differs.",
                old=then,
                new=beside,
            )
            self.control.warn(text)
        return beside


def _source_at(
    name: str, place: Mapping[str, str], move: _Move, project: Mapping[str, Source]
) -> Source | None:
    if place.get("layer") in project:
        return project[place["layer"]]
    if "file" not in place:
        return None
    is_raster = KEYS[name].kind is Kind.RASTER
    source = with_path(place["file"], is_raster, move.path_now)
    if not os.path.exists((RasterName if is_raster else Address).of(source).path):
        return None
    return GivenFile(source, place["crs"]) if "crs" in place else source


def _lost(table: Table, name: str, place: Mapping[str, str]) -> InputError:
    if "file" in place:
        text = tr("its run read {name} from {path}, which is gone.", name=name, path=place["file"])
    else:
        text = tr("its run's {name} was no file, and cannot be found again.", name=name)
    return table.error(f"{text} " + tr("Give that input, or the run's settings."))
