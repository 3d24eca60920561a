"""The worker answers each of QGIS's algorithms with a handler from this module."""

from __future__ import annotations

from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple

from ..algorithms.base.control import Control
from ..commands.batch.run import batch, batch_headline
from ..commands.check.drawing import own_fields_of
from ..commands.check.run import check
from ..commands.compare.rows import cell_of
from ..commands.compare.run import compare
from ..commands.design.run import design
from ..commands.diff import diff
from ..commands.generate import generate, is_generated
from ..commands.hand_over import DOCUMENTS, HandOver
from ..commands.place_substations import place_substations
from ..commands.settings import inputs_and_options, is_among
from ..errors import WindcableError
from ..gis.reading.formats.opening import assigned_crs, name_of
from ..gis.reading.settings import KEYS, read_settings
from ..gis.results.fields import copied_fields
from ..gis.writing.companions import is_left_over
from ..gis.writing.edits import require_unedited
from ..gis.writing.geopackages import store_styles
from ..gis.writing.outputs import LayerOutput, TableOutput
from ..gis.writing.ownership import require_ours
from ..gis.writing.read_back import require_whole
from ..gis.writing.staging import Staging, writing
from ..gis.writing.toml_text import require_tomlkit
from ..messages import tr
from ..options import CheckOptions, CompareOptions, DesignOptions, FarmOptions, PlacementOptions
from ..options.check import WorkbenchOptions
from ..options.description import FILES, each_of
from ..options.variations import lines_of
from .wire import Message, arguments_of, decode_source, encode_layer

# A reply is a function that gives each output by name, and the summary. Documents use "design".
Reply = tuple[Callable[[str], Any], Message]
PASSED_ON = ("chart", "layouts")  # The command writes these outputs itself.
FARM_OPTIONS: dict[str, type[FarmOptions]] = {
    "design": DesignOptions,
    "check": CheckOptions,
    "place_substations": PlacementOptions,
    "compare": CompareOptions,
    "save_settings": WorkbenchOptions,
}


class StagedForQgis(NamedTuple):
    """A `StagedForQgis` is an output that QGIS writes into the staging folder.

    Only QGIS has the exact CRS and the field types of its own layers.
    """

    target: Path
    layer: str | None  # in a GeoPackage
    staged: Path


def handle(request: Message, control: Control, write_in_qgis: Callable[[Message], None]) -> Message:
    """Run one request from QGIS, and return the answer.

    An output is written here, or goes back to QGIS as a layer. Either way, this function checks
    that its file may be replaced. `write_in_qgis` asks QGIS to write a layer to its staged file, so
    that all outputs arrive together.
    """
    command, arguments = request["command"], arguments_of(request)
    input_files = [arguments.get("settings"), *request["input_files"]]
    paths = {each["name"]: each["path"] for each in request["outputs"] if each["name"] in DOCUMENTS}
    if paths or command in ("design", "check", "batch"):  # Fail before the work, not after it.
        require_tomlkit()
    if command in FARM_OPTIONS:
        option_set, presets = FARM_OPTIONS[command], request["presets"]
        project = {key: decode_source(each) for key, each in request.get("project", {}).items()}
        inputs, options = inputs_and_options(option_set, arguments, control, presets, project)
        arguments = inputs | options.as_keywords()
        _warn_of_unsaved_edits(arguments, request.get("edited_files", []), control)
    passed = {
        each["name"]: each["path"] for each in request["outputs"] if each["name"] in PASSED_ON
    }
    outputs = [o for o in request["outputs"] if o["name"] not in paths | passed]
    outputs = [each for each in outputs if _is_wanted(each, arguments)]
    with Staging([*arguments.values(), *input_files], control) as staging:
        documents = HandOver(staging, paths, options, inputs, control) if paths else None
        writers = {each["name"]: _reserve(staging, each, command, arguments) for each in outputs}
        if command == "check" and "cables" in writers:
            arguments["types"] = arguments["types"] or "best"
        output_of, summary = HANDLERS[command](arguments | passed, control)
        for name, writer in writers.items():
            if isinstance(writer, LayerOutput):
                writer.write_from(output_of, name)
        if documents:
            documents.write(lambda: output_of("design"))
        crs = {"has_output_crs": arguments.get("output_crs") is not None}
        layers = {}
        for name, writer in writers.items():
            if writer is None:
                layers[name] = encode_layer(output_of(name)) | crs
            elif isinstance(writer, StagedForQgis):
                layer, place = output_of(name), {"name": name, "path": str(writer.staged)}
                encoded = encode_layer(layer, writer.target)
                with writing(writer.target):
                    write_in_qgis(encoded | crs | place)
                    require_whole(writer.staged, writer.layer, layer)
                    if writer.layer:
                        store_styles(writer.staged, writer.layer, encoded["styles"])
    variant = output_of("cables").attrs.get("variant", "") if "cables" in writers else ""
    made = [*paths, *passed, *writers]
    return {"layers": layers, "made": made, "variant": variant, "summary": summary}


