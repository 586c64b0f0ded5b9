"""Polars columns, whose widest types have no NumPy twin."""

from decimal import Decimal

import polars as pl
import pytest
from sumforge import Query, match

LARGE = 10**25


@pytest.mark.parametrize(
    ("values", "dtype"),
    [
        ([LARGE + 1, LARGE + 2, 7], pl.Int128),
        ([Decimal("1234567890123.25"), Decimal("0.5"), Decimal(7)], pl.Decimal(38, 18)),
        ([Decimal("1.50"), Decimal("2.50"), Decimal("7.00")], pl.Decimal(38, 2)),
        ([1, 2, 7], pl.UInt8),
        ([0.5, 0.25, 7], pl.Float32),
    ],
)
def test_a_column_of_any_numeric_type(values, dtype):
    column, total = pl.Series(values, dtype=dtype), values[0] + values[1]
    assert list(Query(column, total)) == [tuple(values[:2])]
    assert list(Query([1, 1, 1], 2, also=[(column, total)], labels="abc")) == [("a", "b")]
    assert match(pl.DataFrame({"Amount": column}), [total]) == [(1, (1, 2), "only")]


def test_places_that_fit_are_kept_and_digits_that_do_not_are_refused():
    cents = pl.Series([Decimal("1.50")], dtype=pl.Decimal(38, 2))
    assert list(map(str, Query(cents, length=1).count_by("sum"))) == ["1.50"]
    with pytest.raises(ValueError, match="30 digits"):
        Query(pl.Series([10**31], dtype=pl.Int128)).count()
