import numpy as np

from reldesk.formats.delimited import delimited_text, unguarded


def test_numbers_are_in_full_and_text_is_never_a_formula():
    row = ["=1+1", "a,b", -2, np.float64(0.1) + 0.2, 3.0, None]
    assert delimited_text([row]) == '\'=1+1,"a,b",-2,0.30000000000000004,3,\r\n'


def test_only_the_guard_is_taken_off():
    assert [unguarded(text) for text in ("'=1", "''=1", "'tis")] == ["=1", "'=1", "'tis"]
