"""One run, built and checked in its own frame. Runs that differ only in place or name are checked once."""

from dataclasses import replace
from functools import lru_cache

from railbim.checking.accepted import as_accepted
from railbim.checking.checked import Checked
from railbim.checking.loaded import Scope, Shown
from railbim.checking.rated import Rated
from railbim.checking.reactions import holds_of
from railbim.checking.rules import guard_rules
from railbim.checking.top_rail import settled
from railbim.core.geometry import Point
from railbim.core.units import UnitSystem
from railbim.layout.runs import RunLayout
from railbim.model.part import Placement
from railbim.systems import system_of
from railbim.systems.system import Guard


def localised(run: RunLayout) -> tuple[RunLayout, Placement]:
    """The run with no name, starting at the origin and heading along x; and where it really is."""
    frame = Placement(*run.legs[0].start, run.legs[0].heading)
    unturn = Placement(heading=-frame.heading)

    def local(point: Point) -> Point:
        x, y, z = unturn.point(point[0] - frame.x, point[1] - frame.y, point[2] - frame.z)
        return round(x, 5) + 0.0, round(y, 5) + 0.0, round(z, 5) + 0.0

    legs = tuple(replace(leg, start=local(leg.start), end=local(leg.end)) for leg in run.legs)
    return replace(run, name="", storey=None, building=None, host_id=None, legs=legs), frame


def shape_of(run: RunLayout) -> tuple[list[int], list[Point]]:
    """To sort by. Like runs that come one after another, in one process, share their solutions."""
    return [round(leg.length) for leg in run.legs], [leg.end for leg in run.legs]


def guard_of(run: RunLayout) -> Guard:
    guard, own = system_of(run).place(run), run.own_fittings
    return (
        replace(guard, parts=tuple(each._replace(component=own(each.component)) for each in guard.parts))
        if own
        else guard
    )


@lru_cache(maxsize=512)
def check_run(run: RunLayout, units: UnitSystem | None = None, shown: Shown = "workings") -> Checked:
    """Guard, structure, forces, ratings, findings. With no `units`, only the verdicts are worked out."""
    if run.house_checks:
        amended: Checked = run.house_checks(run, check_run(replace(run, house_checks=None), units))
        return amended
    guard = guard_of(run)
    rated = Rated(run, guard, Scope(shown=shown if units else "verdicts"))
    findings, top_rail = settled(rated)
    rules = [(at, as_accepted(check, run.legs[at].design)) for at, check in guard_rules(run, guard.outline)]
    readings = [each.loaded for each in rated.unfavourable]
    holds = holds_of((hold for hold, _ in guard.holds), readings, rated.code) if units else ()
    return Checked(run, tuple(findings.parts(units)), (*rules, *top_rail.items()), tuple(holds))
