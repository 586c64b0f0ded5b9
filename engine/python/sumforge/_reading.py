"""Amounts from a file as people save it."""

import warnings
from collections.abc import Iterable
from decimal import Decimal
from os import PathLike
from pathlib import Path
from typing import Any, Literal, TypedDict, Unpack, overload

from sumforge import _core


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


@overload
def read_values(
    path: str | PathLike[str], **options: Unpack[FileOptions]
) -> tuple[list[Decimal], list[str]]: ...


@overload
def read_values(
    path: str | PathLike[str], *, repeat_column: str | int, **options: Unpack[FileOptions]
) -> tuple[list[Decimal], list[str], list[int | Literal["any"]]]: ...


def read_values(
    path: str | PathLike[str],
    *,
    column: str | int | None = None,
    id_column: str | int | None = None,
    decimal: Literal[".", ","] | None = None,
    repeat_column: str | int | None = None,
    **options: Any,
) -> tuple[Any, ...]:
    """The amounts in a text, CSV, .xlsx or .ods file, and their ids: cells or else line numbers.

    The options are the command line's: `column`, `id_column`, `minus_column` and `sheet`, each by
    name or by number from 1; `where` and `negate`, each a condition such as "Customer=North" or
    several; `decimal`, `encoding` and `date_order`. What is left out is told in a warning. With
    `repeat_column`, a third list follows, which Query takes as `repeat`.
    """
    if unknown := options.keys() - FileOptions.__optional_keys__:
        raise TypeError(f"there is no option {min(unknown)!r} here")
    reading = _core.Reading()
    options.update(column=column, id_column=id_column, decimal=decimal, repeat_column=repeat_column)
    for name, value in options.items():
        if value is None:
            continue
        if name in ("where", "negate"):
            setattr(reading, name, _conditions(name, value))
        else:
            setattr(reading, name, str(value))

    values, ids, notices, repeats = _core.read_values(_contents(Path(path)), reading)
    for notice in notices:
        warnings.warn(notice, stacklevel=2)
    amounts = [Decimal(value) for value in values]
    if repeat_column is None:
        return amounts, ids
    return amounts, ids, ["any" if uses == _core.any_number else uses for uses in repeats]


def _conditions(name: str, given: Any) -> list[str]:
    if isinstance(given, dict):
        raise TypeError(f'{name} takes conditions such as "Customer=North", not a dict')
    return [given] if isinstance(given, str) else list(given)


def _contents(path: Path) -> bytes:
    """It stops just past the limit, and takes no more memory than the file needs."""
    blocks: list[bytes] = []
    size = 0
    with path.open("rb") as file:
        while size <= _core.max_input_bytes and (block := file.read(1 << 20)):
            blocks.append(block)
            size += len(block)
    return b"".join(blocks)
