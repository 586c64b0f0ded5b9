"""What the release at commit dc83690 wrote and accepted, which every later one must too.

outputs.tsv and stored/ were made by that release's program. Add to them, but never make them again.
"""

import csv
import hashlib
import inspect
import pickle
import shutil
from pathlib import Path

import pytest
import sumforge as package

HERE = Path(__file__).parent
STORED = HERE / "stored"

with (HERE / "outputs.tsv").open() as table:
    OUTPUTS = list(csv.DictReader(table, delimiter="\t"))


@pytest.mark.parametrize("row", OUTPUTS, ids=lambda row: row["sha256"])
def test_orders_formats_and_seeded_draws(sumforge, row):
    shutil.copy(HERE.parent / "program/ledger.csv", ".")
    output = sumforge.bytes(row["arguments"])
    assert hashlib.sha256(output).hexdigest()[:16] == row["sha256"], row["arguments"]


@pytest.mark.parametrize("form", ["text", "bin"])
def test_a_stored_listing_is_whole(sumforge, form):
    verdict = sumforge(f"verify -n 10 --sum 15 --format {form} {STORED}/listing.{form}")
    assert verdict.startswith("whole: 20 subsets")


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


def test_the_c_and_cpp_calls_build_and_run(shell):
    flags = "$(pkg-config --cflags --libs sumforge) -Wall -Werror"
    c = f"cc -std=c99 {HERE}/calls.c {flags} -o c; ./c"
    cpp = f"c++ -std=c++20 {HERE}/calls.cpp {flags} -o cpp; ./cpp"
    assert shell(f"{c}; {cpp}; echo passed") == "passed\n"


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
