"""However a run with --resume is stopped, going on gives the bytes of an unbroken one."""

import random
import resource
import signal
import time
from pathlib import Path

import pytest

QUERY = "list -n 24 --sum 150"
RUN = f"{QUERY} -o out --resume"
OUT, PARTIAL, CHECKPOINT = Path("out"), Path("out.partial"), Path("out.checkpoint")


def files():
    return {path.name: path.read_bytes() for path in Path().iterdir()}


def fill_disk(sumforge, command, room):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))

    assert "out.partial" in sumforge.fails(1, command, preexec_fn=limit)


def wait_until(condition, process):
    while process.poll() is None and not condition():
        time.sleep(0.001)


def size(path):
    try:
        return path.stat().st_size
    except FileNotFoundError:
        return 0


@pytest.mark.parametrize("form", ["text", "bin", "jsonl", "csv"])
def test_after_a_full_disk(sumforge, form):
    expected = sumforge.bytes(f"{QUERY} --format {form}")
    for share in (0.01, 0.45, 0.9):
        fill_disk(sumforge, f"{RUN} --format {form}", int(share * len(expected)))
        assert not OUT.exists()
    stats = sumforge.stats(f"{RUN} --format {form} --threads 3")
    assert stats["resumed_from"] > stats["subsets"] > 0
    assert files() == {"out": expected}


@pytest.mark.parametrize("seed", range(4))
def test_after_signals_at_many_points(sumforge, seed):
    dice = random.Random(seed)
    query = f"list -n 27 --sum 189 --format {('text', 'bin')[seed % 2]} --shard 1/2"
    expected = sumforge.bytes(query)
    fill_disk(sumforge, f"{query} -o out --resume", len(expected) // 5)
    for point in sorted(dice.sample(range(len(expected)), 10)):
        command = f"{query} -o out --resume --quiet --threads {dice.randint(1, 4)}"
        process = sumforge.start(command)
        time.sleep(dice.uniform(0, 0.02))
        wait_until(lambda point=point: size(PARTIAL) >= point, process)
        process.send_signal(dice.choice([signal.SIGKILL, signal.SIGKILL, signal.SIGINT]))
        process.wait()
        assert not OUT.exists() or OUT.read_bytes() == expected
    sumforge(f"{query} -o out --resume")
    assert files() == {"out": expected}


def test_a_digest_survives_a_kill_and_a_time_limit(sumforge):
    query = "list -n 60 --sum 900 --format digest"

    def has_saved_some():
        return size(CHECKPOINT) and "subsets 0\n" not in CHECKPOINT.read_text()

    with sumforge.start(f"{query} -o out --resume") as process:
        try:
            wait_until(has_saved_some, process)
            assert "another process" in sumforge.fails(1, f"{query} -o out --resume")
        finally:
            process.kill()  # it would run for days
    stats = sumforge.stats(f"{query} -o out --resume --time-limit 0.2", status=3)
    assert stats["resumed_from"] > 0

    saved = dict(line.split(" ", 1) for line in CHECKPOINT.read_text().splitlines())
    assert int(saved["subsets"]) == stats["resumed_from"] + stats["subsets"]
    assert sumforge(f"{query} --limit {saved['subsets']}").split()[1] == saved["digest"]


def test_what_does_not_match_is_refused_and_nothing_is_overwritten(sumforge):
    fill_disk(sumforge, RUN, 1_000_000)
    good = files()

    def refused(command, cause):
        before = files()
        assert cause in sumforge.fails(2, command)
        assert files() == before
        for name, content in good.items():
            Path(name).write_bytes(content)

    refused(f"{RUN} --length 12", "different query")
    refused(f"{RUN} --format bin", "different query")
    refused(f"{QUERY} -o out", "--resume")
    refused(f"{RUN} --algorithm sdg", "different query")
    for at in range(0, len(good["out.checkpoint"]), 13):
        damaged = bytearray(good["out.checkpoint"])
        damaged[at] ^= 1
        CHECKPOINT.write_bytes(damaged)
        refused(RUN, "damaged")
    CHECKPOINT.write_text("sumforge checkpoint 3\n")
    refused(RUN, "later sumforge")
    PARTIAL.write_bytes(good["out.partial"][:1000])
    refused(RUN, "is not the file")
    PARTIAL.unlink()
    refused(RUN, "is not the file")


def fnv(data):
    value = 0xCBF29CE484222325
    for byte in data:
        value = (value ^ byte) * 0x100000001B3 % 2**64
    return f"{value:016x}"


def write_version_1(data, subsets, whole):
    """As docs/long-runs.md gives it. Every later release must go on reading this."""
    body = (
        "sumforge checkpoint 1\nquery -n 5 --sum 5..5 --length .. --format text\n"
        f"subsets {subsets}\ndigest {0:016x}\nbytes {len(data)}\ntail {fnv(data)}\nwhole {whole}\n"
    )
    CHECKPOINT.write_text(f"{body}check {fnv(body.encode())}\n")


@pytest.mark.parametrize(
    ("path", "data", "whole"),
    [(PARTIAL, b"2 3\n", 0), (PARTIAL, b"2 3\n1 4\n5\n", 1), (OUT, b"2 3\n1 4\n5\n", 1)],
)
def test_format_version_1_at_each_stage(sumforge, path, data, whole):
    path.write_bytes(data)
    write_version_1(data, data.count(b"\n"), whole)
    stats = sumforge.stats("list -n 5 --sum 5 -o out --resume")
    assert stats["resumed_from"] == data.count(b"\n")
    assert files() == {"out": b"2 3\n1 4\n5\n"}


def test_a_run_that_can_resume_keeps_its_order(sumforge):
    listing = "list -n 34 --sum 297 --format digest --unordered"
    assert '"product"' in sumforge.run(f"{listing} --stats").stderr
    assert '"stream"' in sumforge.run(f"{listing} -o out --resume --stats").stderr
    assert "cannot resume" in sumforge.fails(2, f"{listing} -o out --resume --algorithm product")
