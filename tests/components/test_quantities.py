import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from railbim.core import units as u
from railbim.parsing.numerals import Marks, decimal_marks
from railbim.parsing.quantities import MissingUnit, Plausible, parse_quantity, read_measure
from railbim.parsing.words import Misread

SEEDED = settings(derandomize=True, deadline=None, max_examples=300)


@pytest.mark.parametrize(
    "written",
    [
        "12'-6 1/2\"",
        "12' 6-1/2\"",
        "12'6.5",
        "12'-6,5\"",
        "12’-6½”",
        "12′ 6 ½″",
        "12´-6 1⁄2´´",
        "12' – 6¹⁄₂''",
        "12 ft 6 1/2 in",
        "12ft-6.5in.",
        "12 FEET 6.5 INCHES",
        "150½ in",
        "150-1/2 in",
        "+150.5in",
        "3822.7 mm",
        "3,822.7 mm",
        "3.822,7 mm",
        "3\u00a0822,7\u00a0mm",
        "3\u202f822.7 mm",
        "3'822.7 mm",
        "382,27 cm",
        "3.8227 m",
        "3.8227E+03 mm",
        "３８２２．７ ｍｍ",
        "\u200e3822.7 millimetres",
    ],
)
def test_one_length_however_it_is_typed(written):
    assert parse_quantity(written, u.LENGTH) == pytest.approx(3822.7)


def test_a_sign_covers_feet_and_inches():
    assert parse_quantity("−1'-6\"", u.LENGTH) == pytest.approx(-457.2)
    assert parse_quantity("-0'-6\"", u.LENGTH) == pytest.approx(-152.4)


# Conversion factors from NIST SP 811, appendix B.
@pytest.mark.parametrize(
    ("written", "dimension", "value"),
    [
        ("1 psf", u.PRESSURE, 47.88026e-6),
        ("1 lb/ft²", u.PRESSURE, 47.88026e-6),
        ("1.2 kN/m^2", u.PRESSURE, 1.2e-3),
        ("1200 Pa", u.PRESSURE, 1.2e-3),
        ("1 ksi", u.STRESS, 6.894757),
        ("3,000 psi", u.STRESS, 3 * 6.894757),
        ("70 GPa", u.STRESS, 70_000),
        ("1 plf", u.LINE_LOAD, 14.59390e-3),
        ("730 N/m", u.LINE_LOAD, 0.73),
        ("1#", u.FORCE, 4.448222),
        ("0.89 kN", u.FORCE, 890),
        ("1 ft-lb", u.MOMENT, 1355.818),
        ("1 kN·m", u.MOMENT, 1e6),
        ("1 in⁴", u.INERTIA, 416_231.4),
        ("1 cm3", u.SECTION_MODULUS, 1000),
        ("1 mph", u.SPEED, 447.04),
        ("36 km/h", u.SPEED, 10_000),
        ("-90°", u.ANGLE, -math.pi / 2),
        ("45", u.ANGLE, math.pi / 4),
        ("2,6", u.RATIO, 2.6),
    ],
)
def test_units(written, dimension, value):
    assert parse_quantity(written, dimension) == pytest.approx(value, rel=1e-6)


def test_a_unit_is_never_guessed():
    with pytest.raises(MissingUnit):
        parse_quantity("42", u.LENGTH)
    assert parse_quantity("0", u.PRESSURE) == 0
    assert parse_quantity("42", u.LENGTH, u.LENGTH.si) == 42
    assert parse_quantity('1"', u.LENGTH, u.LENGTH.si) == 25.4


@pytest.mark.parametrize(
    ("written", "cause"),
    [
        ("1,200 mm", "could mean 1200 or 1.2"),
        ("61/2 in", "not a proper fraction"),
        ("1/0 in", "not a proper fraction"),
        ("3'-14\"", "more than 12 inches"),
        ("12-6", "not a number"),
        ("12 6 in", "not a number"),
        ("1,20,0 mm", "not a number"),
        ("4² in", "not a unit"),
        ("nan", "not a number"),
        ("inf in", "not a number"),
        ("1e999 mm", "not a number"),
        ("1e308 m", "too large"),
        ("1_000 mm", "not a unit"),
        ("--4 in", "not a number"),
        ("42 psf", "not a unit of length"),
        ("=A1*2", "formula"),
        ("9" * 5000, "too long"),
        *(
            (date, "is a date")
            for date in ("4-Mar", "Mar-08", "03. Apr", "3/4/2026", "2026-03-04", "04.03.26", "3月4日")
        ),
    ],
)
def test_refusals_name_the_cause(written, cause):
    with pytest.raises(Misread, match=cause):
        parse_quantity(written, u.LENGTH, u.LENGTH.us)


@pytest.mark.parametrize(
    ("written", "marks", "millimetres"),
    [
        ("1,200 mm", Marks.POINT, 1200),
        ("1,200 m", Marks.COMMA, 1200),
        ("1.200 mm", Marks.COMMA, 1200),
        ("1.200 m", Marks.UNSTATED, 1200),
        ("0,125 m", Marks.DOUBTFUL, 125),
        ("1,200,000 mm", Marks.DOUBTFUL, 1.2e6),
        ("1.200 mm", Marks.DOUBTFUL, None),
        ("1,200 m", Marks.POINT, None),
        ("96.125 in", Marks.COMMA, None),
    ],
)
def test_thousands_or_decimals(written, marks, millimetres):
    if millimetres is None:
        with pytest.raises(Misread, match="ambiguous"):
            read_measure(written, u.LENGTH, marks=marks)
    else:
        assert read_measure(written, u.LENGTH, marks=marks).value == pytest.approx(millimetres)


def test_only_plain_cases_show_the_decimal_mark():
    shown = [decimal_marks(cell) for cell in ("22,5", "1,200", "1.200", "1,200.5", "6 in.", "0.125")]
    assert shown == [{","}, set(), set(), {"."}, set(), {"."}]


def test_an_implausible_size_suggests_its_unit():
    with pytest.raises(Misread, match=r"Did you mean 1,067 mm\?"):
        Plausible(300, 3600).require("1067", read_measure("1067 in", u.LENGTH), u.LENGTH)


@SEEDED
@given(
    st.integers(0, 999),
    st.integers(0, 11),
    st.integers(1, 15),
    st.sampled_from(["'-", "' ", "’", " ft "]),
    st.sampled_from(" -"),
)
def test_feet_inches_and_sixteenths(feet, inches, sixteenths, mark, joint):
    expected = 304.8 * feet + 25.4 * (inches + sixteenths / 16)
    assert parse_quantity(f'{feet}{mark}{inches}{joint}{sixteenths}/16"', u.LENGTH) == pytest.approx(expected)


@SEEDED
@given(st.text(max_size=12) | st.text("0123456789 .,/-'\"e½⁄²inftm", max_size=12), st.sampled_from(Marks))
def test_any_text_is_a_finite_number_or_is_refused(written, marks):
    try:
        value = read_measure(written, u.LENGTH, u.LENGTH.us, marks).value
    except Misread as error:
        assert error.remedy
    else:
        assert math.isfinite(value)
