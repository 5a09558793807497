"""How a command ends when something goes wrong. Status 1 means that a guard fails, so nothing here may use it."""

import atexit
import errno
import gc
import io
import os
import sys
import traceback
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import Any

import click

from railbim.core.errors import InputError
from railbim.core.memory import seldom_collecting

BAD_INPUT = 2
OWN_FAULT = 70
INTERRUPTED = 130


class Commands(click.Group):
    def main(self, *args: Any, **options: Any) -> Any:
        # The process is about to end, so a last collection of a large model would be time wasted.
        atexit.register(gc.freeze)
        with seldom_collecting(), _tolerant("stderr"), _tolerant("stdout"):
            return super().main(*args, **options)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except (click.ClickException, click.exceptions.Exit):
            raise
        except InputError as error:
            message, status = str(error), BAD_INPUT
        except MemoryError:
            message, status = "There is not enough memory. Split the layout, or write fewer formats.", BAD_INPUT
        except (KeyboardInterrupt, click.Abort):
            message, status = "\nInterrupted.", INTERRUPTED
        except Exception:
            message = f"{traceback.format_exc()}\nThis is a fault in railbim, and no verdict. Please report it."
            status = OWN_FAULT
        click.echo(message, err=True)
        raise click.exceptions.Exit(status)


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
