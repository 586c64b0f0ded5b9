"""Large runs: every search resumes, shards follow a saved plan, and progress is logged."""

import json
import random
import re
import resource
import signal
import time
from pathlib import Path

import pytest

PAPER = ["sdg", "ldg", "backtrack", "bucket", "max-fd", "min-fd", "ls-max", "ls-min"]
OUT, CHECKPOINT = Path("out"), Path("out.checkpoint")


def planted(size, bits, members=None):
    dice = random.Random(size)
    values = [dice.randrange(1, 2**bits) for _ in range(size)]
    total = sum(values[:members] if members else values[::2])
    return f"--values {','.join(map(str, values))} --sum {total}"


def resumed_in_steps(sumforge, listing, size):
    """A limit on the file's size stops each run further on. Returns the last statistics."""
    for step, share in enumerate((0.2, 0.5, 0.8)):
        room = int(share * size)
        done = sumforge.run(
            f"{listing} -o out --resume --threads {1 + step}",
            preexec_fn=lambda room=room: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)),
        )
        assert done.returncode == 1, done.stderr
    return sumforge.stats(f"{listing} -o out --resume")


@pytest.mark.parametrize(
    "query",
    [
        f"{planted(42, 22)} --algorithm mitm",
        f"{planted(36, 19)} --algorithm dfs --format csv",
        f"{planted(34, 14)} --algorithm table --format npy",
        f"{planted(300, 17, 5)} --algorithm k-sum --length ..5 --skip 1000 --limit 60000",
        f"{planted(38, 19)} --algorithm kd-tree --shard 1/2",
        f"{planted(48, 28)} --algorithm core --format bin --compress",
        f"{planted(44, 24)} --show positions",
        "-n 24 --sum 140..150 --algorithm ldg --format bin --compress",
        "-n 24 --sum 150 --algorithm sdg --shard 1/2",
        "-n 22 --sum 100..110 --algorithm max-fd --format npy",
    ],
    ids=lambda query: query.split(" --", 2)[-1],
)
def test_every_algorithm_resumes_to_the_bytes_of_a_plain_run(sumforge, query):
    sumforge(f"list {query} -o whole")
    expected = Path("whole").read_bytes()
    assert resumed_in_steps(sumforge, f"list {query}", len(expected))["resumed_from"] > 0
    assert OUT.read_bytes() == expected
    assert not CHECKPOINT.exists()


def two_sums():
    dice = random.Random(5)
    rows = [(dice.randrange(2**22), dice.randrange(2**22)) for _ in range(52)]
    Path("rows.csv").write_text("a,b\n" + "".join(f"{a},{b}\n" for a, b in rows))
    first, second = (sum(column[::2]) for column in zip(*rows, strict=True))
    return f"--input rows.csv --column a --sum {first} --also b={second}"


@pytest.mark.parametrize("kind", ["lattice", "race", "also", "nearest"])
def test_a_search_with_few_matches_survives_kills_and_time_limits(sumforge, kind):
    query = {
        "lattice": f"{planted(54, 48)} --algorithm lattice",
        "race": planted(56, 52),
        "also": two_sums(),
        "nearest": re.sub(r"--sum (\d+)", r"--nearest \1", planted(48, 60))[:-4] + "0000",
    }[kind]
    start = time.monotonic()
    expected = sumforge.bytes(f"list {query} --threads 1")
    slice_of_time = (time.monotonic() - start) / 5
    assert expected
    for attempt in range(4):
        command = f"list {query} -o out --resume --quiet --threads {1 + attempt % 2}"
        if attempt % 2 == 0:
            assert sumforge.run(f"{command} --time-limit {slice_of_time:.4f}").returncode in (0, 3)
            continue
        with sumforge.start(command) as process:
            time.sleep(slice_of_time / 2)
            process.send_signal(signal.SIGKILL if attempt == 1 else signal.SIGTERM)
    sumforge(f"list {query} -o out --resume")
    assert OUT.read_bytes() == expected