def wake(request: Message, control: Control) -> None:
    """Load the solver ahead of time, so that the first run starts at once."""
    from ..algorithms.warmup import load_the_usual

    import_module("..commands.design.many_sites", __package__)
    load_the_usual(control)


def _warn_of_unsaved_edits(arguments: Message, edited: list[str], control: Control) -> None:
    """Warn of an input that is read from its file, while QGIS shows it with further edits."""
    sources = (each for value in arguments.values() for each in each_of(value))
    for source in (each for each in sources if is_among(each, edited)):
        text = tr("{path} is read from its file, without the edits in QGIS.", path=name_of(source))
        control.warn(text)


def _is_wanted(output: Message, arguments: Message) -> bool:
    """Return whether the run should make this output.

    A layer that would be empty is made only for a file that the user has named, or to empty an
    older layer.
    """
    if not output["needs"] or any(arguments.get(name) is not None for name in output["needs"]):
        return True
    if output["is_companion"] and output["path"]:
        return is_left_over(Path(output["path"]), output["layer"], copied_fields(arguments))
    return bool(output["path"])


def _reserve(
    staging: Staging, output: Message, command: str, arguments: Message
) -> LayerOutput | StagedForQgis | None:
    """Check that an output may be written, and return its writer.

    Return None for an output that QGIS writes in its place, once the others have arrived.
    """
    if not output["path"]:
        return None
    path, layer, shape = Path(output["path"]), output["layer"] or output["name"], output["shape"]
    fields, own = copied_fields(arguments), []
    if (command, output["name"]) == ("check", "cables"):
        chosen = {name: arguments[name] for name in CheckOptions.described()}
        own = own_fields_of(arguments["layout"], CheckOptions(**chosen))
    is_ours = command == "generate" and is_generated(path, layer)
    if output["by_worker"]:
        kind = TableOutput if shape == "table" else LayerOutput
        return kind(staging, path, layer, fields, is_ours, own)

    def guard() -> None:
        if not is_ours:
            require_ours(path, inside, [*fields, *own])
            require_unedited(path, inside)

    inside = output["layer"] or None
    if output["is_staged"]:
        return StagedForQgis(path, inside, staging.reserve(path, inside, guard))
    staging.claim(path, inside, guard)
    return None


def _design(arguments: Message, control: Control) -> Reply:
    result = design(**arguments, control=control)
    control.info(result.headline())
    return lambda name: result if name == "design" else getattr(result, name), result.summary


def _check(arguments: Message, control: Control) -> Reply:
    verdict = check(**arguments, control=control)
    for message in verdict.faults["message"]:
        control.warn(message)
    control.info(verdict.headline())

    def output_of(name: str) -> Any:
        if name == "design":
            return verdict.as_design()
        return verdict.priced if name == "cables" else getattr(verdict, name)

    return output_of, verdict.summary


def _diff(arguments: Message, control: Control) -> Reply:
    difference = diff(**arguments, control=control)
    for line in difference.headline().splitlines():
        control.info(line)
    return lambda _: difference.changes, difference.summary


def _place_substations(arguments: Message, control: Control) -> Reply:
    proposal = place_substations(**arguments, control=control)
    for line in proposal.headline().splitlines():
        control.info(line)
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
    from ..algorithms.warmup import load_the_usual

    load_the_usual(control)
    return lambda _: None, {}


def _read_settings(arguments: Message, control: Control) -> Reply:
    """Give a settings file's values as the summary, since QGIS's Python may not read TOML."""
    values = read_settings(Path(arguments["settings"]))
    if variations := values.get("vary"):
        cells = {name: [cell_of(name, each) for each in own] for name, own in variations.items()}
        values["vary"] = lines_of(cells)
    for name in (name for name in values if KEYS[name].kind in FILES):
        files = each_of(values[name])
        values[name] = [{"file": name_of(each), "crs": assigned_crs(each)} for each in files]
    return lambda _: None, values


def _save_settings(arguments: Message, control: Control) -> Reply:
    """Do nothing, as the settings are among the documents that any run writes."""
    return lambda _: None, {}


HANDLERS: dict[str, Callable[[Message, Control], Reply]] = {
    "prepare": _prepare,
    "design": _design,
    "check": _check,
    "diff": _diff,
    "place_substations": _place_substations,
    "batch": _batch,
    "compare": _compare,
    "generate": _generate,
    "read_settings": _read_settings,
    "save_settings": _save_settings,
}
