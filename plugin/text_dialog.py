"""This module shows a log or a diagnosis in a dialog, from which the user can copy it."""

from __future__ import annotations

from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QFontDatabase, QTextCursor
from qgis.PyQt.QtWidgets import (
    QApplication,
    QDialog,
    QDialogButtonBox,
    QLabel,
    QPlainTextEdit,
    QVBoxLayout,
    QWidget,
)

from .translation import tr


class TextDialog(QDialog):
    def __init__(self, parent: QWidget, title: str, text: str, remark: str = "") -> None:
        """With a `remark`, the text is a log, and its end is shown."""
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.resize(800, 550)
        layout, view = QVBoxLayout(self), QPlainTextEdit(text.rstrip())
        view.setReadOnly(True)
        view.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        if remark:
            layout.addWidget(QLabel(remark))
            view.moveCursor(QTextCursor.MoveOperation.End)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        copy = buttons.addButton(tr("Copy"), QDialogButtonBox.ButtonRole.ActionRole)
        copy.clicked.connect(lambda: QApplication.clipboard().setText(text))
        buttons.rejected.connect(self.close)
        layout.addWidget(view)
        layout.addWidget(buttons)
