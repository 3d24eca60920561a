"""This module translates the texts of the QGIS side into QGIS's language."""

from __future__ import annotations

from qgis.core import QgsApplication
from qgis.PyQt.QtCore import QCoreApplication, QTranslator

from ..messages import CATALOGUES, catalogue, set_language


def language() -> str:
    """Return the code of the language that QGIS shows.

    `translation()` is that of the desktop, also after `--lang`, but qgis_process has none.
    """
    application = QgsApplication.instance()
    shown = application.translation() if isinstance(application, QgsApplication) else ""
    return (shown or QgsApplication.locale())[:2].lower()


def install_translator() -> QTranslator | None:
    set_language(language())  # The options check their values on this side too.
    translator = QTranslator()
    if not translator.load(str(CATALOGUES / f"windcable_{language()}.qm")):
        return None
    QCoreApplication.installTranslator(translator)
    return translator


def tr(text: str, /, **values: object) -> str:
    """Translate and fill a text. A checkout has no .qm files, and uses the solver's catalogue."""
    translated = QCoreApplication.translate("windcable", text.encode())
    if translated == text:
        translated = catalogue(language()).get(text, text)
    return translated.format(**values)
