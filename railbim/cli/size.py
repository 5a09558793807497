"""railbim size"""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from railbim.cli.brief import by_wording
from railbim.cli.options import EXIT_STATUS, PATH, comma_list, force_option, host_option, reads_layout, verbose_option
from railbim.cli.summary import print_summary
from railbim.cli.terminal import paragraph, progress_bar, section, table, written_lines
from railbim.exporters.grouping import some_of
from railbim.model.model import Model

if TYPE_CHECKING:
    from railbim.sizing.layout import SizedRun

_MOST_NAMED = 10


def _columns(context: click.Context, option: click.Parameter, written: tuple[str, ...]) -> tuple[str, ...]:
    from railbim.sizing.choices import COLUMNS

    choice = click.Choice(COLUMNS, case_sensitive=False)
    return tuple(choice.convert(name, option, context) for each in written for name in comma_list(each))


@click.command()
@reads_layout
@click.option("-o", "--output", type=PATH, required=True, metavar="NEW.csv", help="The layout to write.")
@click.option(
    "--keep",
    multiple=True,
    callback=_columns,
    metavar="LIST",
    help="Columns to leave alone: glass, max_width, supports, pair_spacing, mount, cap_rail, post, infill, "
    "anchor, anchor_diameter, anchor_embedment, bolt_spacing, offset.",
)
@host_option
@force_option
@verbose_option
def size(layout: Path, output: Path, verbose: bool, **choices: Any) -> None:
    """Write a layout in which the failing segments pass, with the lightest design that does."""
    from railbim import resizing

    with progress_bar() as stage:
        sized = resizing.size(layout, output, progress=stage("Sizing"), brief=not verbose, **choices)
    model = sized.model
    changes = _every_change(sized.runs, model) if verbose else _changes(sized.runs, model)
    before = [*changes, *_still_failing(sized.runs, model, verbose), ""]
    print_summary(model, verbose, remedies=False, before=before, after=["", *written_lines([output], sized.notes)])
    click.get_current_context().exit(EXIT_STATUS[model.status])


def _changes(sized: list["SizedRun"], model: Model) -> list[str]:
    """A line for each new value, with the runs that take it. `A/2` is one segment of a run."""
    taken: dict[tuple[str, str], dict[str, list[int]]] = {}
    for run in sized:
        for change in run.changes:
            taken.setdefault((change.column, model.say(change.new)), {}).setdefault(run.name, []).append(change.segment)
    segments = {run.name: len(run.utilisations) for run in sized}

    def places(runs: dict[str, list[int]]) -> str:
        names = [name + f"/{'+'.join(map(str, some))}" * (len(some) < segments[name]) for name, some in runs.items()]
        return some_of(names, _MOST_NAMED)

    columns = list(dict.fromkeys(column for column, _ in taken))
    rows = [[column, new or "blank", places(runs)] for (column, new), runs in taken.items()]
    rows.sort(key=lambda row: columns.index(row[0]))
    return table(["Column", "Set to", "In run, or run/segment"], rows) if rows else ["Nothing was changed."]


def _every_change(sized: list["SizedRun"], model: Model) -> list[str]:
    rows = [
        [run.name, str(change.segment), change.column, model.say(change.old) or "-", model.say(change.new) or "-"]
        + ["-" if each is None else f"{each:.2f}" for each in run.utilisations[change.segment]]
        for run in sized
        for change in run.changes
    ]
    header = ["Run", "Segment", "Column", "From", "To", model.spelling("Utilization before"), "after"]
    return table(header, rows, right=(1, 5, 6)) if rows else ["Nothing was changed."]


def _still_failing(sized: list["SizedRun"], model: Model, verbose: bool) -> list[str]:
    advice = [([run.name], " ".join(map(model.say, run.advice))) for run in sized if run.advice]
    lines = (line for names, words in advice for line in paragraph(f"In {names[0]}: {words}", 2))
    return section("Still failing, whatever sizing may change", lines if verbose else by_wording(advice, model))
