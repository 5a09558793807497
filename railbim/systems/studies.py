"""The scenarios in which a guard is analysed, and the doubts that each rests on.

Help that rests on an assumed stiffness is taken away, alone and together. A part takes the worst; and one that passes
only with the help is REVIEW.
"""

from collections.abc import Iterator
from functools import lru_cache

from railbim.analysis.forces import Study
from railbim.analysis.pieces.rail import BOW, HOLD, RAIL
from railbim.analysis.scenario import Scenario
from railbim.core.check import Doubt
from railbim.core.forces import UNIFORM, Case, Situation
from railbim.systems.system import Traits

_TEST = "a test or a finer analysis"
BOND = Doubt(
    "bond",
    "It passes only if the cap rail's bond and joints let a corner, curve or step brace the guard, which is untested. "
    "Strengthen this part, or put a post at the corner (`start`).",
    _TEST,
    by_name_only=True,
)
BRACKETS = Doubt(
    "brackets",
    "It passes only if the handrail spreads the load to the next lights or posts, through brackets whose stiffness "
    "is untested. Strengthen this part.",
    _TEST,
)
BASE = Doubt(
    "base",
    "It passes only if the shoe flexes as much as the maker's test pieces, which spreads the load along it. "
    "Strengthen this part; for anchors, lower `bolt_spacing`.",
    _TEST,
)
SPLICE = Doubt(
    "splice",
    "It passes only if the rail's splices are as stiff and strong as the rail. "
    "Strengthen this part, or give the rail's entry a `stock_length` that needs no splice.",
    "the detail of a welded or tested splice",
)
POST_BASE = Doubt(
    "post_base",
    "It passes only if the posts' bases do not rotate. Use a stronger `cap_rail`.",
    _TEST,
)
TWISTED_GLASS = Doubt(
    "twisted_glass",
    "It passes only if the posts' bases do not rotate, which would twist the glass more. "
    "Use a stiffer `post`, or strengthen this part.",
    _TEST,
)
STIFFNESS = Doubt(
    "stiffness",
    "It passes only if the rated hardware is about as stiff as is usual, which its report does not say. "
    "Strengthen this part.",
    "the hardware's tested deflection",
)

_POINT: tuple[Case, ...] = ("point", "point down", "handrail point")
_ALONG: tuple[Case, ...] = ("point along", "aslant point")
_ON_TOP: tuple[Case, ...] = (*UNIFORM, "with line", *_POINT)
_ON_HANDRAIL: dict[Case, Case] = {"line": "handrail line", "point": "handrail point"}
_BRIEF: tuple[Case, ...] = ("wind", "even wind", "earthquake")
_LIVE: tuple[Case, ...] = (*_ON_TOP, "vertical", "infill", "pressure")
_EVERY = _LIVE + _BRIEF
_ON_RAILS = RAIL, RAIL + BOW, HOLD


@lru_cache(maxsize=256)
def studies_of(
    traits: Traits, cases: frozenset[Case], without_cap_rail: bool = False, bond_cited: bool = False
) -> tuple[Study, ...]:
    """For a run that has these load cases. `bond_cited` is whether the layout has a document on its rail's bond."""
    if without_cap_rail:
        traits = traits._replace(cap_rail=False, attached_handrail=False, held=False, rail_spliced=False)
    studies = list(_with_and_without_help(traits))
    if bond_cited and traits.cap_rail and traits.bent:
        studies += _on_the_bond_alone(studies[0], traits)
    if "point" in cases:
        studies, cases = _with_a_push_along(studies, traits), cases | {*_ALONG}
    if traits.handrail:
        cases |= {on_handrail for on_top, on_handrail in _ON_HANDRAIL.items() if on_top in cases}
    if traits.clipped:
        studies += [each for study in studies if _twists_the_glass(study) for each in _with_glass_twisting(study)]
    studies += [_with_splices_hinged(study) for study in studies if _leans_on_a_splice(study, traits)]
    if traits.rated:
        studies += [each for study in studies if not study.only for each in _on_rated_hardware(study, traits)]
    elif traits.base_gives:
        studies += [_on_a_stiff_base(study) for study in studies if not study.only]
    if traits.gated:
        studies = [each for study in studies for each in _shut_and_open(study)]
    if traits.on_posts and (traits.cap_rail or traits.handrail):
        studies += [_pressed_down_between_hinges(study) for study in studies if "point down" in study.cases]
    timed = (each for study in studies for each in _by_duration(study, cases, traits.creeps))
    return tuple(study for study in timed if study.cases)


