"""Tracing a building and checking against it, at two sizes: python -m benchmarks.host"""

import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.process import Row, python, railbim

_BALCONIES = 30
_ROOMS_A_BALCONY = 10


def block(folder: Path, balconies: int) -> Path:
    """Flats of ten to a floor. Each has a balcony with a railing of balusters, and ten rooms behind it."""
    from tests.host.hosts import Host, railing

    host = Host(storeys=[(f"Level {floor}", 3000 * floor) for floor in range(balconies // 10 + 1)])
    for number in range(balconies):
        x, z = 6000 * (number % 10), 3000 * (1 + number // 10)
        host.slab((x, 0, x + 4000, 1700), top=z)
        host.wall((x, 1700, x + 6000, 2000), foot=z - 200, height=3000)
        path = [(x + 200, 1700, z), (x + 200, 200, z), (x + 3800, 200, z), (x + 3800, 1700, z)]
        host.solids("IfcRailing", railing(path, "balusters", 1100), "brep", f"Balcony {number}")
        for y in range(2000, 2000 + 3000 * _ROOMS_A_BALCONY, 3000):
            host.slab((x, y, x + 6000, y + 3000), top=z)
            host.wall((x, y + 2900, x + 6000, y + 3000), foot=z)
    folder.mkdir()
    return host.write(folder)


def hosts(folder: Path) -> Iterator[Row]:
    costs = []
    for balconies in (_BALCONIES, 10 * _BALCONIES):
        own = folder / f"block-{balconies}"
        # In a process of its own, since a child's peak memory starts from its parent's.
        python("-c", f"from benchmarks.host import *; block(Path({str(own)!r}), {balconies})")
        model, layout = own / "host.ifc", own / "traced.csv"
        costs.append(
            (railbim("trace", model, "-o", layout, "--set", "wind=0"), railbim("check", layout, "--host", model))
        )
    size = f"{10 * _BALCONIES} railings in {model.stat().st_size / 1e6:.0f} MB"
    for name, less, more in zip(("`trace`", "`check --host`"), *costs, strict=True):
        slower, larger = more.seconds / less.seconds, more.mebibytes / less.mebibytes
        measured = f"{slower:.1f} times the time ({more.seconds:.0f} s), "
        measured += f"{larger:.1f} times the memory ({more.mebibytes:.0f} MiB)"
        yield f"{name}, {size} against a tenth of that", measured, "11 times", max(slower, larger) <= 11


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        for row in hosts(Path(name)):
            print(*row, sep=" | ")
