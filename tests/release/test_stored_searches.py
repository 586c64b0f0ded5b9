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
