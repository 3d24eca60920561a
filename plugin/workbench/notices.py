"""The foot of the panel shows the latest error, warnings or remark."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from qgis.PyQt.QtWidgets import QPlainTextEdit

from ...errors import WindcableError

MOST_LINES = 6


class Notices(QPlainTextEdit):
    def __init__(self) -> None:
        super().__init__(objectName="notices", readOnly=True, visible=False)
        self.document().documentLayout().documentSizeChanged.connect(self._fit)

    def say(self, texts: Sequence[str] = (), colour: str = "#2c7bb6") -> None:
        self.setStyleSheet(f"QPlainTextEdit {{ border: 0; border-left: 4px solid {colour} }}")
        self.setPlainText("\n".join(dict.fromkeys(texts)))
        self.setVisible(bool(texts))

    def warn(self, texts: Sequence[str]) -> None:
        self.say(texts, "#f08a24")

    def fail(self, text: str) -> None:
        self.say([text], "#d7191c")

    @contextmanager
    def errors_shown(self) -> Iterator[None]:
        try:
            yield
        except WindcableError as error:
            self.fail(str(error))

    def _fit(self) -> None:
        lines = min(MOST_LINES, self.document().documentLayout().documentSize().height())
        self.setFixedHeight(int(lines * self.fontMetrics().lineSpacing()) + 12)
