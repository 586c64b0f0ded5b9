"""--also on the command line."""

import itertools
import random
from pathlib import Path

import pytest

INVOICES = """Invoice,Amount,Tax,Kind
A,100.00,19.00,invoice
B,100.00,7.00,invoice
C,250.00,47.50,invoice
D,150.00,,invoice
E,50.00,9.50,credit
Total,650.00,83.00,
"""
QUERY = "--input in.csv --id-column Invoice"


@pytest.fixture
def ids(sumforge):
    Path("in.csv").write_text(INVOICES)
    return lambda more: sorted(sumforge(f"list {QUERY} --show ids {more}").splitlines())


def test_the_same_rows_meet_every_sum(ids):
    assert ids("--column Amount --sum 250") == ["A B E", "A D", "B D", "C"]
    assert ids("--sum 250 --also Tax=19") == ["A D"]
    assert ids("--sum 250 --also tax=..19.00") == ["A D", "B D"]
    assert ids("--sum 250 --also 3=10.. --also 'Tax = ..40'") == ["A B E", "A D"]
    assert ids("--sum 250 --also Tax=19.001") == []
    assert ids("--nearest 240 --also Tax=47.50") == ["C"]
    assert ids("--sum 250 --also Tax=..19 --distinct") == ["A D", "B D"]


def test_a_negated_row_is_negated_in_every_column(ids):
    assert ids("--negate Kind=credit --sum 200 --also Tax=38") == ["C E"]


def test_a_column_is_read_with_its_own_decimal_mark(sumforge):
    table = b"Preis;Gewicht\n1,50;1,250\n2,50;0,750\n4,00;2,500\n"
    assert sumforge("list --input - --sum 4 --also Gewicht=2,000", stdin=table) == "1.50 2.50\n"


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (f"list {QUERY} --also Tax", "is not COLUMN=RANGE"),
        (f"list {QUERY} --also 'Tax<=5'", "is not COLUMN=RANGE"),
        (f"list {QUERY} --also Tax!=5", "is not COLUMN=RANGE"),
        (f"list {QUERY} --also VAT=5", "--also: there is no column"),
        (f"list {QUERY} --also Tax=9..5", "backwards"),
        (f"list {QUERY} --also Tax=much", "Tax=much"),
        (f"list {QUERY} --column Amount --also Kind=5", "line 2, column 'Kind'"),
        (f"list {QUERY} --also Tax=5 --also Amount=5", "--column"),
        (f"match {QUERY} --sum 5 --also Tax=5", "--also"),
        ("list -n 5 --also 2=5", "--input"),
    ],
)
def test_refusals_name_their_cause(sumforge, arguments, cause):
    Path("in.csv").write_text(INVOICES)
    assert cause in sumforge.fails(2, arguments)


def test_every_command_agrees_with_brute_force(sumforge):
    dice = random.Random(16)
    rows = [[dice.randrange(-20, 100) for _ in range(3)] for _ in range(16)]
    Path("in.csv").write_text("a,b,c\n" + "".join("{},{},{}\n".format(*row) for row in rows))
    expected = []
    for chosen in itertools.combinations(range(16), 7):
        a, b, c = (sum(rows[i][column] for i in chosen) for column in range(3))
        if 250 <= a <= 300 and 240 <= b <= 290 and c >= 250:
            expected.append(" ".join(str(i + 1) for i in chosen))
    assert len(expected) > 20

    query = "--input in.csv --sum 250..300 --also b=240..290 --also c=250.. --length 7"
    assert sumforge(f"count {query}") == f"{len(expected)}\n"
    query += " --show positions"
    assert sorted(sumforge(f"list {query}").splitlines()) == sorted(expected)
    drawn = sumforge(f"sample {query} -k 30 --seed 1").splitlines()
    assert len(drawn) == 30
    assert set(drawn) <= set(expected)
    for index in range(2):
        sumforge(f"list {query} --shard {index}/2 -o part-{{shard}}")
    assert sumforge(f"verify {query} part-0 part-1").startswith("whole")
    assert "further sum 2" in sumforge.fails(
        1, f"verify {query.replace('c=250', 'c=300')} part-0 part-1"
    )


@pytest.mark.parametrize("seed", range(12))
def test_more_exact_sums_than_rows_and_nearly_dependent_ones(sumforge, seed):
    dice = random.Random(seed)
    amounts = [dice.randrange(10**8, 2 * 10**8) for _ in range(4 + seed % 4)]
    columns = [[round(amount * rate) for amount in amounts] for rate in (1, 0.19, 0.07)]
    columns += [[dice.randrange(1, 10) for _ in amounts] for _ in range(9)]
    rows = [[f"c{i}" for i in range(len(columns))], *zip(*columns, strict=True)]
    Path("in.csv").write_text("".join(",".join(map(str, row)) + "\n" for row in rows))
    first, *others = (sum(column[:2]) for column in columns)
    also = " ".join(f"--also c{i}={total}" for i, total in enumerate(others, 1))
    query = f"list --input in.csv --column c0 --sum {first} {also} --show positions"
    assert sumforge(f"{query} --algorithm lattice") == "1 2\n"
