"""A model's outputs into a folder, with those beside them that it makes stale."""

import hashlib
import os
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import get_args

from railbim.core.about import VERSION
from railbim.exporters.destination import Destination, Written
from railbim.exporters.formats import FORMATS, Output
from railbim.exporters.job_details import JobDetails
from railbim.exporters.ledger import FileState, Ledger, LedgerEntry
from railbim.exporters.options import ExportOptions, Schema
from railbim.exporters.signatures import head_of
from railbim.exporters.staging import refuse_unwritable
from railbim.model.colours import Colouring
from railbim.model.model import Model

Watcher = Callable[[str], Callable[[int, int], None]]
"""From the name of a stage to its `(done, total)` callback."""

_BY_MATERIAL = "--colour material"
_WITH_JOB = "pdf", "shop", "html", "ifc"
_NOT_OURS = FileState.ABSENT, FileState.FOREIGN


class Delivery:
    """Outputs with one stem. Making one refuses at once, before any work, what could not be written."""

    def __init__(
        self, directory: Path, outputs: Sequence[Output], inputs: Sequence[Path] = (), force: bool = False
    ) -> None:
        self._directory, self._outputs = directory, outputs
        self._destination = Destination(directory, (name for each in outputs for name in each.names), inputs, force)

    def write(self, model: Model, options: ExportOptions, watch: Watcher | None = None) -> Written:
        ledger, result = Ledger(self._directory), _digest(model)
        jobs = dict.fromkeys(self._outputs, (model, options))
        notes, untouched = [], []
        for output, earlier in self._stale(model, result, ledger):
            jobs[output] = self._as_before(output, earlier, model, options)
            lost = [each for each in earlier.options if each not in _options_of(output, *jobs[output])]
            without = f" It had {' '.join(lost)}, which it now lacks." if lost else ""
            notes.append(f"{self._directory / output.name} was out of date, and is rebuilt.{without}")
            untouched += [name for name in output.names if self._is_anothers(name, ledger)]
            refuse_unwritable(self._directory / name for name in output.names if name not in untouched)
        notes += self._left_stale(model, result, ledger)
        with self._destination.draft() as draft:
            for output, (shown, chosen) in jobs.items():
                watched = replace(chosen, progress=watch(f"Writing {output.format}")) if watch else chosen
                output.write(shown, draft.folder, replace(watched, tell=notes.append))
                entry = LedgerEntry(layout=_layout_of(model), result=result, options=_options_of(output, shown, chosen))
                draft.entries |= dict.fromkeys(output.names, entry)
            for name in untouched:
                (draft.folder / name).unlink()
            draft.written.notes += notes
        return draft.written

    def _stale(self, model: Model, result: str, ledger: Ledger) -> Iterator[tuple[Output, LedgerEntry]]:
        """Our files of the same stem and layout that show another result, or a column that is now private."""
        stem, asked = self._outputs[0].stem, {name.lower() for each in self._outputs for name in each.names}
        carried = set(model.own_columns.options)
        for format, each in FORMATS.items():
            for ending in each.endings:
                output = Output(format, stem, ending)
                # A companion speaks for the usual name alone, and only where no other name is being written.
                names = output.names if ending == each.endings[0] else [output.name]
                for name in () if output.name.lower() in asked else names:
                    entry = ledger.entries.get(name, LedgerEntry(layout=_layout_of(model)))
                    private = [option for option in entry.options if model.own_columns.is_option(option)]
                    current = entry.result == result and carried.issuperset(private)
                    if current or entry.layout != _layout_of(model) or name.lower() in asked:
                        continue
                    if ledger.state_of(name) not in _NOT_OURS and not self._is_input(name):
                        yield output, entry
                        break

    def _left_stale(self, model: Model, result: str, ledger: Ledger) -> Iterator[str]:
        """We wrote it for another result, but it has been saved since with no sign of us, as a print to PDF is."""
        stem, asked = self._outputs[0].stem, {name for each in self._outputs for name in each.names}
        outputs = (Output(format, stem, ending) for format, each in FORMATS.items() for ending in each.endings)
        for name in sorted({name for each in outputs for name in each.names} & ledger.entries.keys() - asked):
            entry = ledger.entries[name]
            is_stale = entry.layout == _layout_of(model) and entry.result != result
            if is_stale and ledger.state_of(name) is FileState.FOREIGN:
                yield (
                    f"{self._directory / name} is left as it is, since another program has saved over it. "
                    "Any verdict in it is out of date: move it away."
                )

    def _is_input(self, name: str) -> bool:
        path = self._directory / name
        return path.exists() and any(os.path.exists(each) and path.samefile(each) for each in self._destination.inputs)

    def _is_anothers(self, name: str, ledger: Ledger) -> bool:
        """A file that was not asked for is left alone, even with --force."""
        return ledger.state_of(name) is FileState.FOREIGN or self._is_input(name)

    def _as_before(
        self, output: Output, earlier: LedgerEntry, model: Model, options: ExportOptions
    ) -> tuple[Model, ExportOptions]:
        """It keeps its schema and colours, and gains no column that it did not have."""
        path, schema = self._directory / output.name, options.schema
        if output.format == "ifc" and (label := re.search(rb"FILE_SCHEMA\W*(IFC\w+?)(?:_|')", head_of(path))):
            schema = next((each for each in get_args(Schema) if each.encode() == label[1]), schema)
        colouring: Colouring = "material" if _BY_MATERIAL in earlier.options else "verdict"
        return model.with_only(earlier.options), replace(options, schema=schema, colouring=colouring)


def _layout_of(model: Model) -> str:
    return Path(model.source_name).stem if model.source_name else model.project


def _options_of(output: Output, model: Model, options: ExportOptions) -> list[str]:
    host = [f'--host "{options.host.name}"'] if options.host else []
    project = [f'--project "{model.project}"'] if model.project != _layout_of(model) else []
    flags = {
        _BY_MATERIAL: options.colouring == "material",
        "--previous": model.revision is not None,
        "--prices": options.prices is not None and output.format == "order",
        "--job": options.job != JobDetails() and output.format in _WITH_JOB,
    }
    given = [*host, *project, *(f'--set "{name}={cell}"' for name, cell in model.settings)]
    given += [f'--plugin "{name}"' for name, _ in model.plugins]
    return [*given, *(flag for flag, used in flags.items() if used), *model.own_columns.options]


def _digest(model: Model) -> str:
    """It changes with the layout, the host, any verdict, and any part's size or place."""
    digest = hashlib.sha256(repr((VERSION, model.project, model.source_sha256, model.host_sha256)).encode())
    digest.update(repr((model.issue, model.changes, model.settings, model.plugins)).encode())
    for run in model.runs:
        parts = [(part.id, part.mark, part.local_placement, part.status, part.utilisation) for part in run.parts]
        digest.update(repr((run.id, run.placement, run.status, list(run.acceptances), parts)).encode())
    for component in {part.mark: part.component for part in model.parts}.values():
        digest.update(repr((component.name, [str(size) for size in component.sizes.values()])).encode())
    return digest.hexdigest()
