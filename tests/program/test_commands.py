"""The command-line contract for {1..n}."""

import csv
import io
import itertools
import json
import re
import struct
import subprocess
from pathlib import Path

import pytest


def subsets(n, total):
    every = ([e for e in range(1, n + 1) if mask >> (e - 1) & 1] for mask in range(1 << n))
    return [subset for subset in every if sum(subset) == total]


def test_the_five_formats(sumforge):
    expected = subsets(10, 15)
    masks = [sum(1 << (e - 1) for e in subset) for subset in expected]
    lines = [" ".join(map(str, subset)) for subset in expected]
    query = "list -n 10 --sum 15"
    assert sumforge(query).splitlines() == lines
    assert list(map(json.loads, sumforge(f"{query} --format jsonl").splitlines())) == expected
    assert sumforge.bytes(f"{query} --format bin") == struct.pack(f"<{len(masks)}Q", *masks)
    assert sumforge(f"{query} --format digest") == f"{len(masks)} {sum(masks):016x}\n"
    rows = csv.DictReader(io.StringIO(sumforge(f"{query} --format csv")))
    assert [row["elements"] for row in rows] == lines


def test_the_empty_set_is_an_empty_line_and_no_match_is_no_error(sumforge):
    assert sumforge("list -n 4 --sum -5..1") == "\n1\n"
    assert sumforge("list -n 4 --sum 11") == ""
    assert sumforge("count -n 4 --sum 11") == "0\n"


def test_counts_by_key(sumforge):
    assert sumforge("count -n 3 --by sum") == "0\t1\n1\t1\n2\t1\n3\t2\n4\t1\n5\t1\n6\t1\n"
    assert sumforge("count -n 3 --sum 3 --by sum,length --format csv") == (
        "sum,length,count\n3,1,1\n3,2,1\n"
    )
    assert sumforge("count -n 4 --sum 4 --by element --format jsonl") == "[1,1]\n[3,1]\n[4,1]\n"
    assert sumforge("count -n 300") == f"{2**300}\n"


def test_a_plot_is_widest_at_the_mode(sumforge):
    lines = sumforge("count -n 8 --by length --plot").splitlines()
    bars = [line.count("█") for line in lines if "█" in line]
    assert len(bars) == 9
    assert bars == bars[::-1]
    assert "70" in max(lines, key=lambda line: line.count("█"))


def test_a_plots_bins_show_their_totals(sumforge):
    counts = [int(line.split()[1]) for line in sumforge("count -n 20 --by sum").splitlines()]
    bins = [line.split() for line in sumforge("count -n 20 --by sum --plot").splitlines()]
    for label, *_, figure in bins:
        first, last = map(int, label.split(".."))
        assert int(figure) == sum(counts[first : last + 1])
    assert sum(int(words[-1]) for words in bins) == 2**20


def test_rank_undoes_skip_beyond_64_bits(sumforge):
    query, rank = "-n 200 --sum 10000", 10**50 + 7
    subset = sumforge(f"list {query} --skip {rank} --limit 1")
    assert sum(map(int, subset.split())) == 10000
    assert sumforge(f"rank {query} {subset}") == f"{rank}\n"


def test_a_seed_fixes_the_sample(sumforge):
    command = "sample -n 200 --sum 10000 -k 5"
    first = sumforge(f"{command} --seed 1")
    assert first == sumforge(f"{command} --seed 1 --threads 3")
    assert len({first, sumforge(f"{command} --seed 2"), sumforge(command), sumforge(command)}) == 4
    assert [sum(map(int, line.split())) for line in first.splitlines()] == [10000] * 5


