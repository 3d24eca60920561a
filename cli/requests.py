"""What the worker does for each of QGIS's algorithms."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import geopandas as gpd
import pandas as pd

from ..algorithms.control import Control
from ..gis.compare import compare
from ..gis.design import design
from ..gis.generate import generate
from ..gis.outputs import LayerOutput, TableOutput
from ..gis.staging import Staging
from .wire import decode_layer, encode_layer

Message = dict[str, Any]
Reply = tuple[dict[str, pd.DataFrame], Message]  # layers by name, and figures


def handle(request: Message, control: Control) -> Message:
    layers = {name: decode_layer(layer) for name, layer in request["layers"].items()}
    results, summary = HANDLERS[request["command"]]({**layers, **request["options"]}, control)
    with Staging(request["options"].values()) as staging:
        for name, path in request["files"].items():
            if isinstance(results[name], gpd.GeoDataFrame):
                LayerOutput(staging, path, name).write(results[name])
            else:
                TableOutput(staging, path).write(results[name])
    return {"layers": {name: encode_layer(f) for name, f in results.items()}, "summary": summary}


def _design(arguments: Message, control: Control) -> Reply:
    result = design(**arguments, control=control)
    control.info(result.headline())
    return {"cables": result.cables}, result.summary


def _compare(arguments: Message, control: Control) -> Reply:
    return {"comparison": compare(**arguments, control=control)}, {}


def _generate(arguments: Message, control: Control) -> Reply:
    return generate(**arguments)._asdict(), {}


HANDLERS: dict[str, Callable[[Message, Control], Reply]] = {
    "design": _design,
    "compare": _compare,
    "generate": _generate,
}
