"""The forces stage: what each part of a guard carries."""

from functools import cached_property, partial
from typing import Literal, NamedTuple

import numpy as np

from railbim.analysis.forces import RunForces, forces_on
from railbim.analysis.pieces.rail import BOW
from railbim.codes.code import GALE
from railbim.components.glass.light import TIP_MOMENT_SWAY
from railbim.core.check import Doubt
from railbim.core.forces import Case, Floats, Forces, Loading, loading_of
from railbim.layout.runs import RunLayout
from railbim.systems import system_of
from railbim.systems.studies import BOND, studies_of
from railbim.systems.system import Guard, Placed, Read

_NO_CODE_HAS_IT = Doubt(
    "infill_pressure",
    "It is over only under the pressure on the infill that the maker's report adds. The building code has no such "
    "load: set `infill_pressure` to 0, unless the job's specification asks for it.",
    unasked=True,
)
# Past this the guard buckles, which its own check reports.
_MOST_SOFTENING = 0.9
# Of the greatest that any like part carries. Less is what leaks through help that has been taken away.
_NEGLIGIBLE, _NOTHING = 2e-4, 1e-3
_AT_ONCE = 256
_DIPPED: dict[Case, Case] = {"line": "line down", "point": "point down"}
# Without that help a rail may move without bound, so no movement is judged small beside the greatest.
_MOVEMENTS = "sway", "sag", "deflection", "flex", "drift", *BOW


def second_order(vertical: float, sway: float, height: float) -> float:
    """For a `vertical` line load on a guard that a horizontal one of unit size would move by `sway`."""
    return 1 / (1 - min(_MOST_SOFTENING, TIP_MOMENT_SWAY * vertical * sway / height))


Shown = Literal["verdicts", "findings", "summary", "workings"]
"""Findings have words for all but plain passes, and a summary has the run's allowable wind too. Short of the workings,
a part that passes and does not govern may have the figures of the worst of its like."""


class Scope(NamedTuple):
    """How much of a guard's analysis is wanted."""

    without_cap_rail: bool = False
    shown: Shown = "workings"
    situation: str | None = None
    """This one alone. A verdict is the worst over them all, so one that is over here is over."""
    cases: frozenset[Case] | None = None
    """These alone, and the weight. Loads act either way, so leaving one out never adds to a force."""


WHOLE = Scope()


