"""--each, --modulo, tolerances with shares or sides, and counts by length and element."""

import math
import random
from collections import Counter
from fractions import Fraction
from pathlib import Path

import pytest

GROUPS, SIZE = 100, 4


@pytest.fixture
def values(sumforge):
    dice = random.Random(1)
    values = [dice.randint(1, 60) for _ in range(GROUPS * SIZE)]
    rows = (f"{value},g{i % GROUPS},{dice.randint(1, 99)}\n" for i, value in enumerate(values))
    Path("rows.csv").write_text("v,g,s\n" + "".join(rows))
    return values


def test_a_hundred_groups_are_counted_listed_and_sampled(sumforge, values):
    ways = Counter({0: 1})
    for group in range(GROUPS):
        before, ways = ways, Counter()
        for value in values[group::GROUPS]:
            for total, count in before.items():
                ways[total + value] += count
    query = "--input rows.csv --column v --each g=1 --sum 2500"
    assert int(sumforge(f"count {query}")) == ways[2500] > 10**50
    for command in ("list --limit 200", "sample -k 200", "list --limit 200 --maximize s"):
        lines = set(sumforge(f"{command} {query} --show positions").splitlines())
        assert len(lines) == 200
        for line in lines:
            members = [int(position) - 1 for position in line.split()]
            assert sorted(i % GROUPS for i in members) == list(range(GROUPS))
            assert sum(values[i] for i in members) == 2500


@pytest.mark.parametrize("seed", ["", "--seed 1"])
def test_draws_are_uniform(sumforge, seed):
    Path("rows.csv").write_text("v,g\n1,a\n2,a\n3,a\n4,b\n5,b\n9,c\n")
    query = "--input rows.csv --each g=..1 --each g:a=1..2 --modulo 3 --sum 0"
    family = sumforge(f"list {query}").splitlines()
    draws = Counter(sumforge(f"sample {query} -k {2000 * len(family)} {seed}").splitlines())
    assert sorted(draws) == sorted(family)
    assert all(abs(count - 2000) < 300 for count in draws.values())


def test_groups_are_read_as_people_type_them(sumforge):
    Path("rows.csv").write_text("v,Kind: main,n\n1,Red,7\n2, red ,7\n4,Blue,8\n8,,8\n")
    count = "count --input rows.csv --column v --each"
    assert sumforge(f"{count} 'Kind: main=1'") == "2\n"
    assert sumforge(f"{count} 2:RED=2") == "4\n"
    assert sumforge(f"{count} 2:=0 --each n=1..") == "3\n"
    Path("rows.csv").write_text("v,g\n1,Red\n2,Red.\n")
    assert "'Red' and 'Red.' in column 'g' are two groups" in sumforge.run(f"{count} g=1").stderr


def test_the_subsets_of_1_to_2000_whose_sum_is_a_multiple_of_5(sumforge):
    """The roots of unity give this closed form."""
    assert int(sumforge("count -n 2000 --modulo 5 --sum 0")) == (2**2000 + 4 * 2**400) // 5


def test_a_modulus_of_thirty_digits(sumforge):
    dice, modulus = random.Random(3), 10**30 - 11
    values = [dice.randrange(modulus) for _ in range(36)]
    wanted = sum(values[::2]) % modulus
    query = f"--values {','.join(map(str, values))} --modulo {modulus} --sum {wanted}"
    assert sumforge(f"list {query} --show positions").split() == list(map(str, range(1, 36, 2)))
    assert sumforge(f"count {query}") == "1\n"


def test_a_listing_with_a_modulus_has_lengths_shards_and_checkpoints(sumforge):
    query = "-n 22 --modulo 13 --sum 4 --length 3..12"
    whole = sumforge(f"list {query}")
    lengths = [len(line.split()) for line in whole.splitlines()]
    assert lengths == sorted(lengths)
    sumforge(f"plan {query} -o plan")
    for index in range(3):
        sumforge(f"list {query} --plan plan --shard {index}/3 -o part-{index}")
    assert sumforge(f"verify {query} part-0 part-1 part-2").startswith(f"whole: {len(lengths)} ")
    assert sumforge.script(f"ulimit -f 2000; sumforge list {query} -o out --resume").returncode == 1
    assert sumforge.stats(f"list {query} -o out --resume")["resumed_from"] > 0
    assert Path("out").read_text() == whole
    assert "remainder is 4" in sumforge.fails(1, f"verify {query.replace('m 4', 'm 5')} out")


