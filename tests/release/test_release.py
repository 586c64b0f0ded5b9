"""What the releases at commits dc83690 and 6670085 wrote and accepted, which later ones must too.

Those releases made the tables of outputs and stored/. Add to them, but never make them again.
"""

import csv
import hashlib
import inspect
import pickle
import shutil
from collections.abc import Sized
from pathlib import Path

import pytest
import sumforge as package
from sized_queries import sized_queries

HERE = Path(__file__).parent
STORED = HERE / "stored"

OUTPUTS = [
    row
    for name in ("outputs.tsv", "outputs-6670085.tsv")
    for row in csv.DictReader((HERE / name).read_text().splitlines(), delimiter="\t")
]


@pytest.mark.parametrize("row", OUTPUTS, ids=lambda row: row["sha256"])
def test_orders_formats_and_seeded_draws(sumforge, row):
    shutil.copy(HERE.parent / "program/ledger.csv", ".")
    for name in ("stock.csv", "open-items.xlsx", "statement.csv"):
        shutil.copy(STORED / name, ".")
    output = sumforge.bytes(row["arguments"])
    assert hashlib.sha256(output).hexdigest()[:16] == row["sha256"], row["arguments"]


@pytest.mark.parametrize("form", ["text", "bin"])
def test_a_stored_listing_is_whole(sumforge, form):
    verdict = sumforge(f"verify -n 10 --sum 15 --format {form} {STORED}/listing.{form}")
    assert verdict.startswith("whole: 20 subsets")
    query = "-n 10 --sum 12 --repeat any"
    verdict = sumforge(f"verify {query} --format {form} {STORED}/repeats.{form}")
    assert verdict.startswith("whole: 75 subsets")


def test_a_stored_checkpoint_with_repeats_and_a_nearest_sum_is_taken_up(sumforge):
    shutil.copy(STORED / "repeats.checkpoint", "out.checkpoint")
    query = "-n 110 --nearest 110.2 --repeat any --exclude 7"
    stats = sumforge.stats(f"list {query} --format digest -o out --resume")
    assert stats["resumed_from"] == 48530645
    assert Path("out").read_text() == "335914796 d92f967c522ea024\n"


def test_a_stored_checkpoint_with_every_option_is_taken_up(sumforge):
    shutil.copy(STORED / "digest.checkpoint", "out.checkpoint")
    stats = sumforge.stats(
        "list -n 44 --sum 490..500 --tolerance 1 --length 15..30 --include 3 --exclude 7,9 "
        "--skip 5 --limit 3000000000 --shard 1/4 --format digest -o out --resume"
    )
    assert stats["resumed_from"] == 293613605
    assert Path("out").read_text() == "750000000 6dc617138bc3c879\n"


def test_a_stored_checkpoint_in_the_middle_of_a_file_is_taken_up(sumforge):
    query = "list -n 24 --sum 150 --format csv"
    whole = sumforge.bytes(query)
    shutil.copy(STORED / "csv.checkpoint", "out.checkpoint")
    Path("out.partial").write_bytes(whole[:409600])
    assert sumforge.stats(f"{query} -o out --resume")["resumed_from"] > 0
    assert Path("out").read_bytes() == whole


def test_a_run_that_was_kept_beside_a_dangling_link_is_taken_up(sumforge):
    query = "list -n 24 --sum 150 --format csv"
    whole = sumforge.bytes(query)
    Path("out").symlink_to("elsewhere")
    shutil.copy(STORED / "csv.checkpoint", "out.checkpoint")
    Path("out.partial").write_bytes(whole[:409600])
    assert sumforge.stats(f"{query} -o out --resume")["resumed_from"] > 0
    assert {path.name: path.read_bytes() for path in Path().iterdir()} == {"out": whole}


@pytest.mark.parametrize("source", ["calls.c", "calls.cpp", "calls-6670085.cpp"])
def test_the_c_and_cpp_calls_build_and_run(shell, source):
    flags = "$(pkg-config --cflags --libs sumforge) -Wall -Werror"
    compiler = "cc -std=c99" if source.endswith(".c") else "c++ -std=c++20"
    assert shell(f"{compiler} {HERE}/{source} {flags} -o calls; ./calls; echo passed") == "passed\n"


