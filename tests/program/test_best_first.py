"""--maximize, --minimize and --around on lists that are too long for brute force."""

import csv
import heapq
import io
import json
import random
from collections import Counter
from decimal import Decimal
from pathlib import Path

import pytest


def save(**columns):
    rows = [columns, *zip(*columns.values(), strict=True)]
    Path("rows.csv").write_text("".join(",".join(map(str, row)) + "\n" for row in rows))
    return "--input rows.csv --column w"


def scores_of(listing):
    return list(
        {row["match"]: row["score"] for row in csv.DictReader(io.StringIO(listing))}.values()
    )


def best_by_table(weights, scores, capacity, wanted):
    """Keeps the best few scores for each weight."""
    table = {0: [0]}
    for weight, score in zip(weights, scores, strict=True):
        for total, best in list(table.items()):
            if total + weight <= capacity:
                merged = [*table.get(total + weight, ()), *(each + score for each in best)]
                table[total + weight] = heapq.nlargest(wanted, merged)
    return heapq.nlargest(wanted, (each for best in table.values() for each in best))


KINDS = {
    "uncorrelated": lambda dice, size: (size, dice.randint(-20, 100)),
    "weakly correlated": lambda dice, size: (size, size + dice.randint(-3, 3)),
    "strongly correlated": lambda _, size: (size, size + 10),
    "inversely correlated": lambda _, size: (size + 10, size),
    "the weights": lambda _, size: (size, size),
    "thirty digits": lambda dice, size: (size, dice.randrange(10**29)),
}


@pytest.mark.parametrize("kind", KINDS)
def test_knapsacks_have_the_scores_of_dynamic_programming(sumforge, kind):
    dice = random.Random(kind)
    weights, scores = zip(*(KINDS[kind](dice, dice.randint(1, 60)) for _ in range(90)), strict=True)
    listing = f"list {save(w=weights, s=scores)} --sum ..777 --maximize s"
    found = sumforge(f"{listing} --limit 25 --format csv --threads 1")
    assert list(map(int, scores_of(found))) == best_by_table(weights, scores, 777, 25)
    longer = sumforge(f"{listing} --limit 20000 --show positions --threads 3").splitlines()
    assert len(set(longer)) == 20000
    totals = [sum(scores[int(p) - 1] for p in line.split()) for line in longer]
    assert totals == sorted(totals, reverse=True)
    assert (
        sumforge(f"{listing} --skip 7 --limit 3000 --show positions").splitlines() == longer[7:3007]
    )


