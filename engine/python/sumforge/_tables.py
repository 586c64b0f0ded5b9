"""The items or the targets of a matching, from a column or from a table of columns."""

import datetime
import numbers
from collections.abc import Hashable, Mapping
from decimal import Decimal
from typing import Any

from sumforge._numbers import column_values, is_boolean, plain, text_of
from sumforge._rows import index_of

EPOCH = datetime.date(1970, 1, 1)


class Side:
    """`name` is "items" or "targets". A column that is None is not used."""

    def __init__(
        self,
        name: str,
        data: Any,
        column: Hashable,
        id_column: Hashable,
        same_column: Hashable,
        date_column: Hashable,
    ) -> None:
        self._name = name
        self._data = data
        others = [each for each in (id_column, same_column, date_column) if each is not None]
        if isinstance(data, Mapping) or hasattr(data, "columns"):
            amounts = self._column(self._sole_numbers(others) if column is None else column)
        elif others or column is not None:
            raise TypeError(f"the {name} are one column; give a DataFrame to name columns")
        else:
            amounts = plain(data)
        if isinstance(amounts, str | bytes) or getattr(amounts, "ndim", 1) != 1:
            raise TypeError(f"the {name} are a column of amounts or a DataFrame")

        self.amounts = column_values(amounts)
        #: None if the rows have only their positions.
        self.names = index_of(amounts) if id_column is None else self._cells(id_column)
        self.labels = self.names or range(1, len(self.amounts) + 1)
        self.groups = [] if same_column is None else list(map(_group, self._cells(same_column)))
        self.dates = [] if date_column is None else self._days(date_column)

    def _names(self) -> list[Hashable]:
        if isinstance(self._data, Mapping):
            return list(self._data)
        is_arrow = hasattr(type(self._data), "column_names")
        return list(self._data.column_names if is_arrow else self._data.columns)

    def _column(self, name: Hashable) -> Any:
        if name not in self._names():
            raise ValueError(f"the {self._name} have no column {name!r}, only {self._names()}")
        return plain(self._data[name])

    def _cells(self, name: Hashable) -> list[Any]:
        cells = list(self._column(name))
        if len(cells) != len(self.amounts):
            raise ValueError(f"the {self._name}' column {name!r} is not as long as their amounts")
        return cells

    def _sole_numbers(self, others: list[Hashable]) -> Hashable:
        free = [name for name in self._names() if name not in others]
        numeric = [name for name in free if any(map(_is_number, self._column(name)))] or free
        if len(numeric) != 1:
            option = "column" if self._name == "items" else "target_column"
            raise ValueError(f"choose the {self._name}' amounts from {numeric} with {option}=")
        return numeric[0]

    def _days(self, name: Hashable) -> list[int]:
        days = []
        for label, cell in zip(self.labels, self._cells(name), strict=True):
            try:
                days.append((datetime.date.fromisoformat(str(cell)[:10]) - EPOCH).days)
            except ValueError:
                raise ValueError(
                    f"{self._name}, {label!r}: {cell!r} is neither a date nor like '2026-03-01'"
                ) from None
        return days


def _is_number(cell: Any) -> bool:
    return isinstance(cell, numbers.Real | Decimal) and not is_boolean(cell) and cell == cell


def _group(cell: Any) -> str:
    """In a column with gaps, pandas makes 1001 into 1001.0."""
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    is_missing = not isinstance(cell, str) and str(cell) in ("None", "nan", "<NA>", "NaT")
    return "" if is_missing else text_of(cell)
