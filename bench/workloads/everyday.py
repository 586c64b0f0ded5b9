"""Everyday questions about prices and ledgers, none of which may stall.

`auto` is timed against the quickest kernel on seeded queries, and each other way to ask a question
against the plain `list`.
"""

import math
import random
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from bench.instances import Instance, planted
from bench.measure import FailedError, Timing, agree, side_by_side, sumforge
from bench.report import Row, compared
from bench.workloads.planner import list_kernels, seconds_of

#: The planner was tuned on seeds below 100,000, so these are new to it.
SEEDS = range(100_000, 101_000)
#: `auto` is stopped after this many seconds.
CAP = 3
#: `auto` may take this many times as long as the best, and these seconds more.
FACTOR, GRACE = 3, 0.1

ENDINGS = [(99,), (99,), (99, 95), (99, 99, 99, 95, 49, 0), (99, 95, 49, 0), (0,), (99, 0)]


def prices(dice: random.Random) -> list[int]:
    """Returns shop prices in cents. A tenth of them may be refunds."""
    size = round(30 * 2 ** dice.uniform(0, 5))
    endings, typical = dice.choice(ENDINGS), dice.uniform(2.5, 6.5)
    values = [
        100 * math.ceil(dice.lognormvariate(typical, 1)) + dice.choice(endings) for _ in range(size)
    ]
    refunds = dice.choice([0, 0, 0.1])
    return [-value if dice.random() < refunds else value for value in values]


def ledger(dice: random.Random) -> list[int]:
    """Returns log-normal invoice amounts in cents."""
    typical, spread = dice.uniform(8, 12), dice.uniform(0.8, 1.6)
    size = round(25 * 2 ** dice.uniform(0, 5))
    return [math.ceil(dice.lognormvariate(typical, spread)) for _ in range(size)]


def further_column(dice: random.Random, values: Sequence[int], rows: Sequence[int]) -> Instance:
    """Returns a tax that must be met exactly or nearly, or a quantity with an upper bound."""
    if dice.random() < 0.4:
        column = [dice.randint(1, 10) for _ in values]
        most = sum(column[row] for row in rows) * dice.choice([1, 1, 2])
        return Instance([column], [(0, most)])
    column = [round(value * dice.choice([0.07, 0.19, 0.19])) for value in values]
    tax = round(sum(column[row] for row in rows) * dice.choice([1, 1, 1, 1.5]))
    slack = dice.choice([0, 2])
    return Instance([column], [(tax - slack, tax + slack)])


def query_of(seed: int) -> Instance:
    """The sum is that of some rows, or else a number near it, which may have no match."""
    dice = random.Random(seed)
    values = dice.choice([prices, prices, ledger])(dice)
    members = dice.choice([dice.randint(2, 8), dice.randint(2, len(values) // 2)])
    rows = dice.sample(range(len(values)), members)
    total = sum(values[row] for row in rows)
    if dice.random() < 0.4:
        total = dice.choice([total + dice.randint(1, 99), total // 1000 * 1000 + 50])
    slack = dice.choice([0, 0, 0, 2, 5])
    columns, ranges = [values], [(total - slack, total + slack)]
    if dice.random() < 0.25:
        further = further_column(dice, values, rows)
        columns.append(list(further.columns[0]))
        ranges += further.ranges
    lengths = [f"..{members}", f"..{2 * members}", "1..", f"{members}"]
    length = f"--length {dice.choice(lengths)}" if dice.random() < 0.4 else ""
    return Instance(columns, ranges, f"{length} --limit {dice.choice([1, 1, 10])}")


@dataclass(frozen=True)
class Outcome:
    seed: int
    auto: Timing
    #: This is the quickest kernel, or `auto` if none was found to be quicker.
    best: Timing

    @property
    def slowdown(self) -> float:
        """Returns the least factor for which `auto` is within that times the best, plus GRACE."""
        if self.best.capped:
            return 1
        if self.auto.capped:
            return math.inf
        return max(1, (seconds_of(self.auto) - GRACE) / seconds_of(self.best))


def outcome_of(seed: int, kernels: Sequence[str]) -> Outcome:
    """Kernels are tried only if `auto` takes more than GRACE, and only while they could beat it."""
    query = query_of(seed)
    trial = query.with_options(f"--time-limit {CAP}").trial()
    auto = trial()
    # A virtual machine is slow to hand out memory that has lain unused. The kernels run after
    # `auto` and are spared that, so `auto` is timed on a second run.
    if seconds_of(auto) > GRACE and not auto.capped:
        auto = trial()
    best = auto
    for kernel in kernels if seconds_of(auto) > GRACE else []:
        limit = min(seconds_of(best), seconds_of(auto) / FACTOR)
        try:
            other = query.with_options(f"--algorithm {kernel} --time-limit {limit:.4f}").trial()()
        except FailedError:  # the list is too long for it
            continue
        if other.capped:
            continue
        if not auto.capped:
            agree(f"query {seed} by {kernel}", auto.subsets, other.subsets)
        best = other
    return Outcome(seed, auto, best)


def seeded_rows() -> Iterator[Row]:
    kernels = list_kernels()
    outcomes = sorted((outcome_of(seed, kernels) for seed in SEEDS), key=lambda each: each.slowdown)
    within = sum(outcome.slowdown <= FACTOR for outcome in outcomes)
    unanswered = sum(outcome.best.capped for outcome in outcomes)
    at_once = sum(seconds_of(outcome.auto) <= GRACE for outcome in outcomes)
    for work, outcome, most in (
        (
            f"the 99th percentile of {len(SEEDS):,} queries",
            outcomes[-len(SEEDS) // 100 - 1],
            FACTOR,
        ),
        ("the worst", outcomes[-1], 10),
    ):
        yield Row(
            work,
            seconds_of(outcome.auto),
            "the quickest kernel",
            seconds_of(outcome.best),
            1 / outcome.slowdown,
            1 / most,
            note=f"seed {outcome.seed}; {within} within {FACTOR}x, {at_once} within {GRACE} s, "
            f"{unanswered} answered by no kernel",
        )


def other_ways(rounds: int, folder: Path) -> Iterator[Row]:
    """The list is one that only the lattice answers soon."""
    instance = planted(random.Random(0), 60, 94)
    (total, _), text = instance.ranges[0], "".join(f"{value}\n" for value in instance.columns[0])
    (folder / "target").write_text(f"{total}\n")
    plain = sumforge(f"list --input - --sum {total}", stdin=text)
    for work, command in {
        "--nearest on a reachable sum": f"list --nearest {total}",
        "match with one target": f"match --targets {folder / 'target'}",
        "sample without a seed": f"sample --sum {total}",
        "--length 1..": f"list --sum {total} --length 1..",
    }.items():
        ours, theirs = side_by_side(rounds, sumforge(f"{command} --input -", stdin=text), plain)
        agree(work, True, theirs.output.split()[0] in ours.output)
        yield compared(work, ours, "plain list", theirs, 1 / FACTOR)


def rows(rounds: int) -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        yield from other_ways(rounds, Path(folder))
    yield from seeded_rows()
