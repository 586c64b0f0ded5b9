"""The first match of lists that are far too hard to list whole.

Each figure is the median over five seeded instances, and its spread is theirs.
"""

import random
import time
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path

from bench.instances import Instance, market_split, planted
from bench.measure import Timing
from bench.report import Row, compared
from bench.workloads.hard_lists import SEEDS, Maker, check, medians
from bench.workloads.lists import unit_h

#: Each has the number of members that its query asks for, if it asks.
PLANTED: list[tuple[str, Maker, int | None]] = [
    ("80 values of 99 bits", lambda dice: planted(dice, 80, 99), None),
    ("12 of 100 values of 99 bits", lambda dice: planted(dice, 100, 99, 12), 12),
]
SPLIT_ROWS = (9, 10, 11)
PEER_SECONDS = 40


def first_matches(work: str, instances: list[Instance], threads: int) -> list[Timing]:
    timings = []
    for instance in instances:
        timing = instance.with_options("--limit 1 --show positions").trial(threads, "text")()
        check(work, instance, timing)
        timings.append(timing)
    return timings


def by_progressive_bkz(instance: Instance, members: int | None) -> Timing:
    """Runs two tours at each block size, and looks for the match in the basis after each."""
    from fpylll import BKZ, LLL, IntegerMatrix
    from fpylll.algorithms.bkz2 import BKZReduction

    (values,), ((total, _),) = instance.columns, instance.ranges
    size = len(values)
    strategies = str(next(Path("/usr/share").glob("*fplll*/strategies/default.json")))
    start = time.perf_counter()

    # The embedding is centred on the share of the values that a match has.
    unit, centre = (size, members) if members else (2, 1)
    heavy = unit << 12
    counted = heavy if members else 0
    rows = [
        [*(unit * (i == j) for j in range(size)), 0, heavy * value, counted]
        for i, value in enumerate(values)
    ]
    rows.append([*[centre] * (size + 1), heavy * total, counted * (members or 0)])
    exact = [list(row) for row in LLL.reduction(IntegerMatrix.from_matrix(rows))]
    kept = [row[: size + 1] for row in exact if not any(row[size + 1 :])]
    basis = IntegerMatrix.from_matrix(kept, int_type="long")

    def has_match() -> bool:
        vectors = ([sign * row[j] for j in range(size)] for row in basis for sign in (1, -1))
        return any(set(vector) == {unit - centre, -centre} for vector in vectors)

    reduction, tours = BKZReduction(basis), 0
    while not has_match() and time.perf_counter() - start < PEER_SECONDS:
        reduction.tour(BKZ.Param(10 + tours // 2 * 2, strategies=strategies))
        tours += 1
    return Timing(time.perf_counter() - start, capped=not has_match())


def on_two_threads(work: str, instances: list[Instance], on_one: list[Timing]) -> Row:
    one, two = medians(list(zip(on_one, first_matches(work, instances, 2), strict=True)))
    return compared(f"{work}, 2 threads", two, "1 thread", one, 1.6).at_most(2)


def rows(_rounds: int) -> Iterator[Row]:
    for sums in SPLIT_ROWS:
        work = f"market split, {sums} x {10 * (sums - 1)}"
        instances = [market_split(random.Random(seed), sums, 50) for seed in SEEDS]
        timings = first_matches(work, instances, 1)
        ours, unit = medians([(timing, unit_h()()) for timing in timings])
        yield compared(work, ours, "H", unit)
        yield on_two_threads(work, instances, timings)

    for work, make, members in PLANTED:
        length = f"--length {members}" if members else ""
        instances = [make(random.Random(seed)).with_options(length) for seed in SEEDS]
        timings = first_matches(work, instances, 1)
        yield on_two_threads(work, instances, timings)
        if not find_spec("fpylll"):
            yield Row(work, medians([(each,) for each in timings])[0].seconds, note="no fpylll")
            continue
        peers = [by_progressive_bkz(instance, members) for instance in instances]
        ours, theirs = medians(list(zip(timings, peers, strict=True)))
        note = f"fpylll was stopped {sum(peer.capped for peer in peers)} times"
        yield compared(work, ours, "fpylll", theirs, 1, note=note)
