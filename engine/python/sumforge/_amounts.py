"""A query's values, sum and tolerance as exact text, such that no float's noise hides a match."""

import warnings
from collections.abc import Sequence
from decimal import Context, Decimal, localcontext
from typing import NamedTuple

from sumforge import _core
from sumforge._floats import DOUBLE, Reading, narrowed, precision_of, read_float
from sumforge._numbers import Amount, amount_text


class Amounts(NamedTuple):
    values: list[str]
    sum: tuple[str | None, str | None]
    tolerance: str


def exact_amounts(
    values: Sequence[Amount], ends: tuple[Amount | None, Amount | None], tolerance: Amount
) -> Amounts:
    """Warns, on behalf of its caller's caller, of whatever is not taken as it prints."""
    given = [*narrowed(values), *(end for end in ends if end is not None), tolerance]
    texts = [amount_text(amount) for amount in given]
    if any(map(precision_of, given)):
        with localcontext(Context(prec=400)):  # enough for any double
            for change in _remove_noise(given, texts, len(values)):
                warnings.warn(change, RuntimeWarning, stacklevel=3)
    rest = iter(texts[len(values) :])
    least, most = (None if end is None else next(rest) for end in ends)
    return Amounts(texts[: len(values)], (least, most), next(rest))


def _remove_noise(given: Sequence[Amount], texts: list[str], size: int) -> list[str]:
    """Rewrites the texts of `size` values, the sum's ends and the tolerance, and says how."""
    precisions = [precision_of(amount) for amount in given]
    try:
        printed = [
            Decimal(text if precision else _core.read_amount(text))
            for text, precision in zip(texts, precisions, strict=True)
        ]
    except ValueError:
        return []  # the engine will name the culprit
    largest = float(max(map(abs, printed)))
    readings = [
        read_float(amount, precision, largest) if precision else Reading(number)
        for amount, precision, number in zip(given, precisions, printed, strict=True)
    ]

    values = _Values(readings[:size])
    noise = max(precision.noise for precision in [DOUBLE, *precisions[:-1]] if precision)
    numbers = [reading.number for reading in readings]
    widening = Decimal(0)
    for i in range(size, len(given) - 1):
        numbers[i], more = values.settle(readings[i], precisions[i] is not None, noise)
        widening = max(widening, more)

    names = [f"value {i + 1}" for i in range(size)]
    names += ["the sum"] * (len(given) - size - 1) + ["the tolerance"]
    changes = {}  # in which a single sum, being both of the ends, stands once
    for i, number in enumerate(numbers):
        if number == printed[i]:
            continue
        if not precisions[i] or number != Decimal(
            float(given[i])
        ):  # a large whole float is exact, but prints as another number
            changes[names[i], number] = f"{names[i]}, {texts[i]}, was read as {number:f}"
        texts[i] = f"{number:f}"
    notices = []
    if changes:
        first, *others = changes.values()
        more_text = f", and {len(others)} more were rounded" if others else ""
        notices.append(f"floating-point noise was left out: {first}{more_text}")
    if widening and numbers[-1] >= 0:
        texts[-1] = f"{numbers[-1] + widening:f}"
        notices.append(
            f"the floats do not carry the list's last digit, so sums within {widening:g} match "
            "too; give Decimals or strs for an exact answer"
        )
    return notices


class _Values:
    """What the values say about the sums that they can make."""

    def __init__(self, readings: Sequence[Reading]) -> None:
        numbers = [reading.number for reading in readings]
        exponents = [int(number.as_tuple().exponent) for number in numbers]
        #: Every sum is a multiple of this.
        self.unit = Decimal(1).scaleb(min([0, *exponents]))
        #: Whether every float tells one unit from the next.
        self.are_exact = all(reading.doubt < self.unit for reading in readings)
        self.extremes = min([Decimal(0), *numbers]), max([Decimal(0), *numbers])

    def settle(self, end: Reading, is_float: bool, noise: Decimal) -> tuple[Decimal, Decimal]:
        """The sum that an end of the range stands for, and how much further a match may lie."""
        # Terms of the other sign cancel, but their noise stays.
        terms = abs(end.number) + 2 * abs(self.extremes[end.number < 0])
        nearest = end.number.quantize(self.unit)
        shift = abs(nearest - end.number)
        error = terms * noise
        computed = is_float and (shift > 0 or end.doubt > 0)
        if error < shift or (self.are_exact and not computed):
            return end.number, Decimal(0)
        return nearest, ((error + shift) // self.unit * self.unit).normalize()
