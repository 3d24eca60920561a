"""These helpers make the panel's buttons, rows and texts."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from qgis.core import QgsApplication
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QHBoxLayout, QLabel, QMessageBox, QPushButton, QWidget


def button(
    name: str, text: str, tip: str, action: Callable[[], Any], icon: str = ""
) -> QPushButton:
    made = QPushButton(text, objectName=name, toolTip=f"<p>{tip}</p>")  # A paragraph is wrapped.
    if icon:
        made.setIcon(QgsApplication.getThemeIcon(f"/{icon}.svg"))
    made.clicked.connect(lambda: action())
    return made


def plain_label(name: str) -> QLabel:
    """Return a label that shows a user's text as it is, even if it looks like HTML."""
    label = QLabel(objectName=name, wordWrap=True, textFormat=Qt.TextFormat.PlainText)
    label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    return label


def row_of(*widgets: QWidget) -> QHBoxLayout:
    row = QHBoxLayout()
    for widget in widgets:
        row.addWidget(widget, 0 if isinstance(widget, QLabel) else 1)
    return row


def confirmed(parent: QWidget, question: str) -> bool:
    buttons = QMessageBox.StandardButton.Yes | QMessageBox.StandardButton.No
    box = QMessageBox(QMessageBox.Icon.Question, "windcable", question, buttons, parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setDefaultButton(QMessageBox.StandardButton.No)
    return box.exec() == QMessageBox.StandardButton.Yes
