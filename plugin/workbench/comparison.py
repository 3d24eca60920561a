"""The panel compares values of options here: a dialog takes them, and each row is a variant."""

from __future__ import annotations

from collections import deque
from functools import partial
from typing import Any

from qgis.core import QgsProject
from qgis.PyQt.QtCore import QObject, Qt, QTimer
from qgis.PyQt.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QGroupBox,
    QHBoxLayout,
    QLabel,
    QVBoxLayout,
    QWidget,
)

from ...errors import InputError
from ...options.description import FILES, each_of
from ...options.variations import combinations_of
from ...processing_provider.parameters import in_group
from ..translation import tr
from .farm_settings import EDITING, Values, all_options, grouped_options, without_defaults
from .option_editors import editor_for
from .runs import Runs
from .variants import MOST_VARIANTS
from .widgets import button


class _VariationBox(QGroupBox):
    """A `_VariationBox` has one option and its `values`. The first is that of the tab Farm."""

    def __init__(self, farm: Values) -> None:
        super().__init__()
        self.farm = farm
        self.values: list[Any] = []
        self._editors: list[QWidget] = []
        self.option = QComboBox(objectName="varied", maxVisibleItems=25)
        self.option.setMinimumContentsLength(30)
        self.option.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.option.addItem(tr("Choose an option"), "")
        for title, options in grouped_options().items():
            for name in (name for name in options if name not in EDITING):
                self.option.addItem(in_group(title, tr(options[name].label)), name)
        self.option.currentIndexChanged.connect(self._begin)
        self._more = button("more_values", tr("One more value"), "", self._add)
        self._more.setEnabled(False)
        layout = QVBoxLayout(self)
        layout.addWidget(self.option)
        layout.addWidget(self._more)
        layout.addStretch()

    def _begin(self) -> None:
        for editor in self._editors:
            editor.setParent(None)
        self.values, self._editors, name = [], [], self.option.currentData()
        self._more.setEnabled(bool(name))
        if name:
            self._add(self.farm.get(name))
            self._add()

    def _add(self, value: Any = None) -> None:
        name, number = self.option.currentData(), len(self.values)
        self.values.append(value)
        editor = editor_for(name, all_options()[name], partial(self.values.__setitem__, number))
        editor.show_value(value, self.farm)
        self._editors.append(editor)
        self.layout().insertWidget(1 + number, editor)


class ComparisonDialog(QDialog):
    def __init__(self, parent: QWidget, farm: Values) -> None:
        super().__init__(parent, objectName="comparison", windowTitle=tr("Compare"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.farm, self._row = farm, QHBoxLayout()
        self._boxes: list[_VariationBox] = []
        text = tr(
            "Each combination of these values becomes a variant. An empty value leaves its option "
            "out. All else is as in the tab Farm."
        )
        standard = QDialogButtonBox.StandardButton
        buttons = QDialogButtonBox(standard.Ok | standard.Cancel)
        more = button("more_options", tr("One more option"), "", self._add)
        buttons.addButton(more, QDialogButtonBox.ButtonRole.ResetRole)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        layout.addWidget(QLabel(text, wordWrap=True))
        layout.addLayout(self._row, 1)
        layout.addWidget(buttons)
        self._add()

    @property
    def variations(self) -> dict[str, list[Any]]:
        found: dict[str, list[Any]] = {}
        for box in (box for box in self._boxes if box.values):
            own = found.setdefault(name := box.option.currentData(), [])
            for value in (without_defaults({name: each}).get(name) for each in box.values):
                own += [value] * (value not in own)
        return found

    def _add(self) -> None:
        self._boxes.append(_VariationBox(self.farm))
        self._row.addWidget(self._boxes[-1])


class Comparison(QObject):
    """A `Comparison` designs its rows one after the other, until Cancel. Each uses all cores."""

    def __init__(self, runs: Runs, farm: Values, variations: dict[str, list[Any]]) -> None:
        if not variations:
            raise InputError(tr("Choose an option"))
        cases = list(combinations_of(variations))
        if len(cases) + len(runs.variants.all) > MOST_VARIANTS:
            text = tr("A project holds {limit} variants. Delete some.", limit=MOST_VARIANTS)
            raise InputError(text)
        super().__init__(runs)
        self.runs, self.farm, self._waiting = runs, farm, deque(cases)
        self._name = ""
        self._messages: list[str] = []
        # A run says that it has ended before it adds its variant.
        self._next = QTimer(self, singleShot=True, timeout=self._ended)
        runs.ended.connect(self._next.start)
        self._go_on()

    def _ended(self) -> None:
        run = self.runs.latest
        if run is None or run.log.isCanceled():
            self._waiting.clear()
        elif run.results:
            self._messages += run.log.warnings
        else:
            self._messages.append(f"{self._name}: {' '.join(run.log.errors)}")
        self._go_on()

    def _go_on(self) -> None:
        while self._waiting:
            case = self._waiting.popleft()
            self._name = ", ".join(f"{name}={_text_of(name, case[name])}" for name in case)
            try:
                return self.runs.design(without_defaults(self.farm | case), name=self._name)
            except InputError as error:
                self._messages.append(f"{self._name}: {error}")
        if self._messages and self.runs.latest is not None:
            self.runs.notices.say()
            self.runs.notices.warn(list(dict.fromkeys(self._messages)))
        self.runs.ended.disconnect(self._next.start)
        self.deleteLater()


def _text_of(name: str, value: Any) -> str:
    option = all_options()[name]
    if option.kind in FILES:
        layers = filter(None, map(QgsProject.instance().mapLayer, each_of(value)))
        return "+".join(layer.name() for layer in layers)
    value = option.default if value is None else value
    return f"{value:.12g}" if isinstance(value, float) else "" if value is None else str(value)