@pytest.mark.parametrize(
    ("options", "sums"),
    [
        ("--sum 200 --tolerance 2%", "196 204"),
        ("--sum 200 --tolerance 7499ppm", "199 201"),
        ("--sum 200 --tolerance 0..3%", "200 206"),
        ("--sum 200 --tolerance -5..0", "195 200"),
        ("--sum 200 --tolerance -1%..-1", "198 199"),
        ("--sum 100..200 --tolerance '1.5 %'", "99 203"),
        ("--sum -200 --tolerance 0..3%", "-200 -194"),
    ],
)
def test_a_tolerance_has_shares_and_sides(sumforge, options, sums):
    query = "--values -512,1,2,4,8,16,32,64,128,256"
    rows = sumforge(f"count {query} {options} --by sum").split()
    assert f"{rows[0]} {rows[-2]}" == sums


def test_match_takes_a_share_of_each_target(sumforge):
    report = sumforge(
        "match --values 103,1020,48 --sum 100 --sum 1000 --sum 50 --tolerance 0..3% --format jsonl"
    )
    assert ['"only"' in line for line in report.splitlines()] == [True, True, False]


def test_the_shapley_shubik_indices_of_the_council_of_1958(sumforge):
    """Twelve of these votes carried a motion, and Luxembourg's never mattered."""
    listed = sumforge("count --values 4,4,4,2,2,1 --sum 12.. --by length,element")
    holding = Counter({(int(k), int(p)): int(n) for k, p, n in map(str.split, listed.splitlines())})

    def index(player):
        total = Fraction(0)
        for size in range(1, 7):
            winning = sum(holding[size, other] for other in range(1, 7)) // size
            total += Fraction(holding[size, player], size * math.comb(6, size))
            if size < 6:
                total -= Fraction(winning - holding[size, player], (6 - size) * math.comb(6, size))
        return total

    assert [60 * index(player) for player in range(1, 7)] == [14, 14, 14, 9, 9, 0]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("list --input rows.csv --column v --each g", "COLUMN=RANGE"),
        ("list --input rows.csv --column v --each g=1.5", "COLUMN=RANGE"),
        ("list --input rows.csv --column v --each 'g<=1'", "COLUMN=RANGE"),
        ("list --input rows.csv --column v --each g=2..1", "backwards"),
        ("list --input rows.csv --column v --each g=-1", "negative"),
        ("list --input rows.csv --column v --each g=1 --each G=2", "two limits"),
        ("list --input rows.csv --column v --each g:g1=1 --each g:G1=2", "two limits"),
        ("list --input rows.csv --column v --each g:h=1", "'h' in column 'g'"),
        ("list --input rows.csv --column v --each h=1", "no column 'h'"),
        ("list --input many.csv --column 1 --each 1=..1", "limit of 1024"),
        ("list -n 5 --each 1=1", "--input"),
        ("list -n 5 --modulo 5 --sum 1 --tolerance 2%", "no shares"),
        ("list -n 5 --modulo 0", "above 0"),
        ("list -n 5 --modulo 5 --sum 5", "remainder"),
        ("list -n 5 --modulo 5 --nearest 2", "--nearest"),
        (f"list -n 5 --modulo {10**31}", "30 digits"),
        ("list -n 5 --modulo 5 --sum 1 --repeat any", "endless"),
        ("match --values 1,2 --sum 3 --modulo 2", "--modulo"),
        ("list -n 5 --sum 5 --tolerance 3%..1%", "backwards"),
        ("list -n 5 --sum 5 --tolerance ..3%", "both ends"),
        ("list -n 5 --sum 5 --tolerance -3%", "negative"),
        ("list -n 5 --tolerance 3%", "needs a sum"),
    ],
)
def test_refusals_name_their_cause(sumforge, values, arguments, cause):
    Path("many.csv").write_text("".join(f"{i}\n" for i in range(1025)))
    assert cause in sumforge.fails(2, arguments)


def test_two_columns_of_groups(sumforge):
    """Three from each of 4 columns of a board, and at most one from each of its 20 rows."""
    cells = (f"1,{column},{row}\n" for column in range(4) for row in range(20))
    Path("rows.csv").write_text("v,c,r\n" + "".join(cells))
    query = "count --input rows.csv --column v --each c=3"
    ways = math.perm(20, 12) // 6**4
    assert int(sumforge(f"{query} --each r=..1")) == ways
    assert sumforge(f"{query} --each r=1 --sum ..50") == "0\n"
    rows = sumforge(f"{query} --each r=..1 --by length,element").splitlines()
    assert rows == [f"12\t{position}\t{ways * 12 // 80}" for position in range(1, 81)]
