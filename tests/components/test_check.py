import math

import pytest

from railbim.core.check import Assessment, Check, Status, worst_status
from railbim.core.text import text
from railbim.core.units import FORCE, POUND, show_number


def made(demand, capacity):
    return Check("any", None, demand, capacity, FORCE, text(""), "")


@pytest.mark.parametrize(
    ("demand", "capacity", "status"),
    [
        (1, 2, "PASS"),
        (2, 2, "PASS"),
        (2.001, 2, "FAIL"),
        (1, None, "REVIEW"),
        (None, 2, "REVIEW"),
        (math.nan, 2, "FAIL"),
        (1, 0, "FAIL"),
    ],
)
def test_status_follows_the_numbers(demand, capacity, status):
    assert made(demand, capacity).status == status


def test_a_doubt_cannot_hide_a_failure():
    assert [made(demand, 2).doubted("why").status for demand in (1, 3)] == [Status.REVIEW, Status.FAIL]


def test_nothing_passes_for_want_of_checks():
    assert Assessment(()).status is worst_status([]) is Status.REVIEW


def test_a_formula_takes_its_units_when_shown_and_leaves_braces_in_text_alone():
    formula = text("P = {} on {}", FORCE(200 * POUND), "{0} {x}")
    assert [formula.show(units) for units in ("us", "si")] == ["P = 200 lb on {0} {x}", "P = 889.6 N on {0} {x}"]


@pytest.mark.parametrize(
    ("number", "shown"), [(0, "0"), (6000.4, "6,000"), (0.00123456, "0.001235"), (10, "10"), (-2.5, "-2.5")]
)
def test_numbers_are_shown_plainly(number, shown):
    assert show_number(number) == shown
