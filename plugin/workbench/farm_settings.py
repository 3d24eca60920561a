"""This module holds what the panel knows of the farm: the layers' roles, and the options."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from qgis.core import QgsMapLayer, QgsProject
from qgis.PyQt.QtCore import QObject, pyqtSignal

from ...errors import InputError
from ...options.check import WorkbenchOptions
from ...options.description import FILES, Kind, Option, each_of, flag_of
from ...options.groups import Group
from ...options.labels import with_labels
from ...options.settings import INPUTS
from ...processing_provider.declarations import farm_sources
from ..translation import tr
from .project_entries import read_state, write_state

# The values are those of a settings file, by the options' names. A layer is given by its id.
Values = dict[str, Any]
EDITING = ("tolerance", "types")  # These options hold for every variant at once.


def grouped_options() -> dict[str, dict[str, Option]]:
    """Return the three inputs and all options, under their headings."""
    inputs = {
        source.key.lower(): Option(Kind.LAYER, None, source.label, source.help, of=source.shape)
        for source in farm_sources()
    }
    groups = WorkbenchOptions.by_group()
    del groups[Group.SETTINGS]
    editing = groups.pop(Group.OWN)
    titled = {tr(group.value): options for group, options in groups.items()}
    return {tr("Layers"): inputs, **titled, tr("Editing"): editing}


def all_options() -> dict[str, Option]:
    return {name: each for own in grouped_options().values() for name, each in own.items()}


def layers_in(values: Mapping[str, Any]) -> dict[str, list[QgsMapLayer]]:
    """Return the layers by their roles, or raise `InputError` if one is missing."""
    layers, project = {}, QgsProject.instance()
    for name, option in all_options().items():
        if name in INPUTS and name not in values:
            raise InputError(tr("Choose a layer for “{label}”.", label=tr(option.label)))
        if option.kind in FILES and name in values:
            layers[name] = [project.mapLayer(each) for each in each_of(values[name])]
            if not all(layer is not None and layer.isValid() for layer in layers[name]):
                text = tr(
                    "The layer for “{label}” is gone or unavailable. "
                    "Choose it again in the tab Farm.",
                    label=tr(option.label),
                )
                raise InputError(text)
    return layers


def plain_options(values: Mapping[str, Any]) -> Values:
    """Return the checked values that are no layers, or raise `InputError` for a wrong one."""
    options, checked = all_options(), {}
    for name, value in values.items():
        if name not in options:
            raise InputError(tr("A newer windcable has set {name}.", name=flag_of(name)))
        try:
            if options[name].kind not in FILES:
                checked[name] = options[name].checked(name, value)
        except InputError as error:
            raise InputError(with_labels(str(error))) from None
    return checked


def without_defaults(values: Mapping[str, Any]) -> Values:
    defaults = {name: option.default for name, option in all_options().items()}
    return {k: v for k, v in values.items() if v not in (None, "", [], defaults.get(k))}


class FarmSettings(QObject):
    """`FarmSettings` has the `values` that differ from their defaults. The project keeps them."""

    changed = pyqtSignal(list)  # the options' names

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.values: Values = {}
        self._options = all_options()

    def read(self) -> None:
        self.values = {}
        try:
            self.values = read_state().get("values", {})
        finally:
            self.changed.emit(list(self._options))

    def set(self, name: str, value: Any) -> None:
        self._take({**self.values, name: value}, [name])

    def replace(self, values: Mapping[str, Any]) -> None:
        self._take(values, list(self._options))

    def with_editing(self, values: Mapping[str, Any]) -> Values:
        """Return a variant's values with the present options for editing in place of its own."""
        editing = {name: value for name, value in self.values.items() if name in EDITING}
        return {name: value for name, value in values.items() if name not in EDITING} | editing

    def replacements_for(self, values: Mapping[str, Any]) -> Values:
        """Return the present layers for those roles in which a variant's own have been removed."""

        def are_there(ids: Any) -> bool:
            return all(QgsProject.instance().mapLayer(each) is not None for each in each_of(ids))

        return {
            name: ids
            for name, ids in self.values.items()
            if name in values and name in self._options and self._options[name].kind in FILES
            if are_there(ids) and not are_there(values[name])
        }

    def _take(self, values: Mapping[str, Any], names: list[str]) -> None:
        self.values = without_defaults(values)
        write_state(values=self.values)
        self.changed.emit(names)
