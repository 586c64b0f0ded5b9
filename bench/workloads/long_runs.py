"""What checkpoints, shards and verification cost."""

import os
import random
import resource
import statistics
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from bench.measure import (
    ROOT,
    SUMFORGE,
    Timing,
    Trial,
    agree,
    count,
    process,
    side_by_side,
    sumforge,
)
from bench.report import Row, compared, gain_of_threads
from bench.workloads.lists import values
from bench.workloads.scaling import LONG_PATHS

FILE_QUERY = "-n 36 --sum 333 --format bin"
SHARDED_QUERY, SHARDS = "-n 44 --sum 495", 1000
MOST_PASSES = 3
KILLS, PLANNED_SHARDS = 10, 256
BIN_QUERY, COMPRESSED_QUERY = "-n 41 --sum 430", "-n 35 --sum 315"


def afresh(path: Path, trial: Trial) -> Trial:
    """With no file at `path`, and the disk no longer busy with what was removed before."""

    def run() -> Timing:
        path.unlink(missing_ok=True)
        os.sync()
        return trial()

    return run


def file_rows(rounds: int, path: Path) -> Iterator[Row]:
    command = f"list {FILE_QUERY} -o {path}"
    trials = (afresh(path, sumforge(f"{command} {flag}")) for flag in ("--resume", ""))
    with_checkpoints, without = side_by_side(rounds, *trials)
    size = f"{path.stat().st_size / 1e9:.1f} GB"
    row = compared(f"--resume, {size} of bin", with_checkpoints, "one flush", without, 1 / 1.05)
    yield row.at_most(1)

    ours, theirs = side_by_side(
        rounds, sumforge(f"verify {FILE_QUERY} {path}"), process("sha256sum", str(path))
    )
    yield compared(f"verify, {size} of bin", ours, "sha256sum", theirs, 3)


def shard_row(rounds: int) -> Row:
    """Each shard's best of some passes in shuffled order, since the slowest run is mostly noise."""
    best: dict[int, Timing] = {}
    for seed in range(min(rounds, MOST_PASSES)):
        for index in random.Random(seed).sample(range(SHARDS), SHARDS):
            timing = sumforge(f"list {SHARDED_QUERY} --format digest --shard {index}/{SHARDS}")()
            best[index] = min(best.get(index, timing), timing, key=lambda t: t.seconds)
    agree("shards", sum(timing.subsets for timing in best.values()), count(SHARDED_QUERY))
    mean = Timing(statistics.mean(timing.seconds for timing in best.values()))
    slowest = max(best.values(), key=lambda timing: timing.seconds)
    return compared(f"slowest of {SHARDS} shards, {SHARDED_QUERY}", slowest, "mean", mean, 1 / 1.3)


def cpu_of_children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def killed_rows(folder: Path) -> Iterator[Row]:
    """Each search is killed at even intervals. Its time is that of the processor."""
    for path, _ in LONG_PATHS:
        if isinstance(path.ground, int):
            continue
        whole, broken = (folder / f"{path.algorithm}-{name}" for name in ("whole", "broken"))
        command = [SUMFORGE, *path.command.split(), "--threads=1", "--quiet", "-o"]
        start = cpu_of_children()
        seconds = process(*command, str(whole))().seconds
        middle = cpu_of_children()
        for _ in range(KILLS):
            with suppress(subprocess.TimeoutExpired):
                subprocess.run([*command, str(broken), "--resume"], timeout=seconds / (KILLS + 1))
        process(*command, str(broken), "--resume")()
        ours, unbroken = Timing(cpu_of_children() - middle), Timing(middle - start)
        agree(path.name, whole.read_bytes(), broken.read_bytes())
        yield compared(f"{path.name}, killed {KILLS} times", ours, "unbroken", unbroken, 1 / 1.2)


def planned_rows(plan: Path) -> Iterator[Row]:
    """The times are by the engine's own clock, which leaves out the start of each process."""
    numbers = values(64, 2**64)
    query = f"--values {','.join(map(str, numbers))} --sum {sum(numbers[::2])}"
    whole = sumforge(f"list {query} --format digest")()
    planning = sumforge(f"plan {query} -o {plan}")().stats["seconds"]
    seconds, subsets = [], 0
    for index in range(PLANNED_SHARDS):
        trial = sumforge(f"list {query} --plan {plan} --shard {index}/{PLANNED_SHARDS}")
        best = min((trial(), trial()), key=lambda timing: timing.stats["seconds"])
        seconds.append(best.stats["seconds"])
        subsets += best.subsets
    work = f"{PLANNED_SHARDS} shards of 64 values with --plan"
    agree(work, subsets, whole.subsets)
    total, note = Timing(sum(seconds) + planning), f"the plan took {planning:.2f} s of that"
    yield compared(work, total, "the whole", Timing(whole.stats["seconds"]), 1 / 1.3, note=note)
    mean = Timing(statistics.mean(seconds))
    yield compared("the slowest of them", Timing(max(seconds)), "mean", mean, 1 / 3)


def bin_rows(rounds: int) -> Iterator[Row]:
    listing = f"list {BIN_QUERY} --format bin"
    shard = f"{SUMFORGE} {listing} --threads 1 --shard"
    both = f"{shard} 0/2 >/dev/null & {shard} 1/2 >/dev/null; wait"
    ours, shards = side_by_side(
        rounds, sumforge(listing, threads=2, discard=True), process("sh", "-c", both)
    )
    yield compared(f"bin {BIN_QUERY}, 2 threads", ours, "two shards", shards, 0.9)

    listing = f"list {COMPRESSED_QUERY} --format bin --compress"
    one, two = side_by_side(rounds, *(sumforge(listing, threads=t, discard=True) for t in (1, 2)))
    size = int(process("sh", "-c", f"{SUMFORGE} {listing} | wc -c")().output)
    note = f"{size / one.subsets:.2f} bytes a subset"
    yield gain_of_threads(f"compressed bin {COMPRESSED_QUERY}", one, two, 1.7, note=note)


def server_rows(rounds: int) -> Iterator[Row]:
    with tempfile.TemporaryDirectory(dir=ROOT / "build") as folder:
        yield from planned_rows(Path(folder) / "plan")
        yield from bin_rows(rounds)
        yield from killed_rows(Path(folder))


def rows(rounds: int) -> Iterator[Row]:
    with tempfile.TemporaryDirectory(dir=ROOT / "build") as folder:
        yield from file_rows(rounds, Path(folder) / "listing.bin")
    yield shard_row(rounds)
