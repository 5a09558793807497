"""Every benchmark, with its peers, in one run: python -m benchmarks

Processes are measured first. A child's peak memory starts from its parent's, which is small until then.
"""

import os
import platform
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.process import python, railbim
from benchmarks.towers import long_run, tower

SAMPLE = Path(__file__).parents[1] / "samples" / "balcony.csv"
Row = tuple[str, str, str, bool | None]


def start_up() -> Iterator[Row]:
    pairs = [(python("-c", "import scipy.linalg").seconds, railbim("check", SAMPLE).seconds) for _ in range(15)]
    scipy, ours = map(min, zip(*pairs, strict=True))
    measured = f"{ours / scipy:.2f} times ({ours:.2f} s against {scipy:.2f} s)"
    yield "`check` of the README's sample, against importing `scipy.linalg`", measured, "2 times", ours <= 2 * scipy


def towers(folder: Path) -> Iterator[Row]:
    small, large = tower(folder / "small.csv", 1000), tower(folder / "large.csv", 10_000)
    for name, command, aim in (("`check`", ["check"], 10), ("IFC", ["build", "-o", folder, "--format", "ifc"], 60)):
        less, more = railbim(*command, small), railbim(*command, large)
        slower, larger = more.seconds / less.seconds, more.mebibytes / less.mebibytes
        measured = f"{slower:.1f} times the time, {larger:.1f} times the memory"
        yield f"{name}, 10,000 lights against 1,000", measured, "11 times", max(slower, larger) <= 11
        measured = f"{more.seconds:.1f} s, {more.mebibytes:.0f} MiB"
        yield (
            f"{name}, 10,000 lights, whole process",
            measured,
            f"{aim} s, 2 GiB",
            more.seconds <= aim and more.mebibytes < 2048,
        )
    varied = railbim("check", tower(folder / "varied.csv", 10_000, wind_rises=True))
    yield (
        "`check`, 10,000 lights, with no two runs loaded alike",
        f"{varied.seconds:.1f} s, {varied.mebibytes:.0f} MiB",
        "",
        None,
    )
    short, long = (railbim("check", long_run(folder / "run.csv", lights)).seconds for lights in (100, 1000))
    yield (
        "One run of 1,000 lights against 100",
        f"{long / short:.1f} times ({long:.1f} s)",
        "11 times",
        long <= 11 * short,
    )


def exchange(folder: Path) -> Iterator[Row]:
    from benchmarks.exchange import ifc_per_part, step_export
    from railbim import load

    parts = load(folder / "large.csv").parts
    distinct = len({part.component for part in parts if part.kind == "light"})
    size = (folder / "large.ifc").stat().st_size / len(parts) / 1000
    yield (
        f"IFC size of that tower ({len(parts):,} parts, {distinct} distinct lights)",
        f"{size:.2f} kB a part",
        "1.5 kB",
        size <= 1.5,
    )
    model = load(folder / "small.csv")
    ours, theirs = ifc_per_part(model)
    measured = f"{theirs / ours:.0f} times faster ({1000 * ours:.2f} ms against {1000 * theirs:.1f} ms)"
    yield "IFC, each part, against `ifcopenshell.api`", measured, "5 times", theirs >= 5 * ours
    ours, theirs = step_export(model)
    measured = f"{theirs / ours:.1f} times faster ({ours:.1f} s against {theirs:.1f} s)"
    yield "STEP of 1,000 lights, against CadQuery's plain export", measured, "No slower", ours <= theirs


def plate() -> Iterator[Row]:
    from benchmarks.plate import one_light

    results = one_light()
    ours, error = results.pop("railbim")
    yield "One light, all load cases", f"{1000 * ours:.1f} ms, {error:.1%} from converged", "Within 2%", error <= 0.02
    for peer, (theirs, error) in results.items():
        measured = f"{theirs / ours:.0f} times faster ({1000 * theirs:.0f} ms, {error:.1%} from converged)"
        yield f"The same, against {peer} on one load case", measured, "100 times", theirs >= 100 * ours


def cores() -> Iterator[Row]:
    from benchmarks.cores import ways

    for name, both, alone in ways():
        yield f"400 plates on {name}, against one", f"{both / alone:.2f} times the time ({both:.1f} s)", "", None


def main() -> None:
    print(f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
    print("| Work | Measured | Target | Met |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as name:
        for rows in (start_up(), towers(Path(name)), exchange(Path(name)), plate(), cores()):
            for *cells, met in rows:
                print("|", " | ".join([*cells, {True: "Yes", False: "**No**", None: ""}[met]]), "|", flush=True)


if __name__ == "__main__":
    main()
