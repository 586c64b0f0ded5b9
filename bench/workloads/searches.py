"""The paper's searches on the points of its CA-FSV table for which it has no time."""

import math
from collections.abc import Iterator

from bench.measure import Timing, agree, side_by_side, sumforge
from bench.report import Row, compared

# The second of each pair has over ten times the subsets of the first.
GROWTH = [((22, 104), (27, 162)), ((25, 137), (30, 202))]
BUCKET_GROWTH = [((16, 52), (20, 85)), ((20, 85), (25, 137))]


def command(algorithm: str, point: tuple[int, int]) -> str:
    return f"list -n {point[0]} --sum {point[1]} --algorithm {algorithm} --format digest"


def per_subset(timing: Timing) -> float:
    """By the engine's own clock, since starting a process would flatter the small family."""
    return float(timing.stats["seconds"]) / timing.subsets


def baseline_rows(rounds: int) -> Iterator[Row]:
    point = (27, 162)
    targets = {"max-fd": 2, "min-fd": None, "ls-max": 2, "ls-min": 2}
    names = ("backtrack", *targets)
    baseline, *timings = side_by_side(rounds, *(sumforge(command(name, point)) for name in names))
    for (name, target), timing in zip(targets.items(), timings, strict=True):
        agree(name, timing.output, baseline.output)
        yield compared(f"{name} {point}", timing, "backtrack", baseline, target)


def rows(rounds: int) -> Iterator[Row]:
    for algorithm in ("max-fd", "min-fd", "ls-max", "ls-min", "bucket"):
        is_bucket = algorithm == "bucket"
        for pair in BUCKET_GROWTH if is_bucket else GROWTH:
            small, large = side_by_side(rounds, *(sumforge(command(algorithm, p)) for p in pair))
            agree(algorithm, large.output, sumforge(command("stream", pair[1]))().output)
            decades = math.log10(large.subsets / small.subsets)
            growth = (per_subset(large) / per_subset(small)) ** (1 / decades)
            yield Row(
                f"{algorithm} {pair[1]}",
                large.seconds,
                f"a subset of {pair[0]}",
                ratio=1 / growth,
                target=None if is_bucket else 0.5,
                peak_bytes=large.peak,
                note=f"{per_subset(large) * 1e9:.0f} ns a subset, x{growth:.2f} a decade",
            )
        point = (22, 104) if is_bucket else (27, 162)
        trials = (sumforge(command(algorithm, point), threads=threads) for threads in (1, 2))
        one, two = side_by_side(rounds, *trials)
        yield compared(f"{algorithm} {point}, 2 threads", two, "1 thread", one, 1.6)
    yield from baseline_rows(rounds)