def test_stats_and_forced_instruction_sets(sumforge):
    info = dict(line.split("  ", 1) for line in sumforge("info").splitlines())
    for target in info["simd targets"].split():
        stats = sumforge.stats("list -n 10 --sum 15 --threads 3", env={"SUMFORGE_SIMD": target})
        assert stats["simd"] == target
        assert (stats["algorithm"], stats["threads"], stats["subsets"]) == ("stream", 3, 20)
        assert min(stats["explored"], stats["seconds"], stats["peak_bytes"]) > 0


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("", "command"),
        ("list --sum 5", "-n"),
        ("list -n 65537", "65536"),
        ("list -n -1", "-1"),
        ("list -n 5 --sum 9..3", "backwards"),
        ("list -n 5 --sum five", "five"),
        ("list -n 5 --length 1.5", "1.5"),
        ("list -n 5 --format xml", "xml"),
        ("list -n 5 --algorithm magic", "magic"),
        ("list -n 5 --threads 0", "--threads"),
        ("list -n 5 --memory lots", "lots"),
        ("list -n 5 --time-limit nan", "nan"),
        ("list -n 5 --frobnicate", "--frobnicate"),
        ("count -n 5 --by colour", "colour"),
        ("rank -n 5 --sum 5 1 2", "sum 3"),
        ("rank -n 5 --sum 6 6", "1..5"),
    ],
)
def test_a_bad_call_names_its_cause(sumforge, arguments, cause):
    assert cause in sumforge.fails(2, arguments)


def test_a_table_too_large_is_refused(sumforge):
    assert "memory budget" in sumforge.fails(1, "count -n 3000 --sum 2000000 --memory 10M")
    refusal = sumforge.fails(1, "list -n 40 --sum 410 --algorithm ls-max --memory 1G")
    assert all(words in refusal for words in ("GiB", "length 20", "stream"))


def test_every_example_in_the_help_is_accepted(sumforge):
    lines = itertools.dropwhile(lambda line: line != "Examples:", sumforge("--help").splitlines())
    examples = [line.split(None, 1)[1] for line in lines if line.startswith("  sumforge ")]
    assert len(examples) > 5
    Path("invoices.csv").write_text("Invoice,Amount\nA,725.90\n")
    Path("open-items.csv").write_text("Invoice,Customer,Amount\nA,North,725.90\n")
    Path("payments.csv").write_text("Payment,Customer,Amount\nP,North,725.90\n")
    sumforge("list -n 49 --sum 150 --length 6 --format bin --shard 1/2 -o part-1")
    for example in examples:
        assert sumforge.run(f"{example} --time-limit 1").returncode in (0, 3), example


def test_the_version_names_the_commit(sumforge):
    root = Path(__file__).parents[2]
    line = re.fullmatch(
        r"sumforge 1\.2\.0(?: \(commit (\w+)(?:-modified)?\))?\n", sumforge("--version")
    )
    assert line
    if (root / ".git").exists():
        assert subprocess.run(["git", "-C", root, "cat-file", "-e", line[1]]).returncode == 0


@pytest.mark.parametrize("keys", ["element", "sum,element"])
@pytest.mark.parametrize("rest", ["", "--length 1..2", "--repeat 2", "--distinct"])
def test_elements_of_a_sum_between_the_multiples_of_a_common_factor(sumforge, keys, rest):
    query = "--values 2,2,1000000000000,3000000000000 --sum 500000000001"
    assert sumforge(f"count {query} {rest} --by {keys} --time-limit 20") == ""


@pytest.mark.parametrize("form", ["csv", "text", "jsonl"])
def test_no_format_passes_a_control_character_of_an_id_to_the_terminal(sumforge, form):
    file = "Id,Amount\na\x1b[2Jb\x7f\x9bc,5\n".encode()
    output = sumforge(
        f"list --input - --id-column Id --sum 5 --show ids --format {form}", stdin=file
    )
    assert "a\\u001b[2Jb\\u007f\\u009bc" in output
    report = sumforge(f"match --input - --id-column Id --sum 5 --format {form}", stdin=file)
    assert not set(output + report) & set("\x1b\x7f\x9b")
