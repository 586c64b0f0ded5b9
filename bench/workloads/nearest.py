"""The nearest sum, against the exact query for that sum."""

from collections.abc import Iterator, Sequence

from bench.measure import agree, side_by_side, sumforge
from bench.report import Row, compared
from bench.workloads.lists import values

TARGET = 1 / 3


def against_exact(rounds: int, work: str, numbers: Sequence[int], target: int, more: str) -> Row:
    common = f"--values {','.join(map(str, numbers))} {more}"
    first = sumforge(f"list {common} --nearest {target} --limit 1")().output
    total = sum(map(int, first.split()))
    ours, exact = side_by_side(
        rounds,
        sumforge(f"list {common} --nearest {target} --format digest"),
        sumforge(f"list {common} --sum {total} --format digest"),
    )
    agree(work, ours.output, exact.output)
    return compared(work, ours, "--sum", exact, TARGET, note=f"off by {abs(total - target)}")


def best_of_a_long_list(rounds: int) -> Row:
    """No subset has a negative sum, so the baseline's count ends once the values are read."""
    work, numbers = "the best under a cap, 65,536 values below 1e6", values(65536, 10**6)
    cap, lines = sum(numbers) // 3, "".join(f"{number}\n" for number in numbers)
    ours, reading = side_by_side(
        rounds,
        sumforge(f"list --input - --nearest {cap} --sum ..{cap} --limit 1", stdin=lines),
        sumforge("count --input - --sum=-1", stdin=lines),
    )
    agree(work, sum(map(int, ours.output.split())), cap)
    return compared(work, ours, "reading them", reading, 1 / 2)


def rows(rounds: int) -> Iterator[Row]:
    crowded = [10**17 + value for value in values(47, 10**15)]
    sparse = [100 * value for value in values(400, 10**5)]
    for work, numbers, share, more in (
        ("mitm, 48 values below 1e18", values(48, 10**18), 0.4, "--algorithm mitm"),
        ("mitm, 47 values near 1e17", crowded, 0.415, "--algorithm mitm"),
        ("dfs, 42 values below 1e18", values(42, 10**18), 0.4, "--algorithm dfs"),
        ("k-sum, 6 of 300 below 1e18", values(300, 10**18), 0.02, "--algorithm k-sum --length 6"),
        ("table, 3 of 400 below 1e7", [1, *sparse], 0.002, "--algorithm table --length 3"),
    ):
        yield against_exact(rounds, work, numbers, int(sum(numbers) * share) + 37, more)

    for bound in (10**3, 10**9):
        numbers = values(5000, bound, 2)
        cap = sum(numbers) // 3 | 1
        query = (
            f"list --values {','.join(map(str, numbers))} --nearest {cap} --sum ..{cap} --limit 1"
        )
        (filled,) = side_by_side(rounds, sumforge(query))
        work = f"5,000 even values below {bound:.0e}, odd cap".replace("+0", "")
        agree(work, sum(map(int, filled.output.split())), cap - 1)
        yield Row(work, filled.seconds, peak_bytes=filled.peak)
    yield best_of_a_long_list(rounds)
