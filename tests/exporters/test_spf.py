import re

import ifcopenshell
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from railbim.exporters.spf import real, string

quick = settings(derandomize=True, deadline=None, max_examples=100)
FILE = """ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');
FILE_SCHEMA(('IFC4'));ENDSEC;DATA;#1=IFCMATERIAL({},$,$);ENDSEC;END-ISO-10303-21;"""


@quick
@given(st.text(st.characters(min_codepoint=1, codec="utf-8") | st.sampled_from("\\'X20#;/*\n")))
def test_ifcopenshell_reads_back_any_text(words):
    file = ifcopenshell.file.from_string(FILE.format(string(words)))
    assert string(words).isascii() and file.by_id(1).Name == words


@quick
@given(st.floats(-1e300, 1e300))
def test_a_real_has_its_point_and_its_value(number):
    assert re.fullmatch(r"-?\d+\.\d*(E[-+]\d+)?", real(number))
    assert float(real(number)) == pytest.approx(number, rel=1e-14)
