"""The one place where ratings and doubts become a verdict.

A check is FAIL if it is over in a combination that rests on no doubt. If it is over only in those that do, it is
REVIEW, and names them. A document that closes a doubt takes those combinations away.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from railbim.core.check import FULLY_USED, SEVERITY, Check, Doubt, Load, Status
from railbim.core.forces import Combination
from railbim.core.rating import NOT_RATED, Rating

Key = tuple[str, Load | None]
"""A check's id, and its load."""

UNKNOWN_WIND = Doubt(
    "input", "The wind is not given for the whole run. Fill in `wind` (0 indoors), or `wind_speed` and `exposure`."
)


class Terms(NamedTuple):
    """What the layout and the code say of a part's doubts."""

    references: tuple[tuple[str, str, str], ...] = ()
    """Each as a check's id, the name of its doubt, and the document that closes it."""
    rail_in_doubt: Doubt | None = None
    """That the guard must survive a lost light at all rests on this."""
    rail_excused: bool = False
    """The guard needs no rail, so a lost light is no accident that it must survive."""

    def closing(self, id: str) -> dict[str, str]:
        return {name: reference for check_id, name, reference in self.references if check_id == id}


NO_TERMS = Terms()


class Worked(NamedTuple):
    """One rating in the worst of some combinations that are judged alike."""

    ratio: float
    rating: Rating
    rows: slice

    @property
    def row(self) -> int:
        """The first with that ratio, or with one that is not a number."""
        return int(self.rows.start + self.rating.ratios[self.rows].argmax())

    @property
    def combination(self) -> Combination:
        return self.rating.combinations.rows[self.row]

    @property
    def _any(self) -> Combination:
        first: Combination = self.rating.combinations.rows[self.rows.start]
        return first

    def doubts(self, terms: Terms) -> frozenset[Doubt]:
        doubts = self._any.doubts | self.rating.rests_on
        return doubts | {terms.rail_in_doubt} if terms.rail_in_doubt and self.light_lost else doubts

    @property
    def light_lost(self) -> bool:
        return self._any.situation.light_lost


class Verdict(NamedTuple):
    """On one check under one load. It has no words: `wording` makes those from it."""

    id: str
    load: Load | None
    status: Status
    ratio: float
    shown: Worked | Check
    doubts: tuple[Doubt, ...] = ()
    at_best: float | None = None
    """Where it is over only because of its doubts: its ratio if they all turn out well."""
    cited: tuple[str, ...] = ()
    """The documents that closed its other doubts."""
    relied_on: bool = True
    firm: Worked | None = None
    """Where it fails: the worst of the combinations that rest on no doubt, and on no blank."""

    @property
    def key(self) -> Key:
        return self.id, self.load

    @property
    def rank(self) -> tuple[int, float]:
        return SEVERITY[self.status], self.ratio


def decided(found: Iterable[Rating | Check], terms: Terms) -> tuple[Verdict, ...]:
    """One for each id and load."""
    plain: list[Verdict] = []
    rated: dict[str, list[Rating]] = {}
    for each in found:
        if isinstance(each, Rating):
            rated.setdefault(each.id, []).append(each)
            continue
        check = each.closed(terms.closing(each.id)) if terms.references else each
        plain.append(Verdict(check.id, check.load, check.status, check.utilisation or 0.0, check, check.open))
    verdicts = (each for id, ratings in rated.items() for each in _under_each_load(id, ratings, terms))
    return _worst_of_each([*verdicts, *plain])


def _under_each_load(id: str, ratings: list[Rating], terms: Terms) -> Iterator[Verdict]:
    by_load: dict[Load | None, list[Worked]] = {}
    unknown: Worked | None = None
    by_group = [rating.combinations.greatest_in_each_group(rating.ratios) for rating in ratings]
    # Only where something is over does it matter which doubts the lesser ones rest on.
    holds = all(ratio <= FULLY_USED for ratios in by_group for ratio in ratios)
    for rating, ratios in zip(ratings, by_group, strict=True):
        worst: dict[Load | None, float] = {}
        for ((load, _, _, is_unknown), rows), ratio in zip(rating.combinations.groups, ratios, strict=True):
            if ratio == NOT_RATED or (holds and load in worst and ratio <= worst[load] and not is_unknown):
                continue
            if is_unknown:
                unknown = unknown or Worked(0.0, rating, rows)
            else:
                worst[load] = ratio
                by_load.setdefault(load, []).append(Worked(math.inf if math.isnan(ratio) else ratio, rating, rows))
    references = terms.closing(id) if terms.references else {}
    verdicts = {
        load: _with_open_doubts(_verdict(id, load, cases, terms, references), cases, references)
        for load, cases in by_load.items()
    }
    if unknown and not ("wind" in verdicts and verdicts["wind"].status is Status.FAIL):
        verdicts["wind"] = Verdict(id, "wind", Status.REVIEW, 0.0, unknown, (UNKNOWN_WIND,))
    return iter(verdicts.values())


