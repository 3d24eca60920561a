"""This module turns the layers that a parameter names into what the worker gets."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingFeatureSource,
    QgsProcessingFeatureSourceDefinition,
    QgsVectorLayer,
    QgsVectorLayerFeatureSource,
)

from ..address import Address
from ..errors import WindcableError
from ..options.description import each_of
from ..plugin.translation import tr
from . import wire
from .input_files import (
    equals_its_file,
    file_behind,
    file_of,
    has_assigned_crs,
    is_a_part,
    layer_names,
    named_file,
)
from .parameters import MORE, is_given


@dataclass(frozen=True)
class GivenLayer:
    value: Any
    layer: QgsVectorLayer | None  # This is the whole layer, if QGIS can open it.
    file: str | None  # This is set if the worker reads the file itself.
    features: QgsProcessingFeatureSource | QgsVectorLayer | None  # These are sent otherwise.

    def crs(self) -> QgsCoordinateReferenceSystem:
        """Return QGIS's own object for the CRS, which is invalid if the worker chooses the CRS."""
        if self.features is not None:
            return self.features.sourceCrs()
        if self.layer is not None and self.layer.isSpatial() and not named_file(self.value):
            return self.layer.crs()
        return QgsCoordinateReferenceSystem()

    @classmethod
    def whole(cls, layer: QgsVectorLayer) -> GivenLayer:
        file = file_behind(layer, layer)
        return cls(layer, layer, file, None if file else layer)

    def encoded(self) -> dict[str, Any]:
        if self.features is self.layer or self.file:
            return self.snapshot()()
        return {**self._header(), **wire.encode_features(wire.features_of(self.features))}

    def snapshot(self) -> Callable[[], dict[str, Any]]:
        """Return a function that encodes the whole layer as it is now. Any thread may call it."""
        header = self._header()
        if self.file:
            return lambda: header
        features = QgsVectorLayerFeatureSource(self.layer)
        return lambda: {**header, **wire.encode_features(features.getFeatures())}

    def _header(self) -> dict[str, Any]:
        is_assigned = self.layer is not None and has_assigned_crs(self.layer)
        crs = wire.encode_crs(self.crs()) if is_assigned else ""
        if self.file:
            return {"file": self.file, "crs": crs}
        place = {}
        if self.layer is not None and not is_a_part(self.value):
            is_file = self.layer.providerType() == "ogr" and file_of(self.layer)
            place = {"file": self.layer.source(), "crs": crs} if is_file else {}
            place |= {"layer": self.layer.id()} if self.layer.project() else {}
        about = {"is_whole_file": equals_its_file(self.value, self.layer), "place": place}
        return {**wire.encode_header(self.features, self.layer), **about}

    def address(self) -> str | None:
        """Return the address of the layer's file, which no output may replace."""
        found = None if self.layer is None else file_of(self.layer)
        return found and (f"{found[0]}|layername={found[1]}" if found[1] else str(found[0]))

    def warning(self) -> str | None:
        """Return a warning if no layer of several is named, as QGIS silently takes the first."""
        if self.file or not isinstance(self.value, str) or self.layer is None:
            return None
        address, found = Address.of(self.value), file_of(self.layer)
        is_bare = address.layer is None and address.layer_number is None
        if not (is_bare and found and found[0] == address.path):
            return None
        names = layer_names(address.path)
        if len(names) < 2:
            return None
        return tr(
            "{file} has several layers, and QGIS takes the first, {layer}. Name one with "
            "|layername=NAME.",
            file=address.path.name,
            layer=names[0],
        )


def given_layers(
    algorithm: QgsProcessingAlgorithm,
    parameters: dict[str, Any],
    key: str,
    context: QgsProcessingContext,
) -> list[GivenLayer]:
    given = []
    for value in (v for name in (key, MORE + key) for v in each_of(parameters.get(name))):
        if not is_given({key: value}, key):
            continue
        whole = value.source if isinstance(value, QgsProcessingFeatureSourceDefinition) else value
        layer = algorithm.parameterAsVectorLayer({key: whole}, key, context)
        file = named_file(value) or file_behind(value, layer)
        features = None if file else algorithm.parameterAsSource({key: value}, key, context)
        if not file and features is None:
            raise WindcableError(algorithm.invalidSourceError({key: value}, key))
        given.append(GivenLayer(value, layer, file, features))
    return given
