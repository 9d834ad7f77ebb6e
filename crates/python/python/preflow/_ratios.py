"""Values of a parameter, to and from the native half."""

from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from numbers import Rational, Real
from typing import Any

import numpy as np

Ratio = Fraction | float
Native = tuple[int, int] | float


def to_native(number: Any, name: str) -> Native:
    if isinstance(number, Decimal) and number.is_finite():
        number = Fraction(number)
    if isinstance(number, Rational):
        if max(abs(int(number.numerator)), int(number.denominator)) >= 2**127:
            raise OverflowError(f"{name} has {number}, which is no fraction of two 128-bit integers")
        return int(number.numerator), int(number.denominator)
    if not isinstance(number, Real):
        raise TypeError(f"{name} must be given in numbers, not {type(number).__name__}")
    # A narrow float stands for the decimal that prints it.
    return float(str(number)) if isinstance(number, np.floating) else float(number)


def all_to_native(numbers: Iterable[Any], name: str) -> list[Native]:
    return [to_native(number, name) for number in numbers]


def from_native(number: Native) -> Ratio:
    return Fraction(*number) if isinstance(number, tuple) else number
