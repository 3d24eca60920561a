"""This module finds how the folders of a KML file nest.

GDAL lists them side by side, but to the user a folder holds its subfolders.
"""

from __future__ import annotations

import re
import zipfile
from collections import defaultdict
from pathlib import Path

from ..tables import limits
from ..tables.kinds import Certainty, Kind, sense_of


def lineages_of(path: Path, layers: list[str]) -> list[list[str]]:
    """Return, for each of GDAL's layers, the names of its folder and of those around it."""
    found = _lineages_by_name(path)
    lineages = []
    for layer in layers:
        name = layer if found.get(layer) else re.sub(r" \(#\d+\)$", "", layer)  # GDAL adds (#2).
        lineages.append(found[name].pop(0) if found.get(name) else [layer])
    return lineages


def group_of(layer: str, lineage: list[str]) -> str:
    """Return a folder's name, after that of the folder around it that tells what it holds.

    A folder "North" inside "Turbines" holds turbines, and so becomes "Turbines / North".
    """
    if sense_of(layer).kind is not Kind.UNKNOWN:
        return layer
    telling = (name for name in lineage[1:] if sense_of(name).certainty is Certainty.PLAIN)
    return " / ".join([*list(telling)[:1], layer])


def _lineages_by_name(path: Path) -> dict[str, list[list[str]]]:
    from defusedxml import ElementTree

    found: dict[str, list[list[str]]] = defaultdict(list)
    try:
        ahead = [(ElementTree.fromstring(_main_document(path).lstrip()), list[str]())]
    except (SyntaxError, ValueError, LookupError, zipfile.BadZipFile):  # GDAL is more lenient.
        return found
    while ahead:
        element, around = ahead.pop()
        if element.tag.endswith("Folder"):
            around = [(element.findtext("{*}name") or "").strip(), *around]
            found[around[0]].append(around)
        inner = [each for each in element if each.tag.endswith(("Folder", "Document"))]
        ahead += [(each, around) for each in reversed(inner)]
    return found


def _main_document(path: Path) -> bytes:
    if path.suffix.lower() == ".kml":
        return path.read_bytes()
    with zipfile.ZipFile(path) as archive:
        members = [each for each in archive.infolist() if each.filename.lower().endswith(".kml")]
        if members and members[0].file_size > limits.UNPACKED_BYTES:
            raise zipfile.BadZipFile
        return archive.read(members[0])