def _verdict(id: str, load: Load | None, cases: list[Worked], terms: Terms, references: Mapping[str, str]) -> Verdict:
    worst = _worst(cases)
    if worst.ratio <= FULLY_USED:
        return Verdict(id, load, Status.PASS, worst.ratio, worst)

    def closers(case: Worked) -> list[str]:
        return [references[each.name] for each in case.doubts(terms) if each.document and each.name in references]

    cited = tuple(sorted({reference for case in cases if case.ratio > FULLY_USED for reference in closers(case)}))
    standing = [case for case in cases if not closers(case) and not (terms.rail_excused and case.light_lost)]
    if not standing:
        return Verdict(id, load, Status.PASS, 0.0, worst, cited=cited, relied_on=False)
    over, worst = [case for case in standing if case.ratio > FULLY_USED], _worst(standing)
    if not over:
        return Verdict(id, load, Status.PASS, worst.ratio, worst, cited=cited)
    firm = max((case for case in standing if not case.doubts(terms)), key=lambda case: case.ratio, default=None)
    at_best = firm.ratio if firm else 0.0
    if at_best > FULLY_USED:
        worst = _worst([case for case in over if not any(doubt.unasked for doubt in case.doubts(terms))])
        return Verdict(id, load, Status.FAIL, worst.ratio, worst, firm=firm)
    return Verdict(id, load, Status.REVIEW, worst.ratio, worst, _doubts_that_matter(over, terms), at_best, cited)


def _with_open_doubts(verdict: Verdict, cases: list[Worked], references: Mapping[str, str]) -> Verdict:
    """Those that no number can lift."""
    doubts = [doubt for case in cases for doubt in case.rating.open]
    if not doubts:
        return verdict
    closed = [doubt for doubt in doubts if doubt.document and doubt.name in references and verdict.status < Status.FAIL]
    cited = dict.fromkeys([*verdict.cited, *(references[doubt.name] for doubt in closed)])
    return _doubted(verdict._replace(cited=tuple(cited)), [doubt for doubt in doubts if doubt not in closed])


def _doubted(verdict: Verdict, doubts: Sequence[Doubt]) -> Verdict:
    new = {doubt.name: doubt for doubt in doubts if doubt.name not in {each.name for each in verdict.doubts}}
    if not new:
        return verdict
    return verdict._replace(status=max(verdict.status, Status.REVIEW), doubts=(*verdict.doubts, *new.values()))


def _worst(cases: Sequence[Worked]) -> Worked:
    """Of those that are as bad, the first."""
    return cases[0] if len(cases) == 1 else max(cases, key=lambda case: case.ratio)


def _doubts_that_matter(over: Sequence[Worked], terms: Terms) -> tuple[Doubt, ...]:
    """A combination that is no worse than one which rests on fewer doubts adds none."""
    rests = [(case.ratio, case.doubts(terms)) for case in over]
    telling = (own for ratio, own in rests if not any(fewer < own and other >= ratio * 0.999 for other, fewer in rests))
    return tuple(sorted({doubt for own in telling for doubt in own}, key=lambda doubt: doubt.name))


def _worst_of_each(verdicts: Iterable[Verdict]) -> tuple[Verdict, ...]:
    kept: dict[Key, Verdict] = {}
    for verdict in verdicts:
        if (rival := kept.setdefault((verdict.id, verdict.load), verdict)) is not verdict:
            worse, lesser = (verdict, rival) if verdict.rank > rival.rank else (rival, verdict)
            # A document that closes the worse one must not hide a doubt that only the other has.
            kept[verdict.key] = (
                _doubted(worse, lesser.doubts) if lesser.status is worse.status is Status.REVIEW else worse
            )
    return tuple(kept.values())


def is_overturned(worst: Verdict, usual: Verdict | None) -> bool:
    """Whether a check is worse off with the layout's blanks at their unfavourable end than at their usual one."""
    if usual is None and isinstance(worst.shown, Worked) and worst.ratio <= FULLY_USED:
        # A blank brings in this load, but it is not the load's size that leaves the check open.
        return False
    if usual is None or usual.status is not Status.REVIEW:
        return worst.status > (usual.status if usual else Status.PASS)
    return worst.status is Status.FAIL or not {each.name for each in worst.doubts} <= {
        each.name for each in usual.doubts
    }


def between_blanks(
    worst: Sequence[Verdict], usual: Sequence[Verdict], blanks: Callable[[Key], Sequence[Doubt]]
) -> tuple[Verdict, ...]:
    """No PASS rests on a blank, and no FAIL either. `blanks` gives the doubts that name the cells."""
    usually = {each.key: each for each in usual}

    def bounded(verdict: Verdict) -> Verdict:
        hoped = usually.get(verdict.key)
        if not is_overturned(verdict, hoped):
            return verdict._replace(firm=hoped.firm) if hoped and verdict.firm else verdict
        if verdict.status is Status.FAIL:
            at_best = 0.0 if hoped is None else hoped.ratio if hoped.at_best is None else hoped.at_best
            verdict = verdict._replace(status=Status.REVIEW, at_best=at_best, doubts=hoped.doubts if hoped else ())
        return verdict._replace(doubts=(*blanks(verdict.key), *verdict.doubts))

    return _worst_of_each([*map(bounded, worst), *usual])
