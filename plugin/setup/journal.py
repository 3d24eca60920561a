"""This module logs the set-up in QGIS and in a file for the diagnosis, and hides all passwords."""

from __future__ import annotations

import re
from contextlib import suppress
from pathlib import Path

from qgis.core import QgsProcessingFeedback

from .. import environment
from .network import passwords

HIDDEN = "***"


def last_log() -> Path:
    return environment.home() / "setup.log"


def without_passwords(text: str) -> str:
    for password in sorted(passwords(), key=len, reverse=True):
        text = text.replace(password, HIDDEN)
    # A password that was not percent-encoded may hold any character.
    text = re.sub(r"(?<=://)(?:[^\s/:]*:(?!\d+[/\s]).*@|\S*@)", f"{HIDDEN}@", text)
    return re.sub(
        r"(?i)([?&][\w-]*(?:token|key|sig\w*|secret|pass\w*)=)[^\s&]+", rf"\1{HIDDEN}", text
    )


class Journal:
    def __init__(self, feedback: QgsProcessingFeedback, keeps_earlier: bool = False) -> None:
        self.feedback = feedback
        if not keeps_earlier:
            with suppress(OSError):
                last_log().unlink()

    def say(self, text: str) -> None:
        self.feedback.pushInfo(self.note(text))

    def quote(self, line: str) -> None:
        """Log a line that another program has printed."""
        self.feedback.pushConsoleInfo(self.note(line))

    def note(self, text: str) -> str:
        """Log a text in the file alone, and return it without passwords.

        A failure to write is ignored, as a full disk must not hide the error that is being noted.
        """
        text = without_passwords(text)
        with suppress(OSError), last_log().open("a", encoding="utf-8", errors="replace") as file:
            print(text, file=file)
        return text
