"""This module writes the layers, the drawing and the quantities of a hand-over folder."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from pathlib import Path

import pandas as pd

from ....options.companions import COMPANIONS
from ...results.records import DesignRecord
from ..companions import Companions
from ..drawing_file import export_for_cad, for_cad, nodes_for_cad
from ..outputs import LayerOutput, TableOutput
from ..staging import Staging

Layers = Mapping[str, pd.DataFrame]


def layers_of(design: DesignRecord) -> Layers:
    """Return every layer. The cables go without the user's own fields, which may be private."""
    own = design.cables.columns.difference([*design.sites[0].cables, *design.site_columns])
    others = {kind: getattr(design, kind) for kind in ("clusters", *COMPANIONS)}
    return {"cables": design.cables.drop(columns=own), **others}


def quantity_sheets(design: DesignRecord) -> Layers:
    drums = design.drums
    return {"quantities": design.quantities, **({"drums": drums} if len(drums) else {})}


class PackageOutput:
    """A `PackageOutput` writes all layers into one GeoPackage, with the nodes among them."""

    def __init__(
        self, staging: Staging, path: Path, copied: Collection[str], companions: Collection[str]
    ) -> None:
        self.cables = LayerOutput(staging, path, "cables", copied)
        self.clusters = LayerOutput(staging, path, "clusters", copied)
        self.companions = Companions(staging, self.cables, {*companions, "built_substations"})

    def write(self, layers: Layers) -> None:
        self.cables.write(layers["cables"])
        self.clusters.write(layers["clusters"])
        self.companions.write(layers.__getitem__)


class DrawingOutput:
    """A `DrawingOutput` draws the cables with their trenches, the export and the nodes."""

    def __init__(self, staging: Staging, path: Path) -> None:
        self.output = LayerOutput(staging, path, "cables")

    def write(self, layers: Layers) -> None:
        self.output.write_drawing(
            *(for_cad(layers[kind], kind) for kind in ("trenches", "cables")),
            export_for_cad(layers["export"]),
            nodes_for_cad(layers["clusters"], "turbines"),
            nodes_for_cad(layers["built_substations"], "substations"),
        )


class QuantitiesOutput:
    def __init__(self, staging: Staging, path: Path, copied: Collection[str]) -> None:
        self.write = TableOutput(staging, path, "quantities", copied).write_sheets
