"""The functions that scripts call. The commands are built on them."""

import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path

from railbim.checking.model import check_layout
from railbim.components.catalog import Catalog, load_catalog
from railbim.core.errors import InputError, Problem
from railbim.core.units import UnitSystem
from railbim.layout import Segment, layout_from_segments, read_layout
from railbim.model.model import Model
from railbim.sizing.choices import Space
from railbim.sizing.remedies import remedies_for

FilePath = str | os.PathLike[str]
Catalogs = FilePath | Iterable[FilePath] | Catalog | None


def load(
    source: FilePath | Iterable[Segment],
    *,
    units: str | None = None,
    catalog: Catalogs = None,
    report_units: UnitSystem | None = None,
    project: str | None = None,
    sheet: str | None = None,
    progress: Callable[[int, int], None] | None = None,
    columns: Mapping[str, str] | Iterable[str] = (),
    host: FilePath | None = None,
) -> Model:
    """Read a layout file, or take segments, and return the built and checked model. Raises InputError.

    `units` is that of lengths which carry none. GlobalIds depend on `project`, which defaults to the file's stem.
    With a `host`, an IFC model of the building, each run is also checked against it.
    """
    entries, inputs = open_catalog(catalog)
    name = None
    if isinstance(source, str | os.PathLike):
        layout = read_layout(Path(source), entries, units=units, sheet=sheet, columns=columns)
        name, inputs = _legible(Path(source).name), (*inputs, os.path.abspath(source))
    else:
        layout = layout_from_segments(source, entries, units=units)
    if report_units not in (None, "us", "si"):
        raise InputError(Problem(f"There are no report units {report_units!r}", "Use us or si."))
    project = _legible(project or Path(name or "railbim").stem)
    model = check_layout(layout, project, partial(remedies_for, Space(entries, layout.units)), progress)
    if host is not None:
        from railbim.exporters.ifc.host import open_host

        open_host(Path(host))
        inputs = (*inputs, os.path.abspath(host))
    return replace(model, units=report_units or layout.units, source_name=name, inputs=inputs)


def open_catalog(catalog: Catalogs) -> tuple[Catalog, tuple[str, ...]]:
    """The catalogue, and the paths that were read for it."""
    if isinstance(catalog, Catalog):
        return catalog, ()
    paths = [catalog] if isinstance(catalog, str | os.PathLike) else list(catalog or ())
    return load_catalog(map(Path, paths)), tuple(os.path.abspath(path) for path in paths)


def _legible(name: str) -> str:
    """A file name or argument may hold bytes that are not text, which no output format can take."""
    return name.encode("utf-8", "replace").decode()
