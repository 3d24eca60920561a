"""What the worker does for each of QGIS's algorithms."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import geopandas as gpd

from ..algorithms.control import Control
from ..errors import WindcableError
from ..gis.batch.run import batch, batch_headline
from ..gis.check import check
from ..gis.compare import compare
from ..gis.design import design
from ..gis.generate import generate
from ..gis.outputs import LayerOutput, TableOutput, TextOutput
from ..gis.place_substations import place_substations
from ..gis.staging import Staging
from ..messages import set_language
from .wire import decode_layer, encode_layer

Message = dict[str, Any]
# A way to get each output by its name, and the figures.
Reply = tuple[Callable[[str], Any], Message]


def handle(request: Message, control: Control) -> Message:
    """Outputs with a path in the request are written here; the others go back as layers."""
    set_language(request["language"])
    layers = {name: decode_layer(layer) for name, layer in request["layers"].items()}
    output_of, summary = HANDLERS[request["command"]]({**layers, **request["options"]}, control)
    with Staging(request["options"].values()) as staging:
        for name, path in request["files"].items():
            content = output_of(name)
            if isinstance(content, str):
                TextOutput(staging, path).write(content)
            else:
                kind = LayerOutput if isinstance(content, gpd.GeoDataFrame) else TableOutput
                kind(staging, path, name).write(content)
    return {
        "layers": {name: encode_layer(output_of(name)) for name in request["wanted"]},
        "summary": summary,
    }


def _design(arguments: Message, control: Control) -> Reply:
    result = design(**arguments, control=control)
    control.info(result.headline())
    return (
        lambda name: result.to_html() if name == "report" else getattr(result, name),
        result.summary,
    )


def _check(arguments: Message, control: Control) -> Reply:
    verdict = check(**arguments, control=control)
    for message in verdict.faults["message"]:
        control.warn(message)
    control.info(verdict.headline())
    return lambda _: verdict.faults, verdict.summary


def _place_substations(arguments: Message, control: Control) -> Reply:
    proposal = place_substations(**arguments, control=control)
    control.info(proposal.headline())
    return lambda _: proposal.substations, proposal.summary


def _batch(arguments: Message, control: Control) -> Reply:
    table = batch(**arguments, control=control)
    if (table["status"] == "failed").any():
        raise WindcableError(batch_headline(table))
    control.info(batch_headline(table))
    return lambda _: table, {}


def _compare(arguments: Message, control: Control) -> Reply:
    table = compare(**arguments, control=control)
    return lambda _: table, {}


def _generate(arguments: Message, control: Control) -> Reply:
    return generate(**arguments)._asdict().get, {}


def _prepare(arguments: Message, control: Control) -> Reply:
    from ..algorithms.warmup import compile_everything

    compile_everything(control)
    return lambda _: None, {}


HANDLERS: dict[str, Callable[[Message, Control], Reply]] = {
    "prepare": _prepare,
    "design": _design,
    "check": _check,
    "place_substations": _place_substations,
    "batch": _batch,
    "compare": _compare,
    "generate": _generate,
}