class Loaded:
    """A guard under its loads. Wind and earthquake are solved at one size and scaled, so that runs which differ
    only in those share the solution."""

    def __init__(self, run: RunLayout, guard: Guard, scope: Scope = WHOLE) -> None:
        self.run, self.guard = run, guard
        self._loads = loads = [system_of(run).loads(leg.design) for leg in run.legs]
        wind = max(each.wind for each in guard.sizes)
        self.sizes: dict[Case, float] = {
            "line": max(each.line for each in loads),
            "with line": max(each.vertical for each in loads),
            "point": max(each.point for each in loads),
            "vertical": max(max(each.downward_line, each.downward_point) for each in loads),
            "infill": max(each.infill for each in loads),
            "pressure": max(each.infill_pressure for each in loads),
            "wind": wind,
            "earthquake": max(leg.design.sds or 0.0 for leg in run.legs),
            "gate": float(guard.traits.gated),
        }
        raised = float(run.legs[0].design.code.raises_wind)
        on_members = tuple(
            each._replace(wind=wind and round(each.wind / wind, 6), raised=raised) for each in guard.sizes
        )
        cases: set[Case] = {"even wind", "earthquake", *(case for case, size in self.sizes.items() if size)}
        if any(each.lost for each in on_members):
            cases |= {"point", "vertical"}
        # Only the allowable wind is rated under the even wind, unless the site's is not known.
        self._rates_even_wind = scope.shown in ("summary", "workings") or not self._wind_known_everywhere
        self._rates_even_wind |= not any(self.sizes.values())
        if scope.shown == "verdicts":
            # Where it stands for the site's wind it costs nothing, and a later check can share the solution.
            is_the_sites = wind and {each.wind for each in on_members} <= {0, 1}
            cases -= set() if self._rates_even_wind or is_the_sites else {"even wind"}
            cases -= set() if self.sizes["earthquake"] else {"earthquake"}
        cases = (cases & (scope.cases or cases) or cases) | (cases & {"gate"})
        if run.legs[0].design.code.loads_dip:
            cases |= {down for level, down in _DIPPED.items() if level in cases}
        bond_cited = any(id.partition("/")[2] == BOND.name for leg in run.legs for id, _ in leg.design.accepted)
        studies = studies_of(guard.traits, frozenset(cases or ["even wind"]), scope.without_cap_rail, bond_cited)
        self.studies = tuple(each for each in studies if scope.situation in (None, each.situation.name)) or studies
        self.solved: RunForces = forces_on(guard.structure, on_members, self.studies)

    @property
    def has_a_load(self) -> bool:
        """An earthquake or a gate's weight alone does not show a guard to be fit for use."""
        return any(size for case, size in self.sizes.items() if case not in ("earthquake", "gate"))

    def forces(self, part: Placed) -> tuple[Forces, ...]:
        return tuple(self.reading(read, part.leg) for read in part.reads)

    def reading(self, read: Read, leg: int) -> Forces:
        tables = [self._tables[gauge] for gauge in read.gauges]
        values = tables[0] if len(tables) == 1 else np.maximum.reduce([*map(np.frombuffer, tables)]).tobytes()
        gauge = self.guard.structure.gauges[read.gauges[0]]
        # A rail passes wind along, so under one, an unknown wind anywhere leaves every part open.
        railed = self.guard.traits.cap_rail or self.guard.traits.handrail
        known = self._wind_known_everywhere if railed else self.run.legs[leg].design.wind is not None
        reported = partial(self._reported, read.gauges[0]) if gauge.reports_method else None
        return Forces(self._loadings[known], gauge.names, values, read.site, reported)

    def shapes(self, gauge: int) -> Floats:
        """For a gauge on glass: the loads on its plate that stress it most, in each state."""
        weights: Floats = (self.solved.shapes[gauge] * self._scales[:-1, None])[self._scales[:-1] > 0]
        return weights

    def _reported(self, index: int) -> Floats:
        """A light's stress by its report's method: in each state, and last under its weight."""
        gauge, weights = self.guard.structure.gauges[index], self.solved.shapes[index]
        piece, stresses = self.guard.structure.members[gauge.member].piece, np.zeros(len(self._scales))
        for scenario in dict.fromkeys(self.solved.scenarios):
            rows = [at for at, each in enumerate(self.solved.scenarios) if each == scenario]
            pane = piece.pane_in(scenario)
            assert pane and gauge.reports_method
            stresses[rows] = gauge.reports_method.stress(pane, weights[rows].T.astype(float))
        return _rounded_up((stresses * self._scales)[self._scales > 0], _NOTHING)

    @cached_property
    def _wind_known_everywhere(self) -> bool:
        return all(leg.design.wind is not None for leg in self.run.legs)

    @cached_property
    def _loadings(self) -> tuple[Loading, Loading]:
        """With the wind unknown, and known."""
        states = tuple(state for state, scale in zip(self.solved.states, self._scales, strict=False) if scale)
        theirs = all(each.reports_pressure for each in self._loads if each.infill_pressure)
        doubt, sizes = _NO_CODE_HAS_IT if theirs else None, tuple(self.sizes.items())
        return loading_of(states, sizes, False, doubt), loading_of(states, sizes, True, doubt)

    @cached_property
    def _sizes(self) -> Floats:
        """On each row of the solution, and last on the weight."""
        sizes = dict.fromkeys(("line", "handrail line"), self._second_order()) | {"even wind": GALE}
        sizes |= {case: self.sizes[case] for case in ("wind", "earthquake")}
        return np.array([*(sizes.get(state.case, 1.0) for state in self.solved.states), 1.0])

    @cached_property
    def _scales(self) -> Floats:
        """The same, but nought on those that are not rated."""
        rated = (self._rates_even_wind or case != "even wind" for _, case in self.solved.states)
        return self._sizes * [*rated, True]

    def _second_order(self) -> float:
        """On the line load, for a vertical load that acts through the sway that it makes."""
        line, vertical = self.sizes["line"], self.sizes["with line"]
        rows = [at for at, (situation, case) in enumerate(self.solved.states) if case == "line" and situation.deflects]
        if not (line and vertical and rows):
            return 1.0
        names = [name for gauge in self.guard.structure.gauges for name in gauge.names]
        sway = self.solved.table[rows][:, np.equal(names, "deflection")].max()
        return second_order(vertical, float(sway) / line, self.guard.free_height)

    @cached_property
    def _tables(self) -> dict[int, bytes]:
        """For each gauge, as `Forces` has it. A long run's repeat, and each is kept once."""
        structure, rated = self.guard.structure, self._scales > 0
        tables, distinct, alike = dict[int, bytes](), dict[bytes, bytes](), dict[tuple[str, ...], list[int]]()
        for at, gauge in enumerate(structure.gauges):
            alike.setdefault(gauge.names, []).append(at)
        for names, gauges in alike.items():
            columns = np.add.outer([structure.first_quantities[at] for at in gauges], range(len(names)))
            own = self.solved.table[:, columns].swapaxes(0, 1)
            greatest = (own.max(axis=0) * self._sizes[:, None]).max(axis=0) * [x not in _MOVEMENTS for x in names]
            for first in range(0, len(gauges), _AT_ONCE):
                some, least = slice(first, first + _AT_ONCE), np.maximum(_NOTHING, _NEGLIGIBLE * greatest)
                rounded = map(np.ndarray.tobytes, _rounded_up(own[some, rated] * self._scales[rated, None], least))
                tables |= zip(gauges[some], (distinct.setdefault(each, each) for each in rounded), strict=True)
        return tables


def _rounded_up(exact: Floats, least: Floats | float) -> Floats:
    """To four figures, so that parts which are loaded alike are rated once."""
    counts = exact > least
    steps = 10.0 ** (np.floor(np.log10(np.where(counts, exact, 1.0))) - 3)
    return np.where(counts | np.isnan(exact), np.ceil(exact / steps - 0.02) * steps, 0.0)
