"""Fewer products across a job, where that takes no thicker glass and changes no verdict."""

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import partial
from operator import attrgetter
from typing import Literal, NamedTuple

from railbim.checking.model import has_plugins
from railbim.components.glass.makeup import NOMINAL_TOLERANCE, Glass
from railbim.layout.runs import Leg, RunLayout
from railbim.pool.sharing import shared_map
from railbim.sizing.bench import UNBUILT, Bench
from railbim.sizing.choices import Choice, Space, applied
from railbim.sizing.connection import connected
from railbim.sizing.resize import Standing
from railbim.sizing.trial import Trial

Column = Literal["anchor", "glass"]
Product = str | Glass

_SECONDS_A_RUN = 0.2


class Resized(NamedTuple):
    before: RunLayout
    now: Standing

    @property
    def after(self) -> RunLayout:
        return self.now.run


def with_few_products(runs: list[Resized], space: Space, settled: Sequence[RunLayout] = ()) -> list[Resized]:
    """`settled` are the job's other runs."""
    others = [leg for run in settled for leg in run.legs]
    return _with_few(_with_few(runs, space, "glass", others), space, "anchor", others)


def _with_few(runs: list[Resized], space: Space, column: Column, others: list[Leg]) -> list[Resized]:
    """Only what sizing chose is chosen again: from the products that the job has anyway, and then from the rest."""
    chosen = {at: legs for at, run in enumerate(runs) if (legs := _chosen_legs(run, column))}
    left = [leg for at, run in enumerate(runs) for n, leg in enumerate(run.after.legs) if n not in chosen.get(at, ())]
    given = _products([*others, *left], column)
    own = [each for each in _products([leg for run in runs for leg in run.after.legs], column) if each not in given]
    runs, waiting, alone = list(runs), [*chosen], has_plugins([run.after for run in runs])
    for products in filter(None, (given, own) if len(given) + len(own) > 1 else ()):
        work = partial(_on_each, space, column, products)
        ways = dict(
            zip(waiting, shared_map(work, [runs[at] for at in waiting], None, alone, _SECONDS_A_RUN), strict=True)
        )
        # The product that serves most runs is taken first.
        while served := Counter(product for each in ways.values() for product in each):
            in_use = Counter(_product(leg, column) for at in ways for leg in runs[at].after.legs)
            best = max(served, key=lambda product: (served[product], in_use[product]))
            for at in [at for at, each in ways.items() if best in each]:
                runs[at] = runs[at]._replace(now=ways.pop(at)[best])
        waiting = [*ways]
    return runs


def _products(legs: Iterable[Leg], column: Column) -> list[Product]:
    return list(dict.fromkeys(filter(None, (_product(leg, column) for leg in legs))))


def _product(leg: Leg, column: Column) -> Product:
    """A blank `anchor` stands for the mount's usual one, if it has one."""
    design = leg.design
    return design.glass if column == "glass" else design.mount.fastener(design.substrate).name


def _chosen_legs(run: Resized, column: Column) -> list[int]:
    pairs = enumerate(zip(run.before.legs, run.after.legs, strict=True))
    cell = attrgetter("design.glass" if column == "glass" else "design.substrate.anchor")
    return [at for at, (old, new) in pairs if cell(old) != cell(new)]


def _on_each(space: Space, column: Column, products: Sequence[Product], run: Resized) -> dict[Product, Standing]:
    """The run on each of these products that will do."""
    groups: dict[object, list[int]] = {}
    for at in _chosen_legs(run, column):
        design = run.after.legs[at].design
        groups.setdefault((Choice.of(design), design.substrate.material), []).append(at)
    ways = {}
    for product in products:
        new: RunLayout | None = run.after
        for group in groups.values():
            new = new and _on(product, new, tuple(group), space.for_run(run.before), column)
        if new and (standing := run.now if new is run.after else Standing.of(new)).unmet <= run.now.unmet:
            ways[product] = standing
    return ways


def _on(product: Product, run: RunLayout, group: tuple[int, ...], space: Space, column: Column) -> RunLayout | None:
    if _product(run.legs[group[0]], column) == product:
        return run
    bench = Bench(run, group, space)
    present = bench.grid.present
    if isinstance(product, Glass):
        as_thick = abs(product.thickness - present.glass.thickness) <= NOMINAL_TOLERANCE
        choice = present.but(glass=product)
        offered = as_thick and product in bench.grid.options["glass"]
        built = offered and all(each.check.id != UNBUILT for each in bench.plain(choice))
        return applied(run, group, choice) if built else None
    fixings = [each for each in bench.fixings(present.mount) if each.anchor and each.anchor.name == product]
    if not fixings:
        return None
    if (trial := Trial(bench)).obstacles(present):
        trial = Trial(bench, "lenient")
    found = connected(trial, present, fixings)
    return applied(run, group, found) if found else None
