"""Outputs are written beside their targets and renamed into place, so that a fault leaves earlier ones whole."""

import errno
import os
import re
import secrets
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path

from railbim.core.errors import InputError, Problem

_ILLEGAL = re.compile(r'[<>:"/\\|?*\x00-\x1f\x7f\ud800-\udfff]')
_DEVICE = re.compile(r"(?:con|prn|aux|nul|conin\$|conout\$|com[0-9¹²³]|lpt[0-9¹²³]) *(?:\..*)?", re.IGNORECASE)
# Leaves room for a suffix within the 255 bytes that file systems allow.
_LONGEST_STEM = 200
_CLOSE_IT = "Close it in any other program and check that it is not read-only, or write somewhere else."


def safe_name(stem: str) -> str:
    """A file name that is legal on Windows, and so everywhere."""
    name = _ILLEGAL.sub("_", stem).encode()[:_LONGEST_STEM].decode(errors="ignore").strip(" ").rstrip(". ")
    return f"_{name}" if not name or _DEVICE.fullmatch(name) else name


@dataclass
class Stage:
    folder: Path
    """Where to write."""
    written: list[Path] = field(default_factory=list)
    """The final paths, once the block has ended."""


@contextmanager
def staged(directory: Path, protected: Iterable[Path] = ()) -> Iterator[Stage]:
    """Move what is written in `stage.folder` into `directory`: all of it, or none. `protected` are the inputs."""
    directory = Path(directory)
    created: list[Path] = []
    workspace = None
    try:
        created = [folder for folder in (directory, *directory.parents) if not folder.exists()]
        directory.mkdir(parents=True, exist_ok=True)
        workspace = _workspace_in(directory)
        stage = Stage(workspace / "new")
        stage.folder.mkdir()
        yield stage
        files = sorted(path for path in stage.folder.rglob("*") if path.is_file())
        moves = {path: directory / path.relative_to(stage.folder) for path in files}
        refuse_targets(moves.values(), list(protected))
        _move_all(moves, workspace)
        stage.written = list(moves.values())
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(_problem(error, directory)) from None
    finally:
        if workspace:
            shutil.rmtree(workspace, ignore_errors=True)
        for folder in created:
            # Only one that is still empty goes.
            with suppress(OSError):
                folder.rmdir()


def _workspace_in(directory: Path) -> Path:
    """Not `mkdtemp`: on Windows its folder admits only its owner, and so would every file renamed out of it."""
    workspace = directory / f".railbim-{secrets.token_hex(8)}"
    workspace.mkdir()
    return workspace


def refuse_targets(targets: Iterable[Path], protected: list[Path]) -> None:
    problems = []
    for target in filter(Path.exists, targets):
        if any(os.path.exists(path) and target.samefile(path) for path in protected):
            problems.append(Problem("This is an input, and is never overwritten", "Write somewhere else.", str(target)))
        elif not target.is_file():
            problems.append(Problem("A folder or device has this name", "Write somewhere else.", str(target)))
        elif not (target.stat().st_mode & 0o222 and os.access(target, os.W_OK)):
            problems.append(Problem("The file is read-only", "Make it writable, or write somewhere else.", str(target)))
    if problems:
        raise InputError(problems)


def _move_all(moves: dict[Path, Path], workspace: Path) -> None:
    for source in moves:
        # A full disk may show only when the data reaches it.
        with source.open("rb+") as file:
            os.fsync(file.fileno())
    begun: list[tuple[Path, Path, Path]] = []
    try:
        for source, target in moves.items():
            earlier = workspace / f"earlier-{len(begun)}"
            begun.append((source, target, earlier))
            _move(source, target, earlier)
    except BaseException:
        for source, target, earlier in reversed(begun):
            with suppress(OSError):
                if os.path.lexists(earlier):
                    os.replace(earlier, target)
                elif not source.exists():
                    target.unlink()
        raise


def _move(source: Path, target: Path, earlier: Path) -> None:
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        if target.is_file():
            shutil.copymode(target, source)
            _keep(target, earlier)
        os.replace(source, target)
    except OSError as error:
        raise InputError(_problem(error, target)) from None


def _keep(target: Path, earlier: Path) -> None:
    """With a second link the name is never without a file. Not every file system has them."""
    try:
        os.link(target, earlier, follow_symlinks=False)
    except (OSError, NotImplementedError):
        os.replace(target, earlier)


def _problem(error: OSError, path: Path) -> Problem:
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        return Problem("The disk is full", "Free some space, or write somewhere else.", str(path))
    if error.errno in (errno.EEXIST, errno.ENOTDIR):
        return Problem("A file stands where a folder is needed", "Write somewhere else.", str(path))
    if isinstance(error, PermissionError) or error.errno in (errno.EROFS, errno.EBUSY, errno.ETXTBSY):
        return Problem("It is locked or read-only, and cannot be written", _CLOSE_IT, str(path))
    return Problem(f"It cannot be written ({error.strerror or error})", "Write somewhere else.", str(path))
