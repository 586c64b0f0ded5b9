"""Amounts from a file as people save it."""

import warnings
from decimal import Decimal
from os import PathLike
from pathlib import Path
from typing import Literal

from sumforge import _core


def read_values(
    path: str | PathLike[str],
    *,
    column: str | int = "",
    id_column: str | int = "",
    decimal: Literal[".", ","] | None = None,
) -> tuple[list[Decimal], list[str]]:
    """The amounts in a text or CSV file, and their ids: the id column's cells or line numbers.

    Columns go by name, or by number from 1. A total row is left out with a warning.
    """
    with Path(path).open("rb") as file:
        data = file.read(_core.max_input_bytes + 1)
    values, ids, notices = _core.read_values(data, str(column), str(id_column), decimal)
    for notice in notices:
        warnings.warn(notice, stacklevel=2)
    return [Decimal(value) for value in values], ids
