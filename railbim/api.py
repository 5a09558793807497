"""The functions that scripts call. The commands are built on them."""

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from railbim.carrying import Choices, chosen_columns, with_own_columns
from railbim.checking.model import check_layout
from railbim.checking.overlap import with_overlaps
from railbim.components.catalog import Catalog, load_catalog
from railbim.core.errors import InputError, Notice, Problem
from railbim.core.units import UnitSystem
from railbim.exporters.ledger import sha256_of
from railbim.layout.cells import length_unit
from railbim.layout.reading import Layout, read_layout
from railbim.layout.segment import Segment
from railbim.layout.settings import Settings
from railbim.model.model import Model, Run
from railbim.model.own_columns import OwnColumns
from railbim.parsing.words import Misread
from railbim.plugins.applying import applied, with_fittings
from railbim.plugins.loading import Plugin, loaded
from railbim.revisions.compare import revised
from railbim.revisions.issue import Issue, issue_of, read_issue
from railbim.revisions.ordered import keeping_ordered
from railbim.sizing.choices import Space
from railbim.sizing.remedies import remedies_for
from railbim.sources.opening import Source, opened
from railbim.sources.records import segments_of

if TYPE_CHECKING:
    from railbim.host.tracing.writer import TracedLayout

FilePath = str | os.PathLike[str]
Catalogs = FilePath | Iterable[FilePath] | Catalog | None

_NO_PROJECT = Notice(
    "With no `project`, these runs share their GlobalIds with runs of the same names in any other layout that has "
    "none. Give each job its own `project`, and keep to it."
)
_OTHER_ORIGIN = {
    "railings": "For the open edges of its floors, use --from slabs.",
    "slabs": "No floor has an open edge with a fall of over 30 in.",
}


def load(
    source: Source,
    *,
    units: str | None = None,
    catalog: Catalogs = None,
    report_units: UnitSystem | None = None,
    project: str | None = None,
    sheet: str | None = None,
    progress: Callable[[int, int], None] | None = None,
    columns: Mapping[str, str] | Iterable[str] = (),
    host: FilePath | None = None,
    carry: Choices = (),
    classification: Choices = (),
    settings: Settings | None = None,
    previous: FilePath | Model | Issue | None = None,
    keep_ordered: bool = False,
    plugins: object = (),
    brief: bool = False,
) -> Model:
    """The built and checked model of a layout: a file, segments, dicts, or a traced one. Raises InputError.

    `units` is that of lengths which carry none. GlobalIds depend on `project`, which defaults to the file's stem.
    With a `host`, an IFC model of the building, each run is also checked against it.
    Of a layout's own columns, the model has only those that `carry` or `classification` names.
    `previous` is the last issue, as its JSON or its model. With `keep_ordered`, as many of its lights stay as can.
    `plugins` are Python files, or objects, with checks, parts or fittings of one's own.
    `brief` is for the command line: such a model has only what the terminal's summary shows.
    """
    entries, inputs = open_catalog(catalog)
    layout, path, given = opened(source, entries, units=units, sheet=sheet, columns=columns, settings=settings)
    name = _legible(path.name) if path else None
    inputs += (os.path.abspath(path),) if path else ()
    notices = entries.notices if project or name else (*entries.notices, _NO_PROJECT)
    if report_units not in (None, "us", "si"):
        raise InputError(Problem(f"There are no report units {report_units!r}", "Use us or si."))
    project = _legible(project or Path(name or "railbim").stem)
    if isinstance(previous, str | os.PathLike):
        inputs += (os.path.abspath(previous),)
    own = loaded(plugins)
    inputs += tuple(os.path.abspath(each.file) for each in own if each.file)
    job = _Job(
        layout=layout,
        entries=entries,
        project=project,
        units=report_units or layout.units,
        name=name,
        inputs=inputs,
        chosen=chosen_columns(layout, carry, classification),
        given=given,
        notices=notices,
        last=_last_issue(previous, project, keep_ordered),
        keep_ordered=keep_ordered,
        plugins=own,
        brief=brief and not own,
    )
    return job.checked(None if host is None else Path(host), progress)


def _last_issue(previous: FilePath | Model | Issue | None, project: str, needed: bool) -> Issue | None:
    if previous is None:
        if needed:
            raise InputError(Problem("--keep-ordered needs the last issue", "Give its JSON with --previous."))
        return None
    if not isinstance(previous, Issue):
        previous = issue_of(previous) if isinstance(previous, Model) else read_issue(Path(previous))
    previous.require_project(project)
    return previous


