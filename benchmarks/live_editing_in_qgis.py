"""QGIS runs this half of `live_editing.py`. It edits three farms at random, and times each edit."""

from __future__ import annotations

import json
import os
import random
import time
import traceback
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

from qgis.core import QgsGeometry, QgsPointXY, QgsProject, QgsVectorLayer
from qgis.PyQt.QtCore import QEventLoop, QTimer
from qgis.utils import iface, plugins

from windcable.plugin.example import OFFSHORE, ONSHORE

WORK, MENU = Path(os.environ["WORK"]), plugins["windcable"].menu
PANEL, ROUNDS, MOVE_M = MENU.panel, 10, 60


def wait_until(condition: Callable[[], bool]) -> float:
    """Keep the window alive until the condition holds, and return its longest freeze."""
    loop, timer, beats = QEventLoop(), QTimer(), [time.perf_counter()]

    def beat() -> None:
        beats.append(time.perf_counter())
        if condition():
            loop.quit()

    timer.timeout.connect(beat)
    timer.start(2)
    loop.exec()
    return max(after - before for before, after in zip(beats, beats[1:]))


def is_idle() -> bool:
    return not (PANEL.runs.is_busy or PANEL.live is None or PANEL.live.is_busy)


def timed(edit: Callable[[], Any]) -> tuple[float, float]:
    """Return the time until all is priced and the total stands, and the longest freeze."""
    wait_until(lambda: is_idle() and not iface.mapCanvas().isDrawing())
    started = time.perf_counter()
    edit()
    freeze = max(time.perf_counter() - started, wait_until(is_idle))
    if PANEL.live.error:
        raise RuntimeError(PANEL.live.error)
    return time.perf_counter() - started, freeze


def change(layer: QgsVectorLayer, number: int, geometry: QgsGeometry) -> None:
    """Edit as QGIS's vertex tool does."""
    layer.beginEditCommand("Moved vertex")
    layer.changeGeometry(number, geometry)
    layer.endEditCommand()
    layer.triggerRepaint()


def edits(chance: random.Random) -> Iterator[tuple[str, Callable[[], Any]]]:
    """Yield each kind of edit and its undo, at a random turbine and one of another feeder."""
    live = PANEL.live
    cables = list(live.layer.getFeatures())
    start = {cable.id(): cable.geometry().asPolyline()[0] for cable in cables}
    own = chance.choice([cable for cable in cables if cable["load"] <= 2])
    others = (cable for cable in cables if cable["feeder"] != own["feeder"])
    other = min(others, key=lambda cable: start[cable.id()].distance(start[own.id()]))
    link = [["", cable["from_id"], True] for cable in (own, other)]
    yield "Reconnect", partial(live.reconnect, link)
    yield "Undo", live.history.undo
    line = QgsGeometry.fromPolylineXY([start[own.id()], start[other.id()]])
    yield "Drag a cable's end", partial(change, live.layer, own.id(), line)
    yield "Undo", live.history.undo
    for name, layer in zip(("Move a turbine", "Move a substation"), live.node_layers()):
        layer.startEditing()
        nodes = list(layer.getFeatures())
        step = MOVE_M / (111_000 if layer.crs().isGeographic() else 1)
        middle, node = layer.extent().center(), chance.choice(nodes)
        point = node.geometry().asPoint()
        place = QgsPointXY(point).project(step, point.azimuth(middle))
        yield name, partial(change, layer, node.id(), QgsGeometry.fromPointXY(place))
        yield "Undo", live.history.undo


def load_the_large_farm() -> None:
    files = "turbines.geojson", "substations.geojson", "cables.csv"
    layers = {Path(file).stem: QgsVectorLayer(str(WORK / "large" / file)) for file in files}
    QgsProject.instance().addMapLayers(list(layers.values()))
    PANEL.settings.replace({"effort": "quick", **{k: layer.id() for k, layer in layers.items()}})


def measure() -> Iterator[list[Any]]:
    farms: dict[str, Callable[[], None]] = {
        "Walney Extension": partial(MENU.load_example, OFFSHORE),
        "The onshore example": partial(MENU.load_example, ONSHORE),
        "1,000 turbines": load_the_large_farm,
    }
    for farm, load in farms.items():
        QgsProject.instance().clear()
        load()
        PANEL.design.click()
        wait_until(is_idle)
        chance, seconds = random.Random(1), defaultdict(list)
        for _ in range(ROUNDS):
            for name, edit in edits(chance):
                seconds[name].append(timed(edit))
        for name, found in seconds.items():
            waits, freezes = zip(*found)
            yield [farm, name, waits, max(freezes)]


def main() -> None:
    try:
        iface.mainWindow().resize(1500, 950)
        (WORK / "seconds.json").write_text(json.dumps(list(measure())))
    except Exception:
        os.write(2, traceback.format_exc().encode())
        os._exit(1)
    os._exit(0)


QTimer.singleShot(0, main)