@pytest.mark.parametrize(
    ("call", "positional", "keywords"),
    [
        ("Query", "of sum", "length tolerance include exclude distinct"),
        ("Query.subsets", "self", "labels"),
        ("Query.blocks", "self", ""),
        ("Query.count", "self", ""),
        ("Query.count_by", "self keys", ""),
        ("Query.sample", "self k", "seed labels"),
        ("Query.rank", "self positions", ""),
        ("Query.write", "self path format", "resume"),
        ("Query.verify", "self paths", "format"),
        ("Progress", "subsets fraction seconds", ""),
        ("read_values", "path", "column id_column decimal"),
        ("maximal_subset", "n sum length", ""),
        ("minimal_subset", "n sum length", ""),
        ("Query", "of sum", "nearest repeat also labels"),
        ("Query.matrix", "self block", ""),
        ("Query.uses", "self block", ""),
        ("Query.write", "self path format", "labels show"),
        ("Query.verify", "self paths", "show"),
        ("read_values", "path", "repeat_column also"),
        ("match", "items targets", "column id_column target_column target_id_column same"),
        ("match", "items targets", "date_column days length tolerance"),
        ("Match", "target items status", ""),
    ],
)
def test_pythons_parameters(call, positional, keywords):
    function = package
    for name in call.split("."):
        function = getattr(function, name)
    names = list(inspect.signature(function).parameters)
    assert names[: len(positional.split())] == positional.split()
    assert set(keywords.split()) <= set(names)


def test_pythons_options_and_results():
    query = package.Query(6, 7)
    common = {"threads": 1, "memory": 10**7, "time_limit": 60, "progress": None, "cancel": None}
    window = {"algorithm": "stream", "skip": 1, "limit": 2, "shard": (0, 1), "ordered": True}
    assert list(query.subsets(**common, **window)) == [(3, 4), (2, 5)]
    assert [block.tolist() for block in query.blocks(**common, **window)] == [[[12], [18]]]
    assert query.count(**common) == 4
    assert query.count_by("sum,length") == {(7, 2): 3, (7, 3): 1}
    assert package.Query(30, 200).sample(1, seed=1) == [
        (1, 2, 4, 5, 6, 8, 10, 11, 16, 17, 20, 22, 25, 26, 27)
    ]
    algorithms = (
        "auto stream sdg ldg backtrack bucket max-fd min-fd ls-max ls-min table mitm k-sum dfs"
    )
    assert set(algorithms.split()) <= set(package.ALGORITHMS)


def test_a_pickled_query_opens():
    query = pickle.loads((STORED / "query.pickle").read_bytes())
    assert set(query) == {(0.5, 4, 4), (0.5, 4, "4.5")}
    query = pickle.loads((STORED / "labelled.pickle").read_bytes())
    assert list(query) == [("a", "a", "b")]


def test_a_query_acts_as_a_list_and_has_statistics():
    query = package.Query(6, 7)
    assert (len(query), bool(query), (2, 5) in query) == (4, True, True)
    assert (query[-1], query[1:3], next(reversed(query))) == ((1, 6), [(3, 4), (2, 5)], (1, 6))
    assert query.count(progress=True) == query.stats.subsets == 4
    fields = "algorithm threads simd subsets explored seconds layers_stored resumed_from"
    assert query.stats._fields == (*fields.split(), "nearest", "distance", "proved")
    assert {"kd-tree", "core", "lattice"} <= set(package.ALGORITHMS)


def test_every_query_that_had_a_length_still_has_one():
    marks = (STORED / "sized.txt").read_text().strip()
    sized = [query for query, mark in zip(sized_queries(), marks, strict=True) if mark == "1"]
    assert len(sized) == 224
    assert [query for query in sized if not isinstance(query, Sized)] == []


def test_pythons_options_of_a_file_and_matching():
    options = {"sheet": 1, "date_order": "ymd", "id_column": "Invoice", "negate": "Invoice=I-1"}
    values, ids = package.read_values(STORED / "open-items.xlsx", where="Customer=North", **options)
    assert (values, ids) == ([-100, 250, 350, 75], ["I-1", "I-2", "I-3", "I-7"])
    options = {"column": "Amount", "minus_column": "Tax", "encoding": "latin1"}
    assert len(package.read_values(STORED / "stock.csv", **options)[0]) == 34
    assert package.match([100, 250, 75], [175, 1]) == [(1, (1, 3), "only"), (2, (), "unmatched")]
