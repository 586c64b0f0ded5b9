"""A family of subsets, and all that can be asked of it."""

from __future__ import annotations

import itertools
import operator
import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from functools import cached_property, partial
from os import PathLike
from typing import TYPE_CHECKING, Any, Literal, SupportsIndex, TypeAlias, Unpack, overload

from sumforge import _core
from sumforge._amounts import exact_amounts
from sumforge._arguments import (
    Arguments,
    GroupLimit,
    Members,
    Score,
    Sums,
    Uses,
    exact_number,
    further_sums,
    ground_set,
    group_limits,
    members,
    repeats,
    score_key,
    split_tolerance,
)
from sumforge._listings import Subset, blocks_of, next_tuples
from sumforge._masks import MaskReader
from sumforge._numbers import Amount, ends, number_of, plain, text_of, whole
from sumforge._options import ListingOptions, Options, Settings
from sumforge._placements import placements
from sumforge._reports import Stats, stats_of
from sumforge._rows import Rows, index_of, naming_rows

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

FilePath: TypeAlias = str | PathLike[str]
Keys: TypeAlias = Literal["sum", "length", "element", "sum,length", "sum,element", "length,element"]

#: Making so many tuples takes about as long as finding one subset of {1..n} by its rank.
LONGEST_LISTED_STEP = 4096
#: `in` tries so many choices among equal members. There may be far more of those than subsets.
MOST_PLACEMENTS = 256
#: `len` gives up after so many seconds, should a count prove slower than was forecast.
LONGEST_LEN = 0.5


class _LastStats:
    """Those of the method that was called last, once it has ended or its iterator is dropped."""

    # Not a property, which would keep a subclass from having an attribute of the same name.
    def __get__(self, query: Query | None, _owner: type | None = None) -> Stats | None:
        return None if query is None else stats_of(query._outcome)


