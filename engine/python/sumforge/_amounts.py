"""A query's values and sums as exact text, such that no float's noise hides a match."""

from collections.abc import Sequence
from decimal import Context, Decimal, localcontext
from typing import Any, NamedTuple

from sumforge import _core
from sumforge._floats import DOUBLE, Reading, narrowed, precision_of, read_float
from sumforge._numbers import Amount, amount_text, text_of
from sumforge._warnings import warn


class Amounts(NamedTuple):
    values: list[str]
    sum: tuple[str | None, str | None]
    tolerance: str
    nearest: str | None

    def widened(self) -> tuple[list[str], tuple[str | None, str | None]]:
        """The values and the sum, with the tolerance taken into its ends."""
        if Decimal(self.tolerance) == 0:
            return self.values, self.sum

        def moved(end: str | None, sign: int) -> str | None:
            if end is None:
                return None
            with localcontext(Context(prec=400)):
                return f"{Decimal(_core.read_amount(end)) + sign * Decimal(self.tolerance):f}"

        return self.values, (moved(self.sum[0], -1), moved(self.sum[1], 1))


def exact_amounts(
    values: Sequence[Amount],
    ends: tuple[Amount | None, Amount | None],
    tolerance: Amount,
    nearest: Amount | None,
    noun: str = "value",
) -> Amounts:
    """Warns of whatever is not taken as it prints."""
    items = [
        _Term(f"{noun} {i}", *pair)
        for i, pair in enumerate(zip(values, narrowed(values), strict=True), 1)
    ]
    least, most = (None if end is None else _Term("the sum", end, end) for end in ends)
    slack = _Term("the tolerance", tolerance, tolerance)
    target = None if nearest is None else _Term("the target", nearest, nearest)
    terms = [term for term in (*items, least, most, slack, target) if term is not None]
    if any(term.precision for term in terms):
        with localcontext(Context(prec=400)):  # enough for any double
            if _read(terms):
                widening = _settle_sum(_Sums(items), least, most, slack)
                for notice in _notices(terms, widening):
                    warn(notice)
    return Amounts(
        [item.text for item in items],
        (least.text if least else None, most.text if most else None),
        slack.text,
        target.text if target else None,
    )


class _Term:
    """One number of the query, on its way from what was `given` to the engine's `text`."""

    def __init__(self, name: str, given: Amount, meant: Any) -> None:
        self.name = name
        self.given = given
        self.meant = meant
        self.text = amount_text(name, meant)
        self.precision = precision_of(meant)
        self.reading = Reading(Decimal(0))

    def write(self, number: Decimal) -> None:
        self.text = f"{number:f}"

    @property
    def was_changed(self) -> bool:
        """A large whole float prints as another number, but is read exactly."""
        given: Any = self.given
        return bool(self.precision) and self.reading.number not in (
            Decimal(text_of(given)),
            Decimal(float(given)),
        )


def _read(terms: Sequence[_Term]) -> bool:
    """False if one is no number, which is the engine's to report."""
    try:
        printed = [
            Decimal(term.text if term.precision else _core.read_amount(term.text)) for term in terms
        ]
    except ValueError:
        return False
    largest = float(max(map(abs, printed)))
    for term, number in zip(terms, printed, strict=True):
        term.reading = (
            read_float(term.meant, term.precision, largest) if term.precision else Reading(number)
        )
        if term.reading.number != number:
            term.write(term.reading.number)
    return True


class _Sums:
    """What the values say about the sums that they can make. Without any, they are {1..n}'s."""

    def __init__(self, items: Sequence[_Term]) -> None:
        readings = [item.reading for item in items]
        numbers = [reading.number for reading in readings] or [Decimal(2**32)]
        #: Every sum is a multiple of this.
        self.unit = Decimal(1).scaleb(min(0, *(int(n.as_tuple().exponent) for n in numbers)))
        #: Whether every float tells one unit from the next.
        self.are_exact = all(max(r.doubt, r.removed) < self.unit for r in readings)
        self.removed = sum(r.removed for r in readings if r.removed >= self.unit)
        self.noise = (
            max((item.precision or DOUBLE).noise for item in items) if items else DOUBLE.noise
        )
        self.extremes = min(Decimal(0), *numbers), max(Decimal(0), *numbers)
        self.total = sum(map(abs, numbers), Decimal(0))

    def settle(self, end: _Term) -> Decimal:
        """Moves an end to the sum that it stands for, and tells how far off a match may lie."""
        number = end.reading.number
        nearest = number.quantize(self.unit)
        shift = abs(nearest - number)
        computed = end.precision and (shift > 0 or end.reading.doubt > 0)
        # Terms of the other sign cancel, but their noise stays.
        terms = min(abs(number) + 2 * abs(self.extremes[number < 0]), self.total)
        error = terms * max(self.noise, (end.precision or DOUBLE).noise) + self.removed
        if end.reading.removed >= self.unit:  # those digits may have been real after all
            error, computed = error + end.reading.removed, True
        if error < shift or (self.are_exact and not computed):
            return Decimal(0)
        if shift > 0:
            end.reading = Reading(nearest)
            end.write(nearest)
        return ((error + shift) // self.unit * self.unit).normalize()


def _settle_sum(sums: _Sums, least: _Term | None, most: _Term | None, slack: _Term) -> Decimal:
    """Widens each end by its own noise, and returns the larger widening."""
    below, above = (Decimal(0) if end is None else sums.settle(end) for end in (least, most))
    if below == above and below > 0 and slack.reading.number >= 0:
        slack.write(slack.reading.number + below)  # which leaves a single sum as it was given
    else:
        for end, step in ((least, -below), (most, above)):
            if end is not None and step:
                end.write(end.reading.number + step)
    return max(below, above)


def _notices(terms: Sequence[_Term], widening: Decimal) -> list[str]:
    notices = []
    changes = [
        f"{t.name}, {text_of(t.given)}, was read as {t.reading.number:f}"
        for t in terms
        if t.was_changed
    ]
    if changes:
        first, *others = dict.fromkeys(changes)  # a single sum is both of the ends
        more = f", and {len(others)} more were rounded" if others else ""
        notices.append(f"floating-point noise was left out: {first}{more}")
    if widening:
        notices.append(
            f"the floats do not carry the list's last digit, so sums within {widening:g} match "
            "too; give Decimals or strs for an exact answer"
        )
    return notices
