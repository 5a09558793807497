"""The 25 psf on infill is the reports' load and no code's, so nothing fails on it alone."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache

from railbim.checking.checked import Checked
from railbim.core.check import Assessment, Check, Status
from railbim.layout.runs import RunLayout
from railbim.systems import BUILDERS

_NO_CODE_HAS_IT = (
    "It is over only under the uniform infill load of SRS and CRS, which the IBC does not have. "
    "If it does not apply, set `infill_pressure` to 0."
)


def with_reports_pressure_advisory(checked: Checked, check: Callable[[RunLayout], Checked]) -> Checked:
    run = checked.run
    added = [BUILDERS[leg.design.system].loads(leg.design).reports_pressure for leg in run.legs]
    if not any(added) or not any(_fails(each) for _, _, each in checked.findings()):
        return checked
    legs = (
        replace(leg, design=replace(leg.design, infill_pressure=0.0)) if adds else leg
        for leg, adds in zip(run.legs, added, strict=True)
    )
    without = check(replace(run, legs=tuple(legs)))

    @cache
    def assessed(found: Assessment, by_code: Assessment) -> Assessment:
        required = {each.id: each for each in by_code.checks if each.load == "infill"}
        return replace(found, checks=tuple(_advisory(each, required.get(each.id)) for each in found.checks))

    pairs = zip(checked.assembly.parts, without.assembly.parts, strict=True)
    parts = tuple(part._replace(assessment=assessed(part.assessment, other.assessment)) for part, other in pairs)
    return replace(checked, assembly=replace(checked.assembly, parts=parts))


def _fails(check: Check) -> bool:
    return check.load == "infill" and check.status is Status.FAIL


def _advisory(check: Check, by_code: Check | None) -> Check:
    if not _fails(check):
        return check
    if by_code and by_code.status is Status.FAIL:
        return by_code
    return replace(check, at_best=Status.REVIEW, favourable=0.0).doubted(_NO_CODE_HAS_IT)
