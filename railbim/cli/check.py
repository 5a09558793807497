"""railbim check"""

import sys
from pathlib import Path
from typing import Any

import click

from railbim.cli.options import (
    EXIT_STATUS,
    carry_option,
    host_option,
    json_option,
    reads_layout,
    revises,
    verbose_option,
)
from railbim.cli.summary import print_summary
from railbim.cli.terminal import progress_bar

project_option = click.option("--project", metavar="NAME", help="GlobalIds depend on it. Default: the layout's stem.")


@click.command()
@reads_layout
@host_option
@project_option
@revises
@carry_option
@verbose_option
@json_option
def check(layout: Path, verbose: bool, as_json: bool, **reading: Any) -> None:
    """Check a layout, and say what fails and what would cure it."""
    from railbim.api import load

    with progress_bar() as stage:
        model = load(layout, progress=stage("Checking"), brief=not (as_json or verbose), **reading)
    if as_json:
        from railbim.exporters.result_json import json_chunks

        sys.stdout.writelines(json_chunks(model))
    else:
        print_summary(model, verbose)
    click.get_current_context().exit(EXIT_STATUS[model.status])
