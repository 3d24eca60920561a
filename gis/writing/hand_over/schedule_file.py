"""This module writes the cable schedule and its routes' points as two sheets, layers or files."""

from __future__ import annotations

import os
from collections.abc import Collection

import pandas as pd

from ....address import Address
from ..outputs import TableOutput
from ..staging import Staging
from ..table_writers import SCHEDULE_SHEETS


class ScheduleOutput:
    def __init__(
        self, staging: Staging, target: str | os.PathLike, copied_fields: Collection[str]
    ) -> None:
        self.cables = TableOutput(staging, target, "schedule", copied_fields)
        path, self.points = Address.of(target).path, None
        if self.cables.suffix != ".xlsx":
            path = path.with_stem(f"{path.stem}_points") if self.cables.suffix == ".csv" else path
            self.points = TableOutput(staging, path, f"{self.cables.name}_points", copied_fields)

    def write(self, tables: tuple[pd.DataFrame, pd.DataFrame]) -> None:
        if self.points is None:
            self.cables.write_sheets(dict(zip(SCHEDULE_SHEETS, tables)))
        else:
            self.cables.write(tables[0])
            self.points.write(tables[1])
