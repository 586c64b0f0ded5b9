from collections.abc import Sequence
from os import PathLike
from typing import Any, TypeAlias

from sumforge._arguments import Arguments, GroupParts
from sumforge._options import Settings

any_number: int
max_input_bytes: int
max_positions: int

#: The values, ids, notices, repeats, further sums, limits on groups and scores of a file.
_ListParts: TypeAlias = tuple[
    list[str],
    list[str],
    list[str],
    list[int],
    list[tuple[list[str], str | None, str | None]],
    list[GroupParts],
    list[str],
]

class Layout:
    def __init__(self, format: str, show: str, ids: Sequence[str], compress: bool, /) -> None: ...

class Outcome:
    def fields(self) -> dict[str, Any] | None: ...

class Query:
    def __init__(self, arguments: Arguments, /) -> None: ...
    def fields(self) -> list[tuple[int, int]]: ...
    def count(self, settings: Settings, /) -> int: ...
    def is_quick_to_count(self) -> bool: ...
    def contains(self, positions: Sequence[int], settings: Settings, /) -> bool: ...
    def rank(self, positions: Sequence[int], settings: Settings, /) -> int: ...
    def rows(self, keys: str, settings: Settings, /) -> list[tuple[str, int, int, int]]: ...
    def sample(
        self, draws: int, seed: int | None, labels: tuple[Any, ...], settings: Settings, /
    ) -> list[tuple[Any, ...]]: ...
    def write(
        self, path: str | PathLike[str], layout: Layout, resume: bool, settings: Settings, /
    ) -> int: ...
    def plan(
        self, path: str | PathLike[str] | None, settings: Settings, /
    ) -> tuple[str, float, float, float, str]: ...
    def difference(
        self, paths: Sequence[str | PathLike[str]], layout: Layout, settings: Settings, /
    ) -> str: ...

class Listing:
    def __init__(
        self, query: Query, settings: Settings, stored: str | PathLike[str] | None = None, /
    ) -> None: ...
    @property
    def words(self) -> int: ...
    def tuples(self, labels: tuple[Any, ...], /) -> list[tuple[Any, ...]]: ...
    def fill(self, block: Any) -> int: ...

class Reading:
    column: str
    id_column: str
    decimal: str | None
    repeat_column: str
    where: list[str]
    negate: list[str]
    also: list[str]
    each: list[str]
    score_column: str
    minus_column: str
    sheet: str
    encoding: str
    date_order: str
    memory: int
    def values_from(self, descriptor: int, /) -> _ListParts: ...

def read_values(data: bytes, reading: Reading, /) -> _ListParts: ...
def match(
    items: tuple[Sequence[str], Sequence[str], Sequence[int]],
    targets: tuple[Sequence[str], Sequence[str], Sequence[int]],
    length: tuple[int | None, int | None],
    tolerance: str,
    deviations: str,
    days: tuple[int | None, int | None],
    settings: Settings,
    /,
) -> list[tuple[list[int], str]]: ...
def read_amount(text: str, /) -> str: ...
def maximal_subset(n: int, sum: int, length: int, /) -> list[int] | None: ...
def minimal_subset(n: int, sum: int, length: int, /) -> list[int] | None: ...
def bench(settings: Settings, /) -> str: ...
def algorithms() -> list[str]: ...
def version() -> str: ...
