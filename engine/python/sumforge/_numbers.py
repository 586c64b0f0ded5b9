"""From Python's numbers to the engine's, exactly."""

import itertools
import numbers
import operator
from collections.abc import Callable, Iterable
from decimal import Decimal
from typing import Any, SupportsFloat, SupportsIndex, TypeAlias, TypeVar

from sumforge import _core

Amount: TypeAlias = SupportsIndex | SupportsFloat | Decimal | str
T = TypeVar("T")


def amount_text(value: Amount) -> str:
    """A float prints as its shortest repr, and so do NumPy's."""
    if isinstance(value, bool) or not isinstance(value, str | Decimal | numbers.Real):
        raise TypeError(f"{value!r} is not a number")
    return str(value)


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
    least, most = (None if end is None else convert(end) for end in pair)
    return least, most


def narrow_floats(column: Any) -> Iterable[Any] | None:
    """A column of float32 or float16 as a NumPy array, since iterating over others widens them."""
    array = column.to_numpy() if hasattr(column, "to_numpy") else column
    return array if str(getattr(array, "dtype", "")) in ("float32", "float16") else None


def column_values(column: Any) -> list[Amount]:
    narrow = narrow_floats(column)
    values = list(itertools.islice(column if narrow is None else narrow, _core.max_positions + 1))
    if len(values) > _core.max_positions:
        raise ValueError(f"the list is longer than the limit of {_core.max_positions}")
    return values
