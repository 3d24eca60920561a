"""This module loads a settings file into the panel, with its layers, and saves one from it."""

from __future__ import annotations

import os
from functools import partial
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsMapLayer,
    QgsProcessingFeedback,
    QgsProject,
    QgsRasterLayer,
    QgsVectorLayer,
)

from ...address import Address, with_path
from ...errors import InputError
from ...options.description import FILES, Kind
from ...options.settings import INPUTS
from ...processing_provider.settings_file import read_settings
from ..background import in_background
from ..translation import tr
from ..worker_client import POOL, new_request
from .farm_settings import EDITING, FarmSettings, all_options
from .notices import Notices
from .requests import snapshot_of


def save_settings(path: str, settings: FarmSettings, notices: Notices) -> None:
    farm, outputs = snapshot_of(settings.values), [{"name": "save_settings", "path": path}]
    in_background(
        lambda: POOL.run(
            new_request("save_settings", **farm(), outputs=outputs), QgsProcessingFeedback()
        ),
        lambda _: notices.say([tr("Written to {path}.", path=path)]),
        notices.fail,
    )


def load_settings(path: str, settings: FarmSettings, notices: Notices) -> None:
    notices.say([tr("Reading {path}…", path=path)])
    in_background(partial(read_settings, path), partial(_take, settings, notices), notices.fail)


def _take(settings: FarmSettings, notices: Notices, stored: dict[str, Any]) -> None:
    """Replace all options. The inputs and those for editing stay if the file lacks them."""
    options, project = all_options(), QgsProject.instance()
    values = {
        name: settings.values[name] for name in (*INPUTS, *EDITING) if name in settings.values
    }
    values |= {name: value for name, value in stored.items() if name in options}
    layers = list(project.mapLayers().values())
    with notices.errors_shown():
        for name in (name for name in stored if name in options and options[name].kind in FILES):
            is_raster = options[name].kind is Kind.RASTER
            ids = [
                _layer_of(**each, is_raster=is_raster, known=layers).id() for each in stored[name]
            ]
            values[name] = ids if options[name].most > 1 else next(iter(ids), None)
        project.addMapLayers([layer for layer in layers if not project.mapLayer(layer.id())])
        settings.replace(values)
        unused = ", ".join(name for name in stored if name not in options)
        remarks = [tr("The panel does not use {names}.", names=unused)] * bool(unused)
        notices.say([tr("The settings are loaded."), *remarks])


def _layer_of(file: str, crs: str, is_raster: bool, known: list[QgsMapLayer]) -> QgsMapLayer:
    """Return the known layer that shows a file, or a new one, which then becomes known."""
    kind, assigned = (
        QgsRasterLayer if is_raster else QgsVectorLayer,
        QgsCoordinateReferenceSystem(crs),
    )
    source = with_path(file, is_raster, os.path.realpath)
    for layer in (each for each in known if isinstance(each, kind) and each.isValid()):
        has_its_crs = layer.crs() == (assigned if crs else layer.dataProvider().crs())
        if has_its_crs and with_path(layer.source(), is_raster, os.path.realpath) == source:
            return layer
    layer = kind(file, Address.of(file).layer or Path(Address.of(file).path).stem)
    if not layer.isValid():
        raise InputError(tr("QGIS cannot open {path}, so the settings are not loaded.", path=file))
    if crs:
        layer.setCrs(assigned)
    known.append(layer)
    return layer
