import pytest

from reldesk.formats.typed_numbers import typed_number, typed_numbers


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("1e-6", 1e-6),
        (" 0,5 ", 0.5),
        ("0,001", 0.001),
        ("1,5e-3", 0.0015),
        ("8760", 8760),
        ("1 000 000", 1_000_000),
        ("1,000,000", 1_000_000),
        ("1,000.5", 1000.5),
        ("1.000,5", 1000.5),
        ("−2", -2),
        ("99.9%", 0.999),
        ("0.999\u202f999\u202f82", 0.99999982),
    ],
)
def test_numbers_as_people_type_them(text, number):
    assert typed_number(text) == number
    assert type(typed_number(text)) is type(number)


@pytest.mark.parametrize("text", ["1,000", "12,500", "1,2,3", "1 2", "nan", "inf", "1e999", "1_000", "2*lambda", "١٢"])
def test_what_is_not_plainly_one_number_stays_text(text):
    assert typed_number(text) == text


def test_lists_split_outside_brackets():
    assert typed_numbers("1; 0,5, max(a, b)\t3\n") == (1, 0.5, "max(a, b)", 3)
