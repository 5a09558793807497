"""`size`: a layout with the lightest designs that pass."""

import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

from railbim.api import Catalogs, FilePath, load, open_catalog
from railbim.core.errors import InputError, Problem
from railbim.core.temporary import using_temporary_folder
from railbim.core.units import UnitSystem
from railbim.layout.reading import Layout, interpret
from railbim.layout.rewriting import refuse_format, rewrite_layout
from railbim.layout.settings import Settings
from railbim.layout.sheets.column_map import ColumnMap
from railbim.layout.sheets.formats import read_sheets
from railbim.model.model import Model
from railbim.parsing.words import quoted
from railbim.plugins.applying import with_fittings, with_house_checks
from railbim.plugins.loading import loaded
from railbim.sizing.choices import COLUMNS, Space
from railbim.sizing.layout import SizedRun, cells_to_change, size_layout
from railbim.sources.opening import Source, opened
from railbim.writing import layout_destination


@dataclass(frozen=True)
class SizedLayout:
    model: Model
    """The new layout, read back and checked in full."""
    runs: list[SizedRun]
    notes: list[str]
    """Where an earlier layout of the same name is kept."""
    csv: str | None = None
    """The text of the new layout, if it was written to no file."""


class _Text(NamedTuple):
    csv: str


def size(
    source: Source,
    output: FilePath | None = None,
    *,
    keep: str | Iterable[str] = (),
    units: str | None = None,
    catalog: Catalogs = None,
    report_units: UnitSystem | None = None,
    sheet: str | None = None,
    columns: Mapping[str, str] | Iterable[str] = (),
    host: FilePath | None = None,
    settings: Settings | None = None,
    plugins: object = (),
    force: bool = False,
    progress: Callable[[int, int], None] | None = None,
    brief: bool = False,
) -> SizedLayout:
    """A layout in which the failing segments pass, with the columns in `keep` left alone. Raises InputError."""
    keep = (keep,) if isinstance(keep, str) else tuple(keep)
    columns = columns if isinstance(columns, Mapping) else tuple(columns)
    if unknown := next((name for name in keep if name not in COLUMNS), None):
        raise InputError(Problem(f"Sizing does not change {quoted(unknown)}", f"Keep any of {', '.join(COLUMNS)}."))
    entries, inputs = open_catalog(catalog)
    inputs += tuple(os.path.abspath(each) for each in (source, host) if isinstance(each, str | os.PathLike))
    path = None if output is None else Path(output)
    destination = path and layout_destination(path, map(Path, inputs), force, sheet=sheet, columns=columns)
    layout, original, _ = opened(source, entries, units=units, sheet=sheet, columns=columns, settings=settings)
    suffix = path.suffix.lower() if path else ".csv"
    refuse_format(layout, suffix, str(path) if path else None)
    workbook = layout.sources[0].sheet.workbook
    keeps_sheets = (suffix == ".xlsx" and workbook and workbook.content) or len(layout.sources) > 1
    sheet, own = sheet if keeps_sheets else None, loaded(plugins)
    project, space = (path or original or Path("railbim")).stem, Space(entries, report_units or layout.units, keep)

    def rewritten(runs: Iterable[SizedRun]) -> bytes:
        with using_temporary_folder("the workbook"):
            return rewrite_layout(layout, cells_to_change(runs), suffix)

    def relaid(runs: Iterable[SizedRun]) -> Layout:
        sheets = read_sheets(rewritten(runs), f"the sized layout{suffix}", sheet, ColumnMap(columns))
        return interpret(sheets, entries, units, settings)

    def sized(laid: Layout) -> list[SizedRun]:
        return size_layout(
            with_house_checks(with_fittings(laid, own, entries), own, project).worst_copies(), space, progress
        )

    def read_back(runs: list[SizedRun], folder: Path | None) -> Model:
        written: Source = folder / path.name if folder and path else _Text(rewritten(runs).decode("utf-8-sig"))
        if isinstance(written, Path):
            written.write_bytes(rewritten(runs))
        return load(
            written,
            units=units,
            columns=columns,
            sheet=sheet,
            project=original.stem if original and not path else None,
            host=host,
            settings=settings,
            plugins=own,
            catalog=entries,
            report_units=report_units,
            progress=progress,
            brief=brief,
        )

    def result(folder: Path | None) -> tuple[list[SizedRun], Model]:
        if host is None:
            runs = sized(layout)
            return runs, read_back(runs, folder)
        from railbim.resizing_in_host import SizingInHost

        return SizingInHost(Path(host), project, space, relaid, sized).of(layout, partial(read_back, folder=folder))

    if not (path and destination):
        runs, model = result(None)
        return SizedLayout(replace(model, inputs=inputs), runs, [], rewritten(runs).decode("utf-8-sig"))
    with destination.draft() as draft:
        runs, model = result(draft.folder)
    return SizedLayout(replace(model, inputs=(*inputs, os.path.abspath(path))), runs, draft.written.notes)