def test_a_checkpoint_keeps_its_tables_and_refuses_another_search(sumforge):
    query = planted(42, 22)
    run = f"list {query} --algorithm mitm -o out --resume"
    expected = sumforge.bytes(f"list {query} --algorithm mitm --memory 8M")
    room = len(expected) // 2
    limit = {"preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))}
    sumforge.fails(1, f"{run} --memory 8M", **limit)
    assert CHECKPOINT.read_text().startswith("sumforge checkpoint 2\n")
    for other in (
        run.replace("mitm", "core"),
        run.replace("--values ", "--values 1"),
        f"{run} --distinct",
    ):
        assert "different query" in sumforge.fails(2, other)
    sumforge(run)
    assert OUT.read_bytes() == expected


def test_a_finished_job_ends_at_once_until_its_file_or_its_query_changes(sumforge):
    run = "list -n 20 --sum 100 -o out --resume"
    assert sumforge.stats(run)["subsets"] == 15029
    again = sumforge.stats(run)
    assert (again["resumed_from"], again["subsets"]) == (15029, 0)
    assert sumforge.stats(f"{run} --algorithm ldg")["subsets"] == 15029
    OUT.write_bytes(OUT.read_bytes()[::-1])
    assert sumforge.stats(f"{run} --algorithm ldg")["subsets"] == 15029
    assert sumforge("verify -n 20 --sum 100 out").startswith("whole")


@pytest.mark.parametrize("algorithm", PAPER)
def test_the_papers_algorithms_have_shards(sumforge, algorithm):
    listing = f"list -n 14 --sum 40..46 --algorithm {algorithm}"
    parts = [sumforge(f"{listing} --shard {i}/3 --memory {4 << i}M") for i in range(3)]
    assert all(parts)
    assert sorted("".join(parts).splitlines()) == sorted(sumforge(listing).splitlines())
    if algorithm in ("sdg", "ldg"):
        assert "".join(parts) == sumforge(listing)


@pytest.mark.parametrize("options", ["", "--algorithm lattice", "--algorithm mitm --memory 8M"])
def test_shards_of_a_saved_plan_agree_whatever_their_memory(sumforge, options):
    query = planted(48, 40)
    assert "kernel" in sumforge(f"plan {query} {options} -o plan")
    plans = {
        sumforge.stats(f"list {query} --plan plan --shard {i}/3 -o part-{i} --memory {64 << i}M")[
            "plan"
        ]
        for i in range(3)
    }
    assert len(plans) == 1
    lines = [line for i in range(3) for line in Path(f"part-{i}").read_text().splitlines()]
    assert sorted(lines) == sorted(sumforge(f"list {query} --algorithm mitm").splitlines())


def test_a_saved_plan_has_the_nearest_sum(sumforge):
    query = "--values 700,420,310,150 --nearest 1000"
    assert "nearest" in sumforge(f"plan {query}")
    sumforge(f"plan {query} -o plan")
    assert "entry nearest-subsets " in Path("plan").read_text()
    assert sumforge(f"list {query} --plan plan") == "700 310\n"


def test_a_plan_that_does_not_fit_is_refused(sumforge):
    query = "--values 3,4,6,7,9,12 --sum 16"
    sumforge(f"plan {query} --algorithm dfs -o plan")
    good = Path("plan").read_text()
    assert "different query" in sumforge.fails(2, f"list {query} --length 2 --plan plan")
    assert "different query" in sumforge.fails(2, f"list {query.replace('12', '13')} --plan plan")
    assert "--algorithm dfs" in sumforge.fails(2, f"list {query} --algorithm mitm --plan plan")
    assert "cannot read" in sumforge.fails(2, f"list {query} --plan nowhere")
    assert "regular file" in sumforge.fails(2, f"plan {query} -o /dev/null")
    for text, cause in (
        (good.replace("dfs", "dfz"), "damaged"),
        (good[:-9], "damaged"),
        ("", "damaged"),
        (good.replace("plan 1", "plan 2"), "later sumforge"),
    ):
        Path("plan").write_text(text)
        assert cause in sumforge.fails(2, f"list {query} --plan plan")


def test_a_plan_tells_what_presolve_found_and_what_the_search_would_take(sumforge):
    assert "no match" in sumforge("plan --values 2,4,6 --sum 30")
    report = sumforge(f"plan {planted(300, 17, 5)} --length ..5")
    assert re.search(r"^kernel +k-sum$", report, re.M)
    assert all(re.search(f"^{topic} ", report, re.M) for topic in ("why", "time", "memory"))
    assert re.search(r"^matches +5076120114$", sumforge("plan -n 40 --sum 370"), re.M)


@pytest.mark.parametrize("query", ["-n 50 --sum 637", f"{planted(52, 50)} --algorithm dfs"])
def test_progress_is_logged_and_a_run_that_is_cut_short_says_how_far_it_came(sumforge, query):
    said = sumforge.fails(3, f"list {query} --format digest --progress 0.2 --time-limit 1 --quiet")
    *log, last = said.splitlines()
    assert 1 <= len(log) <= 5
    assert re.fullmatch(r"sumforge: after 0:00:0\d, [\d,]+ subsets(, [\d.]+% done.*)?", log[-1])
    assert re.search(r"about [\d.e-]+% of the work is done", last)


def test_the_benchmark_can_be_stopped_and_refuses_what_is_no_saved_run(sumforge):
    assert "time limit" in sumforge.fails(3, "bench --time-limit 0.3")
    Path("saved").write_text(json.dumps({"version": "1"}))
    assert "bench --json" in sumforge.fails(2, "bench --compare saved")


def test_a_resubmitted_part_of_an_array_does_not_replace_finished_shards(sumforge):
    listing = "list -n 20 --sum 100 -o part-{shard}"
    sumforge(f"{listing} --shard 0/5 --resume")
    before = Path("part-0").read_bytes()
    assert "holds shard 0/5" in sumforge.fails(2, f"{listing} --shard 0/2 --resume")
    assert Path("part-0").read_bytes() == before
    assert "which replaces it" in sumforge.run(f"{listing} --shard 0/2").stderr


def test_a_listing_does_not_replace_its_plan(sumforge):
    sumforge("plan --values 3,4,7 --sum 7 -o plan")
    assert "would replace" in sumforge.fails(2, "list --values 3,4,7 --sum 7 --plan plan -o plan")


def test_a_budget_too_small_for_mitm_gets_core(sumforge):
    assert re.search(r"^kernel +core$", sumforge(f"plan {planted(44, 22)} --memory 400K"), re.M)