def test_a_long_search_is_the_same_on_any_threads(sumforge):
    dice = random.Random(5)
    caps = {name: [dice.randint(1, 1000) for _ in range(60)] for name in "wabc"}
    scores = [sum(row) // 4 + dice.randint(0, 300) for row in zip(*caps.values(), strict=True)]
    also = " ".join(f"--also {name}=..15000" for name in "abc")
    listing = f"list {save(**caps, s=scores)} --sum ..15000 {also} --maximize s --limit 500"
    assert sumforge(f"{listing} --threads 1") == sumforge(f"{listing} --threads 5")


def test_a_hard_exact_sum_is_ordered_by_its_score(sumforge):
    dice = random.Random(1)
    values = [dice.getrandbits(34) for _ in range(42)]
    scores = [dice.randint(-2, 2) for _ in values]
    query = f"list {save(w=values, s=scores)} --sum {sum(values[::2])} --show positions"
    ordered = sumforge(f"{query} --minimize s").splitlines()
    assert len(ordered) > 20
    assert sorted(ordered) == sorted(sumforge(query).splitlines())
    totals = [sum(scores[int(p) - 1] for p in line.split()) for line in ordered]
    assert totals == sorted(totals)
    assert sumforge(f"{query} --minimize s --limit 9").splitlines() == ordered[:9]


@pytest.mark.parametrize("memory", ["", "--memory 1M"])
def test_the_smallest_sums_are_those_of_the_distribution(sumforge, memory):
    listed = sumforge(f"list -n 300 --minimize sum --limit 100000 --format csv {memory}")
    rows = list(csv.DictReader(io.StringIO(listed)))
    assert all(row["sum"] == row["score"] for row in rows)
    assert len({row["elements"] for row in rows}) == 100000
    *whole, _ = Counter(row["sum"] for row in rows).items()
    expected = sumforge(f"count -n 300 --sum ..{len(whole) - 1} --by sum").splitlines()
    assert [f"{total}\t{count}" for total, count in whole] == expected


def test_a_vast_listing_streams(sumforge):
    done = sumforge.script("sumforge list -n 2000 --around 1000000.25 --format csv | head -3")
    assert [line.split(",")[::3] for line in done.stdout.splitlines()[1:]] == [
        ["1000000", "0.25"]
    ] * 2


def test_at_the_time_limit_the_best_found_are_written_with_a_bound(sumforge):
    dice = random.Random(2)
    caps = {f"c{j}": [dice.randint(1, 1000) for _ in range(300)] for j in range(25)}
    scores = [sum(row) // 25 + dice.randint(0, 100) for row in zip(*caps.values(), strict=True)]
    also = " ".join(f"--also {name}=..75000" for name in caps)
    query = f"{save(w=scores, **caps)} {also}"
    done = sumforge.run(
        f"list {query} --maximize sum --limit 3 --format csv --time-limit 2 --stats"
    )
    assert done.returncode == 3
    *_, message, last = done.stderr.splitlines()
    stats, found = json.loads(last), list(map(Decimal, scores_of(done.stdout.decode())))
    assert stats["proved_subsets"] == 0
    assert len(found) == 3
    assert found == sorted(found, reverse=True)
    gap = Decimal(stats["score_bound"]) - found[0]
    assert 0 <= gap < found[0] / 20
    assert f"start at a score of {found[0]}, which is {gap} from that bound" in message


def test_it_resumes_and_has_ranks(sumforge):
    query = "-n 40 --sum 370 --length 12 --around 0"
    expected = sumforge.bytes(f"list {query} --format csv")
    limited = sumforge.script(f"ulimit -f 300; sumforge list {query} --format csv -o out --resume")
    assert limited.returncode == 1
    sumforge(f"list {query} --format csv -o out --resume")
    assert Path("out").read_bytes() == expected
    assert sumforge("rank --values 700,420,310,150 --around 1000 2 3 4") == "1\n"
    assert "better than 4" in sumforge("plan -n 10 --sum 10 --maximize length")


def test_the_column_of_scores_has_the_amounts_only_if_no_other_has_numbers(sumforge):
    Path("two.csv").write_text("Item;Price;Points\na;1,50;-2\nb;2,00;\nc;4,00;3,5\n")
    Path("one.csv").write_text("Item,Points\na,1\nb,2\n")
    assert sumforge("list --input two.csv --maximize points --limit 1 --length 2") == "2.00 4.00\n"
    assert sumforge("list --input one.csv --maximize Points --limit 1") == "1 2\n"


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("list -n 5 --maximize sum --around 3", "only one of"),
        ("list -n 5 --maximize sum --minimize length", "only one of"),
        ("list -n 5 --maximize Points", "sum or length"),
        ("list -n 5 --minimize sum --shard 0/2", "--shard"),
        ("list -n 5 --minimize sum --unordered", "--unordered"),
        ("list -n 5 --minimize sum --algorithm stream", "stream"),
        ("list -n 5 --around 3 --repeat any", "endless"),
        (f"list -n 5 --around {10**36}", "digits"),
        ("count -n 5 --maximize sum", "--maximize"),
        ("sample -n 5 --around 3", "--around"),
        ("match --values 1,2 --sum 3 --minimize length", "--minimize"),
        ("list --input rows.csv --column w --maximize nowhere", "no column 'nowhere'"),
        ("list --input rows.csv --column w --maximize s", "line 3, column 's'"),
    ],
)
def test_refusals_name_their_cause(sumforge, arguments, cause):
    save(w=[1, 2], s=[1, "many"])
    assert cause in sumforge.fails(2, arguments)


@pytest.mark.parametrize("options", ["--limit 100", "--limit 1000", "--limit 100 --time-limit 60"])
def test_scores_that_come_in_clusters_do_not_stall_the_bands(sumforge, options):
    dice = random.Random(4)
    weights = [3, *(dice.randint(20, 400) for _ in range(40))]
    scores = [9000, *(dice.randint(1, 999) for _ in range(40))]
    stats = sumforge.stats(
        f"list {save(w=weights, s=scores)} --sum ..5000 --repeat any --maximize s {options}"
    )
    assert stats["explored"] < 10**8


def test_sums_that_the_modulus_rules_out_are_not_searched(sumforge):
    best = sumforge("list -n 100 --modulo 5 --sum 0 --around 2502 --limit 1")
    assert sum(map(int, best.split())) == 2500
    evens = ",".join(map(str, range(2, 402, 2)))
    assert sumforge(f"list --values {evens} --modulo 10 --sum 5 --maximize length") == ""
