"""`Variants` holds a project's variants, keeps their file beside it, and shows one at a time."""

from __future__ import annotations

import itertools
import re
import tempfile
from collections.abc import Iterator
from pathlib import Path

from qgis.core import QgsProcessingUtils, QgsProject, QgsVectorLayer
from qgis.PyQt.QtCore import QObject, QTimer, pyqtSignal

from ...errors import InputError
from ..environment import home
from ..translation import tr
from . import variant_groups as groups
from .project_entries import read_state, write_state
from .variant_store import Variant, VariantStore

MOST_VARIANTS = 200
LONGEST_NAME = 200
GAPS = ("gap", "gap_on_routes")


class Variants(QObject):
    """`Variants` says when the list or its figures have `changed`, and when another is `shown`."""

    changed = pyqtSignal()
    shown = pyqtSignal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.all: list[Variant] = []
        self.current: Variant | None = None
        self.reference: Variant | None = None  # The others are compared with this one.
        self.is_in_use = False  # While a run writes into the file, that must stay where it is.
        self._store: VariantStore | None = None
        self._project_file = ""  # The store lies beside this file.
        self._follow = QTimer(self, singleShot=True, timeout=self._follow_the_tree)
        QgsProject.instance().layerTreeRoot().visibilityChanged.connect(self._follow_soon)

    @property
    def store(self) -> VariantStore:
        if self._store is None:
            self._project_file = QgsProject.instance().fileName()
            self._store = VariantStore(next(p for p in _places() if not p.exists()))
        return self._store

    @property
    def is_left_behind(self) -> bool:
        """Tell whether the project has got a new name, and the file does not yet lie beside it."""
        return self._store is not None and self._project_file != QgsProject.instance().fileName()

    def read(self) -> list[str]:
        """Take the variants of the project that is now open, and return any warnings."""
        project = QgsProject.instance()
        self.all, self.current, self.reference, self._store = [], None, None, None
        self._project_file, warnings = project.fileName(), []
        try:
            state = read_state()
            noted = [Path(project.readPath(state["variants"]))] if "variants" in state else []
            # A design writes its variant at once, so the project may not have been saved since.
            usual = [next(_places())] if project.absoluteFilePath() else []
            if path := next((each for each in (*noted, *usual) if each.is_file()), None):
                self.all = VariantStore(path).variants()
                self._store = VariantStore(path)
                for variant in self._store.deleted():
                    groups.take_off_the_map(self._store, variant)
            if noted and path != noted[0]:
                warnings = [tr("The file of the variants is missing: {path}", path=noted[0])]
            by_key = {variant.key: variant for variant in self.all}
            self.reference = by_key.get(state.get("reference", "")) or next(iter(self.all), None)
            self.current = self._checked()
        finally:
            self.changed.emit()
            self.shown.emit()
        return warnings

    def keep_beside_the_project(self) -> None:
        """Copy the file if the project has got a new name, and note its path in the project."""
        project = QgsProject.instance()
        if self._store is None or not self._store.path.is_file():
            self._store = self._store if self.is_in_use else None
            return
        if self.is_left_behind and not self.is_in_use:
            old = self._store
            self._store = old.copy_to(next(path for path in _places() if not path.exists()))
            self._project_file = project.fileName()
            groups.point_layers_to(old, self._store)
        write_state(variants=project.writePath(self._store.path.as_posix()))

    def drop_the_deleted(self) -> None:
        """Drop the layers of deleted variants, now that the project is saved without them."""
        if self._store is not None and not self.is_in_use:
            for variant in self._store.deleted():
                self._store.drop_layers(variant)

    def new(self, values: dict[str, object], name: str = "") -> Variant:
        """Return a variant with a key that no layer has had. `add` it once it has its cables."""
        if len(self.all) >= MOST_VARIANTS:
            raise InputError(
                tr("A project holds {limit} variants. Delete some.", limit=MOST_VARIANTS)
            )
        numbers = re.findall(r"variant_(\d+)", " ".join([*self.store.tables(), *self.store.keys()]))
        number = 1 + max(map(int, numbers), default=0)
        name = name or tr("Variant {number}", number=number)
        return Variant(f"variant_{number}", name[:LONGEST_NAME], dict(values), {})

    def add(self, variant: Variant) -> None:
        self.store.put(variant)
        self.all.append(variant)
        self.reference = self.reference or variant
        self.show(variant)

    def show(self, variant: Variant | None) -> None:
        if variant is not None:
            self.add_to_the_map(variant)
            groups.show_alone(variant, self.all)
        self.current = variant
        self.changed.emit()
        self.shown.emit()

    def add_to_the_map(self, variant: Variant) -> None:
        nodes = [variant.values.get(role, "") for role in ("turbines", "substations")]
        is_new = groups.group_of(variant.key) is None
        groups.add_to_the_map(self.store, variant, nodes)
        if is_new and self.current is not None:
            groups.show_alone(self.current, self.all)

    def layer_of(self, variant: Variant, part: str = "") -> QgsVectorLayer | None:
        return groups.layer_of(self.store, variant, part)

    def cables_of(self, variant: Variant) -> QgsVectorLayer:
        """Return a variant's cables, which are loaded again if the user has removed them."""
        self.add_to_the_map(variant)
        if (cables := self.layer_of(variant)) is None:
            raise InputError(
                tr("The cables of {name} are gone from their file.", name=variant.name)
            )
        return cables

    def compare_with(self, variant: Variant) -> None:
        self.reference = variant
        write_state(reference=variant.key)
        self.changed.emit()

    def rename(self, variant: Variant, name: str) -> None:
        variant.name = name.strip()[:LONGEST_NAME] or variant.name
        self.store.put(variant)
        groups.rename(self.store, variant)
        self.changed.emit()

    def note_figures(self, variant: Variant, figures: dict[str, float], is_saved: bool) -> None:
        """Take a variant's new figures. Its gaps hold only for the cost that was proven."""
        proven = variant.figures
        if "gap" in proven and abs(figures["total_cost"] - proven["total_cost"]) < 0.5:
            figures = figures | {key: proven[key] for key in GAPS if key in proven}
        variant.unsaved_figures = None if is_saved else figures
        if is_saved and figures != variant.figures:
            variant.figures = figures
            self.store.put(variant)
        self.changed.emit()

    def delete(self, variant: Variant) -> None:
        self.all.remove(variant)
        if self.reference is variant:
            self.reference = next(iter(self.all), None)
        if self.current is variant:
            self.show(next(reversed(self.all), None))
        groups.take_off_the_map(self.store, variant)
        self.changed.emit()
        self.store.remove(variant)

    def _checked(self) -> Variant | None:
        found = ((variant, groups.group_of(variant.key)) for variant in self.all)
        return next((v for v, group in found if group and group.itemVisibilityChecked()), None)

    def _follow_soon(self) -> None:
        self._follow.start()

    def _follow_the_tree(self) -> None:
        """Take the variant whose group the user has checked."""
        if (checked := self._checked()) is not None and checked is not self.current:
            self.show(checked)


def _places() -> Iterator[Path]:
    """Yield the paths for the project's variants, the usual one first.

    A project that is not saved yet has them in a temporary folder, and one in a database has them
    in the profile.
    """
    project = QgsProject.instance()
    if project.absoluteFilePath():
        folder = Path(project.absolutePath())
    elif project.fileName():
        (folder := home() / "variants").mkdir(parents=True, exist_ok=True)
    else:
        folder = Path(tempfile.mkdtemp(dir=QgsProcessingUtils.tempFolder()))
    stem = re.sub(r"[/\\|:]", "_", project.baseName()) or "windcable"
    yield folder / f"{stem}.variants.gpkg"
    yield from (folder / f"{stem}.variants-{number}.gpkg" for number in itertools.count(2))
