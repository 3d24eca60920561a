"""This module gives Processing's own dialog a box for each group, and the settings file's values.

It works on the dialog's widget wrappers, which belong to `qgis.gui`. It gets them through a wrapper
of its own for the settings file, so it does not depend on the dialog's class. The modeler and the
batch dialog show the group in each label instead.
"""

from __future__ import annotations

import functools
from typing import Any

from qgis.core import (
    Qgis,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingParameterDefinition,
)
from qgis.gui import QgsAbstractProcessingParameterWidgetWrapper as Wrapper
from qgis.gui import (
    QgsCollapsibleGroupBoxBasic,
    QgsFileWidget,
    QgsGui,
    QgsProcessingParameterWidgetFactoryInterface,
)
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QObject, Qt
from qgis.PyQt.QtWidgets import QCheckBox, QLabel, QVBoxLayout, QWidget

from ..options.description import FILES, Kind, Option
from ..plugin.background import in_background
from ..plugin.compat import is_advanced
from ..plugin.translation import tr
from .parameters import GROUP, in_group, is_given, parameter_value, value_of
from .settings_file import read_settings

WIDGET_TYPE = "windcable_settings"
TAKES_OWN_WRAPPERS = 34400  # An older QGIS may pick a wrapper by the parameter's type alone.
NOT_SHOWN = (*FILES, Kind.FIELD, Kind.CRS)  # Their widgets offer only what the project has.


def extended_dialog(algorithm: QgsProcessingAlgorithm, parent: QWidget | None) -> Any:
    """Return the dialog, or None if QGIS will build it with our wrapper."""
    if Qgis.versionInt() < TAKES_OWN_WRAPPERS:
        from processing.gui.AlgorithmDialog import AlgorithmDialog

        dialog = AlgorithmDialog(algorithm, parent=parent)
        _extend(algorithm, list(dialog.mainWidget().wrappers.values()))
        return dialog
    _factory().algorithm = algorithm
    settings = algorithm.parameterDefinition("SETTINGS")
    settings.setMetadata({**settings.metadata(), "widget_wrapper": {"widget_type": WIDGET_TYPE}})
    return None


def _by_key(wrappers: list[Wrapper]) -> dict[str, Wrapper]:
    return {wrapper.parameterDefinition().name(): wrapper for wrapper in wrappers}


def _extend(algorithm: QgsProcessingAlgorithm, wrappers: list[Wrapper]) -> None:
    by_key = _by_key(wrappers)
    _put_into_boxes(wrappers, by_key["SETTINGS"])
    _SettingsInDialog(algorithm, by_key)


def _put_into_boxes(wrappers: list[Wrapper], settings: Wrapper) -> None:
    """Put each group's widgets into a box below the settings. It opens when a value is set.

    The few advanced options without a group come into plain sight, and QGIS's box for them goes.
    """
    below, boxes = settings.wrappedWidget(), {}
    layout = _layout_with(below)
    for wrapper in wrappers:
        title = wrapper.parameterDefinition().metadata().get(GROUP)
        if title and title not in boxes:
            box = boxes[title] = QgsCollapsibleGroupBoxBasic(title)
            box.setLayout(QVBoxLayout())
            box.setCollapsed(True)
            box.setScrollOnExpand(False)
            layout.insertWidget(layout.indexOf(below) + len(boxes), box)
        if is_advanced(wrapper.parameterDefinition()):
            wrapper.wrappedWidget().parentWidget().hide()
        for widget in filter(None, (wrapper.wrappedLabel(), wrapper.wrappedWidget())):
            if title and isinstance(widget, (QLabel, QCheckBox)):
                widget.setText(widget.text().removeprefix(in_group(title, "")))
            if title:
                boxes[title].layout().addWidget(widget)
            elif is_advanced(wrapper.parameterDefinition()):
                layout.insertWidget(layout.indexOf(settings.wrappedLabel()), widget)
        if title:
            wrapper.widgetValueHasChanged.connect(functools.partial(_open_if_set, boxes[title]))


def _layout_with(widget: QWidget) -> Any:
    layouts = widget.parentWidget().findChildren(QVBoxLayout)
    return next(layout for layout in layouts if layout.indexOf(widget) >= 0)


def _open_if_set(box: QgsCollapsibleGroupBoxBasic, wrapper: Wrapper) -> None:
    value = wrapper.parameterValue()
    is_set = is_given({"": value}, "") and value != []
    if is_set and value != wrapper.parameterDefinition().defaultValue():
        box.setCollapsed(False)


