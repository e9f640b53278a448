import math
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from pals_gui.errors import InputError
from pals_gui.model.numbers import complement, exact_text, parse_number, probability_text


@pytest.mark.parametrize("text", ["0.999", "0,999", "99.9%", " 99,9 % ", "9.99e-1", "+.999", "999E-3"])
def test_reads_a_number_however_it_is_typed(text):
    assert parse_number(text, "p") == 0.999


@pytest.mark.parametrize(
    "text", ["", "nan", "inf", "1_0", "0x1", "1,000.5", "%", "1e", "٣", "1e999", "1e-999", "8,760"]
)
def test_refuses_other_text_by_name(text):
    with pytest.raises(InputError, match=f"^rate = '?{re.escape(text)}"):
        parse_number(text, "rate")


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_exact_text_reads_back(value):
    assert parse_number(exact_text(value), "x") == value


def test_the_complement_is_that_of_the_decimal_as_written():
    assert [complement(p) for p in (0.999999999999, 0.9, 0, 1)] == [1e-12, 0.1, 1, 0]


@pytest.mark.parametrize(
    "arguments, text",
    [
        ((0.835, 0.165), "0.835"),
        ((0.0, 1.0), "0"),
        ((1.0, 0.0), "1"),
        ((4.511e-4,), "4.511e-4"),
        ((1 - 1.23e-8, 1.23e-8), "0.9999999877"),
        ((1.0, 2e-18), "1 − 2e-18"),
        ((0.0, 1.0, -694 + math.log10(2.5)), "2.5e-694"),
        ((0.0, 1.0, -400.0000001), "1e-400"),
    ],
)
def test_shows_a_probability_with_the_digits_that_matter(arguments, text):
    assert probability_text(*arguments) == text


@given(st.floats(-300, -0.01))
def test_a_reliability_short_of_one_never_shows_as_one(log10_q):
    assert probability_text(1 - 10**log10_q, 10**log10_q) != "1"