@dataclass(frozen=True, kw_only=True)
class _Job:
    """All that `load` was given but the host, so that the same runs can later be checked against one."""

    layout: Layout
    entries: Catalog
    project: str
    units: UnitSystem
    name: str | None
    inputs: tuple[str, ...]
    chosen: OwnColumns
    given: tuple[str, ...]
    notices: tuple[Notice, ...]
    last: Issue | None
    keep_ordered: bool
    plugins: tuple[Plugin, ...]
    brief: bool

    def checked(self, host: Path | None, progress: Callable[[int, int], None] | None = None) -> Model:
        layout, inputs = self.layout, self.inputs
        if host is None:
            model = self._built(layout, progress)
        else:
            from railbim.host.in_host import checked_in

            model = checked_in(host, layout, self.project, partial(self._built, progress=progress), progress)
            model = replace(model, host=os.path.abspath(host), host_sha256=sha256_of(host))
            inputs += (os.path.abspath(host),)
        if self.last:
            model = revised(model, self.last)
        model = replace(model, notices=(*model.notices, *self.notices))
        model = with_own_columns(model, layout, self.chosen, self.given)
        recheck = partial(self._rechecked, model.runs)
        return replace(
            model, units=self.units, source_name=self.name, inputs=inputs, settings=layout.settings, recheck=recheck
        )

    def _built(self, layout: Layout, progress: Callable[[int, int], None] | None) -> Model:
        layout = with_fittings(layout, self.plugins, self.entries)
        adviser = partial(remedies_for, Space(self.entries, layout.units))

        def check(tried: Layout) -> Model:
            model = check_layout(tried, project=self.project, adviser=adviser, progress=progress, brief=self.brief)
            return applied(model, tried, self.plugins, adviser)

        model = keeping_ordered(layout, self.last, check) if self.last and self.keep_ordered else check(layout)
        return with_overlaps(model, layout.runs)

    def _rechecked(self, runs_loaded: tuple[Run, ...], model: Model, host: Path) -> Model:
        if model.host_sha256 and os.access(host, os.R_OK) and host.is_file() and sha256_of(host) == model.host_sha256:
            return model
        if not set(runs_loaded).issuperset(model.runs):
            message = "The model's runs were changed after it was loaded, so they cannot be checked against the host"
            raise InputError(Problem(message, "Give the host to `load`.", str(host)))
        again = self.checked(host)
        runs = {run.id: run for run in again.runs}
        return replace(again, runs=tuple(runs[run.id] for run in model.runs), units=model.units)


def read(
    source: FilePath,
    *,
    units: str | None = None,
    catalog: Catalogs = None,
    sheet: str | None = None,
    columns: Mapping[str, str] | Iterable[str] = (),
) -> list[Segment]:
    """A layout file's rows as segments, which `load` takes with no option but `catalog`. Raises InputError."""
    entries, _ = open_catalog(catalog)
    return segments_of(read_layout(Path(source), entries, units=units, sheet=sheet, columns=columns), entries, units)


def trace(
    source: FilePath,
    *,
    origin: Literal["railings", "slabs"] = "railings",
    storey: str | None = None,
    layers: str | Sequence[str] = (),
    settings: Mapping[str, str] | None = None,
    units: str | None = None,
    snap: bool = False,
    update: FilePath | None = None,
    catalog: Catalogs = None,
    progress: Callable[[int, int], None] | None = None,
) -> "TracedLayout":
    """A layout from an IFC model's railings or open edges, or from layers of a DXF drawing. Raises InputError.

    `settings` are cells for every run, by heading. `units` are those of a drawing, in place of its own.
    `snap` moves railings onto the structure. `update` names an earlier layout, whose edits the new one keeps.
    """
    from railbim.host.tracing.source import traced
    from railbim.host.tracing.updating import earlier_layout, updated
    from railbim.host.tracing.writer import LayoutWriter

    if origin not in ("railings", "slabs"):
        raise InputError(Problem(f"Nothing is traced from {origin!r}", "Use railings or slabs."))
    try:
        unit = length_unit(units)
    except Misread as error:
        raise InputError(Problem(error.message, error.remedy)) from None
    path, layers = Path(source), [layers] if isinstance(layers, str) else layers
    entries, method = open_catalog(catalog)[0], "e" if origin == "slabs" else "s" if snap else "r"
    earlier = None if update is None else earlier_layout(Path(update), entries)
    writer = LayoutWriter({_legible(k): _legible(str(v)) for k, v in (settings or {}).items()}, entries, method)
    layout = writer.written(
        traced(path, origin, storey, layers, unit and unit.size, snap, progress or (lambda *_: None))
    )
    if not layout.runs:
        problems = [Problem(f"{each.what} is skipped: {each.reason}") for each in layout.skipped]
        hint = "Check its units and layer." if path.suffix.lower() == ".dxf" else _OTHER_ORIGIN[origin]
        raise InputError([*problems, Problem("No guard was found to trace", hint, str(path))])
    return updated(earlier, layout, writer, storey) if earlier else layout


def open_catalog(catalog: Catalogs) -> tuple[Catalog, tuple[str, ...]]:
    """The catalogue, and the paths that were read for it."""
    if isinstance(catalog, Catalog):
        return catalog, ()
    paths = [catalog] if isinstance(catalog, str | os.PathLike) else list(catalog or ())
    return load_catalog(map(Path, paths)), tuple(os.path.abspath(path) for path in paths)


def _legible(name: str) -> str:
    """A file name or argument may hold bytes that are not text, which no output format can take."""
    return name.encode("utf-8", "replace").decode()
