"""This module turns the manual that comes with the plugin into pages for a browser."""

from __future__ import annotations

import functools
import re
from pathlib import Path

from qgis.core import QgsProcessingUtils
from qgis.PyQt.QtCore import QUrl
from qgis.PyQt.QtGui import QTextDocument

from .environment import PLUGIN_FOLDER

DOCS = PLUGIN_FOLDER / "docs"
LOOK = (
    "<style>body { max-width: 62em; margin: 2em auto; font-family: sans-serif !important; "
    "font-size: 11pt !important; line-height: 1.4 } table { border-collapse: collapse } "
    "td { padding: 0 0.5em } img { max-width: 100% } p, li { white-space: normal !important }"
    "</style></head>"
)


def manual_url(page: str) -> str:
    return QUrl.fromLocalFile(str(_folder_of_pages() / f"{page}.html")).toString()


@functools.cache
def _folder_of_pages() -> Path:
    """Write all pages as HTML, since few computers have a program that shows Markdown."""
    folder = Path(QgsProcessingUtils.tempFolder(), "windcable-manual")
    folder.mkdir(exist_ok=True)
    for page in DOCS.glob("*.md"):
        document = QTextDocument()
        document.setMarkdown(page.read_text(encoding="utf-8"))
        html = re.sub(r'href="([\w-]+)\.md', r'href="\1.html', document.toHtml())
        html = html.replace('src="images/', f'src="{DOCS.as_uri()}/images/')
        path = folder / f"{page.stem}.html"
        path.write_text(html.replace("</head>", LOOK), encoding="utf-8-sig")
    return folder
