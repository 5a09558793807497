"""Which module writes which format. Each loads only when it is asked for, since some take seconds."""

import os
from collections.abc import Callable, Iterable, Mapping
from contextlib import ExitStack
from dataclasses import replace
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import NamedTuple, get_args

from railbim.core.errors import InputError, Problem
from railbim.exporters.options import ExportOptions, Schema
from railbim.exporters.staging import staged
from railbim.model.model import Colouring, Model


class Format(NamedTuple):
    module: str
    """It has `write(model, path, options)`, which may put more files beside the path."""
    suffixes: tuple[str, ...]


FORMATS = {
    "ifc": Format("ifc", (".ifc",)),
    "step": Format("step", (".step", ".stp")),
    "json": Format("result_json", (".json",)),
    "glb": Format("glb", (".glb",)),
    "html": Format("report", (".html", ".htm")),
    "bcf": Format("bcf_topics", (".bcf", ".bcfzip")),
    "schedule": Format("schedule", (".xlsx",)),
    "dxf": Format("dxf", (".dxf",)),
}


def export(
    model: Model,
    path: str | os.PathLike[str],
    *,
    schema: Schema | None = None,
    host: str | os.PathLike[str] | None = None,
    colour: Colouring = "verdict",
) -> list[Path]:
    """Write the format that the path's suffix names, whole or not at all. Returns the files written."""
    path = Path(path)
    name = next((name for name, each in FORMATS.items() if path.suffix.lower() in each.suffixes), None)
    if name is None:
        suffixes = ", ".join(each.suffixes[0] for each in FORMATS.values())
        raise InputError(Problem("The suffix names no format", f"Use one of {suffixes}.", str(path)))
    for value, allowed in ((schema, (None, *get_args(Schema))), (colour, get_args(Colouring))):
        if value not in allowed:
            raise InputError(Problem(f"{value!r} is not a choice", f"Use one of {', '.join(filter(None, allowed))}."))
    host = model.host if host is None else host
    options = ExportOptions(schema, None if host is None else Path(host), colour)
    return export_all(model, path.parent, {name: path.name}, lambda _: options)


def export_all(
    model: Model, directory: Path, files: Mapping[str, str], options_for: Callable[[str], ExportOptions]
) -> list[Path]:
    """Write a file for each format. Either all replace their targets, or none does."""
    options = {name: options_for(name) for name in files}
    hosts: Iterable[Path] = {each.host for each in options.values() if each.host}
    with staged(directory, [*map(Path, model.inputs), *hosts]) as stage, ExitStack() as others:
        waiting = dict(files)
        if "step" in files and len(files) > 1:
            from railbim.exporters.aside import aside, is_worthwhile

            # STEP takes as long as the rest together, so it gets the second core.
            if is_worthwhile(len(model.parts)):
                unwatched = replace(options["step"], progress=ExportOptions.progress)
                others.enter_context(
                    aside(partial(_write, "step", model, stage.folder / waiting.pop("step"), unwatched))
                )
        for name, file in waiting.items():
            _write(name, model, stage.folder / file, options[name])
    return stage.written


def _write(name: str, model: Model, path: Path, options: ExportOptions) -> None:
    import_module(f"railbim.exporters.{FORMATS[name].module}").write(model, path, options)
