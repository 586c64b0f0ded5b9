"""Amounts from a file as people save it."""

import warnings
from decimal import Decimal
from os import PathLike
from pathlib import Path
from typing import Any, Literal, overload

from sumforge import _core


@overload
def read_values(
    path: str | PathLike[str],
    *,
    column: str | int = "",
    id_column: str | int = "",
    decimal: Literal[".", ","] | None = None,
) -> tuple[list[Decimal], list[str]]: ...


@overload
def read_values(
    path: str | PathLike[str],
    *,
    column: str | int = "",
    id_column: str | int = "",
    decimal: Literal[".", ","] | None = None,
    repeat_column: str | int,
) -> tuple[list[Decimal], list[str], list[int | Literal["any"]]]: ...


def read_values(
    path: str | PathLike[str],
    *,
    column: str | int = "",
    id_column: str | int = "",
    decimal: Literal[".", ","] | None = None,
    repeat_column: str | int | None = None,
) -> tuple[Any, ...]:
    """The amounts in a text or CSV file, and their ids: the id column's cells or line numbers.

    Columns go by name, or by number from 1. A total row is left out with a warning. With
    `repeat_column`, a third list follows, which Query takes as `repeat`.
    """
    with Path(path).open("rb") as file:
        data = file.read(_core.max_input_bytes + 1)
    values, ids, notices, repeats = _core.read_values(
        data,
        str(column),
        str(id_column),
        decimal,
        "" if repeat_column is None else str(repeat_column),
    )
    for notice in notices:
        warnings.warn(notice, stacklevel=2)
    amounts = [Decimal(value) for value in values]
    if repeat_column is None:
        return amounts, ids
    return amounts, ids, ["any" if uses == _core.any_number else uses for uses in repeats]
