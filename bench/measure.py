"""Timing whole processes, side by side."""

import json
import os
import statistics
import subprocess
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
PROGRAMS = ROOT / os.environ.get("SUMFORGE_BUILD", "build/release") / "bin"
SUMFORGE = str(PROGRAMS / "sumforge")
CUT_SHORT = 3
#: Seconds after which a comparison starts no further round, once it has the two for a spread.
PATIENCE = 15
MUCH_MEMORY = 50 * 10**6


@dataclass(frozen=True)
class Timing:
    seconds: float
    output: str = ""
    stats: dict[str, Any] = field(default_factory=dict)
    capped: bool = False
    #: The seconds of every round, if this one is their median.
    rounds: tuple[float, ...] = ()

    @property
    def subsets(self) -> int:
        return int(self.stats["subsets"])

    @property
    def peak(self) -> int:
        return int(self.stats["peak_bytes"])


Trial = Callable[[], Timing]


class WrongAnswerError(Exception):
    """A time for the wrong answer is worthless, so this ends the benchmark."""


class FailedError(Exception):
    """A program ended with an error."""


def agree(work: str, *answers: object) -> None:
    if any(answer != answers[0] for answer in answers):
        raise WrongAnswerError(f"{work}: the answers differ: {answers}")


def timed(
    command: Sequence[str],
    *,
    stdin: str = "",
    discard: bool = False,
    environment: Mapping[str, str] | None = None,
) -> tuple[float, subprocess.CompletedProcess[str]]:
    start = time.perf_counter()
    finished = subprocess.run(
        command,
        input=stdin,
        stdout=subprocess.DEVNULL if discard else subprocess.PIPE,
        stderr=subprocess.PIPE,
        env={**os.environ, **(environment or {})},
        text=True,
    )
    seconds = time.perf_counter() - start
    if finished.returncode not in (0, CUT_SHORT):
        raise FailedError(f"{' '.join(command)[:200]} failed: {finished.stderr}")
    return seconds, finished


def process(*command: str, stdin: str = "") -> Trial:
    def trial() -> Timing:
        seconds, finished = timed(command, stdin=stdin)
        return Timing(seconds, finished.stdout.strip())

    return trial


def sumforge(
    arguments: str, *, threads: int = 1, discard: bool = False, simd: str = "", stdin: str = ""
) -> Trial:
    """The program, from its start to its exit."""
    command = [SUMFORGE, *arguments.split(), "--stats", "--quiet", f"--threads={threads}"]

    def trial() -> Timing:
        seconds, finished = timed(
            command, stdin=stdin, discard=discard, environment={"SUMFORGE_SIMD": simd}
        )
        stats = json.loads(finished.stderr.splitlines()[-1])
        output = (finished.stdout or "").strip()
        return Timing(seconds, output, stats, finished.returncode == CUT_SHORT)

    return trial


def reference(name: str, *numbers: int, simd: str = "") -> Trial:
    """A limit or baseline from bench/reference. Its process's start is not charged to it."""
    command = [str(PROGRAMS / "sumforge-reference"), name, *map(str, numbers)]

    def trial() -> Timing:
        _, finished = timed(command, environment={"SUMFORGE_SIMD": simd})
        (result,) = json.loads(finished.stdout)["benchmarks"]
        return Timing(result["real_time"], result.get("label", ""))

    return trial


def in_process(work: Callable[[], object]) -> Trial:
    def trial() -> Timing:
        start = time.perf_counter()
        answer = work()
        return Timing(time.perf_counter() - start, str(answer))

    return trial


def warmed(size: int, trial: Trial) -> Trial:
    """For a trial of so many bytes, if they are many: its best of three runs in touched memory.

    A virtual machine's host takes free pages back every few seconds, and is slow to hand them out
    again. Touching them just before spares most runs, but not all.
    """

    def run() -> Timing:
        reference("map-and-fill", size, 1)()
        return min((trial() for _ in range(3)), key=lambda timing: timing.seconds)

    return run if size > MUCH_MEMORY else trial


def median_of(timings: Sequence[Timing]) -> Timing:
    """With the lower of two middle ones' output and statistics."""
    middle = sorted(timings, key=lambda timing: timing.seconds)[(len(timings) - 1) // 2]
    seconds = tuple(timing.seconds for timing in timings)
    return replace(middle, seconds=statistics.median(seconds), rounds=seconds)


def side_by_side(rounds: int, *trials: Trial) -> list[Timing]:
    """Each trial's median. They take turns, so that a slow spell falls on all alike."""
    table: list[list[Timing]] = []
    deadline = time.perf_counter() + PATIENCE
    while len(table) < rounds and (len(table) < 2 or time.perf_counter() < deadline):
        table.append([trial() for trial in trials])
    return [median_of(column) for column in zip(*table, strict=True)]


def count(query: str) -> int:
    return int(sumforge(f"count {query}")().output)


def info() -> dict[str, str]:
    lines = process(SUMFORGE, "info")().output.splitlines()
    return {name: value.strip() for name, value in (line.split("  ", 1) for line in lines)}
