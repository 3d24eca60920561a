"""This module changes a GeoPackage in one transaction, so that others' changes meanwhile stay.

GDAL needs several transactions to replace a layer. So it writes a new file, and SQLite copies the
layers over.
"""

from __future__ import annotations

import hashlib
import sqlite3
from collections.abc import Callable, Iterator, Mapping
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

import geopandas as gpd
import pyogrio

from ...messages import tr

LOCK_TIMEOUT_S = 10
VERSION_1_4 = 10400
# These tables describe the layers. Their order satisfies their foreign keys.
CATALOG_TABLES = ("gpkg_contents", "gpkg_geometry_columns", "gpkg_extensions", "gpkg_ogr_contents")
OTHER_CATALOG_TABLES = ("gpkg_data_columns", "gpkg_metadata_reference")
SRS_TABLE = "gpkg_spatial_ref_sys"
TITLED = "SELECT 1 FROM main.gpkg_contents WHERE identifier = ?"

# QGIS keeps the styles of all layers in this table. It clears the owner of one that it saves.
STYLES, STYLE_OWNER = "layer_styles", "windcable"
STYLES_ENTRY = {"table_name": STYLES, "data_type": "attributes", "identifier": STYLES}
CREATE_STYLES = """CREATE TABLE main.layer_styles (
    id INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, f_table_catalog TEXT(256),
    f_table_schema TEXT(256), f_table_name TEXT(256), f_geometry_column TEXT(256),
    styleName TEXT(30), styleQML TEXT, styleSLD TEXT, useAsDefault BOOLEAN, description TEXT,
    owner TEXT(30), ui TEXT(30),
    update_time DATETIME DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ', 'now')))"""
DELETE_OUR_STYLES = "DELETE FROM main.layer_styles WHERE f_table_name = ? AND owner = ?"
STYLES_OF_A_LAYER = "SELECT styleName, useAsDefault FROM main.layer_styles WHERE f_table_name = ?"


