"""How a command ends when something goes wrong. Status 1 means that a guard fails, so nothing here may use it."""

import errno
import gc
import io
import json
import os
import sys
import traceback
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import asdict
from typing import Any

import click

from railbim.core.errors import InputError, Problem

BAD_INPUT = 2
OWN_FAULT = 70
INTERRUPTED = 130
_NO_MEMORY = Problem("There is not enough memory", "Close other programs, or split the job.")


class Commands(click.Group):
    def main(self, *args: Any, **options: Any) -> Any:
        with _tolerant("stderr"), _tolerant("stdout"):
            return super().main(*args, **options)

    def invoke(self, ctx: click.Context) -> Any:
        as_json, after_os_error = "--json" in ctx.args, False
        try:
            return super().invoke(ctx)
        except click.exceptions.Exit:
            raise
        except click.ClickException as error:
            if as_json:
                _print_as_json([Problem(error.format_message())])
            raise
        except InputError as error:
            if as_json:
                _print_as_json(error.problems)
            message, status, after_os_error = str(error), BAD_INPUT, isinstance(error.__context__, OSError)
        except MemoryError:
            if as_json:
                _print_as_json([_NO_MEMORY])
            message, status = str(_NO_MEMORY), BAD_INPUT
        except (KeyboardInterrupt, click.Abort):
            message, status = "\nInterrupted.", INTERRUPTED
        except Exception:
            message = f"{traceback.format_exc()}\nThis is a fault in railbim, and no verdict. Please report it."
            status = OWN_FAULT
        if after_os_error:
            _drop_open_files()
        click.echo(message, err=True)
        raise click.exceptions.Exit(status)


def _print_as_json(problems: Iterable[Problem]) -> None:
    click.echo(json.dumps({"errors": list(map(asdict, problems))}, indent=1))


def _drop_open_files() -> None:
    """A library's half-written files fail again as they are closed, and Python would print each failure."""
    hook, sys.unraisablehook = sys.unraisablehook, lambda _: None
    gc.collect()
    sys.unraisablehook = hook


class _Outlet(io.FileIO):
    """A pipe or file that takes writes after it has failed, so that the command still reaches its verdict."""

    failure: OSError | None = None

    def write(self, data: Any, /) -> int:
        if self.failure is None:
            try:
                return super().write(data)
            except OSError as error:
                self.failure = error
        return len(data)


@contextmanager
def _tolerant(name: str) -> Iterator[None]:
    """A standard stream that survives a closed pipe, a full disk, and letters outside its encoding."""
    stream, outlet = getattr(sys, name), None
    try:
        with ExitStack() as stack:
            stack.callback(setattr, sys, name, stream)
            if stream is None:
                setattr(sys, name, stack.enter_context(open(os.devnull, "w", encoding="utf-8")))
            elif stream is getattr(sys, f"__{name}__") and not stream.isatty():
                stream.flush()
                outlet = _Outlet(stream.fileno(), "w", closefd=False)
                text = io.TextIOWrapper(io.BufferedWriter(outlet), stream.encoding, "backslashreplace")
                setattr(sys, name, stack.enter_context(text))
            else:
                with suppress(AttributeError):
                    stream.reconfigure(errors="backslashreplace")
            yield
    finally:
        # A reader that has seen enough is no fault. Windows reports its closed pipe as EINVAL.
        if name == "stdout" and outlet and outlet.failure and outlet.failure.errno not in (errno.EPIPE, errno.EINVAL):
            click.echo(f"The result could not be printed in full: {outlet.failure.strerror}.", err=True)
            sys.exit(BAD_INPUT)
