import pytest

from tests.validation.calculix import CCX
from tests.validation.shell_runs import RUNS, comparison


@pytest.mark.skipif(not CCX, reason="CalculiX (ccx) is not installed")
@pytest.mark.parametrize("name", RUNS)
def test_deflections_and_reactions_agree_with_calculix(name):
    deflections, reactions = comparison(name)
    assert deflections.within(0.97, 1.03)
    assert reactions.within(0.95, 1.05)
