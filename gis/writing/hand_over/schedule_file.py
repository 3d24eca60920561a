"""This module writes the cable schedule's tables as sheets, as layers or as files."""

from __future__ import annotations

import os
from collections.abc import Collection, Mapping

import pandas as pd

from ....address import Address
from ..companions import is_left_over
from ..outputs import TableOutput
from ..staging import Staging
from ..table_writers import SCHEDULE_SHEETS


class ScheduleOutput:
    """A `ScheduleOutput` writes the cables, their points, and the tables of the `companions`.

    A table that an earlier run has left is emptied, or it would pass for a part of this schedule.
    """

    def __init__(
        self,
        staging: Staging,
        target: str | os.PathLike,
        copied_fields: Collection[str],
        companions: Collection[str],
    ) -> None:
        self.cables = cables = TableOutput(staging, target, "schedule", copied_fields)
        self.wanted = [*SCHEDULE_SHEETS[:2], *filter(companions.__contains__, SCHEDULE_SHEETS)]
        self.outputs = {"cables": cables}
        for sheet in SCHEDULE_SHEETS[1:] if cables.suffix != ".xlsx" else ():
            path, name = Address.of(target).path, f"{cables.name}_{sheet}"
            path = path.with_stem(f"{path.stem}_{sheet}") if cables.suffix == ".csv" else path
            if sheet in self.wanted or is_left_over(path, name, copied_fields):
                self.outputs[sheet] = TableOutput(staging, path, name, copied_fields)

    def write(self, tables: Mapping[str, pd.DataFrame]) -> None:
        if self.cables.suffix == ".xlsx":
            self.cables.write_sheets({sheet: tables[sheet] for sheet in self.wanted})
            return
        for sheet, output in self.outputs.items():
            output.write(tables[sheet])
