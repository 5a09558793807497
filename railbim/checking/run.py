"""One run, built and checked in its own frame. Runs that differ only in place or name are checked once."""

from dataclasses import replace
from functools import lru_cache

from railbim.checking.accepted import with_acceptances
from railbim.checking.checked import Checked
from railbim.checking.reports_pressure import with_reports_pressure_advisory
from railbim.checking.rules import guard_rules
from railbim.checking.top_rail import with_top_rail_settled
from railbim.core.check import Status
from railbim.core.geometry import Point
from railbim.layout.runs import RunLayout
from railbim.model.part import Placement
from railbim.systems import BUILDERS
from railbim.systems.system import System


def system_of(run: RunLayout) -> System:
    return BUILDERS[run.legs[0].design.system]


def localised(run: RunLayout) -> tuple[RunLayout, Placement]:
    """The run with no name, starting at the origin and heading along x; and where it really is."""
    frame = Placement(*run.legs[0].start, run.legs[0].heading)
    unturn = Placement(heading=-frame.heading)

    def local(point: Point) -> Point:
        x, y, z = unturn.point(point[0] - frame.x, point[1] - frame.y, point[2] - frame.z)
        return round(x, 5) + 0.0, round(y, 5) + 0.0, round(z, 5) + 0.0

    legs = tuple(replace(leg, start=local(leg.start), end=local(leg.end)) for leg in run.legs)
    return replace(run, name="", storey=None, building=None, host_id=None, legs=legs), frame


@lru_cache(maxsize=512)
def check_run(run: RunLayout) -> Checked:
    return with_acceptances(_with_wind_doubt(with_top_rail_settled(_as_built(run), _as_built_and_accepted)))


def _as_built(run: RunLayout) -> Checked:
    return with_reports_pressure_advisory(_under_all_loads(run), _under_all_loads)


def _under_all_loads(run: RunLayout) -> Checked:
    assembly = system_of(run).build(run)
    rails = (part for part in assembly.parts if part.component.kind in ("cap_rail", "handrail"))
    lost = (check for part in rails for check in part.assessment.checks if check.id.startswith("rail.light_lost"))
    stays = all(check.status is not Status.FAIL for check in lost)
    return Checked(run, assembly, tuple(guard_rules(run, assembly.outline, stays)))


def _as_built_and_accepted(run: RunLayout) -> Checked:
    return with_acceptances(_as_built(run))


def _with_wind_doubt(checked: Checked) -> Checked:
    """A rail passes wind along, so one doubtful wind leaves the whole run's open."""
    doubts = [leg.design.wind_doubt for leg in checked.run.legs]
    if not any(doubts):
        return checked
    shared = next(filter(None, doubts)) if checked.run.legs[0].design.cap_rail else None
    return checked.amended(lambda leg, check: check.doubted(doubts[leg] or shared) if check.load == "wind" else check)
