"""This option names a file of further options."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from .description import Kind, option
from .groups import Group
from .option_set import OptionSet

INPUTS = ("turbines", "substations", "cables")  # A settings file may name these beside the options.


@dataclass(frozen=True)
class SettingsOptions(OptionSet):
    GROUP = Group.SETTINGS

    settings: Any = option(
        Kind.SETTINGS,
        None,
        "Settings",
        "A TOML file with any options, as an earlier run has saved it. What you give beside it "
        "overrides it; in a model, that is what differs from its default.",
        everyday=True,
    )
