"""How loads act together on a guard: EN 1990. Every load comes in at its characteristic value."""

from typing import NamedTuple

from railbim.codes.code import Material
from railbim.codes.loads import in_words
from railbim.core.check import Doubt, Load
from railbim.core.forces import Case, Combination, Loading
from railbim.core.text import Text, text
from railbim.core.units import FORCE, LINE_LOAD

# Table A1.2(B).
GAMMA_G, GAMMA_G_FAVOURABLE, GAMMA_Q = 1.35, 1.0, 1.5
# Table A1.1.
PSI_IMPOSED = 0.7

DOWNWARD = Doubt(
    "downward",
    "It is over only under the downward load on the top, whose size is recalled and unconfirmed. Strengthen this part.",
    "the job's own specification of loads",
)
LOST_LIGHT = Doubt(
    "lost_light",
    "With one pane broken it is over the maker's allowable value, though within the least strength that this implies. "
    "Strengthen this part, or lower `max_width`.",
    "the engineer's acceptance of that margin",
)

_LIVE: tuple[tuple[Load, tuple[Case, ...]], ...] = (
    ("line", ("line", "with line")),
    ("line", ("handrail line", "with line")),
    ("point", ("point",)),
    ("point", ("point along",)),
    ("point", ("aslant point",)),
    ("point", ("handrail point",)),
    ("infill", ("infill",)),
    ("infill", ("pressure",)),
    ("vertical", ("vertical",)),
)
_WITH_WIND: dict[Load, Load] = {"line": "wind+line", "point": "wind+point", "infill": "wind+infill"}


class Choices(NamedTuple):
    """What a national annex, or a layout, decides."""

    psi_wind: float | None
    """None where wind does not act with the imposed load."""
    on_fixings: float
    wind_deflection_binds: bool
    downward: tuple[float, float] | None
    """The line load and the point load on the top, where the code has such. They are recalled."""
    with_a_light_lost: float
    """On the imposed load."""


def with_glass_whole(material: Material, loading: Loading, choices: Choices) -> list[Combination]:
    """The factored ones come first. Deflection is judged under the characteristic ones."""
    if material == "service":
        return _characteristic(loading, choices, together=True)
    if material in ("metal", "glass"):
        return _ultimate(loading, choices, 1.0) + _characteristic(loading, choices, together=material == "metal")
    return _ultimate(loading, choices, choices.on_fixings)


def _ultimate(loading: Loading, choices: Choices, more: float) -> list[Combination]:
    """Expression 6.10. `more` is on the imposed load and the wind."""
    base = Combination(None, (), text(""), GAMMA_G, GAMMA_G_FAVOURABLE, deflection="none", factored=True)
    extra = f", and {more:g} times that on fixings" if more != 1 else ""
    return _each(base, loading, choices, GAMMA_Q, more, "the design load 1.35 G + {}" + extra, together=True)


def _characteristic(loading: Loading, choices: Choices, together: bool) -> list[Combination]:
    """Expression 6.14b."""
    base = Combination(None, (), text(""), 1.0, GAMMA_G_FAVOURABLE)
    return _each(base, loading, choices, 1.0, 1.0, "the characteristic load G + {}", together)


def _each(
    base: Combination, loading: Loading, choices: Choices, gamma: float, more: float, words: str, together: bool
) -> list[Combination]:
    def combined(load: Load, cases: tuple[Case, ...], live: float, wind: float) -> Combination:
        factors: list[tuple[Case, float]] = [(case, more * live) for case in cases]
        terms = [(live, "Qk", size_of(cases[0], loading, choices))] if cases else []
        if wind:
            factors.append(("wind", more * wind))
            terms.append((wind, "Wk", size_of("wind", loading, choices)))
        sum_ = " + ".join(symbol if factor == 1 else f"{factor:.3g} {symbol}" for factor, symbol, _ in terms)
        sizes = "".join(f", {symbol} = {{}}" for _, symbol, _ in terms)
        said = text(words.format(sum_) + sizes, *(size for _, _, size in terms))
        doubts = frozenset([DOWNWARD] if load == "vertical" and _only_recalled(loading, choices) else [])
        return base._replace(load=load, factors=tuple(factors), words=said, brief=bool(wind), doubts=doubts)

    found = [combined(load, cases, gamma, 0.0) for load, cases in _LIVE]
    wind = combined("wind", (), 0.0, gamma)
    found.append(wind if base.factored or choices.wind_deflection_binds else wind._replace(deflection="advised"))
    if together and choices.psi_wind is not None:
        leading = (gamma, gamma * choices.psi_wind), (gamma * PSI_IMPOSED, gamma)
        found += (
            combined(_WITH_WIND[load], cases, *factors)._replace(deflection="none")
            for load, cases in _LIVE
            if load in _WITH_WIND
            for factors in leading
        )
    return found


def with_a_light_lost(material: Material, loading: Loading, choices: Choices) -> list[Combination]:
    """Expression 6.11b, against strengths that have an accident's partial factors."""
    base = Combination(None, (), text(""), 1.0, 1.0, nominal=True, deflection="none")
    words = "the accidental load G + {} (recalled and unconfirmed)"
    every = _each(base, loading, choices, choices.with_a_light_lost, 1.0, words, together=False)
    found = [each for each in every if not each.brief]
    if material != "service":
        return found
    return found + [each._replace(nominal=False, doubts=each.doubts | {LOST_LIGHT}) for each in found]


def _only_recalled(loading: Loading, choices: Choices) -> bool:
    """A layout's own point load acts downward too. Its vertical load is checked again, with the line load."""
    own = loading.size("point") or (loading.size("with line") and not loading.size("line"))
    return choices.downward is not None and not own


def _downward(loading: Loading, choices: Choices) -> Text:
    """The layout's own, where they are the greater."""
    own, recalled = (loading.size("with line"), loading.size("point")), choices.downward or (0.0, 0.0)
    line, point = map(max, own, recalled)
    sizes = [each for each in (LINE_LOAD(line), FORCE(point)) if each.value]
    if not sizes:
        return text("the downward load on the top")
    said = " (recalled and unconfirmed)" * ((line, point) != own)
    return text(" or ".join("{}" for _ in sizes) + " down on the top" + said, *sizes)


def size_of(case: Case, loading: Loading, choices: Choices) -> Text:
    if case == "vertical":
        return _downward(loading, choices)
    return in_words(case, loading, "a 50 mm square", "{} on the infill")
