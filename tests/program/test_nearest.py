"""--nearest on the command line."""

import random
from pathlib import Path

import pytest


@pytest.mark.parametrize(
    ("query", "subsets", "told"),
    [
        (
            "--values 700,420,310,150 --nearest 1000",
            ["700 310"],
            "sum is 1010, at a distance of 10",
        ),
        (
            "--values 700,420,310,150 --nearest 1000 --sum ..1000",
            ["420 310 150"],
            "of 120 from 1000",
        ),
        ("--values 8,12,30 --nearest 10", ["12", "8"], "sums are 8 and 12, at a distance of 2"),
        ("--values 1.25,3 --nearest 1.333", ["1.25"], "sum is 1.25, at a distance of 0.083"),
        ("--values=-5,9 --nearest=-3 --length 1..", ["-5"], "sum is -5, at a distance of 2"),
        ("--values 6,10 --nearest 25 --repeat any", ["6 10 10", "6 6 6 6"], "24 and 26"),
        ("-n 4 --nearest 99", ["1 2 3 4"], "sum is 10, at a distance of 89 from 99"),
        ("-n 3 --nearest 3", ["1 2", "3"], "sum is 3, at a distance of 0"),
    ],
)
def test_the_sum_and_its_distance_are_told(sumforge, query, subsets, told):
    done = sumforge.run(f"list {query}")
    assert sorted(done.stdout.decode().splitlines()) == subsets
    assert told in done.stderr
    assert sumforge(f"count {query}") == f"{len(subsets)}\n"
    assert sumforge(f"sample {query}").strip() in subsets
    assert sumforge(f"verify {query} -", stdin=done.stdout).startswith("whole")
    assert "not whole" in sumforge.fails(1, f"verify {query} -")
    shards = "".join(sumforge(f"list {query} --shard {index}/2") for index in range(2))
    assert sorted(shards.splitlines()) == subsets
    assert sumforge.run(f"list {query} --quiet").stderr == ""


def test_at_the_time_limit_the_best_so_far_is_unproved(sumforge):
    dice = random.Random(1)
    values = ",".join(str(dice.randrange(10**29)) for _ in range(100))
    query = f"--values {values} --nearest {2 * 10**30} --time-limit 0.3"
    done = sumforge.run(f"list {query}")
    assert done.returncode == 3
    assert f"found so far is {sum(map(int, done.stdout.split()))}, at a" in done.stderr
    assert "unproved" in done.stderr
    assert "unproved" in sumforge.fails(3, f"count {query} --quiet")
    assert "unproved" in sumforge.fails(3, f"list {query} --format digest")
    assert "out.partial" in sumforge.fails(3, f"list {query} -o out")
    assert len(Path("out.partial").read_text().splitlines()) == 1
    assert not Path("out").exists()


@pytest.mark.parametrize("command", ["list", "count", "count --by sum", "sample"])
@pytest.mark.parametrize("ground", ["-n 3", "--values 2,4"])
def test_a_terminal_is_pointed_to_it_if_nothing_matches(sumforge, command, ground):
    assert "nothing matches; --nearest 7" in sumforge.on_terminal(f"{command} {ground} --sum 7")
    assert "nothing" not in sumforge.on_terminal(f"{command} {ground} --sum 6")
    assert "whatever the sum" in sumforge.on_terminal(f"{command} {ground} --length 5")
    assert "--nearest" not in sumforge.run(f"{command} {ground} --sum 7").stderr
