"""Save a run's inputs and options, so that `--settings` repeats it wherever the folder goes."""

from __future__ import annotations

import contextlib
import hashlib
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from ...address import with_path
from ...messages import tr
from ...options.description import FILES, Kind, Option, each_of, one_or_several
from ...options.option_set import OptionSet
from ...options.settings import INPUTS
from ..reading.formats.opening import assigned_crs, name_of
from ..reading.settings import FORMAT, KEYS
from ..results.checksums import digest_of
from .outputs import CopyOutput, TextOutput, require_suffix
from .staging import Staging
from .toml_text import crs_text, line_of

CHECKSUM_PREFIX = "# windcable replaces this file only while it is unchanged: "


class SettingsOutput:
    """A `SettingsOutput` writes a settings file.

    An input that is no file, such as a selection, is copied into NAME.inputs.gpkg beside it.
    """

    def __init__(
        self,
        staging: Staging,
        target: str | os.PathLike,
        options: OptionSet,
        inputs: Mapping[str, Any],
    ) -> None:
        self.target, self.options = Path(target), options
        require_suffix(self.target, (".toml",))
        self.output = TextOutput(staging, self.target, _is_unchanged)
        self.copies: dict[str, tuple[CopyOutput, pd.DataFrame]] = {}
        self.values = {name: inputs[name] for name in INPUTS if name in inputs}
        self.values |= options.as_keywords()
        for name in (name for name in self.values if name in KEYS):
            self.values[name] = self._stored(staging, name, self.values[name])
        # TOML has no None, so a default is an empty text.
        if variations := self.values.get("vary"):
            self.values["vary"] = {
                name: ["" if v is None else self._stored(staging, name, v) for v in values]
                for name, values in variations.items()
            }

    def write(self) -> None:
        for output, frame in self.copies.values():
            output.write(frame)
        lines = [
            "# " + tr("Settings of windcable. Paths are relative to this file."),
            "# " + tr("A line that begins with # does not count. Those below show the defaults."),
            f"{line_of('version', FORMAT)}  # {tr('of this format')}",
            "",
            *(line_of(name, self.values[name]) for name in INPUTS if name in self.values),
        ]
        for group, options in self.options.by_group().items():
            own = [self._line(name, option) for name, option in options.items() if name in KEYS]
            lines += ["", f"# --- {tr(group.value)}", *own] * bool(own)
        text = "\n".join([*lines, "", ""])
        self.output.write(f"{text}{CHECKSUM_PREFIX}{_digest(text)}\n")

    def _line(self, name: str, option: Option) -> str:
        value = self.values[name]
        remark = tr(option.label) + (f": {', '.join(option.choices)}" if option.choices else "")
        if value is None:
            return f"# {name} =  # {remark}"
        line = f"{line_of(name, value)}  # {remark}"
        return f"# {line}" if option.is_default(value) else line

    def _stored(self, staging: Staging, name: str, value: Any) -> Any:
        if KEYS[name].kind in FILES:
            return one_or_several([self._entry(staging, name, each) for each in each_of(value)])
        return crs_text(value) if KEYS[name].kind is Kind.CRS and value is not None else value

    def _entry(self, staging: Staging, name: str, source: Any) -> Any:
        is_frame = isinstance(source, pd.DataFrame)
        if is_frame and not source.attrs.get("is_whole_file"):
            # Another content gets another layer, as an edited copy of the settings may name this.
            path, layer = self.target.with_suffix(".inputs.gpkg"), f"{name}_{digest_of(source)}"
            if layer not in self.copies:
                self.copies[layer] = CopyOutput(staging, path, layer), source
            return f"{path.name}|layername={layer}"
        file = with_path(name_of(source), KEYS[name].kind is Kind.RASTER, self._relative)
        return {"file": file, "crs": crs_text(crs)} if (crs := assigned_crs(source)) else file

    def _relative(self, path: Path) -> str:
        """Return the path from the settings' folder, or an absolute path if there is none.

        Symbolic links are resolved only if the path would otherwise lead elsewhere.
        """
        folder = self.target.parent
        for whole in (os.path.abspath, os.path.realpath):
            with contextlib.suppress(ValueError):  # The file may be on another drive.
                way = Path(os.path.relpath(whole(path), whole(folder))).as_posix()
                if os.path.realpath(folder / way) == os.path.realpath(path):
                    return way
        return path.absolute().as_posix()


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:12]


def _is_unchanged(text: str) -> bool:
    """Return whether the checksum still holds. An edited file is the user's, and is kept."""
    body, _, digest = text.rpartition(CHECKSUM_PREFIX)
    return digest.strip() == _digest(body)
