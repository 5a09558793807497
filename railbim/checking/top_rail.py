"""Whether a guard must survive the loss of a light. A laminate that stands without its rail need not."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from railbim.checking.accepted import as_accepted
from railbim.checking.findings import Findings
from railbim.checking.rated import Rated
from railbim.checking.rules import top_rail_rule
from railbim.checking.verdict import Terms, Verdict
from railbim.checking.wording import check_of
from railbim.core.check import Check, Doubt, Status
from railbim.core.text import Text, text
from railbim.layout.runs import RunLayout
from railbim.model.findings import Finding

_NEEDS_THE_RAIL = "Nor can this laminate be approved with no rail, since it then fails. {}."
_OR_BARE = Doubt(
    "top_rail",
    "This does not matter if the laminate is approved to stand with no rail. Close the review of `guard.top_rail` in "
    "`accepted`, or fix the rail's ends to a wall or post (`start`, `end`).",
)
_RAILS = "cap_rail", "handrail"


class Settled(NamedTuple):
    findings: Findings
    rules: dict[int, Check]
    """`guard.top_rail`, for each leg that guards a fall."""


def may_go_bare(run: RunLayout) -> bool:
    """Whether the code would consider this glass with no rail."""
    return all(
        leg.design.code.rules.may_go_bare(leg.design.glass) or leg.design.use == "windscreen" for leg in run.legs
    )


def settled(rated: Rated) -> Settled:
    """The guard takes the better of the two ways that the code allows: a rail that stays, or glass that needs none."""
    run, traits = rated.run, rated.guard.traits
    guards = {at: leg for at, leg in enumerate(run.legs) if leg.design.use != "windscreen"}
    doubts = [leg.design.code.rules.rail_in_doubt for leg in guards.values()]
    railed = Findings(rated, Terms(rail_in_doubt=doubts[0] if doubts and all(doubts) else None))
    on_glass = not traits.on_posts and (traits.cap_rail or traits.attached_handrail)
    accidents = list(_only_with_a_light_lost(railed)) if on_glass else []
    stays = not any(kind in _RAILS and check.status is Status.FAIL for kind, check in accidents)
    rules = {
        at: as_accepted(top_rail_rule(run, leg, rated.guard.outline, stays), leg.design) for at, leg in guards.items()
    }
    unmet = {*(check.status for check in rules.values()), *(each.status for _, each in accidents)} - {Status.PASS}
    if not (unmet and on_glass and may_go_bare(run)):
        return Settled(railed, rules)

    bare_rules = {
        at: as_accepted(leg.design.code.rules.no_rail_check(leg.design.glass), leg.design) for at, leg in guards.items()
    }
    allowed = all(check.status is Status.PASS for check in bare_rules.values())
    if Status.FAIL not in unmet and not allowed:
        return Settled(railed, rules)
    bare = _without_cap_rail(rated) if traits.cap_rail else []
    if failures := [check for check in bare if check.status is Status.FAIL]:
        note = text(_NEEDS_THE_RAIL, _headline(failures))
        return Settled(railed, {at: check.noted(note) for at, check in rules.items()})
    doubt = _new_doubt(railed, bare)
    if Status.FAIL not in unmet and doubt:
        return Settled(railed, rules)
    bare_rules = {
        at: replace(each, accepted=None).doubted(doubt, "bare") if doubt else each for at, each in bare_rules.items()
    }
    return Settled(Findings(rated, Terms(rail_excused=True) if allowed else Terms(rail_in_doubt=_OR_BARE)), bare_rules)


def _only_with_a_light_lost(railed: Findings) -> Iterator[tuple[str, Verdict]]:
    """The checks that would be better off if no light could be lost, each with its kind of part."""
    if all(check.status is Status.PASS for checks in railed.verdicts for check in checks):
        return
    whole = Findings(railed.rated, Terms(rail_excused=True))
    for part, checks, without in zip(railed.rated.guard.parts, railed.verdicts, whole.verdicts, strict=True):
        if checks is not without:
            statuses = {(check.id, check.load): check.status for check in without}
            worse = (each for each in checks if each.status > statuses.get(each.key, Status.PASS))
            yield from ((part.component.kind, each) for each in worse)


def _without_cap_rail(rated: Rated) -> list[Verdict]:
    """The checks on its other parts, as they are built."""
    bare = Findings(Rated(rated.run, rated.guard, rated.scope._replace(without_cap_rail=True, shown="verdicts")))
    others = {
        id(checks): checks
        for part, checks in zip(rated.guard.parts, bare.verdicts, strict=True)
        if part.component.kind != "cap_rail"
    }
    return [check for checks in others.values() for check in checks]


def _new_doubt(railed: Findings, bare: list[Verdict]) -> Text | None:
    """A review that the glass has only when it stands alone."""
    whole = Findings(railed.rated, Terms(rail_excused=True))
    known = {(each.key, doubt.name) for verdicts in whole.verdicts for each in verdicts for doubt in each.doubts}
    new = [
        each
        for each in bare
        if each.status is Status.REVIEW and any((each.key, d.name) not in known for d in each.doubts)
    ]
    if not new:
        return None
    return text("With no rail, another check needs review. {}. {}", _headline(new), _worst(new).note or "")


def _worst(verdicts: list[Verdict]) -> Check:
    return check_of(max(verdicts, key=lambda each: each.rank))


def _headline(verdicts: list[Verdict]) -> Text:
    return Finding(_worst(verdicts), ()).headline
