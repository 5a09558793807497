"""Files for a script or a command: a model's outputs, and layouts."""

import warnings
from collections.abc import Iterable
from pathlib import Path
from typing import Any, get_args

from railbim.api import FilePath
from railbim.components.catalog import builtin_catalog
from railbim.core.errors import InputError, Problem
from railbim.exporters.delivery import Delivery
from railbim.exporters.destination import LayoutDestination, Written
from railbim.exporters.formats import output_at
from railbim.exporters.job_details import JobSource, read_job
from railbim.exporters.options import ExportOptions, Schema
from railbim.exporters.prices import read_prices
from railbim.layout.reading import read_layout
from railbim.model.colours import Colouring
from railbim.model.model import Model


def export(
    model: Model,
    path: FilePath,
    *,
    schema: Schema | None = None,
    host: FilePath | None = None,
    colour: Colouring = "verdict",
    force: bool = False,
    prices: FilePath | None = None,
    job: JobSource | None = None,
) -> list[Path]:
    """Write the format that the path's suffix names, whole or not at all. Returns the files written.

    With a `host`, the runs are checked against it first. `force` replaces a file that railbim did not write.
    `prices` is a price list, for an order. `job` fills title blocks: a TOML file, or a dict of its keys.
    A warning names each file that is kept or rebuilt.
    """
    _, written = deliver(
        model, Path(path), schema=schema, host=host, colour=colour, force=force, prices=prices, job=job
    )
    for note in written.notes:
        warnings.warn(note, stacklevel=2)
    return written.paths


def deliver(
    model: Model,
    path: Path,
    *,
    schema: Schema | None = None,
    host: FilePath | None = None,
    colour: Colouring = "verdict",
    force: bool = False,
    prices: FilePath | None = None,
    job: JobSource | None = None,
) -> tuple[Model, Written]:
    """As `export`. It gives the model as it was written, and what the user must be told."""
    output = output_at(path)
    for value, allowed in ((schema, (None, *get_args(Schema))), (colour, get_args(Colouring))):
        if value not in allowed:
            raise InputError(Problem(f"{value!r} is not a choice", f"Use one of {', '.join(filter(None, allowed))}."))
    building = Path(place) if (place := host or model.host) else None
    priced = read_prices(Path(prices)) if prices else None
    details = read_job(job)
    inputs = [*map(Path, model.inputs), *filter(None, [building, priced.file if priced else None])]
    delivery = Delivery(path.parent, [output], inputs, force)
    if building and (host or building.exists()):
        model = model.checked_against(building)
    return model, delivery.write(model, ExportOptions(schema, building, colour, prices=priced, job=details))


def layout_destination(path: Path, inputs: Iterable[Path], force: bool, **reading: Any) -> LayoutDestination:
    """Where a layout is to be saved. `reading` has the `sheet` and `columns` that an earlier one there may need."""

    def is_layout(file: Path) -> bool:
        return any(_opens(file, **how) for how in ({"sheet": "all"}, {}, reading))

    return LayoutDestination(path, is_layout, inputs, force)


def _opens(file: Path, **reading: Any) -> bool:
    try:
        read_layout(file, builtin_catalog(), units="mm", **reading)
    except InputError:
        return False
    return True
