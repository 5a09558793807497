import itertools

import pytest

from railbim.components.glass import INCH_PLIES, METRIC_PLIES, Glass
from railbim.core.units import LENGTH
from railbim.layout import parse_glass
from tests.layout.helpers import CATALOG


@pytest.mark.parametrize(
    ("written", "plies", "interlayer", "between", "treatment"),
    [
        ("1/2", ["1/2"], None, 0, "tempered"),
        ("½”", ["1/2"], None, 0, "tempered"),
        ("0.75", ["3/4"], None, 0, "tempered"),
        ("1", ["1"], None, 0, "tempered"),
        ("12.7 mm", ["1/2"], None, 0, "tempered"),
        ("12mm toughened", ["12"], None, 0, "tempered"),
        ("3/4 in annealed", ["3/4"], None, 0, "annealed"),
        ("13/16 SGP", ["3/8", "3/8"], "SGP", 1.524, "tempered"),
        ('9/16" pvb HS', ["1/4", "1/4"], "PVB", 1.524, "heat-strengthened"),
        ("17/16 ionoplast", ["1/2", "1/2"], "SGP", 1.524, "tempered"),
        ("1-1/16 Stiff PVB heat strengthened", ["1/2", "1/2"], "stiff PVB", 1.524, "heat-strengthened"),
        ("21,52 mm SentryGlas®", ["10", "10"], "SGP", 1.52, "tempered"),
        ("3/8+0.090 SGP+1/4", ["3/8", "1/4"], "SGP", 2.286, "tempered"),
        ("3/8 + 1.52 mm PVB + 3/8", ["3/8", "3/8"], "PVB", 1.52, "tempered"),
        ("10+1.52 PVB+10 mm", ["10", "10"], "PVB", 1.52, "tempered"),
        ("10+0,76+8 mm PVB", ["10", "8"], "PVB", 0.76, "tempered"),
        ("1/4+1/4 SGP", ["1/4", "1/4"], "SGP", 1.524, "tempered"),
    ],
)
def test_make_ups(written, plies, interlayer, between, treatment):
    glass = parse_glass(written, CATALOG)
    assert [ply.label for ply in glass.plies] == plies
    assert (glass.interlayer and glass.interlayer.name, glass.treatment) == (interlayer, treatment)
    assert glass.interlayer_thickness == pytest.approx(between)


def test_a_bare_thickness_takes_its_columns_unit():
    assert parse_glass("12", CATALOG, LENGTH.si).name == "12 mm"
    assert parse_glass("1/2", CATALOG, LENGTH.si).name == "1/2"


@pytest.mark.parametrize(
    ("written", "said"),
    [
        ("4-Mar", "date.*as Text"),
        ("Mar-08", "date.*as Text"),
        ("2026-01-02", "date.*as Text"),
        ("46085", "serial number"),
        ("12", "Did you mean 12 mm"),
        ("13 mm", "not a glass thickness"),
        ("13/16", "needs its interlayer"),
        ("1/2 SGP", "not the overall size"),
        ("13/16 SPG", "Did you mean `S"),
        ("3/8+0.060+3/8", "one interlayer"),
        ("1/4+1/4+1/4 SGP", "more than two plies"),
        ("1/4+0.060 SGP+1/4+0.060 SGP+1/4", "more than two plies"),
        ("3/8+1.52 PVB+3/8", "1.52 mm"),
        ("3/8+0 PVB+3/8", "more than zero"),
        ("3/8+0.060 PVB+10 mm", "mixes"),
        ("3/8+0.060 PVB", "not a glass thickness"),
        ("1/2 HS annealed", "not a known interlayer"),
        ("-1/2", "not a glass make-up"),
        ("tempered", "not a glass make-up"),
        ("", "not a glass make-up"),
    ],
)
def test_refusals(written, said):
    with pytest.raises(ValueError, match=said):
        parse_glass(written, CATALOG)


@pytest.mark.parametrize(("plies", "layers"), [(INCH_PLIES, (0.03, 0.06, 0.09)), (METRIC_PLIES, (0.76, 1.52, 2.28))])
def test_every_name_parses_back(plies, layers):
    size = 1 if plies is METRIC_PLIES else 25.4
    for treatment in ("tempered", "heat-strengthened", "annealed"):
        pairs = itertools.product(plies.values(), repeat=2)
        made = [Glass((ply,), treatment=treatment) for ply in plies.values()]
        made += [
            Glass(pair, interlayer, layer * size, treatment)
            for pair, interlayer, layer in itertools.product(pairs, CATALOG.interlayers.values(), layers)
        ]
        assert [parse_glass(glass.name, CATALOG) for glass in made] == made