def _with_and_without_help(traits: Traits) -> Iterator[Study]:
    braced = traits.cap_rail and traits.bent
    sliding = Scenario(cap_rail=traits.cap_rail, handrail=False, bonded=False)
    if braced or traits.handrail:
        doubt, words = (BOND, "with the rail sliding") if braced else (BRACKETS, "with the handrail sharing no load")
        loose = Study(Situation("sliding", words, frozenset([doubt]), loose=True), sliding, _EVERY)
        whole = [Study(Situation("bonded"), Scenario(cap_rail=traits.cap_rail), _EVERY), loose]
    else:
        # In a straight line the bond could only help.
        whole = [Study(Situation("sliding", loose=True), sliding, _EVERY)]
    yield from whole
    if traits.on_posts and (traits.cap_rail or traits.handrail):
        yield _hinged_over_posts(whole[-1])
        yield _on_soft_posts(whole[-1])
    elif traits.cap_rail:
        # Its slot has play, so under a load that is on every light the rail can harm, but is not counted on to help.
        unaided = Situation("no rail", "with the rail sharing no load")
        yield Study(unaided, sliding._replace(cap_rail=False), tuple(case for case in _EVERY if case not in _ON_TOP))
    if traits.held and (traits.bent or traits.holds_give):
        yield _with_rigid_holds(whole[-1 if traits.cap_rail else 0])
    if not traits.on_posts:
        for study in _that_must_stay(traits, whole):
            yield _with_a_light_lost(study, traits.held and traits.bent, traits.line_over_lost_light)


def _on_the_bond_alone(bonded: Study, traits: Traits) -> Iterator[Study]:
    """A document on the bond sets aside the studies in which the rail slides, but vouches for no other help."""
    if traits.handrail:
        unshared = Situation("no handrail", "with the handrail sharing no load", frozenset([BRACKETS]))
        yield Study(unshared, bonded.scenario._replace(handrail=False), _EVERY)
    if traits.on_posts:
        yield _on_soft_posts(bonded)


def _with_a_push_along(studies: list[Study], traits: Traits) -> list[Study]:
    """A push along the rail leaves it only through its bond, so it is studied with all the help there is."""
    first, *others = studies
    # Posts share it even as the rail slides, unless there is a wall for it to slide toward.
    if traits.cap_rail and not ((traits.on_posts and not traits.held) or first.scenario.bonded):
        return [*studies, Study(Situation("bonded"), Scenario(), ("point", "point down", *_ALONG))]
    return [first._replace(cases=(*first.cases, *_ALONG)), *others]


def _that_must_stay(traits: Traits, whole: list[Study]) -> list[Study]:
    """The code asks one rail to stay when a light is lost. Beside a cap rail, a handrail is not counted on."""
    if not traits.cap_rail:
        return whole[: traits.attached_handrail]
    if not traits.bent:
        return [whole[-1]._replace(situation=Situation("sliding", loose=True))]
    return [study._replace(scenario=study.scenario._replace(handrail=False)) for study in whole]


def _hinged_over_posts(loose: Study) -> Study:
    """A splice may stand over any post. Only the horizontal point load is counted on to pass it (NAAMM)."""
    hinged = Situation("hinged", "with the rail hinged over its posts")
    cases = tuple(case for case in _EVERY if case not in _POINT)
    return Study(hinged, loose.scenario._replace(spliced=True), cases)


def _pressed_down_between_hinges(study: Study) -> Study:
    """So the downward share of a point load that dips may stop at a splice, or pass a post that has none."""
    return study._replace(scenario=study.scenario._replace(spliced=True), cases=("point down",))


def _on_soft_posts(study: Study) -> Study:
    name, _, doubts, *_ = study.situation
    soft = study.situation._replace(name=f"{name}, soft posts", words="with the posts' bases turning", deflects=False)
    return Study(
        soft._replace(doubts=doubts | {POST_BASE}), study.scenario._replace(soft_posts=True), _EVERY, _ON_RAILS
    )


