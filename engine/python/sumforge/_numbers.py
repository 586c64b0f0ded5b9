"""From Python's numbers to the engine's, exactly."""

import itertools
import numbers
import operator
from collections.abc import Callable, Iterable
from decimal import Context, Decimal
from typing import Any, SupportsFloat, SupportsIndex, TypeAlias, TypeVar

from sumforge import _core

Amount: TypeAlias = SupportsIndex | SupportsFloat | Decimal | str
T = TypeVar("T")

#: The most digits of a value. Arrow and Polars pad each decimal to the scale of its type, which may
#: take it past that limit.
MOST_DIGITS = 30
#: The most digits that any of their types holds.
WIDEST_DECIMAL = 76


def amount_text(name: str, value: Amount) -> str:
    if isinstance(value, bool) or not isinstance(value, str | Decimal | numbers.Real):
        raise TypeError(f"{name}: {value!r} is not a number")
    return text_of(value)


def text_of(value: Any) -> str:
    """Works like `str`, but gives a float the fewest digits that tell it from every other.

    That is how NumPy prints its floats too, unless the user has set legacy print options.
    """
    if isinstance(value, float):
        return float.__repr__(value)
    if not isinstance(value, numbers.Real) or not str(getattr(value, "dtype", "")).startswith("f"):
        return str(value)
    import numpy as np  # which the value's type has loaded already

    narrow: Any = value
    if narrow == 0 or 1e-4 <= abs(float(narrow)) < 1e16:
        return np.format_float_positional(narrow, trim="0")
    return np.format_float_scientific(narrow, trim="-")


def number_of(text: str) -> int | Decimal:
    return Decimal(text) if "." in text else int(text)


def plain(given: Any) -> Any:
    """An Arrow array as a list, and an Arrow scalar as its value. Floats keep their width."""
    if not hasattr(given, "type"):
        return given
    width = {"float": "float32", "halffloat": "float16"}.get(str(given.type))
    if hasattr(given, "to_pylist"):
        given = given[: _core.max_positions + 1]  # which is enough to refuse it
        if getattr(given.type, "precision", 0) > MOST_DIGITS:
            return _unpadded(given.to_pylist())
        return given.to_numpy(zero_copy_only=False) if width else given.to_pylist()
    if not hasattr(given, "as_py"):
        return given
    if width is None or given.as_py() is None:
        return given.as_py()
    import numpy as np  # here, so that those who want no arrays do not wait for it

    return np.dtype(width).type(given.as_py())


def _unpadded(decimals: list[Any]) -> list[Any]:
    """Gives Decimals, among which may be None, no more places than one of them needs."""
    context = Context(prec=WIDEST_DECIMAL)
    places = (-int(each.normalize(context).as_tuple().exponent) for each in decimals if each)
    unit = Decimal(1).scaleb(-max(0, max(places, default=0)))
    return [None if each is None else each.quantize(unit, context=context) for each in decimals]


def is_boolean(value: object) -> bool:
    """Python's or NumPy's."""
    return isinstance(value, bool) or str(getattr(value, "dtype", "")) == "bool"


def whole(name: str, value: SupportsIndex, bits: int | None = 64) -> int:
    number = operator.index(value)
    if number < 0:
        raise ValueError(f"{name} cannot be negative")
    if bits is not None and number >> bits:
        raise ValueError(f"{name} is too large")
    return number


def ends(name: str, wanted: Any, convert: Callable[[Any], T]) -> tuple[T | None, T | None]:
    """Of one value, a range, a pair with None for an open end, or None for any."""
    if isinstance(wanted, range):
        if wanted.step != 1 or not wanted:
            raise ValueError(f"{name} takes a range with a step of 1 that is not empty")
        wanted = (wanted[0], wanted[-1])
    pair = wanted if isinstance(wanted, tuple | list) else (wanted, wanted)
    if len(pair) != 2:
        raise ValueError(f"{name} takes one value, or the least and the most")
    least, most = (None if end is None else convert(plain(end)) for end in pair)
    return least, most


def narrow_floats(column: Any) -> Iterable[Any] | None:
    """A column of float32 or float16 as a NumPy array, since iterating over others widens them."""
    # Some exact types, such as Polars' Int128, cannot be converted to NumPy at all.
    is_exact = str(getattr(column, "dtype", "")).lower().startswith(("int", "uint", "decimal"))
    array = column.to_numpy() if hasattr(column, "to_numpy") and not is_exact else column
    return array if str(getattr(array, "dtype", "")) in ("float32", "float16") else None


def column_values(column: Any) -> list[Amount]:
    narrow = narrow_floats(column)
    values = list(itertools.islice(column if narrow is None else narrow, _core.max_positions + 1))
    if len(values) > _core.max_positions:
        raise ValueError(f"the list is longer than the limit of {_core.max_positions}")
    return _unpadded(values) if _are_too_long(values) else values


def _are_too_long(values: list[Any]) -> bool:
    """Tells whether they are Decimals with too many digits at their common number of places."""
    if not values or not all(isinstance(each, Decimal) and each.is_finite() for each in values):
        return False
    places = max(0, *(-int(each.as_tuple().exponent) for each in values))
    digits: int = max(each.adjusted() for each in values) + 1 + places
    return MOST_DIGITS < digits <= WIDEST_DECIMAL
