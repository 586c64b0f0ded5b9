"""A family of subsets, and all that can be asked of it."""

from __future__ import annotations

import itertools
import numbers
import secrets
from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import Decimal
from functools import partial
from os import PathLike
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, Unpack

from sumforge import _core
from sumforge._amounts import exact_amounts
from sumforge._numbers import Amount, ends, is_boolean, whole
from sumforge._options import ListingOptions, Options, Settings

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

Subset: TypeAlias = tuple[Any, ...]
FilePath: TypeAlias = str | PathLike[str]
Keys: TypeAlias = Literal["sum", "length", "element", "sum,length", "sum,element"]

BLOCK_WORDS = 1 << 15


class Query:
    """The subsets of {1..n}, or of some values, that have a given sum and length.

    `of` is n, or the values: ints, Decimals, strs, floats, or a NumPy or pandas column. `sum` and
    `length` each take a value, a range, or a pair `(least, most)` with both ends included and None
    for an open one. `tolerance` widens the sum. `include` and `exclude` take positions, from 1,
    or a boolean for each. With `distinct`, equal values are not told apart.

    A float is read without its noise, so 0.1 + 0.2 is 0.3, with a warning where that changes it.

    Every method takes the options `threads`, `memory` (bytes), `time_limit` (seconds; raises
    TimeoutError), `progress` (called with a Progress) and `cancel` (a threading.Event; raises
    concurrent.futures.CancelledError). Those that list also take `algorithm`, `skip`, `limit`,
    `shard` (index and count) and `ordered`. Bad input is a ValueError, and work that does not fit
    the memory budget a MemoryError.
    """

    def __init__(
        self,
        of: int | Iterable[Amount],
        sum: Amount | tuple[Amount | None, Amount | None] | range | None = None,
        *,
        length: int | tuple[int | None, int | None] | range | None = None,
        tolerance: Amount = 0,
        include: Iterable[int] = (),
        exclude: Iterable[int] = (),
        distinct: bool = False,
    ) -> None:
        n, values, self._members = _ground_set(of)
        self._arguments = (
            n,
            *exact_amounts(values, ends("sum", sum, lambda end: end), tolerance),
            ends("length", length, lambda end: whole("length", end, 63)),
            self._positions(include),
            self._positions(exclude),
            bool(distinct),
        )
        self._query = _core.Query(*self._arguments)

    def __getstate__(self) -> tuple[Any, ...]:
        return self._arguments, self._members

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        self._arguments, self._members = state
        self._query = _core.Query(*self._arguments)

    def __iter__(self) -> Iterator[Subset]:
        return self.subsets()

    def subsets(
        self, *, labels: Iterable[Any] | None = None, **options: Unpack[ListingOptions]
    ) -> Iterator[Subset]:
        """Each subset as a tuple, lazily: of the values, or of `labels`, one for each position."""
        members = self._labels(labels)
        listing = _core.Listing(self._query, Settings(options, lists=True))
        return itertools.chain.from_iterable(iter(partial(listing.tuples, members), []))

    def blocks(self, **options: Unpack[ListingOptions]) -> Iterator[NDArray[np.uint64]]:
        """The subsets as arrays of masks, a row each, which are the caller's to keep.

        Position p is bit (p - 1) % 64 of column (p - 1) // 64.
        """
        return _blocks(_core.Listing(self._query, Settings(options, lists=True)))

    def count(self, **options: Unpack[Options]) -> int:
        """How many subsets there are, exactly."""
        return self._query.count(Settings(options))

    def count_by(self, keys: Keys, **options: Unpack[Options]) -> dict[Any, int]:
        """The counts that are not zero, by ascending key, or pair of keys.

        An element is a position. A sum is an int, or a Decimal if the values have decimals.
        """
        names = keys.split(",")
        counts = {}
        for total, length, element, count in self._query.rows(keys, Settings(options)):
            row = {
                "sum": Decimal(total) if "." in total else int(total),
                "length": length,
                "element": element,
            }
            counts[row[keys] if len(names) == 1 else tuple(row[name] for name in names)] = count
        return counts

    def sample(
        self,
        k: int = 1,
        *,
        seed: int | None = None,
        labels: Iterable[Any] | None = None,
        **options: Unpack[Options],
    ) -> list[Subset]:
        """`k` exactly uniform draws, with replacement. None if no subset matches."""
        seed = secrets.randbits(64) if seed is None else whole("seed", seed)
        return self._query.sample(whole("k", k), seed, self._labels(labels), Settings(options))

    def rank(self, positions: Iterable[int], **options: Unpack[Options]) -> int:
        """How many subsets come before the one with these positions, which count from 1."""
        return self._query.rank(self._positions(positions), Settings(options))

    def write(
        self,
        path: FilePath,
        format: Literal["text", "bin", "jsonl", "csv", "digest"] = "text",
        *,
        resume: bool = False,
        **options: Unpack[ListingOptions],
    ) -> int:
        """Lists into a file on all cores, as `sumforge list -o` does. Returns how many it holds."""
        return self._query.write(path, format, bool(resume), Settings(options, lists=True))

    def verify(
        self, *paths: FilePath, format: Literal["text", "bin"] = "text", **options: Unpack[Options]
    ) -> None:
        """Raises ValueError, saying why, unless the files hold each subset exactly once."""
        if difference := self._query.difference(paths, format, Settings(options)):
            raise ValueError(f"not whole: {difference}")

    def _positions(self, chosen: Iterable[int]) -> list[int]:
        items = list(chosen)
        if not any(map(is_boolean, items)):
            return [whole("a position", position, 32) for position in items]
        if not all(map(is_boolean, items)) or len(items) != len(self._members):
            raise ValueError(
                f"a mask has one boolean for each of the {len(self._members)} positions"
            )
        return [position for position, is_in in enumerate(items, 1) if is_in]

    def _labels(self, labels: Iterable[Any] | None) -> Subset:
        members = tuple(self._members if labels is None else labels)
        if len(members) != len(self._members):
            raise ValueError(f"there are {len(members)} labels for {len(self._members)} positions")
        return members


