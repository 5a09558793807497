"""The calculation report: one HTML file that needs no network and prints cleanly."""

from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from threadpoolctl import threadpool_limits

from railbim.exporters.options import ExportOptions
from railbim.exporters.report.contents import contents_of
from railbim.exporters.report.filters import filters_for, finalised
from railbim.model.model import Model

_TEMPLATES = Path(__file__).with_name("templates")


def write(model: Model, path: Path, options: ExportOptions) -> None:
    pages = Environment(
        loader=FileSystemLoader(_TEMPLATES),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: finalised(value, model.units),
    )
    pages.filters |= filters_for(model.units)
    # Plates and pictures are small problems, which threads only slow down.
    with threadpool_limits(1):
        contents = contents_of(model, options)
    with path.open("w", encoding="utf-8", newline="\n") as file:
        file.writelines(pages.get_template("report.html").generate(contents))
