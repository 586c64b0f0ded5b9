"""Lists of values on the command line."""

import csv
import io
import json
import subprocess
from pathlib import Path

import pytest

HERE = Path(__file__).parent
LEDGER = f"--input {HERE / 'ledger.csv'}"

# A case's name tells its origin: an OEIS sequence, a report to the R package RcppAlgos, John
# Burkardt's subset-sum data sets, or a common question. Its count is published or was computed
# independently of this project.
with (HERE / "cases.tsv").open() as table:
    CASES = list(csv.DictReader(table, delimiter="\t"))


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_outside_cases(sumforge, case):
    assert sumforge(f"count {case['query']}") == case["count"] + "\n"
    if int(case["count"]) < 10**8:
        assert sumforge(f"list {case['query']} --format digest").split()[0] == case["count"]


def lines(text):
    return sorted(text.splitlines())


def test_the_papers_example(sumforge):
    query = "list --values 5,4,9,11 --sum 9"
    assert lines(sumforge(query)) == ["5 4", "9"]
    assert sumforge(f"{query} --length 1.. --show positions") == "3\n1 2\n"
    assert sumforge(f"{query} --include 1") == sumforge(f"{query} --exclude 3") == "5 4\n"
    assert lines(sumforge(f"{query} --tolerance 2")) == ["11", "5 4", "9"]


def test_decimals_are_exact_and_shown_alike(sumforge):
    assert lines(sumforge("list --values 0.1,0.2,0.3,1 --sum 0.3")) == ["0.1 0.2", "0.3"]
    assert sumforge("list --values '1,5;2,25;4' --sum 5,5 --format jsonl") == "[1.50,4.00]\n"
    assert sumforge("count --values 1,2 --sum 1.5") == "0\n"
    big = 10**18 - 1
    assert sumforge(f"count --values {','.join([str(big)] * 20)} --sum {19 * big}") == "20\n"
    assert "30 digits" in sumforge.fails(2, f"count --values 1,{10**30}")


def test_a_payment_is_matched_to_invoices(sumforge):
    query = f"list {LEDGER} --sum '$1,173.76'"
    assert lines(sumforge(f"{query} --show ids")) == ["6 9 10", "9 10 11"]
    assert sumforge(f"{query} --distinct --id-column invoice --show ids") == (
        "INV-005 INV-008 INV-009\n"
    )
    rows = list(csv.DictReader(io.StringIO(sumforge(f"{query} --format csv"))))
    assert [row["match"] for row in rows] == ["1"] * 3 + ["2"] * 3
    assert {row["sum"] for row in rows} == {"1173.76"}
    assert sumforge(f"list {LEDGER} --sum '(580.09)'") == "-580.09\n"


def test_the_sum_follows_the_files_decimal_mark(sumforge):
    assert sumforge("list --input - --sum 1.234", stdin=b"1.234,00\n5,00\n") == "1234.00\n"
    assert "--decimal" in sumforge.fails(2, "list --input - --sum 1.234", stdin=b"1234\n5\n")


def test_ids_stay_text(sumforge):
    ids = ["=1+1", "007", '@a "b", c', "-2"]
    with Path("in.csv").open("w") as file:
        csv.writer(file).writerows([["id", "amount"], *([name, 1] for name in ids)])
    query = "list --input in.csv --id-column id --sum 4"
    assert "replace the input" in sumforge.fails(2, f"{query} -o ./in.csv")
    assert json.loads(sumforge(f"{query} --show ids --format jsonl")) == ids
    rows = csv.DictReader(io.StringIO(sumforge(f"{query} --format csv")))
    assert [row["id"] for row in rows] == ["'=1+1", "007", "'" + ids[2], "'-2"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("-n 3 --values 1,2", "--values"),
        ("--values 1,,2", "missing"),
        ("--values 1,000,5", "';'"),
        ("--values '1,250, 2,300'", "';'"),
        ("--values '100 200, 300'", "';'"),
        ("--values 1,x", "'x'"),
        ("--values 1,2 --include 3", "1..2"),
        ("--values 1,2 --algorithm sdg", "mitm"),
        ("--values 1,2 --column 1", "--input"),
        ("--input missing.csv", "missing.csv"),
        ("--input /dev/zero", "limit"),
        (f"{LEDGER} --column price", "'Amount'"),
    ],
)
def test_a_bad_list_names_its_cause(sumforge, arguments, cause):
    assert cause in sumforge.fails(2, f"list {arguments}")


def test_a_terminal_is_told_whether_the_search_was_complete(sumforge):
    query = "list --values 5,4,9,11 --sum 9"
    assert sumforge.on_terminal(query) == "sumforge: 2 matches; the search is complete"
    assert "may be more" in sumforge.on_terminal(f"{query} --limit 1")
    assert sumforge.run(query, stdout=subprocess.DEVNULL).stderr == ""


@pytest.mark.parametrize("command", ["list", "count", "count --by element", "sample"])
def test_a_sum_that_may_be_two_is_pointed_out_if_nothing_matches(sumforge, command):
    told = "read as the one number 100250"
    assert told in sumforge.run(f"{command} --values 100,250,300 --sum 100,250").stderr
    assert told in sumforge.run(f"{command} -n 30 --sum '100 250'").stderr
    assert sumforge.run(f"{command} --values 100000,250 --sum 100,250").stderr == ""


@pytest.mark.parametrize("window", ["--shard 1/2", "--skip 1", "--limit 0"])
def test_an_empty_window_is_not_taken_for_no_match(sumforge, window):
    done = sumforge.run(f"list --values 100000,250 --sum 100,250 {window}")
    assert (done.returncode, done.stdout) == (0, b"")
    assert [line for line in done.stderr.splitlines() if "follows the plan" not in line] == []


def test_text_with_a_floats_tail_stays_exact_and_is_pointed_out(sumforge):
    done = sumforge.run("count --input - --sum 1105.3", stdin=b"5\n1100.3000000000002\n")
    assert done.stdout == b"0\n"
    assert "value 2 (1100.3000000000002) seems to end in floating-point noise" in done.stderr
    assert "the sum 2.9999999999999996" in sumforge.run("list -n 3 --sum 2.9999999999999996").stderr
    for large in ("87654321.13000001", "98765432.12999998", "1234567893.1000001"):
        assert "floating-point noise" in sumforge.run(f"count --values 1 --sum {large}").stderr
    typed = "1000000.25,0.0000001,1.50000000000000,3.14159265358979,1000000000000000.5"
    assert sumforge.run(f"count --values {typed} --length 1").stderr == ""


def test_too_many_digits_are_blamed_on_the_value_that_brings_them(sumforge):
    refusal = sumforge.fails(2, "count --values 5,5.551115123125783e-17")
    assert refusal.startswith(
        "sumforge: value 2 (0.00000000000000005551115123125783) has 32 decimals"
    )
