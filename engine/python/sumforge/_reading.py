"""Amounts from a file as people save it."""

from collections.abc import Iterable
from decimal import Decimal
from os import PathLike
from pathlib import Path
from typing import Any, BinaryIO, Literal, TypeAlias, TypedDict, Unpack, overload

from sumforge import _core
from sumforge._numbers import whole
from sumforge._warnings import warn

Repeats: TypeAlias = list[int | Literal["any"]]
FurtherSums: TypeAlias = list[tuple[list[Decimal], tuple[Decimal | None, Decimal | None]]]


class FileOptions(TypedDict, total=False):
    column: str | int
    id_column: str | int
    decimal: Literal[".", ","] | None
    where: str | Iterable[str]
    negate: str | Iterable[str]
    minus_column: str | int
    sheet: str | int
    encoding: str
    date_order: Literal["dmy", "mdy", "ymd"]
    memory: int | None


@overload
def read_values(
    path: str | PathLike[str], **options: Unpack[FileOptions]
) -> tuple[list[Decimal], list[str]]: ...


@overload
def read_values(
    path: str | PathLike[str], *, repeat_column: str | int, **options: Unpack[FileOptions]
) -> tuple[list[Decimal], list[str], Repeats]: ...


@overload
def read_values(
    path: str | PathLike[str], *, also: str | Iterable[str], **options: Unpack[FileOptions]
) -> tuple[list[Decimal], list[str], FurtherSums]: ...


@overload
def read_values(
    path: str | PathLike[str],
    *,
    repeat_column: str | int,
    also: str | Iterable[str],
    **options: Unpack[FileOptions],
) -> tuple[list[Decimal], list[str], Repeats, FurtherSums]: ...


@overload
def read_values(
    path: str | PathLike[str],
    *,
    repeat_column: str | int | None = None,
    also: str | Iterable[str] | None = None,
    each: str | Iterable[str] | None = None,
    score_column: str | int | None = None,
    **options: Unpack[FileOptions],
) -> tuple[Any, ...]: ...


def read_values(
    path: str | PathLike[str],
    *,
    column: str | int | None = None,
    id_column: str | int | None = None,
    decimal: Literal[".", ","] | None = None,
    repeat_column: str | int | None = None,
    also: str | Iterable[str] | None = None,
    each: str | Iterable[str] | None = None,
    score_column: str | int | None = None,
    **options: Any,
) -> tuple[Any, ...]:
    """The amounts in a text, CSV, .xlsx or .ods file, and their ids: cells or else line numbers.

    The options are the command line's: `column`, `id_column`, `minus_column` and `sheet`, each by
    name or by number from 1; `where` and `negate`, each a condition such as "Customer=North" or
    several; `decimal`, `encoding` and `date_order`. What is left out is told in a warning. `memory`
    is a budget in bytes, and a file that cannot be read within it raises MemoryError.

    Each of these options adds a list to the result, in this order: `repeat_column`, for Query's
    `repeat`; `also`, such as "Tax=19.00" or several, for its `also`; `each`, such as "Position=1"
    or several, for its `each`; and `score_column`, for its `maximize` or `minimize`.
    """
    if unknown := options.keys() - FileOptions.__optional_keys__:
        raise TypeError(f"there is no option {min(unknown)!r} here")
    reading = _core.Reading()
    reading.memory = whole("memory", options.pop("memory", None) or 0)
    options.update(column=column, id_column=id_column, decimal=decimal, repeat_column=repeat_column)
    options.update(also=also, each=each, score_column=score_column)
    for name, value in options.items():
        if value is None:
            continue
        if name in ("where", "negate", "also", "each"):
            setattr(reading, name, _conditions(name, value))
        else:
            setattr(reading, name, str(value))

    with Path(path).open("rb") as file:
        # Without a budget to keep, a pipe is read in Python, where Ctrl-C can end the wait for it.
        values, ids, notices, repeats, further, limits, scores = (
            reading.values_from(file.fileno())
            if file.seekable() or reading.memory
            else _core.read_values(_contents(file), reading)
        )
    for notice in notices:
        warn(notice, UserWarning)
    found: list[Any] = [[Decimal(value) for value in values], ids]
    if repeat_column is not None:
        found.append(["any" if uses == _core.any_number else uses for uses in repeats])
    if also is not None:
        found.append(
            [
                ([Decimal(value) for value in column], tuple(end and Decimal(end) for end in ends))
                for column, *ends in further
            ]
        )
    if each is not None:
        found.append([(groups, members, dict(own)) for groups, members, own in limits])
    if score_column is not None:
        found.append([Decimal(score) for score in scores])
    return tuple(found)


def _conditions(name: str, given: Any) -> list[str]:
    if isinstance(given, dict):
        raise TypeError(f'{name} takes conditions such as "Customer=North", not a dict')
    return [given] if isinstance(given, str) else list(given)


def _contents(file: BinaryIO) -> bytes:
    """Reads to the end, or to just past the limit on a file's size."""
    blocks: list[bytes] = []
    size = 0
    while size <= _core.max_input_bytes and (block := file.read(1 << 20)):
        blocks.append(block)
        size += len(block)
    return b"".join(blocks)
