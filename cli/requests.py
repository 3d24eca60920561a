"""What the worker does for each of QGIS's algorithms."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ..algorithms.control import Control
from ..gis.compare import compare
from ..gis.design import design
from ..gis.generate import generate
from .wire import decode_layer, encode_layer

Message = dict[str, Any]


def _arguments(request: Message) -> dict[str, Any]:
    layers = {name: decode_layer(layer) for name, layer in request["layers"].items()}
    return {**layers, **request["options"]}


def _design(request: Message, control: Control) -> Message:
    result = design(**_arguments(request), control=control)
    control.info(result.headline())
    return {"layers": {"cables": encode_layer(result.cables)}, "summary": result.summary}


def _compare(request: Message, control: Control) -> Message:
    return {"layers": {"comparison": encode_layer(compare(**_arguments(request), control=control))}}


def _generate(request: Message, control: Control) -> Message:
    farm = generate(**_arguments(request))
    return {"layers": {name: encode_layer(frame) for name, frame in farm._asdict().items()}}


HANDLERS: dict[str, Callable[[Message, Control], Message]] = {
    "design": _design,
    "compare": _compare,
    "generate": _generate,
}
