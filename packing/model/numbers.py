"""Exact decimals. Whole numbers are `int`, the rest `Decimal`; no float is ever stored."""

from decimal import Context, Decimal
from fractions import Fraction

Number = int | Decimal

# Wide enough for a product of every side at the most digits allowed. The default context rounds at 28.
EXACT = Context(prec=1000)


def from_fraction(value: Fraction | int) -> Number:
    """A fraction that has a finite decimal form, as a number."""
    if value.denominator == 1:
        return value.numerator
    return EXACT.divide(value.numerator, value.denominator)


def as_text(value: Number) -> str:
    """Plain digits: no exponent and no trailing zeros."""
    return str(value) if isinstance(value, int) else format(EXACT.normalize(value), "f")
