"""Which decimal a float stands for."""

import math
import numbers
from collections.abc import Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from sumforge._numbers import text_of


class Precision(NamedTuple):
    #: Every decimal of this many digits survives being stored.
    digits: int
    #: How far reading, and a few operations, may put a sum off, as a share of its terms.
    noise: Decimal


DOUBLE = Precision(15, Decimal("1e-14"))
PRECISION_BY_BYTES = {2: Precision(3, Decimal("2e-3")), 4: Precision(6, Decimal("2.4e-7"))}

#: Noise above this share of a query's largest number is not put down to cancellation.
MOST_CANCELLED = 1e-9
#: How often a list of true doubles with few bits may be taken for one of float32s.
MOST_CHANCE = 1e-3


class Reading(NamedTuple):
    number: Decimal
    #: How far a few operations may have put it off. Zero if it is short enough to have been typed.
    doubt: Decimal = Decimal(0)
    #: What was taken off it as noise.
    removed: Decimal = Decimal(0)


def precision_of(value: Any) -> Precision | None:
    """None unless it is a finite float of Python or NumPy, no wider than a double."""
    if isinstance(value, float):
        return DOUBLE if math.isfinite(value) else None
    if isinstance(value, numbers.Real) and not isinstance(value, numbers.Rational):
        return (
            PRECISION_BY_BYTES.get(getattr(value, "itemsize", 0)) if math.isfinite(value) else None
        )
    return None


def narrowed(values: Sequence[Any]) -> Sequence[Any]:
    """Floats that have been widened from float32, as by `tolist`, as what they were.

    They show by being the nearest float32s to shorter decimals, more often than by chance.
    """
    if not all(isinstance(value, float) and abs(value) < 2**127 for value in values):
        return values
    if (
        not 16
        <= max(
            (value.as_integer_ratio()[0].bit_length() for value in values if value % 1), default=0
        )
        <= 24
    ):
        return values
    import numpy as np  # here, so that those who need no arrays do not wait for it

    narrow = np.array(values, np.float32)
    chance = 1.0
    for value, single in zip(values, narrow, strict=True):
        if float(single) != value:
            return values
        if value % 1 and _digits(single) < _digits(value):
            last_place = 10.0 ** int(Decimal(text_of(single)).as_tuple().exponent)
            chance *= min(1, float(np.spacing(abs(single))) / last_place)
    return list(narrow) if chance < MOST_CHANCE else values


def read_float(value: Any, precision: Precision, largest: float) -> Reading:
    """`largest` is the greatest magnitude in the query."""
    shortest = Decimal(text_of(value))
    digits = _digits(value)
    if float(value).is_integer():
        return Reading(shortest if digits <= precision.digits else Decimal(float(value)))
    if precision is not DOUBLE:
        import numpy as np  # which the value's type has loaded already

        spacing = float(np.spacing(abs(value)))
        return Reading(shortest, Decimal(2 * spacing if digits > precision.digits else 0))
    if (clean := _before_noise(float(value), digits, largest)) is not None:
        return Reading(clean, removed=abs(clean - shortest))
    return Reading(shortest, Decimal(4 * math.ulp(value) if digits > DOUBLE.digits else 0))


def _before_noise(value: float, digits: int, largest: float) -> Decimal | None:
    """The much shorter decimal that `value` is within noise of, if there is one.

    The noise is a few times the lowest bit that is set. After a subtraction of close numbers, that
    is far above the last place: 1000.1 - 1000 is 0.10000000000002274, a multiple of 2**-43.
    """
    if digits < DOUBLE.digits - 2:
        return None
    lowest_bit = 1 / value.as_integer_ratio()[1]
    # It takes more to show that a number is noisy if it could have been typed.
    multiple, fewer_digits = (16, 3) if digits > DOUBLE.digits else (2, 6)
    noise = min(lowest_bit * multiple, largest * MOST_CANCELLED)
    step = Decimal(1).scaleb(Decimal(noise).adjusted() + fewer_digits)
    clean = Decimal(value).quantize(step)
    return _plain(clean) if abs(clean - Decimal(value)) <= Decimal(noise) else None


def _digits(value: Any) -> int:
    """The significant ones of its shortest repr."""
    return len(text_of(value).partition("e")[0].replace(".", "").strip("-0"))


def _plain(number: Decimal) -> Decimal:
    """Without zeros at the end of its fraction, which would count as decimals."""
    return Decimal(f"{number.normalize() + 0:f}")
