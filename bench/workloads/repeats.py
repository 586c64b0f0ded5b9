"""Values that may be used again, against plain loops."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from bench.measure import agree, info, reference, side_by_side, sumforge
from bench.report import Row, compared
from bench.workloads.lists import found, values

N = 100
# The monoisotopic masses of the amino acids' residues, in 10^-5 Da. Two of the twenty are equal.
MASSES = (
    *(5702146, 7103711, 8703203, 9705276, 9906841, 10104768, 10300919, 11308406, 11404293),
    *(11502694, 12805858, 12809496, 12904259, 13104049, 13705891, 14706841, 15610111),
    *(16306333, 18607931),
)
PEPTIDE, TOLERANCE = 150070000, 100


def listed(numbers: Sequence[int], decimals: int = 0) -> str:
    return ",".join(str(Decimal(number).scaleb(-decimals)) for number in numbers)


def partitions_with_avx2(rounds: int) -> Row:
    work = f"digest of the partitions of {N}, AVX2"
    if "AVX2" not in info()["simd targets"].split():
        return Row(work, 0, note="this processor has no AVX2")
    ours, loop = side_by_side(
        rounds,
        sumforge(f"list -n {N} --sum {N} --repeat any --format digest", simd="AVX2"),
        reference("ascending-compositions", N),
    )
    agree(work, ours.subsets, int(loop.output))
    return compared(work, ours, "a plain loop", loop, 1)


def vast_counts(rounds: int) -> Iterator[Row]:
    for work, query, most in (
        ("count of six coins, sum 1e12", f"--values 1,5,10,25,50,100 --sum {10**12}", 5),
        ("count of the partitions of 60,000", "-n 60000 --sum 60000", 20),
    ):
        ours, start = side_by_side(
            rounds, sumforge(f"count {query} --repeat any"), sumforge("count -n 1 --sum 1")
        )
        yield compared(work, ours, "the program's start", start, 1 / most)


def rows(rounds: int) -> Iterator[Row]:
    copies = [part for part in range(1, N + 1) for _ in range(N // part)]
    streamed, copied, loop = side_by_side(
        rounds,
        sumforge(f"list -n {N} --sum {N} --repeat any --format digest"),
        sumforge(f"list --values {listed(copies)} --sum {N} --distinct --format digest"),
        reference("ascending-compositions", N),
    )
    agree("partitions", streamed.subsets, copied.subsets, int(loop.output))
    yield compared(f"digest of the partitions of {N}", streamed, "a plain loop", loop, 3)
    yield partitions_with_avx2(rounds)
    yield compared("the same, copied and --distinct", copied, "a plain loop", loop, 0.1)

    work = "19 masses, 1500.7 +- 0.001"
    ours, theirs = side_by_side(
        rounds,
        sumforge(
            f"list --values {listed(MASSES, 5)} --sum {listed([PEPTIDE], 5)} "
            f"--tolerance {listed([TOLERANCE], 5)} --repeat any --format digest"
        ),
        reference("repeated-search", PEPTIDE - TOLERANCE, PEPTIDE + TOLERANCE, *MASSES),
    )
    agree(work, ours.subsets, int(theirs.output))
    yield compared(work, ours, "pruned depth-first", theirs, 10, note=found(ours))

    query = f"count --values {listed(values(256, 1001))} --sum 16000 --length 32 --repeat any"
    (counted,) = side_by_side(rounds, sumforge(query))
    yield Row("count of 256 values, length 32", counted.seconds, peak_bytes=counted.peak)
    yield from vast_counts(rounds)
