"""This module makes the widget for each kind of option.

A widget keeps no value of its own. It shows that of the settings, and passes on what the user
chooses, so a layer that is removed cannot silently hand its role to the next one in the list.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from typing import Any

from qgis.core import (
    QgsApplication,
    QgsMapLayer,
    QgsProject,
    QgsRasterLayer,
    QgsVectorLayer,
    QgsWkbTypes,
)
from qgis.gui import QgsCheckableComboBox, QgsProjectionSelectionDialog
from qgis.PyQt.QtCore import QLocale, Qt
from qgis.PyQt.QtWidgets import QCheckBox, QComboBox, QLineEdit, QSizePolicy, QWidget

from ...options.description import FILES, Kind, Option, each_of
from ...processing_provider.parameters import choice_label
from ...processing_provider.wire import encode_crs
from ..translation import tr

Choose = Callable[[Any], None]


def editor_for(name: str, option: Option, choose: Choose) -> Any:
    """Return a widget with the method `show_value(value, values)`, which calls `choose`."""
    kind: Any = _Text
    if option.kind in FILES:
        kind = _Layers if option.most > 1 else _Layer
    elif option.of:
        kind = _Field
    else:
        kind = _BY_KIND.get(option.kind, kind)
    editor = kind(option, choose)
    editor.setObjectName(name)
    return editor


class _Flag(QCheckBox):
    def __init__(self, option: Option, choose: Choose) -> None:
        super().__init__()
        self.toggled.connect(choose)

    def show_value(self, value: Any, values: Mapping[str, Any]) -> None:
        self.setChecked(bool(value))


class _Text(QLineEdit):
    def __init__(self, option: Option, choose: Choose) -> None:
        super().__init__()
        self.option = option
        self.setClearButtonEnabled(True)
        self.setPlaceholderText(self.text_of(option.default))
        self.textChanged.connect(lambda text: choose(self.value_of(text.strip())))

    def show_value(self, value: Any, values: Mapping[str, Any]) -> None:
        typed, default = self.value_of(self.text().strip()), self.option.default
        if (default if typed is None else typed) != (default if value is None else value):
            self.setText(self.text_of(value))

    def text_of(self, value: Any) -> str:
        return "" if value is None else str(value)

    def value_of(self, text: str) -> Any:
        return text or None


class _Number(_Text):
    """A `_Number` takes no separator of thousands, as another language would read it wrongly."""

    def text_of(self, value: Any) -> str:
        if not isinstance(value, (int, float)):
            return super().text_of(value)
        return f"{value:.15g}".replace(".", QLocale().decimalPoint())

    def value_of(self, text: str) -> Any:
        """Return the number, or else the text, which the option will refuse by its name."""
        locale = QLocale()
        locale.setNumberOptions(QLocale.NumberOption.RejectGroupSeparator)
        number, is_valid = locale.toDouble(text)
        return number if is_valid and math.isfinite(number) else text or None


class _Numbers(_Text):
    def text_of(self, value: Any) -> str:
        return "; ".join(f"{n:g}" for n in value) if isinstance(value, list) else value or ""


class _Crs(_Text):
    def __init__(self, option: Option, choose: Choose) -> None:
        super().__init__(option, choose)
        icon = QgsApplication.getThemeIcon("/mActionSetProjection.svg")
        self.addAction(icon, QLineEdit.ActionPosition.TrailingPosition).triggered.connect(
            self._pick
        )

    def _pick(self) -> None:
        dialog = QgsProjectionSelectionDialog(self)
        if dialog.exec():
            is_ours_alone = dialog.crs().authid().startswith("USER")
            self.setText((not is_ours_alone and dialog.crs().authid()) or encode_crs(dialog.crs()))


class _DropDown(QComboBox):
    def __init__(self, option: Option) -> None:
        super().__init__()
        self.option = option
        _make_narrow(self)

    def wheelEvent(self, event: Any) -> None:
        event.ignore()  # Scrolling through the options must not change one.

    def offer(self, items: Mapping[Any, str], chosen: Any) -> None:
        self.clear()
        for value, label in items.items():
            self.addItem(label, value)
        self.setCurrentIndex(list(items).index(chosen))


class _Choice(_DropDown):
    def __init__(self, option: Option, choose: Choose) -> None:
        super().__init__(option)
        self.currentIndexChanged.connect(lambda: choose(self.currentData()))

    def show_value(self, value: Any, values: Mapping[str, Any]) -> None:
        chosen = value or self.option.default or ""
        words = [""] * (self.option.default is None) + [*self.option.choices, chosen]
        self.offer({word: word and choice_label(word) for word in words}, chosen)


class _Layer(_Choice):
    def show_value(self, value: Any, values: Mapping[str, Any]) -> None:
        self.offer({"": "", **_layers_for(self.option, value)}, value or "")


class _Field(_DropDown):
    """A `_Field` takes a typed name too, as QGIS may see other headers in a table than we do."""

    def __init__(self, option: Option, choose: Choose) -> None:
        super().__init__(option)
        self.setEditable(True)
        self.setCompleter(None)
        self.lineEdit().setPlaceholderText(tr("automatic") * (option.kind is Kind.TEXT))
        self.currentTextChanged.connect(choose)

    def show_value(self, value: Any, values: Mapping[str, Any]) -> None:
        layers = map(QgsProject.instance().mapLayer, each_of(values.get(self.option.of)))
        names = ["", *(name for layer in layers if layer for name in layer.fields().names())]
        if names != [self.itemText(index) for index in range(self.count())]:
            self.offer(dict(zip(names, names)), "")
        if self.currentText() != (value or ""):
            self.setCurrentText(value or "")


class _Layers(QgsCheckableComboBox):
    def __init__(self, option: Option, choose: Choose) -> None:
        super().__init__()
        self.option = option
        self._offered: dict[str, str] = {}
        _make_narrow(self)
        self.checkedItemsChanged.connect(lambda: choose(self.checkedItemsData()))

    def show_value(self, value: Any, values: Mapping[str, Any]) -> None:
        if (layers := _layers_for(self.option, value)) != self._offered:  # The list may be open.
            self._offered = layers
            self.clear()
            for layer_id, name in layers.items():
                self.addItemWithCheckState(name, Qt.CheckState.Unchecked, layer_id)
        for index, layer_id in enumerate(layers):
            state = Qt.CheckState.Checked if layer_id in each_of(value) else Qt.CheckState.Unchecked
            self.setItemCheckState(index, state)


_BY_KIND = {
    Kind.FLAG: _Flag,
    Kind.CHOICE: _Choice,
    Kind.INTEGER: _Number,
    Kind.NUMBER: _Number,
    Kind.NUMBERS: _Numbers,
    Kind.CRS: _Crs,
}


def _make_narrow(widget: QWidget) -> None:
    """Keep a long name in a list from widening the panel."""
    widget.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)


def _layers_for(option: Option, chosen: Any) -> dict[str, str]:
    """Return the names of the layers that suit an option, and of the chosen ones, by their ids."""

    def suits(layer: QgsMapLayer) -> bool:
        if not isinstance(layer, QgsVectorLayer):
            return isinstance(layer, QgsRasterLayer) and option.kind is Kind.RASTER
        is_lines = layer.geometryType() == QgsWkbTypes.GeometryType.LineGeometry
        return option.kind is Kind.LAYER and (option.of != "lines" or is_lines)

    project = QgsProject.instance()
    layers = sorted(project.mapLayers().values(), key=lambda layer: layer.name().casefold())
    names = {
        each.id(): each.name() for each in layers if suits(each) or each.id() in each_of(chosen)
    }
    return names | {each: tr("(removed)") for each in each_of(chosen) if each not in names}