class Query:
    """The subsets of {1..n}, or of some values, that have a given sum and length.

    `of` is n, or the values: ints, Decimals, strs, floats, or a column of NumPy, pandas, Polars or
    Arrow.
    `sum` and `length` each take a value, a range, or a pair `(least, most)` with both ends included
    and None for an open one. `tolerance` widens the sum: by an amount, by a share such as "2%" or
    "5ppm", or by a pair of those for the two sides, such as `(0, "3%")`. With `modulo`, the sum is
    a remainder. With `distinct`, equal values are not told apart.

    `labels`, one for each position, stand for the values in subsets and files, and name the rows in
    errors. `include` and `exclude` take labels, positions from 1, or a boolean for each position.
    A whole number is a position unless `labels` has whole numbers. Without `labels`, a pandas index
    serves for `include`, `exclude` and errors.

    `nearest` keeps, of those subsets, the ones whose sum is closest to it. `repeat` says how often
    a value may be used: a number, "any", or one of those for each position.

    `also` takes pairs `(column, sum)`: the same positions must have that sum in that column too.
    `each` takes pairs `(groups, members)`: a key for each position, and how many members each group
    of equal keys gives. A dict after `members`, or in its place, has limits for single groups.

    With `maximize` or `minimize`, the best subsets come first. Each takes "sum", "length" or a
    score for each position. With `around`, the sums closest to it come first. So `query[:10]` is
    the ten best.

    A float is read without its noise, so 0.1 + 0.2 is 0.3, with a warning where that changes it.

    A query acts as the list of its subsets would, without making it: it can be iterated, indexed,
    sliced and asked `in`, and is true if anything matches. It has a `len` only where that is quick
    to count, since `list` and others ask for one unbidden; `count` serves for every query.

    Every method takes the options `threads`, `memory` (bytes), `time_limit` (seconds; raises
    TimeoutError), `progress` (True for a bar on stderr, or a function that takes a Progress) and
    `cancel` (a threading.Event; raises concurrent.futures.CancelledError). Those that list also
    take `algorithm`, `skip`, `limit`, `shard` (index and count), `ordered` and `plan`. Bad input
    is a ValueError, and work that does not fit the memory budget a MemoryError.

    `stats` has the Stats of the last call of a method, once that has ended.
    """

    stats = _LastStats()

    def __init__(
        self,
        of: int | Iterable[Amount],
        sum: Sums = None,
        *,
        length: Members = None,
        tolerance: Amount | tuple[Amount, Amount] = 0,
        include: Iterable[Any] = (),
        exclude: Iterable[Any] = (),
        distinct: bool = False,
        nearest: Amount | None = None,
        repeat: Uses | Iterable[Uses] = 1,
        also: Iterable[tuple[Iterable[Amount], Sums]] = (),
        labels: Iterable[Any] | None = None,
        each: Iterable[GroupLimit] = (),
        modulo: Amount | None = None,
        maximize: Score = None,
        minimize: Score = None,
        around: Amount | None = None,
    ) -> None:
        n, values, shown = ground_set(of)
        rows = Rows(shown, labels, index_of(of))
        with naming_rows(rows.names):
            sums = ends("sum", sum, lambda end: end)
            tolerance, deviations = split_tolerance(tolerance)
            amounts = exact_amounts(values, sums, tolerance, plain(nearest))
            arguments = Arguments(
                n,
                amounts.values,
                amounts.sum,
                amounts.tolerance,
                members("length", length),
                rows.positions(include),
                rows.positions(exclude),
                bool(distinct),
                amounts.nearest,
                *repeats(repeat, rows),
                list(further_sums(also, rows)),
                list(group_limits(each, rows)),
                exact_number(modulo),
                score_key("maximize", maximize, rows),
                score_key("minimize", minimize, rows),
                exact_number(around),
                deviations,
            )
            self._become(arguments, rows)

    def _become(self, arguments: Arguments, rows: Rows) -> None:
        self._arguments = arguments
        self._rows = rows
        self._query = _core.Query(arguments)
        self._outcome = _core.Outcome()
        if type(self) in (Query, _SizedQuery):
            self.__class__ = Query
            with suppress(ValueError, MemoryError):  # which the first use reports
                if self._query.is_quick_to_count():
                    self.__class__ = _SizedQuery

    def __getstate__(self) -> tuple[Any, ...]:
        return tuple(self._arguments), self._rows.values, self._rows.labels, self._rows.index

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        arguments, *rows = state
        self._become(Arguments(*arguments), Rows(*rows))

    def __repr__(self) -> str:
        name = "Query" if type(self) is _SizedQuery else type(self).__name__
        return f"{name}({self._arguments.as_text(self._rows.labels or ())})"

    def __iter__(self) -> Iterator[Subset]:
        return self.subsets()

    def __reversed__(self) -> Iterator[Subset]:
        if not self._is_ranked:
            return reversed(self[:])
        with self._keeping_stats():
            stops = range(Query.count(self), 0, -LONGEST_LISTED_STEP)
        stretches = (self[max(0, stop - LONGEST_LISTED_STEP) : stop] for stop in stops)
        return itertools.chain.from_iterable(map(reversed, stretches))

    def __bool__(self) -> bool:
        return bool(self[:1])

    if TYPE_CHECKING:

        def __len__(self) -> int: ...

    def __contains__(self, subset: object) -> bool:
        """As for a list of the subsets: a tuple, with its members in the order of the positions."""
        if not isinstance(subset, tuple):
            return False
        candidates = placements(subset, self._rows.members, self._arguments.allowed_uses())
        # Among equal values the earliest positions decide, unless something tells them apart.
        if not self._arguments.tells_equal_values_apart and self._rows.labels is None:
            candidates = itertools.islice(candidates, 1)
        with self._keeping_stats(), self._call({}) as settings:
            for tried, positions in enumerate(candidates):
                if tried == MOST_PLACEMENTS:
                    return subset in Query.subsets(self)
                if self._query.contains(positions, settings):
                    return True
        return False

    @overload
    def __getitem__(self, ranks: SupportsIndex) -> Subset: ...

    @overload
    def __getitem__(self, ranks: slice) -> list[Subset]: ...

    def __getitem__(self, ranks: SupportsIndex | slice) -> Subset | list[Subset]:
        """By rank, from 0."""
        with self._keeping_stats():
            if isinstance(ranks, slice):
                return self._slice(ranks)
            rank = operator.index(ranks)
            if rank < 0:
                rank += Query.count(self)
            if rank < 0 or not (found := self._every(1, rank, rank + 1)):
                raise IndexError("there is no subset of that rank")
            return found[0]

    def subsets(
        self, *, labels: Iterable[Any] | None = None, **options: Unpack[ListingOptions]
    ) -> Iterator[Subset]:
        """Each subset as a tuple, lazily: of the values, or of `labels`, one for each position."""
        shown = self._rows.checked(labels)
        with self._call(options, lists=True) as settings:
            listing = _core.Listing(self._query, settings)
        batches = iter(partial(next_tuples, listing, shown, settings), [])
        return itertools.chain.from_iterable(batches)

    def blocks(self, **options: Unpack[ListingOptions]) -> Iterator[NDArray[np.uint64]]:
        """The subsets as arrays of masks, a row each, which are the caller's to keep.

        Position p is bit (p - 1) % 64 of column (p - 1) // 64. With repeats, a position has a
        field of several bits. `matrix` and `uses` read both kinds.
        """
        with self._call(options, lists=True) as settings:
            return blocks_of(_core.Listing(self._query, settings), settings)

    def matrix(self, block: NDArray[np.uint64]) -> NDArray[np.bool_]:
        """Whether each subset of a block holds each position: a row each, and a column each."""
        return self._masks.matrix(block)

    def uses(self, block: NDArray[np.uint64]) -> NDArray[np.uint32]:
        """How often each subset of a block uses each position: a row each, and a column each."""
        return self._masks.uses(block)

    def count(self, **options: Unpack[Options]) -> int:
        """How many subsets there are, exactly."""
        with self._call(options) as settings:
            return self._query.count(settings)

    def count_by(self, keys: Keys, **options: Unpack[Options]) -> dict[Any, int]:
        """The counts that are not zero, by ascending key, or pair of keys.

        An element is a position. A sum is an int, or a Decimal if the values have decimals.
        """
        if not isinstance(keys, str):
            raise TypeError('the keys are one string, such as "sum,length"')
        names = keys.split(",")
        counts = {}
        with self._call(options) as settings:
            rows = self._query.rows(keys, settings)
        for total, length, element, count in rows:
            row = {"sum": number_of(total), "length": length, "element": element}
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
        seed = None if seed is None else whole("seed", seed)
        with self._call(options) as settings:
            return self._query.sample(whole("k", k), seed, self._rows.checked(labels), settings)

    def rank(self, positions: Iterable[Any], **options: Unpack[Options]) -> int:
        """How many subsets come before the one with these positions, which count from 1.

        They are given as for `include`, each as often as it is used.
        """
        with self._call(options) as settings:
            return self._query.rank(self._rows.positions(positions), settings)

    def write(
        self,
        path: FilePath,
        format: Literal["text", "bin", "jsonl", "csv", "digest", "npy"] = "text",
        *,
        compress: bool = False,
        resume: bool = False,
        labels: Iterable[Any] | None = None,
        show: Literal["values", "positions", "ids"] | None = None,
        **options: Unpack[ListingOptions],
    ) -> int:
        """Lists into a file on all cores, as `sumforge list -o` does. Returns how many it holds.

        It shows the labels as ids where there are any, and otherwise the values. With `show="ids"`
        a pandas index serves too.
        """
        ids = self._rows.labels if labels is None else self._rows.checked(labels)
        show = show or ("values" if ids is None else "ids")
        names = (ids or self._rows.index or ()) if show == "ids" else ()
        if names and format == "csv" and self._arguments.n:
            raise ValueError('csv has no place for labels of {1..n}; give show="values"')
        layout = _core.Layout(format, show, [text_of(name) for name in names], bool(compress))
        with self._call(options, lists=True) as settings:
            return self._query.write(path, layout, bool(resume), settings)

    def verify(
        self,
        *paths: FilePath,
        format: Literal["text", "bin", "npy"] = "text",
        compress: bool = False,
        show: Literal["values", "positions"] | None = None,
        **options: Unpack[Options],
    ) -> None:
        """Raises ValueError, saying why, unless the files hold each subset exactly once."""
        if show is None and format == "text" and self._rows.labels is not None:
            raise ValueError(
                'labels cannot be verified; write and verify with show="positions" or "values"'
            )
        with self._call(options) as settings:
            layout = _core.Layout(format, show or "values", [], bool(compress))
            if difference := self._query.difference(paths, layout, settings):
                raise ValueError(f"not whole: {difference}")

    @contextmanager
    def _call(self, options: Mapping[str, Any], *, lists: bool = False) -> Iterator[Settings]:
        with Settings(options, lists=lists) as settings, naming_rows(self._rows.names):
            self._outcome = settings.outcome
            yield settings

    @contextmanager
    def _keeping_stats(self) -> Iterator[None]:
        outcome = self._outcome
        try:
            yield
        finally:
            self._outcome = outcome

    def _slice(self, ranks: slice) -> list[Subset]:
        given = (
            None if n is None else operator.index(n) for n in (ranks.start, ranks.stop, ranks.step)
        )
        start, stop, step = given
        if step == 0:
            raise ValueError("slice step cannot be zero")
        if min(start or 0, stop or 0, step or 0) >= 0:
            return self._every(step or 1, start or 0, stop)
        wanted = range(Query.count(self))[ranks]
        if wanted.step > 0:
            return self._every(wanted.step, wanted.start, wanted.stop)
        return self._every(-wanted.step, wanted[-1], wanted[0] + 1)[::-1] if wanted else []

    def _every(self, step: int, start: int, stop: int | None) -> list[Subset]:
        if step > LONGEST_LISTED_STEP and self._is_ranked:
            ranks = range(start, Query.count(self) if stop is None else stop, step)
            stretches = itertools.takewhile(bool, (self[rank : rank + 1] for rank in ranks))
            return [subset for (subset,) in stretches]
        limit = None if stop is None else max(0, stop - start)
        subsets = Query.subsets(self, skip=start, limit=limit)
        return list(itertools.islice(subsets, 0, None, min(step, sys.maxsize)))

    @property
    def _is_ranked(self) -> bool:
        """Whether a rank is reached without listing those before it."""
        return not self._arguments.is_searched_as_a_list

    @cached_property
    def _masks(self) -> MaskReader:
        return MaskReader(self._query.fields())


class _SizedQuery(Query):
    """What a Query becomes if it is quick to count.

    A `__len__` that raised for the others would not do: pandas and multiprocessing take a class
    that has one at its word, and no longer iterate over what they cannot measure.
    """

    def __reduce__(self) -> tuple[Any, ...]:
        return object.__new__, (Query,), self.__getstate__()

    def __len__(self) -> int:
        # `list` and tqdm go on without a length after a TypeError, and after no other.
        if self._length is None:
            raise TypeError("this query is too large for len(); count() has no limit")
        return self._length

    @cached_property
    def _length(self) -> int | None:
        settings = Settings({"threads": 1, "time_limit": LONGEST_LEN})
        settings.shows_notices = False  # the listing gives them
        with suppress(MemoryError, TimeoutError):
            if (count := self._query.count(settings)) <= sys.maxsize:
                return count
        return None
