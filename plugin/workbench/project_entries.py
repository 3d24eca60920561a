"""The project file keeps the panel's state, as one entry of JSON with the number of its format."""

from __future__ import annotations

import json
from typing import Any

from qgis.core import QgsProject

from ...errors import InputError
from ..translation import tr

SCOPE, KEY, FORMAT = "windcable", "panel", 1


def read_state() -> dict[str, Any]:
    """Return the state, or raise `InputError` if a later release has written it."""
    state = json.loads(QgsProject.instance().readEntry(SCOPE, KEY)[0] or "{}")
    require_known_format(state.get("format", FORMAT))
    return state


def write_state(**changes: Any) -> None:
    state = {**read_state(), "format": FORMAT, **changes}
    QgsProject.instance().writeEntry(SCOPE, KEY, json.dumps(state))


def require_known_format(number: Any) -> None:
    if number != FORMAT:
        raise InputError(tr("A newer windcable has saved this project. Update the plugin."))
