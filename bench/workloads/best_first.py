"""Listings that are best first, by the engine's own clock."""

import random
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path

from bench.integer_programs import Program, by_each_peer
from bench.measure import Timing, Trial, agree, in_process, reference, side_by_side, sumforge
from bench.report import Row, compared, gain_of_threads
from bench.workloads.lists import unit_h

MILLION = 10**6


def knapsack(size: int, score_of: Callable[[random.Random, int], int]) -> Program:
    """The weights go up to 1,000, and half of their total fits."""
    dice = random.Random(size)
    weights = [dice.randint(1, 1000) for _ in range(size)]
    return Program([score_of(dice, w) for w in weights], [(weights, 0, sum(weights) // 2)])


def uncorrelated(dice: random.Random, _weight: int) -> int:
    return dice.randint(1, 1000)


def weakly_correlated(dice: random.Random, weight: int) -> int:
    return max(1, weight + dice.randint(-100, 100))


def strongly_correlated(_dice: random.Random, weight: int) -> int:
    return weight + 100


def packages() -> Program:
    dice = random.Random(1)
    scores, first, second = (
        [dice.randint(1, top) for _ in range(1000)] for top in (10**5, 1000, 1000)
    )
    return Program(scores, [(first, 2000, 2500), (second, 0, 3000), ([1] * 1000, 10, 10)])


def line_up() -> Program:
    dice = random.Random(2)
    salaries = [100 * dice.randint(30, 90) for _ in range(198)]
    points = [max(0, salary // 30 + round(dice.gauss(0, 40))) for salary in salaries]
    places = [([int(i // 22 == place) for i in range(198)], 1, 1) for place in range(9)]
    return Program(points, [(salaries, 0, 50000), *places])


def by_own_clock(trial: Trial) -> Trial:
    def run() -> Timing:
        timing = trial()
        return replace(timing, seconds=timing.stats["seconds"])

    return run


def listing_of(program: Program, wanted: int, folder: Path) -> str:
    columns = [program.scores, *(weights for weights, _, _ in program.rows)]
    lines = [["score", *(f"w{j}" for j in range(len(program.rows)))], *zip(*columns, strict=True)]
    (folder / "rows.csv").write_text("".join(",".join(map(str, line)) + "\n" for line in lines))
    own, *further = (f"{least}..{most}" for _, least, most in program.rows)
    also = " ".join(f"--also w{j}={sums}" for j, sums in enumerate(further, 1))
    query = f"--input {folder}/rows.csv --column w0 --sum {own} {also}"
    return f"list {query} --maximize score --limit {wanted} --show positions"


def scores_in(timing: Timing, program: Program) -> list[int]:
    subsets = timing.output.splitlines()
    return [sum(program.scores[int(p) - 1] for p in subset.split()) for subset in subsets]


def against_solvers(work: str, program: Program, rounds: int, folder: Path) -> Iterator[Row]:
    for wanted, target in ((1, 10 if len(program.scores) >= 1000 else 1), (100, 100)):
        (ours,) = side_by_side(rounds, by_own_clock(sumforge(listing_of(program, wanted, folder))))
        ours, name = replace(ours, rounds=()), f"the best {wanted} of {work}"
        peers = by_each_peer(program, wanted)
        for theirs in peers.values():
            scores = list(map(int, theirs.output.split()))
            agree(name, scores, scores_in(ours, program)[: len(scores)])
        if not peers:
            yield Row(name, ours.seconds)
            continue
        peer, theirs = min(peers.items(), key=lambda item: item[1].seconds)
        yield compared(name, ours, peer, theirs, target, note="it was stopped" * theirs.capped)


def correlated_rows(rounds: int, folder: Path) -> Iterator[Row]:
    for kind in (weakly_correlated, strongly_correlated):
        for size in (1000, 10000):
            trial = by_own_clock(sumforge(listing_of(knapsack(size, kind), 100, folder)))
            ours, unit = side_by_side(rounds, trial, unit_h())
            work = f"the best 100 of {size} items, {kind.__name__.replace('_', ' ')}"
            yield compared(work, ours, "H", unit, 1, note=ours.stats["algorithm"])


def consecutive_row(rounds: int) -> Row:
    from sumforge import Query

    dice = random.Random(40)
    query = Query(40, 370, maximize=[dice.randrange(MILLION) for _ in range(40)])
    best = in_process(lambda: sum(map(len, query.blocks(limit=1000, threads=1))))
    digest = by_own_clock(sumforge("list -n 40 --sum 370 --format digest"))
    ours, whole = side_by_side(rounds, best, digest)
    return compared("the best 1,000 of (40, 370)", ours, "its digest", whole, 10)


def smallest_sums_row(rounds: int) -> Row:
    """No two of these sums are likely to tie at the end, so the two digests must agree."""
    numbers = sorted(random.Random(1000).sample(range(1, 10**12), 1000))
    listing = f"list --values {','.join(map(str, numbers))} --minimize sum --limit {MILLION}"
    ours, heap = side_by_side(
        rounds,
        by_own_clock(sumforge(f"{listing} --format digest")),
        reference("smallest-sums", MILLION, *numbers),
    )
    agree("the smallest sums", ours.output, heap.output)
    return compared("the million smallest sums of 1,000 values", ours, "a plain heap", heap, 2)


def threads_row(rounds: int, folder: Path) -> Row:
    dice = random.Random(5)
    rows = [[dice.randint(1, 1000) for _ in range(100)] for _ in range(5)]
    scores = [sum(column) // 5 + dice.randint(0, 500) for column in zip(*rows, strict=True)]
    listing = listing_of(Program(scores, [(row, 0, sum(row) // 2) for row in rows]), 100, folder)
    one, two = side_by_side(rounds, *(by_own_clock(sumforge(listing, threads=t)) for t in (1, 2)))
    return gain_of_threads("the best 100 of 100 items under five caps", one, two, 1.6)


def rows(rounds: int) -> Iterator[Row]:
    programs = {f"a knapsack of {size}": knapsack(size, uncorrelated) for size in (50, 100, 1000)}
    programs |= {"10 in 1,000 rows": packages(), "line-ups of 9": line_up()}
    with tempfile.TemporaryDirectory() as name:
        for work, program in programs.items():
            yield from against_solvers(work, program, rounds, Path(name))
        yield from correlated_rows(rounds, Path(name))
        yield threads_row(rounds, Path(name))
    yield consecutive_row(rounds)
    yield smallest_sums_row(rounds)
