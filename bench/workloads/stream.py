"""The stream kernel against the speed at which one core can store."""

from collections.abc import Iterator

from bench.measure import agree, count, info, reference, side_by_side, sumforge, together
from bench.report import MB, Row, compared

CENTRAL = "-n 40 --sum 370"
TEXT = "-n 36 --sum 333"
PEAK = 64 * MB


def words(query: str) -> int:
    return count(query) * -(-int(query.split()[1]) // 64)


def text_bytes(query: str) -> int:
    rows = sumforge(f"count {query} --by element")().output.splitlines()
    return sum((len(element) + 1) * int(times) for element, times in map(str.split, rows))


def rows(rounds: int) -> Iterator[Row]:
    for query in (
        CENTRAL,
        "-n 120 --sum 240",
        "-n 42 --sum 451 --length 21",
        "-n 81 --sum 369 --length 9",
    ):
        ours, limit = side_by_side(
            rounds,
            sumforge(f"list {query} --format digest"),
            reference("fill-and-read", words(query)),
        )
        agree(query, ours.subsets, count(query))
        rate = f"{ours.subsets / ours.seconds / 1e9:.1f} G subsets/s"
        yield compared(f"digest {query}", ours, "fill-and-read", limit, 0.8, PEAK, rate)

    size = text_bytes(TEXT)
    ours, limit = side_by_side(
        rounds, sumforge(f"list {TEXT}", discard=True), reference("memset", size)
    )
    rate = f"{size / ours.seconds / 1e9:.1f} GB/s"
    yield compared(f"text {TEXT}", ours, "memset", limit, 0.2, PEAK, rate)

    for form, query, target in (("digest", CENTRAL, 1.8), ("text", TEXT, 1.7)):
        command = f"list {query} --format {form}"
        one, two, apart = side_by_side(
            rounds,
            *(sumforge(command, threads=t, discard=True) for t in (1, 2)),
            together(*(sumforge(f"{command} --shard {i}/2", discard=True) for i in (0, 1))),
        )
        note = f"two processes gain {one.seconds / apart.seconds:.2f}"
        yield compared(f"{form} {query}, 2 threads", two, "1 thread", one, target, PEAK, note)


def simd_rows(rounds: int) -> Iterator[Row]:
    """Each instruction set against fill-and-read when that reads with the same one."""
    answers = []
    for simd in info()["simd targets"].split():
        ours, limit = side_by_side(
            rounds,
            sumforge(f"list {CENTRAL} --format digest", simd=simd),
            reference("fill-and-read", words(CENTRAL), simd=simd),
        )
        answers.append(ours.output)
        agree(simd, *answers)
        target = 0.7 if simd == "AVX2" else None
        yield compared(f"digest {CENTRAL}, {simd}", ours, "fill-and-read", limit, target)
