"""The panel runs the Processing algorithms here, one at a time and in the background."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from qgis.core import QgsProcessingOutputLayerDefinition, QgsProject, QgsVectorLayer, QgsWkbTypes
from qgis.PyQt.QtCore import QObject, pyqtSignal

from ...errors import InputError
from ...options import CheckOptions, DesignOptions
from ...processing_provider.declarations import ground_sinks
from ..background import AlgorithmRun
from ..environment import solver_python
from ..translation import tr
from .farm_settings import Values, layers_in
from .notices import Notices
from .requests import only_for, parameters_of
from .variant_store import MARKS, Variant
from .variants import Variants

FIGURES = {"TOTAL_COST": "total_cost", "TOTAL_LENGTH": "total_length_m", "GAP": "gap"}
FIGURES |= {"EXPORT_COST": "export_cost", "GAP_ON_ROUTES": "gap_on_routes"}


def rules_of(values: Values) -> Values:
    """Return the values by which a layout is judged. Steering only guides the next design."""
    return {k: v for k, v in only_for(CheckOptions, values).items() if k not in MARKS}


class Runs(QObject):
    """`Runs` says when a run has `started` or `ended`. `latest` is the one that did so last."""

    started = pyqtSignal()
    ended = pyqtSignal()

    def __init__(self, variants: Variants, notices: Notices) -> None:
        super().__init__(variants)
        self.variants, self.notices = variants, notices
        self.latest: AlgorithmRun | None = None
        self.is_busy = False

    def design(self, values: Values, around: Variant | None = None, name: str = "") -> None:
        """Design a new variant. It inherits the kept and the forbidden links of `around`."""
        parameters = parameters_of(only_for(DesignOptions, values))
        variant, store = self.variants.new(values, name), self.variants.store
        for part in MARKS:
            marks = self.variants.layer_of(around, part) if around else None
            if marks is not None and marks.featureCount():
                table, shape = variant.table_of(part), QgsWkbTypes.Type.LineString
                store.create(table, variant.link_fields, shape, marks.crs(), marks.getFeatures())
                first, *more = store.source_of(table), *layers_in(values).get(part, [])
                parameters |= {part.upper(): first, f"MORE_{part.upper()}": more}
        self._make(variant, "design", parameters, "OUTPUT")

    def price(self, layer: QgsVectorLayer, values: Values, name: str) -> None:
        """Make a new variant of the lines in a layer."""
        parameters = {**parameters_of(rules_of(values)), "LAYOUT": layer, "OUTPUT": "memory:"}
        self._make(self.variants.new(values, name), "check", parameters, "PRICED")

    def hand_over(self, variant: Variant, values: Values, folder: str) -> None:
        def ended(run: AlgorithmRun) -> None:
            done = tr("The documents are in {folder}.", folder=folder)
            self.notices.say([done, *run.log.warnings])

        parameters = {"LAYOUT": self.variants.cables_of(variant), "OUTPUT": "memory:"}
        parameters |= {**parameters_of(rules_of(values)), "HAND_OVER": folder}
        self._start("check", parameters, ended)

    def diff(self, old: Variant, new: Variant, show: Callable[[QgsVectorLayer], None]) -> None:
        def ended(run: AlgorithmRun) -> None:
            source = run.results["OUTPUT"]
            styler = run.context.layerToLoadOnCompletionDetails(source).postProcessor()
            styler.postProcessLayer(
                layer := run.context.takeResultLayer(source), run.context, run.log
            )
            show(layer)
            counts = {key.lower(): value for key, value in run.results.items()}
            text = tr(
                "Added: {added}; removed: {removed}; retyped: {retyped}; rerouted: {rerouted}.",
                **counts,
            )
            self.notices.say([text, *run.log.warnings])

        output = QgsProcessingOutputLayerDefinition("memory:", QgsProject.instance())
        layers = {"OLD": self.variants.cables_of(old), "NEW": self.variants.cables_of(new)}
        self._start("diff", {**layers, "OUTPUT": output}, ended)

    def cancel(self) -> None:
        if self.latest is not None:
            self.latest.cancel()

    def abandon(self) -> None:
        """Cancel the run, and forget it, as its project is closed."""
        self.cancel()
        self.latest = None
        self._set_busy(False)

    def _make(self, variant: Variant, name: str, parameters: dict[str, Any], cables: str) -> None:
        store = self.variants.store
        parameters[cables] = store.source_of(variant.key)
        for sink in (sink for sink in ground_sinks() if variant.values.keys() & sink.needs):
            parameters[sink.key] = store.source_of(variant.table_of(sink.layer))

        def ended(run: AlgorithmRun) -> None:
            found = {figure: run.results.get(key) for key, figure in FIGURES.items()}
            variant.figures = {k: v for k, v in found.items() if isinstance(v, (int, float))}
            self.variants.add(variant)
            self.notices.warn(run.log.warnings)

        self._start(name, parameters, ended, lambda: self.variants.store.drop_layers(variant))

    def _start(
        self,
        name: str,
        parameters: dict[str, Any],
        succeeded: Callable[[AlgorithmRun], None],
        failed: Callable[[], None] = lambda: None,
    ) -> None:
        def ended(run: AlgorithmRun) -> None:
            if run is not self.latest:
                return
            self._set_busy(False)
            with self.notices.errors_shown():
                self.variants.keep_beside_the_project()
                if run.results:
                    return succeeded(run)
                failed()
                if not run.log.isCanceled():
                    raise InputError("\n".join(run.log.errors))
                self.notices.say([tr("Cancelled.")])

        solver_python()
        self.notices.say()
        self.latest = AlgorithmRun(name, parameters, ended)
        self._set_busy(True)

    def _set_busy(self, is_busy: bool) -> None:
        self.is_busy = self.variants.is_in_use = is_busy
        (self.started if is_busy else self.ended).emit()