class GeoPackage:
    def __init__(self, path: Path) -> None:
        if not path.is_file():  # SQLite would create it.
            raise FileNotFoundError(path)
        self._database = sqlite3.connect(path, timeout=LOCK_TIMEOUT_S, isolation_level=None)
        self._database.text_factory = lambda text: text.decode(errors="replace")

    def close(self) -> None:
        """Close the file, which undoes any open transaction."""
        self._database.close()

    def run(self, sql: str, *values: Any, **names: str) -> list[Any]:
        """Run SQL and return its rows. `names` are quoted, and fill fields such as {layer}."""
        quoted = {key: '"{}"'.format(name.replace('"', '""')) for key, name in names.items()}
        return self._database.execute(sql.format(**quoted) if names else sql, values).fetchall()

    def columns(self, table: str, schema: str = "main") -> list[str]:
        """Return the names of a table's columns, or none if there is no such table."""
        return [
            name for (name,) in self.run("SELECT name FROM pragma_table_info(?, ?)", table, schema)
        ]

    def fields(self, layer: str) -> list[str]:
        """Return a layer's columns without the feature id and the geometry."""
        hidden = self._key(layer) + self._geometry_column(layer)
        return [name for name in self.columns(layer) if (name,) not in hidden]

    def description(self, layer: str) -> str:
        found = self.run(
            "SELECT description FROM gpkg_contents WHERE table_name = ? COLLATE NOCASE", layer
        )
        return found[0][0] or "" if found else ""

    def digest(self, layer: str) -> str:
        """Return a hash of a layer's content, which a style that QGIS stores does not change."""
        content = self.columns(layer), self.run("SELECT * FROM {layer} ORDER BY 1", layer=layer)
        return hashlib.sha256(repr(content).encode()).hexdigest()

    def require_unlocked(self) -> None:
        with _locks_explained():
            self.run("BEGIN IMMEDIATE")
            self.run("ROLLBACK")

    def take_layers(self, source: Path, check: Callable[[], None]) -> None:
        """Copy the layers of `source`, which at `commit` replace those of the same name.

        `check` may refuse that by raising.
        """
        self.run("ATTACH ? AS new", str(source))
        self._database.create_function("with_srs", 2, _with_srs)
        self.run("PRAGMA main.cache_size = 1")  # A full disk then shows before the commit.
        with _locks_explained():
            self._lock_after(check)
            query = "SELECT table_name, srs_id FROM new.gpkg_contents WHERE table_name != ?"
            for layer, srs in self.run(query, STYLES):
                self._drop(layer)
                self._copy(layer, self._srs_here(srs))
                self.put_styles(layer, self._new_styles(layer))
                self._create_triggers(layer, source.parent)  # They call GDAL, so they come last.

    def put_styles(self, layer: str, styles: Mapping[str, str]) -> None:
        """Replace our styles of a layer. The user's own stay, and so does their default."""
        if not self.columns(STYLES):
            if not styles:
                return
            self.run(CREATE_STYLES)
            self._insert(CATALOG_TABLES[0], STYLES_ENTRY)
        self.run(DELETE_OUR_STYLES, layer, STYLE_OWNER)
        theirs = dict(self.run(STYLES_OF_A_LAYER, layer))
        column = "".join(name for (name,) in self._geometry_column(layer))
        for number, (name, qml) in enumerate(styles.items()):
            if name not in theirs:
                place = {"f_table_catalog": "", "f_table_schema": "", "f_table_name": layer}
                style = {"styleName": name, "styleQML": qml, "owner": STYLE_OWNER}
                default = {"useAsDefault": not (number or any(theirs.values()))}
                self._insert(STYLES, {**place, "f_geometry_column": column, **style, **default})
        if self.columns("gpkg_ogr_contents"):  # GDAL then counts the styles anew.
            self.run("DELETE FROM main.gpkg_ogr_contents WHERE table_name = ?", STYLES)

    def _new_styles(self, layer: str) -> dict[str, str]:
        query = (
            "SELECT styleName, styleQML FROM new.layer_styles WHERE f_table_name = ? ORDER BY id"
        )
        return dict(self.run(query, layer)) if self.columns(STYLES, "new") else {}

    def commit(self) -> None:
        self.run("COMMIT")

    def _lock_after(self, check: Callable[[], None]) -> None:
        """Run `check` and then lock the file, and repeat both if anyone has written in between.

        The lock cannot come first, as it would keep `check` from reading.
        """
        while True:
            version = self.run("PRAGMA main.data_version")
            check()
            self.run("BEGIN EXCLUSIVE")
            if version == self.run("PRAGMA main.data_version"):
                return
            self.run("ROLLBACK")

    def _key(self, layer: str) -> list[tuple[str]]:
        return self.run("SELECT name FROM pragma_table_info(?, 'main') WHERE pk", layer)

    def _geometry_column(self, layer: str) -> list[tuple[str]]:
        if not self.columns("gpkg_geometry_columns"):
            return []
        sql = "SELECT column_name FROM gpkg_geometry_columns WHERE table_name = ? COLLATE NOCASE"
        return self.run(sql, layer)

    def _drop(self, layer: str) -> None:
        for (column,) in self._geometry_column(layer):
            self.run("DROP TABLE IF EXISTS main.{index}", index=f"rtree_{layer}_{column}")
        self.run("DROP TABLE IF EXISTS main.{layer}", layer=layer)
        for table in filter(self.columns, (*OTHER_CATALOG_TABLES, *reversed(CATALOG_TABLES))):
            sql = "DELETE FROM main.{table} WHERE table_name = ? COLLATE NOCASE"
            self.run(sql, layer, table=table)

    def _srs_here(self, srs: int | None) -> int | None:
        """Return this file's number for a CRS of the new file, and add the CRS if it is missing.

        Each file numbers the systems that have no code in its own way.
        """
        rows = self.run("SELECT * FROM new.{systems} WHERE srs_id = ?", srs, systems=SRS_TABLE)
        if srs is None or srs <= 0 or not rows:
            return srs
        new = dict(zip(self.columns(SRS_TABLE, "new"), rows[0]))
        same = self.run(
            "SELECT srs_id FROM main.{systems} WHERE definition = nullif(?, 'undefined') "
            "OR (upper(organization) = 'EPSG' AND ? = 'EPSG' AND organization_coordsys_id = ?)",
            *(new[key] for key in ("definition", "organization", "organization_coordsys_id")),
            systems=SRS_TABLE,
        )
        if same:
            return same[0][0]
        taken = {
            number for (number,) in self.run("SELECT srs_id FROM main.{systems}", systems=SRS_TABLE)
        }
        new["srs_id"] = max(100_000, *taken) + 1 if srs in taken else srs
        self._insert(SRS_TABLE, {"definition_12_063": "undefined", **new})
        return new["srs_id"]

    def _copy(self, layer: str, srs: int | None) -> None:
        for table in (each for each in CATALOG_TABLES if self.columns(each, "new")):
            if not self.columns(table):
                self._create(table)
            query = "SELECT * FROM new.{table} WHERE table_name = ?"
            for row in self.run(query, layer, table=table):
                self._insert(table, {**dict(zip(self.columns(table, "new"), row)), "srs_id": srs})
        self._create(layer)
        self.run("INSERT INTO main.{layer} SELECT * FROM new.{layer}", layer=layer)
        for (column,) in self._geometry_column(layer):
            sql = "UPDATE main.{layer} SET {column} = with_srs({column}, ?)"
            self.run(sql, srs, layer=layer, column=column)
            if self.columns(index := f"rtree_{layer}_{column}", "new"):
                self._create(index)
                self.run("INSERT INTO main.{index} SELECT * FROM new.{index}", index=index)

    def _create_triggers(self, layer: str, folder: Path) -> None:
        """Create a layer's triggers as this file's version of GeoPackage needs them.

        Version 1.4 has other triggers on a spatial index. If the two files differ in that, the
        triggers are taken from an empty layer that GDAL writes in this file's version.
        """
        query = "SELECT sql FROM {file}.sqlite_master WHERE type = 'trigger' AND tbl_name = ?"
        triggers = self.run(query, layer, file="new")
        here, there = (self.run("PRAGMA {file}.user_version", file=f) for f in ("main", "new"))
        is_new = here[0][0] >= VERSION_1_4
        if is_new != (there[0][0] >= VERSION_1_4) and self._geometry_column(layer):
            ((key,),), ((column,),) = self._key(layer), self._geometry_column(layer)
            pyogrio.write_dataframe(
                gpd.GeoDataFrame(geometry=[], crs=4326),
                model := folder / "empty.gpkg",
                layer,
                dataset_options={"VERSION": "1.4" if is_new else "1.2"},
                layer_options={"FID": key, "GEOMETRY_NAME": column},
            )
            with opened(model) as package:
                triggers = package.run(query, layer, file="main")
        for (sql,) in triggers:
            self.run(sql)

    def _insert(self, table: str, values: dict[str, Any]) -> None:
        """Insert a row with those of the values for which this file's table has a column."""
        names = [name for name in self.columns(table) if name in values]
        if table == CATALOG_TABLES[0] and self.run(TITLED, values["identifier"]):
            names.remove("identifier")  # It must be unique, but a renamed layer has kept it.
        columns, marks = ", ".join(names), ", ".join("?" * len(names))
        sql = f"INSERT INTO main.{table} ({columns}) VALUES ({marks})"  # nosec B608
        self.run(sql, *(values[name] for name in names))

    def _create(self, table: str) -> None:
        query = "SELECT sql FROM new.sqlite_master WHERE type = 'table' AND tbl_name = ?"
        for (sql,) in self.run(query, table):
            self.run(sql)