class _SettingsInDialog(QObject):
    """`_SettingsInDialog` fills the chosen file's values into the widgets that are at defaults.

    From then on the dialog shows what will count, so a default in it overrides the file too.
    """

    def __init__(self, algorithm: QgsProcessingAlgorithm, wrappers: dict[str, Wrapper]) -> None:
        widget = wrappers["SETTINGS"].wrappedWidget()
        super().__init__(widget)
        self.algorithm, self.wrappers, self.context = algorithm, wrappers, QgsProcessingContext()
        self._filled: dict[str, Any] = {}
        self._others = QLabel(wordWrap=True, textFormat=Qt.TextFormat.PlainText, visible=False)
        layout = _layout_with(widget)
        layout.insertWidget(layout.indexOf(widget) + 1, self._others)
        widget.fileChanged.connect(self._read)

    def _read(self) -> None:
        self._show(path := self._path(), None)
        if path:
            show = functools.partial(self._show, path)
            in_background(lambda: read_settings(path), show, lambda text: show(None, text))

    def _path(self) -> str:
        return self.wrappers["SETTINGS"].parameterValue() or ""

    def _show(self, path: str, values: dict[str, Any] | None, error: str = "") -> None:
        if sip.isdeleted(self) or path != self._path():
            return
        options = self.algorithm.offered_by_name()
        for name, value in self._filled.items():  # They were those of another file.
            if self._value_of(name, options[name]) == value:
                self._set(name, options[name], options[name].default)
        values, self._filled = values or {}, {}
        shown = [n for n in values if n in options and options[n].kind not in NOT_SHOWN]
        for name in shown:
            if options[name].is_default(self._value_of(name, options[name])):
                self._set(name, options[name], values[name])
                self._filled[name] = self._value_of(name, options[name])
        self.algorithm.shown_settings = [n for n in shown if not options[n].is_default(values[n])]
        others = ", ".join(name for name in values if name not in shown)
        self._others.setText(error or tr("The file also sets: {names}.", names=others))
        self._others.setVisible(bool(error or others))

    def _value_of(self, name: str, option: Option) -> Any:
        given = {(key := name.upper()): self.wrappers[key].parameterValue()}
        if not is_given(given, key):
            return None
        return value_of(self.algorithm, given, self.context, key, option)

    def _set(self, name: str, option: Option, value: Any) -> None:
        self.wrappers[name.upper()].setParameterValue(parameter_value(option, value), self.context)


class _SettingsWrapper(Wrapper):
    """A `_SettingsWrapper` is a plain file widget, whose purpose is to be told of its neighbours.

    A dialog that is written in Python gets new Python objects for this wrapper and its widget. QGIS
    still calls these methods, but the old objects no longer reach their C++ halves.
    """

    algorithm: QgsProcessingAlgorithm
    file: QgsFileWidget | None = None

    def createWidget(self) -> QWidget:
        file = QgsFileWidget()
        file.setFilter(self.algorithm.parameterDefinition("SETTINGS").fileFilter())
        return file

    def setWidgetValue(self, value: Any, context: QgsProcessingContext) -> None:
        if self.file is not None:
            self.file.setFilePath(value if isinstance(value, str) else "")

    def widgetValue(self) -> str:
        return "" if self.file is None else self.file.filePath()

    def postInitialize(self, wrappers: list[Wrapper]) -> None:
        self.file = _by_key(wrappers)["SETTINGS"].wrappedWidget()
        _extend(self.algorithm, wrappers)


class _Factory(QgsProcessingParameterWidgetFactoryInterface):
    algorithm: QgsProcessingAlgorithm  # Its dialog is being built.
    _wrappers: tuple[Wrapper, ...] = ()  # QGIS keeps only their C++ halves.

    def parameterType(self) -> str:
        return WIDGET_TYPE

    def createWidgetWrapper(
        self, parameter: QgsProcessingParameterDefinition, kind: Any
    ) -> Wrapper:
        wrapper = _SettingsWrapper(parameter, kind)
        wrapper.algorithm = self.algorithm
        self._wrappers += (wrapper,)
        return wrapper


@functools.cache
def _factory() -> _Factory:
    factory = _Factory()
    QgsGui.processingGuiRegistry().addParameterWidgetFactory(factory)
    return factory


def remove_factory() -> None:
    """Take the factory out of QGIS when the plugin is unloaded, so that a new one can come in."""
    if _factory.cache_info().currsize:
        QgsGui.processingGuiRegistry().removeParameterWidgetFactory(_factory())
        _factory.cache_clear()
