"""Under ulimit, the program goes on with less or fails with a message. It never aborts."""

import os
import random
import re
import resource
from pathlib import Path

import pytest

DIGEST = "list -n 34 --sum 290 --format digest"
pytestmark = pytest.mark.skipif(
    "san" in Path(os.environ.get("SUMFORGE_BUILD", "")).name,
    reason="a sanitizer needs terabytes of addresses, and threads of its own",
)


def limited(kind, most):
    return {"preexec_fn": lambda: resource.setrlimit(kind, (most, most))}


@pytest.mark.parametrize("kind", [resource.RLIMIT_AS, resource.RLIMIT_DATA])
@pytest.mark.parametrize("megabytes", [60, 300, 2000])
@pytest.mark.parametrize("query", [DIGEST, "list -n 28 --algorithm sdg --format digest"])
def test_many_threads_in_little_memory(sumforge, kind, megabytes, query):
    how = {"env": {"MALLOC_ARENA_MAX": "512"}, **limited(kind, megabytes * 10**6)}
    assert sumforge(f"{query} --threads 64", **how) == sumforge(query)


@pytest.mark.parametrize("processes", [1, 2, 9])
@pytest.mark.parametrize("rest", ["", "--threads 64", "--threads 64 --algorithm ldg"])
def test_few_processes(unprivileged, processes, rest):
    done = unprivileged.run(f"{DIGEST} {rest}", **limited(resource.RLIMIT_NPROC, processes))
    assert done.stdout.decode() == unprivileged(DIGEST)
    assert ("of the 64 threads" in done.stderr) == ("64" in rest)


def test_checkpoints_need_no_thread(unprivileged):
    command = "list -n 60 --sum 900 --format digest -o out --resume --time-limit 1.3"
    assert "time limit" in unprivileged.fails(3, command, **limited(resource.RLIMIT_NPROC, 1))


@pytest.mark.parametrize("spare_megabytes", [1, 6, 12])
@pytest.mark.parametrize(
    "arguments", ["count -n 600 --by sum,element", "sample -n 900 --sum 200000 -k 9000"]
)
def test_big_numbers_in_little_memory(sumforge, spare_megabytes, arguments):
    def within(megabytes):
        return limited(resource.RLIMIT_AS, megabytes << 20)

    to_start = next(m for m in range(8, 99) if sumforge.run("--version", **within(m)).stdout)
    assert "memory" in sumforge.fails(1, arguments, **within(to_start + spare_megabytes))


def test_the_defaults_keep_within_the_limits(sumforge):
    lines = sumforge("info", **limited(resource.RLIMIT_AS, 100 << 20)).splitlines()
    info = dict(line.split("  ", 1) for line in lines)
    assert int(info["threads"]) == 1
    assert 60 < int(info["memory"].split()[0]) < 95
    count = "count -n 1000 --sum 250250"
    assert sumforge(count, **limited(resource.RLIMIT_AS, 56_000 << 10)) == sumforge(count)


def test_auto_makes_smaller_tables_where_the_usual_ones_do_not_fit(sumforge):
    dice = random.Random(4)
    values = [dice.getrandbits(27) for _ in range(260)]
    query = (
        f"--values {','.join(map(str, values))} --sum {sum(sorted(values)[20:140:20])} --length 6"
    )
    tight = limited(resource.RLIMIT_AS, 100_000 << 10)
    done = sumforge.run(f"list {query}", **tight)
    assert done.returncode == 0, done.stderr
    option = re.search(r"are those of (--memory \w+)", done.stderr)[1]
    assert done.stdout.decode() == sumforge(f"list {query} {option}")
    assert sorted(done.stdout.splitlines()) == sorted(sumforge.bytes(f"list {query}").splitlines())
    assert int(sumforge(f"count {query}", **tight)) == len(done.stdout.splitlines()) > 0
    assert f"every shard {option}" in sumforge.fails(1, f"list {query} --shard 0/2", **tight)
