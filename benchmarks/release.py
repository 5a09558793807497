"""Today's code beside release 1, which is taken from the repository's history."""

import io
import subprocess
import tarfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.process import Row, railbim
from benchmarks.towers import tower

RELEASE_1 = "ff02b32"


def unpacked(folder: Path) -> Path | None:
    """Laid out as its wheel is. None where there is no history to take it from."""
    try:
        archive = subprocess.check_output(["git", "archive", RELEASE_1], cwd=Path(__file__).parents[1])
    except (OSError, subprocess.CalledProcessError):
        return None
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
    for package in ("components", "exporters"):
        (folder / package).rename(folder / "railbim" / package)
    return folder


def beside_release_1(folder: Path) -> Iterator[Row]:
    if (old := unpacked(folder / "release-1")) is None:
        yield "Against release 1", "Not measured: it needs a git clone", "", None
        return
    small, large = tower(folder / "small.csv", 1000), tower(folder / "large.csv", 10_000)
    varied, build = tower(folder / "varied.csv", 10_000, wind_rises=True), ["build", "-o", folder / "out", "--format"]
    for name, command, aim in (
        ("`check` of the tower", ["check", large], 2),
        ("`check` of the tower with no two runs alike", ["check", varied], 2),
        ("The tower's IFC, whole process", [*build, "ifc", large], 0.7),
        ("`--format all` for 1,000 lights", [*build, "all", small], 0.6),
    ):
        pairs = [(railbim(*command).seconds, railbim(*command, inside=old).seconds) for _ in range(2)]
        ours, theirs = map(min, zip(*pairs, strict=True))
        measured = f"{ours / theirs:.2f} times ({ours:.1f} s against {theirs:.1f} s)"
        yield f"{name}, against release 1", measured, f"{aim} times", ours <= aim * theirs