def _twists_the_glass(study: Study) -> bool:
    return not study.only and not study.scenario.spliced


def _with_glass_twisting(study: Study) -> Iterator[Study]:
    """Glass may break, so the other studies give the posts no help from it. While it is whole, their sway twists it."""
    name, words, doubts, *_ = situation = study.situation
    words = f"{words}, and the glass following its posts" if words else "with the glass following its posts"
    twisting = situation._replace(name=f"{name}, glass twisting", words=words)
    yield Study(twisting, study.scenario._replace(glass_twists=True), study.cases)
    soft = twisting._replace(name=f"{twisting.name}, soft posts", words=f"{words}, whose bases rotate", deflects=False)
    scenario = study.scenario._replace(glass_twists=True, soft_posts=True)
    yield Study(soft._replace(doubts=doubts | {TWISTED_GLASS}), scenario, study.cases)


def _with_rigid_holds(study: Study) -> Study:
    """A post may be stiffer than it need be, and a fixing may not slide. Either draws more force to it."""
    rigid = study.situation._replace(name="rigid holds", words="with its walls and posts rigid")
    return Study(rigid, study.scenario._replace(holds="rigid"), _EVERY, _ON_RAILS)


def _with_a_light_lost(study: Study, held_round_a_corner: bool, under_line_load: bool) -> Study:
    """In an accident, a wall or post is counted on along the rail too."""
    name, words, *_ = situation = study.situation
    words = f"with a light lost, and {words.removeprefix('with ')}" if words else "with a light lost"
    lost = situation._replace(name=f"{name}, light lost", words=words, light_lost=True, deflects=False)
    cases: tuple[Case, ...] = (*UNIFORM, *_POINT, "vertical") if under_line_load else (*_POINT, "vertical")
    return Study(lost, study.scenario._replace(holds="along" if held_round_a_corner else "square"), cases)


def _leans_on_a_splice(study: Study, traits: Traits) -> bool:
    """A rail is hinged wherever it is counted, so that a document on its bond does not vouch for its splices too."""
    cap_rail = traits.rail_spliced and study.scenario.cap_rail
    return not study.only and (cap_rail or (traits.handrail_spliced and study.scenario.handrail))


def _with_splices_hinged(study: Study) -> Study:
    name, words, doubts, *_ = study.situation
    words = f"{words}, and its splices hinged" if words else "with the rail's splices hinged"
    hinged = study.situation._replace(name=f"{name}, splices hinged", words=words, doubts=doubts | {SPLICE})
    return study._replace(situation=hinged, scenario=study.scenario._replace(sleeves_hinged=True))


def _on_a_stiff_base(study: Study) -> Study:
    name, words, doubts, *_ = study.situation
    words = f"{words}, on a rigid shoe" if words else "on a rigid shoe"
    stiff = study.situation._replace(name=f"{name}, stiff base", words=words, doubts=doubts | {BASE})
    return study._replace(situation=stiff, scenario=study.scenario._replace(stiff_base=True))


def _on_rated_hardware(study: Study, traits: Traits) -> Iterator[Study]:
    name, words, doubts, *_ = study.situation
    for end in ("soft", "stiff") if traits.base_gives else ("soft",):
        said = f"{words}, " * bool(words) + f"on hardware as {end} as it can be"
        situation = study.situation._replace(name=f"{name}, {end} base", words=said, doubts=doubts | {STIFFNESS})
        scenario = study.scenario._replace(soft_base=end == "soft", stiff_base=end == "stiff")
        yield study._replace(situation=situation, scenario=scenario)


def _shut_and_open(study: Study) -> Iterator[Study]:
    """A leaf's weight acts in both."""
    shut, (name, words, *_) = study._replace(cases=(*study.cases, "gate")), study.situation
    words = f"{words}, and the gate open" if words else "with the gate open"
    opened = study.situation._replace(name=f"{name}, gate open", words=words)
    yield from (shut, shut._replace(situation=opened, scenario=study.scenario._replace(gate_open=True)))


def _by_duration(study: Study, cases: frozenset[Case], creeps: bool) -> Iterator[Study]:
    for brief in (False, True):
        present = tuple(case for case in study.cases if case in cases and (case in _BRIEF) == brief)
        yield study._replace(scenario=study.scenario._replace(brief=brief and creeps), cases=present)