def opened(path: Path) -> closing[GeoPackage]:
    return closing(GeoPackage(path))


def store_description(path: Path, layer: str, description: str) -> None:
    """Replace a layer's description. Its title goes, as that has the old cost."""
    sql = "UPDATE gpkg_contents SET description = ?, identifier = table_name WHERE table_name = ?"
    with opened(path) as package, _locks_explained():
        package.run(sql, description, layer)


def store_styles(path: Path, layer: str, styles: Mapping[str, str]) -> None:
    """Give a layer of a GeoPackage these styles, of which the first is the default."""
    with opened(path) as package, _locks_explained():
        package.run("BEGIN IMMEDIATE")
        package.put_styles(layer, styles)
        package.commit()


@contextmanager
def _locks_explained() -> Iterator[None]:
    try:
        yield
    except sqlite3.OperationalError as error:
        if error.sqlite_errorcode & 0xFF in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED):
            raise OSError(tr("Another program has locked it.")) from error
        raise


def journals_of(path: Path) -> list[Path]:
    """Return a file's journals that exist. SQLite would replay them into a new file of its name."""
    names = (path.with_name(f"{path.name}-{kind}") for kind in ("wal", "shm", "journal"))
    return [name for name in names if name.is_file()]


def _with_srs(geometry: bytes | None, srs: int) -> bytes | None:
    """Set the CRS number in a geometry's header, in the byte order that its flags name."""
    if geometry is None:
        return None
    number = srs.to_bytes(4, "little" if geometry[3] & 1 else "big", signed=True)
    return geometry[:4] + number + geometry[8:]
