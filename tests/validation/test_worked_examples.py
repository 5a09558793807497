import pytest

from railbim.components.catalog.tables import anchor_shear, anchor_tension
from railbim.core.units import INCH, POUND, PSI
from tests.validation.published import rows
from tests.validation.worked_examples import ratio

_CORRECTED_TENSIONS = {955: 945, 5355: 5335}


@pytest.mark.parametrize("row", rows("worked_examples"), ids=lambda row: row.id)
def test_worked_example(row):
    # The reports round their inputs to three figures.
    assert ratio(row) == pytest.approx(1, abs=0.005)


def _anchor(row):
    return row.diameter_in * INCH, row.embedment_in * INCH, row.concrete_strength_psi * PSI


def test_anchor_tension_table_with_crs_20():
    for row in rows("crs_anchor_tension"):
        expected = _CORRECTED_TENSIONS[row.allowable_tension_lb] if row.erratum else row.allowable_tension_lb
        assert anchor_tension(*_anchor(row), row.special_inspection == "yes") == pytest.approx(expected * POUND), row


def test_anchor_shear_table():
    for row in rows("crs_anchor_shear"):
        assert anchor_shear(*_anchor(row)) == pytest.approx(row.allowable_shear_lb * POUND), row


def test_anchor_tables_are_not_extrapolated():
    diameter = 0.375 * INCH
    assert anchor_tension(diameter, 1.25 * INCH, 3000 * PSI, True) is None
    assert anchor_tension(diameter, 3.5 * INCH, 1900 * PSI, True) is None
    assert anchor_tension(diameter, 6 * INCH, 9000 * PSI, True) == pytest.approx(3110 * POUND)
