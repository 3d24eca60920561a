"""The variants are kept in one GeoPackage: their layers, and a table with a row for each.

Only QGIS's own library touches the file here. Python's SQLite may be a second copy of that library,
and two copies in one process do not see each other's locks.
"""

from __future__ import annotations

import json
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsFields,
    QgsProject,
    QgsProviderConnectionException,
    QgsProviderRegistry,
    QgsSqliteUtils,
    QgsVectorLayer,
    QgsWkbTypes,
)

from ...errors import InputError
from ...processing_provider.input_files import layer_names
from ...processing_provider.package_layers import layer_writer
from ..compat import new_field
from ..translation import tr
from .project_entries import FORMAT, require_known_format

TABLE = "windcable_variants"
COLUMNS = ("layer", "name", "run")
# A variant's cables are in the layer `key`, and each other part is in the layer key_PART.
MARKS = ("keep", "forbid")


@dataclass
class Variant:
    """A `Variant` has the panel's `values` of its run, and the `figures` of its saved cables."""

    key: str
    name: str
    values: dict[str, Any]
    figures: dict[str, float]
    unsaved_figures: dict[str, float] | None = None

    @property
    def shown_figures(self) -> dict[str, float]:
        return self.figures if self.unsaved_figures is None else self.unsaved_figures

    @property
    def link_fields(self) -> list[str]:
        """Return the fields that tell one link from another. Two sites may have the same ids."""
        return ["from_id", "to_id", *filter(None, [self.values.get("site_field")])]

    def table_of(self, part: str) -> str:
        return f"{self.key}_{part}" if part else self.key


class VariantStore:
    def __init__(self, path: Path) -> None:
        self.path = path

    def source_of(self, table: str) -> str:
        return f"{self.path.as_posix()}|layername={table}"

    def tables(self) -> list[str]:
        return layer_names(self.path) if self.path.is_file() else []

    def keys(self) -> list[str]:
        """Return the keys of all variants that there have been."""
        return [row["layer"] for row in self._rows()]

    def deleted(self) -> list[Variant]:
        """Return the deleted variants whose layers are still in the file."""
        keys = {row["layer"] for row in self._rows() if "values" not in json.loads(row["run"])}
        return [Variant(key, "", {}, {}) for key in keys.intersection(self.tables())]

    def variants(self) -> list[Variant]:
        found = []
        for row in self._rows():
            run = json.loads(row["run"])
            require_known_format(run["format"])
            if "values" in run:
                found.append(Variant(row["layer"], row["name"], run["values"], run["figures"]))
        return found

    def put(self, variant: Variant) -> None:
        self._put_row(variant, {"values": variant.values, "figures": variant.figures})

    def remove(self, variant: Variant) -> None:
        """Delete a variant. Its layers stay until `drop_layers`, as the saved project has them.

        Its row stays without values, since a print layout may still know its key.
        """
        self._put_row(variant, {})

    def drop_layers(self, variant: Variant) -> None:
        for table in self.tables():
            if f"{table}_".startswith(f"{variant.key}_"):
                self._through_sql("dropVectorTable", "", table)

    def create(
        self,
        table: str,
        columns: Iterable[str],
        shape: Any,
        crs: QgsCoordinateReferenceSystem,
        features: Iterable[QgsFeature] = (),
    ) -> None:
        """Add a layer with text fields. It takes the geometry and these fields of the features."""
        fields, transforms = QgsFields(), QgsProject.instance().transformContext()
        for column in columns:
            fields.append(new_field(column, "text"))
        writer = layer_writer(self.path, table, fields, shape, crs, transforms)
        try:
            rows = [copy_of(feature, fields) for feature in features]
            if writer.hasError() or not writer.addFeatures(rows):
                raise self._error(writer.errorMessage())
        finally:
            del writer  # This closes the file.

    def copy_to(self, path: Path) -> VariantStore:
        """Copy through SQLite, as the latest changes may still be in the file's journal."""
        self._through_sql("executeSql", f"VACUUM INTO {QgsSqliteUtils.quotedString(str(path))}")
        return VariantStore(path)

    def _rows(self) -> list[QgsFeature]:
        return list(self._index().getFeatures()) if TABLE in self.tables() else []

    def _put_row(self, variant: Variant, run: dict[str, Any]) -> None:
        if TABLE not in self.tables():
            self.create(TABLE, COLUMNS, QgsWkbTypes.Type.NoGeometry, QgsCoordinateReferenceSystem())
        index, text = self._index(), json.dumps({"format": FORMAT, **run})
        row = QgsFeature(index.fields())
        for column, value in zip(COLUMNS, (variant.key, variant.name, text)):
            row[column] = value
        if known := [each.id() for each in index.getFeatures() if each["layer"] == variant.key]:
            values = {index.fields().indexOf(column): row[column] for column in COLUMNS}
            is_written = index.dataProvider().changeAttributeValues({known[0]: values})
        else:
            is_written = index.dataProvider().addFeature(row)
        if not is_written:
            raise self._error("; ".join(index.dataProvider().errors()))

    def _index(self) -> QgsVectorLayer:
        options = QgsVectorLayer.LayerOptions(loadDefaultStyle=False)
        return QgsVectorLayer(self.source_of(TABLE), TABLE, "ogr", options)

    def _through_sql(self, method: str, *arguments: str) -> None:
        ogr = QgsProviderRegistry.instance().providerMetadata("ogr")
        try:
            getattr(ogr.createConnection(str(self.path), {}), method)(*arguments)
        except QgsProviderConnectionException as error:
            raise self._error(str(error)) from None

    def _error(self, reason: str) -> InputError:
        reason = reason or tr(
            "{name} is open in another program, or is protected.", name=self.path.name
        )
        return InputError(tr("Cannot write {path}. {reason}", path=self.path, reason=reason))


def copy_of(feature: QgsFeature, fields: QgsFields) -> QgsFeature:
    """Return a feature's geometry with its values of these fields, but never its id."""
    copy = QgsFeature(fields)
    copy.setGeometry(feature.geometry())
    for name in set(fields.names()) & set(feature.fields().names()) - {"fid"}:
        copy[name] = feature[name]
    return copy