def maximal_subset(n: int, sum: int, length: int) -> tuple[int, ...] | None:
    """The lexicographically last subset of {1..n} with this sum and length, if there is any."""
    return _extreme(_core.maximal_subset, n, sum, length)


def minimal_subset(n: int, sum: int, length: int) -> tuple[int, ...] | None:
    """The lexicographically first subset of {1..n} with this sum and length, if there is any."""
    return _extreme(_core.minimal_subset, n, sum, length)


def _extreme(
    find: Callable[[int, int, int], list[int] | None], n: int, total: int, length: int
) -> tuple[int, ...] | None:
    subset = find(whole("n", n, 32), whole("sum", total, 63), whole("length", length, 63))
    return None if subset is None else tuple(subset)


def _ground_set(of: Any) -> tuple[int, list[Amount], Sequence[Any]]:
    limit = _core.max_positions
    if isinstance(of, numbers.Integral) and not isinstance(of, bool):
        if (n := whole("n", of, None)) > limit:
            raise ValueError(f"n is above the limit of {limit}")
        return n, [], range(1, n + 1)
    if isinstance(of, str | bytes | dict) or getattr(of, "ndim", 1) != 1:
        raise TypeError("the ground set is n, or one column of values")
    narrow = _narrow_floats(of)
    values = list(itertools.islice(of if narrow is None else narrow, limit + 1))
    if len(values) > limit:
        raise ValueError(f"the list is longer than the limit of {limit}")
    members = of.tolist() if hasattr(of, "tolist") and narrow is None else values
    return 0, values, members


def _narrow_floats(column: Any) -> Iterable[Any] | None:
    """A column of float32 or float16 as a NumPy array, since iterating over others widens them."""
    array = column.to_numpy() if hasattr(column, "to_numpy") else column
    return array if str(getattr(array, "dtype", "")) in ("float32", "float16") else None


def _blocks(listing: _core.Listing) -> Iterator[NDArray[np.uint64]]:
    import numpy as np  # here, so that those who want no arrays do not wait for it

    shape = (BLOCK_WORDS // listing.words, listing.words)
    while count := listing.fill(block := np.empty(shape, np.uint64)):
        yield block if count == len(block) else block[:count].copy()
