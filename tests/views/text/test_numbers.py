from fractions import Fraction

from hypothesis import given
from hypothesis import strategies as st

from lhtui.views.text import numbers


@given(st.fractions(), st.integers(-2000, 2000))
def test_a_decimal_is_right_to_its_digits(number, power):
    number *= Fraction(10) ** power
    assert abs(Fraction(numbers.decimal(number)) - number) <= abs(number) / 2000
