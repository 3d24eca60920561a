"""The QGIS side's words, in QGIS's language."""

from __future__ import annotations

from qgis.core import QgsApplication
from qgis.PyQt.QtCore import QCoreApplication, QTranslator

from ..messages import CATALOGUES, catalogue


def language() -> str:
    """`translation()` is what the desktop shows, also after `--lang`; qgis_process has none."""
    application = QgsApplication.instance()
    shown = application.translation() if isinstance(application, QgsApplication) else ""
    return (shown or QgsApplication.locale())[:2].lower()


def install_translator() -> QTranslator | None:
    translator = QTranslator()
    if not translator.load(str(CATALOGUES / f"windcable_{language()}.qm")):
        return None
    QCoreApplication.installTranslator(translator)
    return translator


def tr(text: str, /, **values: object) -> str:
    """A checkout has no compiled translations, so the solver's catalogue stands in."""
    translated = QCoreApplication.translate("windcable", text.encode())
    if translated == text:
        translated = catalogue(language()).get(text, text)
    return translated.format(**values)
