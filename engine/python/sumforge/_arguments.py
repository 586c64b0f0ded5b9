"""From what Query is given to what the engine takes."""

import itertools
import math
import numbers
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Set
from decimal import Decimal
from typing import Any, Literal, NamedTuple, TypeAlias

from sumforge import _core
from sumforge._amounts import exact_amounts
from sumforge._numbers import (
    Amount,
    column_values,
    ends,
    is_boolean,
    narrow_floats,
    plain,
    text_of,
    whole,
)
from sumforge._rows import Rows

# These are what a Query is given.
Uses: TypeAlias = int | float | Literal["any"]
Sums: TypeAlias = Amount | tuple[Amount | None, Amount | None] | range | None
Members: TypeAlias = int | tuple[int | None, int | None] | range | None
GroupLimit: TypeAlias = (
    tuple[Iterable[Any], Members | Mapping[Any, Members]]
    | tuple[Iterable[Any], Members, Mapping[Any, Members]]
)
Score: TypeAlias = Literal["sum", "length"] | Iterable[Amount] | None

# These are what the engine takes.
Ends: TypeAlias = tuple[str | None, str | None]
WholeEnds: TypeAlias = tuple[int | None, int | None]
#: Each position's group, the members of a group, and the groups with limits of their own.
GroupParts: TypeAlias = tuple[Sequence[str], WholeEnds, Sequence[tuple[str, WholeEnds]]]

#: A repr shows so many of a list's items.
MOST_SHOWN = 6


class Arguments(NamedTuple):
    """Those of `_core.Query`. A pickle may be from before any that has a default."""

    n: int
    values: Sequence[str]
    sum: Ends
    tolerance: str
    length: WholeEnds
    include: Sequence[int]
    exclude: Sequence[int]
    distinct: bool
    nearest: str | None = None
    repeat: int = 1
    repeat_by_position: Sequence[int] = ()
    also: Sequence[tuple[Sequence[str], Ends]] = ()
    each: Sequence[GroupParts] = ()
    modulo: str | None = None
    maximize: str | Sequence[str] | None = None
    minimize: str | Sequence[str] | None = None
    around: str | None = None
    #: This is a tolerance with a unit or with two sides, or else empty.
    deviations: str = ""

    @property
    def tells_equal_values_apart(self) -> bool:
        return bool(self.also or self.each) or any(
            isinstance(key, list) for key in (self.maximize, self.minimize)
        )

    @property
    def is_searched_as_a_list(self) -> bool:
        return any(
            (
                self.values,
                self.also,
                self.each,
                self.modulo,
                self.maximize,
                self.minimize,
                self.around,
            )
        )

    def allowed_uses(self) -> list[range]:
        """For each position."""
        most = self.repeat_by_position or [self.repeat] * (self.n or len(self.values))
        included, excluded = set(self.include), set(self.exclude)
        return [
            range(position in included, 1 if position in excluded else uses + 1)
            for position, uses in enumerate(most, 1)
        ]

    def as_text(self, labels: Sequence[object]) -> str:
        """As they would be typed, without the defaults and with long lists cut."""
        uses = [_uses_text(uses) for uses in self.repeat_by_position]
        also = [f"({_list_text(column)}, {_ends_text(sums)})" for column, sums in self.also]
        keywords = {
            "sum": (_ends_text(self.sum), "None"),
            "length": (_ends_text(self.length), "None"),
            "tolerance": (_typed(self.deviations or self.tolerance), "0"),
            "include": (_list_text(self.include), "[]"),
            "exclude": (_list_text(self.exclude), "[]"),
            "distinct": (str(self.distinct), "False"),
            "nearest": (_typed(self.nearest), "None"),
            "repeat": (_list_text(uses, str) if uses else _uses_text(self.repeat), "1"),
            "also": (_list_text(also, str), "[]"),
            "each": (_list_text([_limit_text(*limit) for limit in self.each], str), "[]"),
            "modulo": (_typed(self.modulo), "None"),
            "maximize": (_key_text(self.maximize), "None"),
            "minimize": (_key_text(self.minimize), "None"),
            "around": (_typed(self.around), "None"),
            "labels": (_list_text(labels, repr), "[]"),
        }
        given = [f"{name}={text}" for name, (text, default) in keywords.items() if text != default]
        return ", ".join([_list_text(self.values) if self.values else str(self.n), *given])


def _typed(number: object) -> str:
    """An amount such as 1,173.76 needs its quotes."""
    is_bare = not isinstance(number, str) or re.fullmatch(r"-?\d+(\.\d+)?", number)
    return str(number) if is_bare else repr(number)


def _list_text(items: Sequence[object], text_of: Callable[[object], str] = _typed) -> str:
    more = f", ... {len(items)} in all" if len(items) > MOST_SHOWN else ""
    return f"[{', '.join(map(text_of, items[:MOST_SHOWN]))}{more}]"


def _ends_text(pair: tuple[object, object]) -> str:
    least, most = map(_typed, pair)
    return least if least == most else f"({least}, {most})"


def _key_text(key: str | Sequence[str] | None) -> str:
    return _list_text(key) if isinstance(key, list) else repr(key)


def _limit_text(
    groups: Sequence[str], members: WholeEnds, exceptions: Sequence[tuple[str, WholeEnds]]
) -> str:
    own = f", {dict(exceptions)}" if exceptions else ""
    return f"({_list_text(groups, repr)}, {_ends_text(members)}{own})"


