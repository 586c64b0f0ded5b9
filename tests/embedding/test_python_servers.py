"""Plans, stored listings and the benchmark, from Python."""

import json
import subprocess
import sys

import numpy as np
import pytest
import sumforge
from sumforge import Query


@pytest.mark.parametrize("compress", [False, True])
@pytest.mark.parametrize("form", ["bin", "npy"])
def test_a_stored_listing_is_read_in_blocks(tmp_path, form, compress):
    query, path = Query(70, sum=95), tmp_path / ("listing.zst" if compress else "listing")
    assert query.write(path, form, compress=compress) == query.count()
    query.verify(path, format=form, compress=compress)
    blocks = list(sumforge.read_blocks(query, path))
    assert len(blocks) > 1
    assert np.array_equal(np.vstack(blocks), np.vstack(list(query.blocks())))

    with pytest.raises(ValueError, match="not a listing of this query"):
        sumforge.read_blocks(Query(70, sum=96), path)
    path.write_bytes(path.read_bytes()[:-3])
    with pytest.raises(ValueError, match=r"ends within|fewer rows"):
        list(sumforge.read_blocks(query, path))


def test_a_plan_is_reported_saved_and_followed(tmp_path):
    query, path = Query([3, 4, 6, 7, 9, 12], sum=16), tmp_path / "plan"
    report = sumforge.plan(query, path, algorithm="mitm")
    assert report.algorithm == "mitm"
    assert "--algorithm names it" in str(report)
    assert sorted(query.subsets(plan=path)) == sorted(query)
    query.write(tmp_path / "out", plan=path)
    assert query.stats.algorithm == "mitm"
    assert sumforge.plan(Query(40, sum=370)).matches == 5_076_120_114
    with pytest.raises(ValueError, match="different query"):
        Query([3, 4], sum=7).subsets(plan=path)


def test_the_benchmark_can_be_stopped():
    with pytest.raises(TimeoutError):
        sumforge.bench(time_limit=0.2)


def test_the_benchmark_is_set_beside_a_saved_run(tmp_path):
    saved = {"version": "0.9", "processor": "abacus", "simd": "none"}
    saved["measurements"] = [{"workload": "mitm", "threads": 1, "seconds": 1234.5}]
    (tmp_path / "saved.json").write_text(json.dumps(saved))
    command = [sys.executable, "-m", "sumforge", "bench", "--threads", "1", "--compare"]
    table = subprocess.run(
        [*command, tmp_path / "saved.json"], capture_output=True, text=True, check=True
    )
    rows = {line.split()[0]: line for line in table.stdout.splitlines() if line}
    assert "abacus" in rows["saved:"]
    assert "1234.500" in rows["mitm"]
    assert "of the limit" in rows["stream"]
