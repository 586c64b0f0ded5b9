"""The stream and product kernels against the speed at which one core can store."""

from collections.abc import Iterator

from bench.measure import Timing, agree, count, info, reference, side_by_side, sumforge
from bench.report import MB, Row, compared

CENTRAL = "-n 40 --sum 370"
TEXT = "-n 36 --sum 333"
# Each with the target for its digest in order.
SHAPES = {
    CENTRAL: 0.7,
    "-n 120 --sum 240": 0.65,
    "-n 42 --sum 451 --length 21": 0.65,
    "-n 81 --sum 369 --length 9": 0.65,
}
UNORDERED_TARGET = 0.85
PEAK = 64 * MB
FILLS = ("memset", "store")


def words(query: str) -> int:
    return count(query) * -(-int(query.split()[1]) // 64)


def text_bytes(query: str) -> int:
    rows = sumforge(f"count {query} --by element")().output.splitlines()
    return sum((len(element) + 1) * int(times) for element, times in map(str.split, rows))


def digests(rounds: int, query: str, simd: str = "") -> list[Timing]:
    """Times the digest in order and in any order, and the quicker of the two limits."""
    ordered, unordered, *limits = side_by_side(
        rounds,
        *(
            sumforge(f"list {query} --format digest {flag}", simd=simd)
            for flag in ("", "--unordered")
        ),
        *(reference(f"{fill}-and-read", words(query), simd=simd) for fill in FILLS),
    )
    agree(query, ordered.subsets, count(query))
    agree(query, ordered.output, unordered.output)
    return [ordered, unordered, min(limits, key=lambda limit: limit.seconds)]


def rows(rounds: int) -> Iterator[Row]:
    for query, target in SHAPES.items():
        ordered, unordered, limit = digests(rounds, query)
        for name, ours, aim in (
            ("digest", ordered, target),
            ("unordered", unordered, UNORDERED_TARGET),
        ):
            rate = f"{ours.subsets / ours.seconds / 1e9:.1f} G subsets/s"
            row = compared(f"{name} {query}", ours, "fill-and-read", limit, aim, PEAK, rate)
            yield row.at_most(1)

    size = text_bytes(TEXT)
    ours, limit = side_by_side(
        rounds, sumforge(f"list {TEXT}", discard=True), reference("memset", size)
    )
    rate = f"{size / ours.seconds / 1e9:.1f} GB/s"
    yield compared(f"text {TEXT}", ours, "memset", limit, 0.2, PEAK, rate).at_most(1)


def simd_rows(rounds: int) -> Iterator[Row]:
    """Each instruction set but the one in use, against fill-and-read that reads with the same."""
    found = info()
    expected = sumforge(f"list {CENTRAL} --format digest")().output
    for simd in found["simd targets"].split():
        # AVX2 is what most servers have, so it has a target and all the shapes.
        target = UNORDERED_TARGET if simd == "AVX2" else None
        queries = [] if simd == found["simd"] else list(SHAPES) if target else [CENTRAL]
        for query in queries:
            ordered, unordered, limit = digests(rounds, query, simd)
            if query == CENTRAL:
                agree(simd, ordered.output, expected)
                row = compared(f"digest {query}, {simd}", ordered, "fill-and-read", limit)
                yield row.at_most(1)
            row = compared(f"unordered {query}, {simd}", unordered, "fill-and-read", limit, target)
            yield row.at_most(1)