def _uses_text(uses: int) -> str:
    return "'any'" if uses == _core.any_number else str(uses)


def ground_set(of: Any) -> tuple[int, list[Amount], Sequence[Any]]:
    """n or else 0, the values for the engine to read, and the values as subsets show them."""
    limit = _core.max_positions
    if isinstance(of, numbers.Integral) and not isinstance(of, bool):
        if (n := whole("n", of, None)) > limit:
            raise ValueError(f"n is above the limit of {limit}")
        return n, [], range(1, n + 1)
    if isinstance(of, str | bytes | dict) or getattr(of, "ndim", 1) != 1 or hasattr(of, "num_rows"):
        raise TypeError("the ground set is n, or one column of values")
    of = plain(of)
    values = column_values(of)
    members = of.tolist() if hasattr(of, "tolist") and narrow_floats(of) is None else values
    return 0, values, members


def _is_column(given: Any) -> bool:
    return isinstance(given, Iterable) and not isinstance(given, str | bytes | Mapping | Set)


def members(name: str, wanted: Any) -> WholeEnds:
    return ends(name, wanted, lambda end: whole(name, end, 63))


def further_sums(also: Any, rows: Rows) -> Iterator[tuple[list[str], Ends]]:
    """Yields each further sum's values and ends."""
    for number, pair in enumerate(also, 1):
        if not (isinstance(pair, tuple | list) and len(pair) == 2 and _is_column(pair[0])):
            raise TypeError("also takes a list of pairs (column, sum), such as [(taxes, 19)]")
        rows.check_order("a column of also", pair[0])
        column, sums = ground_set(pair[0])[1], ends("also", pair[1], lambda end: end)
        yield exact_amounts(column, sums, 0, None, f"further sum {number}: value").widened()


def group_limits(each: Any, rows: Rows) -> Iterator[GroupParts]:
    """Keys that are equal are one group, as in a dict, and it is named by the first of them."""
    for limit in each:
        if not (isinstance(limit, tuple | list) and len(limit) in (2, 3) and _is_column(limit[0])):
            raise TypeError("each takes a list of pairs (groups, members), such as [(teams, 1)]")
        rows.check_order("a column of each", limit[0])
        keys, usual = limit[:2]
        exceptions: dict[Any, Any] = dict(*limit[2:])
        if isinstance(usual, Mapping):
            exceptions = {**usual, **exceptions}
            usual = None
        keys = column_values(plain(keys))
        names: dict[Any, str] = {}
        for key in keys:
            names.setdefault(key, text_of(key))
        own = [(names.get(key, text_of(key)), members("each", n)) for key, n in exceptions.items()]
        yield [names[key] for key in keys], members("each", usual), own


def score_key(name: str, key: Any, rows: Rows) -> str | list[str] | None:
    if key is None or (isinstance(key, str) and key in ("sum", "length")):
        return key
    if not _is_column(key):
        raise TypeError(f'{name} takes "sum", "length" or a score for each position')
    rows.check_order(name, key)
    return exact_amounts(ground_set(key)[1], (None, None), 0, None, "score").values


def exact_number(number: Amount | None) -> str | None:
    return exact_amounts((), (None, None), 0, plain(number)).nearest


def split_tolerance(tolerance: Any) -> tuple[Amount, str]:
    """Returns a plain amount and no text, or zero and the text of the deviations."""
    tolerance = plain(tolerance)
    if isinstance(tolerance, tuple | list):
        sides = ends(
            "tolerance", tolerance, lambda end: end if isinstance(end, str) else exact_number(end)
        )
        return 0, "..".join(side or "" for side in sides)
    if isinstance(tolerance, str) and re.search(r"\.\.|(%|ppm)\s*$", tolerance):
        return 0, tolerance
    return tolerance, ""


def repeats(repeat: Any, rows: Rows) -> tuple[int, list[int]]:
    """For all positions, and for each."""
    rows.check_order("repeat", repeat)
    repeat, positions = plain(repeat), len(rows)
    if isinstance(repeat, Mapping | Set):
        raise TypeError(
            "repeat takes its numbers in the order of the positions, not a dict or a set"
        )
    if getattr(repeat, "ndim", 1) == 0:
        repeat = repeat.item()
    if isinstance(repeat, str) or not isinstance(repeat, Iterable):
        return _uses(repeat), []
    by_position = []
    for position, uses in enumerate(itertools.islice(repeat, positions + 1), 1):
        try:
            by_position.append(_uses(uses))
        except (TypeError, ValueError) as error:
            raise type(error)(f"position {position}: {error}") from None
    if len(by_position) != positions:
        raise ValueError(f"repeat takes one number, or one for each of the {positions} positions")
    return 1, by_position


def _uses(given: Any) -> int:
    """A column of a table may hold its whole numbers as floats or Decimals."""
    if is_boolean(given) or not isinstance(given, str | Decimal | numbers.Real):
        raise TypeError(f'repeat takes whole numbers or "any", not {given!r}')
    if given in ("any", math.inf):
        return _core.any_number
    if isinstance(given, str) or not math.isfinite(given) or given != math.floor(given):
        raise ValueError(f'repeat takes whole numbers or "any", not {given!r}')
    return min(whole("repeat", math.floor(given), None), _core.any_number - 1)
