"""Checkpoints of version 2 and a saved plan of version 1, which every later release must open.

The digests come from other kernels than the ones that are resumed. Add to these files, but never
make them again: a failure here means that users' checkpoints would be refused too.
"""

import csv
import shutil
from pathlib import Path

import pytest

STORED = Path(__file__).parent / "stored/searches"
SEARCHES = list(csv.DictReader((STORED / "queries.tsv").read_text().splitlines(), delimiter="\t"))


@pytest.mark.parametrize("row", SEARCHES, ids=lambda row: row["name"])
def test_a_stored_search_goes_on(sumforge, row):
    shutil.copy(STORED / f"{row['name']}.checkpoint", "out.checkpoint")
    stats = sumforge.stats(f"list {row['query']} --format digest -o out --resume")
    assert stats["resumed_from"] == int(row["resumed_from"])
    assert Path("out").read_text() == row["digest"] + "\n"


def test_the_shards_of_a_stored_plan_stay_the_same(sumforge):
    listing = f"list {(STORED / 'lattice.query').read_text()} --plan {STORED}/lattice.plan"
    digests = [sumforge(f"{listing} --shard {index}/2 --format digest") for index in range(2)]
    assert digests == ["21 0000b422ffe0c08b\n", "23 0000af3e98ebfcbc\n"]


@pytest.mark.parametrize(
    ("query", "draws"),
    [
        ("-n 12 --modulo 7 --sum 3 --length 3", "4 9 11, 4 9 11, 1 4 12"),
        ("--input rows.csv --sum ..20 --each g=1..2 --each h=..2", "3 4 5 7, 3 4 5 7, 2 3 4 7"),
        (f"-n 9 --modulo {10**20} --sum 20..{10**19}", "3 5 6 7, 2 3 5 6 7 9, 1 2 4 6 7 9"),
    ],
)
def test_a_seeds_draws_with_groups_or_a_modulus_stay_the_same(sumforge, query, draws):
    Path("rows.csv").write_text("v,g,h\n1,a,x\n2,a,y\n3,a,x\n4,b,y\n5,b,z\n9,c,z\n7,c,x\n")
    assert sumforge(f"sample {query} -k 3 --seed 1").splitlines() == draws.split(", ")
