"""Floating-point noise hides no match. The right answers are brute force's, in Decimals."""

import itertools
import random
import warnings
from decimal import Decimal
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from sumforge import Query

LEDGER = Path(__file__).parents[1] / "program/ledger.csv"
AMOUNTS = pd.read_csv(LEDGER).Amount
EXACT = [Decimal(text) for text in pd.read_csv(LEDGER, dtype=str).Amount]
TRIPLES = list(itertools.combinations(range(len(EXACT)), 3))

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")


def found(values, total, **more):
    return set(Query(values, total, **more).subsets(labels=range(len(values))))


def triples_like(rows):
    return {
        other for other in TRIPLES if sum(EXACT[i] for i in other) == sum(EXACT[i] for i in rows)
    }


@pytest.mark.parametrize(
    ("dtype", "factor"),
    [
        *itertools.product(["float64", "float32"], ["1", "1.19"]),
        *itertools.product(["Float32", "float32[pyarrow]", "double[pyarrow]"], ["1"]),
    ],
)
def test_every_sum_of_three_invoices_finds_them(dtype, factor):
    column = AMOUNTS.astype(dtype) if factor == "1" else AMOUNTS.astype(dtype) * float(factor)
    for rows in TRIPLES:
        exact = sum(EXACT[i] for i in rows) * Decimal(factor)
        for total in (column.iloc[list(rows)].sum(), float(exact), exact):
            assert found(column, total, length=3) == triples_like(rows), (rows, total)


def test_floats_widened_from_float32_are_read_as_such():
    assert found(AMOUNTS.astype("float32").tolist(), "1173.76") == {(4, 7, 8), (7, 8, 9)}
    with pytest.warns(RuntimeWarning, match="value 1, 8842.009765625, was read as 8842.01"):
        assert found(np.float32([8842.01, 6044.99, 973.74]).tolist(), "15860.74") == {(0, 1, 2)}
    assert found([1 + 2**-20], 1 + 2**-20) == {(0,)} != found([1 + 2**-20], "1.000001")
    assert found([0.5, 1024 + 2**-10], "1024.5009765625") == {(0, 1)}


def test_computed_amounts_match_exactly_as_their_decimals_do():
    dice = random.Random(1)
    for _ in range(200):
        cents = [dice.randint(-500, 2000) for _ in range(10)]
        balances = np.cumsum([10 ** dice.randint(0, 7), *cents]) / 100
        chosen = dice.sample(range(10), 4)
        expected = found(cents, sum(cents[i] for i in chosen))
        for values in (np.diff(balances), np.array(cents) * 0.01, np.array(cents) / 100 * 1.19):
            assert found(values, values[chosen].sum()) == expected


@pytest.mark.parametrize("dtype", [np.float64, np.float32])
def test_floats_with_no_short_decimal_find_their_own_sums(dtype):
    dice = np.random.default_rng(2)
    for _ in range(100):
        values = dice.random(8).astype(dtype) * 1000
        assert (1, 4, 6) in found(values, values[[1, 4, 6]].sum())
    assert found([1 / 3] * 3, 1) == {(0, 1, 2)}
    assert found(np.float32([595.98, 59.84, 682.65]) * 1.19, "1592.7793") == {(0, 1, 2)}
    many_digits = [96657.89600005001, 37337.680660100006, 466291.30384648003]
    assert found(many_digits, 600286.88050663) == {(0, 1, 2)}


def test_noise_brings_in_no_more_than_it_must():
    assert Query([1 / 3, 2 / 3, 1.0], (1, 1e15)).count() == 5
    assert Query([1 / 3, 2 / 3, 0.995], (1, 10**12)).count() == 4
    assert found(np.float32([0.99, 1.0, 3_000_000.25]), (1, 2_000_000)) == {(1,), (0, 1)}
    assert found([12345678.12345678, 12345678.12345679], "12345678.12345678") == {(0,)}


def test_a_change_is_told():
    with pytest.warns(
        RuntimeWarning, match="the sum, 5969.1900000000005, was read as 5969.19$"
    ) as caught:
        assert found(AMOUNTS, 5969.1900000000005) == {(1, 3, 7)}
    assert [warning.filename for warning in caught] == [__file__]
    with pytest.warns(RuntimeWarning, match="value 2, 5.551115123125783e-17, was read as 0$"):
        assert found([5, 0.1 + 0.2 - 0.3], 5) == {(0,), (0, 1)}
    with pytest.warns(RuntimeWarning, match="sums within 0.02 match too"):
        Query(AMOUNTS.astype("float32"), np.float32(87100.83))
    assert Query(6, (0.1 + 0.2) * 10).count() == 2
    assert Query([0.1, 0.2], (0.1 + 0.2, 1)).count() == 1
    assert Query([0.2], 0.3, tolerance=0.3 - 0.2).count() == 1


def test_what_could_have_been_typed_is_exact_and_no_cause_for_a_warning():
    dice = random.Random(3)
    typed = [f"{dice.randrange(10**14, 10**15)}e-{dice.randint(1, 14)}" for _ in range(300)]
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert found(AMOUNTS.astype("float32[pyarrow]"), 1173.76) == {(4, 7, 8), (7, 8, 9)}
        assert found([1, 2], 1.5) == found([0.25, 0.5], 0.751) == set()
        assert found([2.0**53 + 2, 2.0**60, 1e23], 2**53 + 2 + 2**60 + 10**23) == {(0, 1, 2)}
        assert found([1e15, 0.001], 0.001) == {(1,)}
        for text in typed:
            assert list(Query([float(text)]).count_by("sum")) == [0, Decimal(text)]


def test_text_stays_exact_but_is_pointed_out():
    with pytest.warns(RuntimeWarning, match="floating-point noise"):
        assert found(["0.30000000000000004"], "0.3") == set()


@pytest.mark.parametrize("kind", [list, np.array, pd.Series])
def test_a_mask_of_booleans_stands_for_its_positions(kind):
    assert list(Query(3, 5, include=kind([False, True, False]))) == [(2, 3)]
    assert list(Query(3, 3, exclude=kind([True, False, False]))) == [(3,)]
    assert list(Query(2, include=kind([True, True]))) == [(1, 2)]
    with pytest.raises(ValueError, match="each of the 3 positions"):
        Query(3, include=kind([True]))


@pytest.mark.parametrize("kind", [np.float16, np.float32, np.float64, np.longdouble])
def test_numpys_print_options_lose_no_digit(kind):
    digits = {np.float16: "1.001", np.float32: "1234.5677"}.get(kind, "1234567.89012345")
    values = np.array([kind(digits), kind("2.5")])
    small = np.array([kind("3.25e-5"), kind(0)])
    with np.printoptions(legacy="1.13"):
        assert repr(Query(values, values[0])).startswith(f"Query([{digits}, 2.5], sum={digits}")
        assert list(Query(small, length=2).count_by("sum")) == [Decimal("0.0000325")]
        assert found(values, Decimal(digits)) == {(0,)}
        assert found([Decimal(digits), 7], values[0]) == {(0,)}
