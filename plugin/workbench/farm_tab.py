"""This tab shows the layers' roles and all options, and loads and saves them as settings."""

from __future__ import annotations

from functools import partial
from typing import Any, NamedTuple

from qgis.core import QgsProject
from qgis.gui import QgsCollapsibleGroupBoxBasic, QgsFilterLineEdit
from qgis.PyQt.QtCore import QTimer
from qgis.PyQt.QtWidgets import (
    QFileDialog,
    QFrame,
    QGridLayout,
    QLabel,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from ...errors import InputError
from ...options.description import FILES, Option, flag_of
from ..translation import tr
from .farm_settings import FarmSettings, grouped_options, plain_options
from .notices import Notices
from .option_editors import editor_for
from .settings_files import load_settings, save_settings
from .widgets import button, row_of

OPEN_AT_FIRST = 2  # groups


class _Row(NamedTuple):
    option: Option
    label: QLabel
    editor: Any
    box: QgsCollapsibleGroupBoxBasic
    words: str  # The search looks among these.


class FarmTab(QWidget):
    def __init__(self, settings: FarmSettings, notices: Notices) -> None:
        super().__init__()
        self.settings, self.notices = settings, notices
        self._rows: dict[str, _Row] = {}
        self._titles: dict[QgsCollapsibleGroupBoxBasic, str] = {}
        self._was_collapsed: dict[QgsCollapsibleGroupBoxBasic, bool] = {}  # before the search
        self._is_showing = False
        self.search = QgsFilterLineEdit(
            objectName="search", placeholderText=tr("Search the options")
        )
        self.search.setShowSearchIcon(True)
        self.search.textChanged.connect(self._search)
        area = QScrollArea(widgetResizable=True, frameShape=QFrame.Shape.NoFrame)
        area.setWidget(self._form())
        tip = tr("Takes all layers and options from a settings file.")
        load = button(
            "load_settings", tr("Load settings") + "…", tip, self._load, "mActionFileOpen"
        )
        tip = tr("Writes them into a file that the dialogs, the command and Python take.")
        save = button(
            "save_settings", tr("Save settings") + "…", tip, self._save, "mActionFileSave"
        )
        layout = QVBoxLayout(self)
        layout.addWidget(self.search)
        layout.addWidget(area)
        layout.addLayout(row_of(load, save))
        settings.changed.connect(self._show)
        # A project adds its layers one by one, so the lists are filled once afterwards.
        self._refill = QTimer(self, singleShot=True, timeout=lambda: self._show(list(self._rows)))
        QgsProject.instance().layersAdded.connect(self._watch)
        QgsProject.instance().layersRemoved.connect(self._refill_soon)
        self._watch(list(QgsProject.instance().mapLayers().values()))

    def _form(self) -> QWidget:
        form = QWidget()
        layout = QVBoxLayout(form)
        layout.setContentsMargins(0, 0, 4, 0)
        for title, options in grouped_options().items():
            box = QgsCollapsibleGroupBoxBasic(title)
            grid = QGridLayout(box)
            grid.setColumnStretch(0, 1)
            grid.setColumnStretch(1, 1)
            for line, (name, option) in enumerate(options.items()):
                label = QLabel(tr(option.label), objectName=f"{name}_label", wordWrap=True)
                editor = editor_for(name, option, partial(self._choose, name))
                label.setToolTip(tip := f"<p>{tr(option.help)}</p>")
                editor.setToolTip(tip)
                grid.addWidget(label, line, 0)
                grid.addWidget(editor, line, 1)
                words = f"{title} {label.text()} {tr(option.help)} {name} {flag_of(name)}"
                self._rows[name] = _Row(option, label, editor, box, words.casefold())
            box.setScrollOnExpand(False)
            box.setCollapsed(len(self._titles) >= OPEN_AT_FIRST)
            self._titles[box] = title
            layout.addWidget(box)
        layout.addStretch()
        return form

    def _watch(self, layers: list[Any]) -> None:
        for layer in layers:
            layer.nameChanged.connect(self._refill_soon)
            if hasattr(layer, "updatedFields"):
                layer.updatedFields.connect(self._refill_soon)
        self._refill_soon()

    def _refill_soon(self) -> None:
        self._refill.start()

    def _choose(self, name: str, value: Any) -> None:
        if not self._is_showing:
            self.settings.set(name, value)

    def _show(self, names: list[str]) -> None:
        values, self._is_showing = self.settings.values, True
        for name, row in self._rows.items():
            if name in names or row.option.of in names:
                row.editor.show_value(values.get(name), values)
                row.label.setStyleSheet(_look_of(name, row.option, values))
        self._is_showing = False
        for box, title in self._titles.items():
            count = sum(name in values for name, row in self._rows.items() if row.box is box)
            box.setTitle(tr("{group} ({count} set)", group=title, count=count) if count else title)

    def _search(self, text: str) -> None:
        words, boxes = text.casefold().split(), set()
        if words and not self._was_collapsed:
            self._was_collapsed = {box: box.isCollapsed() for box in self._titles}
        for box in self._titles:  # A box shows all of its widgets when it opens, so that is first.
            box.setCollapsed(False)
        for row in self._rows.values():
            is_found = all(word in row.words for word in words)
            row.label.setVisible(is_found)
            row.editor.setVisible(is_found)
            boxes |= {row.box} if is_found else set()
        for box in self._titles:
            box.setVisible(box in boxes)
            if not words and self._was_collapsed.pop(box, False):
                box.setCollapsed(True)

    def _load(self) -> None:
        folder = QgsProject.instance().homePath()
        path, _ = QFileDialog.getOpenFileName(self, tr("Load settings"), folder, "TOML (*.toml)")
        if path:
            load_settings(path, self.settings, self.notices)

    def _save(self) -> None:
        folder = QgsProject.instance().homePath()
        path, _ = QFileDialog.getSaveFileName(self, tr("Save settings"), folder, "TOML (*.toml)")
        if path:
            with self.notices.errors_shown():
                save_settings(path.removesuffix(".toml") + ".toml", self.settings, self.notices)


def _look_of(name: str, option: Option, values: dict[str, Any]) -> str:
    """Return the style of a label, which is bold if its option is set, and red if that is wrong."""
    if name not in values:
        return ""
    try:
        if option.kind not in FILES:
            plain_options({name: values[name]})
    except InputError:
        return "QLabel { font-weight: bold; color: #d7191c }"
    return "QLabel { font-weight: bold }"
