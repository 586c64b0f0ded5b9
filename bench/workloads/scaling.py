"""Each parallel path on 1, 2, 4, ... threads, and what its serial part would allow on 64 cores."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from bench.measure import agree, info, reference, side_by_side, sumforge
from bench.report import Row, compared
from bench.workloads.lists import values

CORES = 64


@dataclass(frozen=True)
class Path:
    algorithm: str
    ground: int | Sequence[int]
    total: int
    form: str = "digest"
    # As engine/running/jobs.cpp sizes jobs: by words for a digest, and by bytes for text.
    grain: int = 1 << 23
    writes: int = 0

    @property
    def name(self) -> str:
        ground = (
            f"-n {self.ground}" if isinstance(self.ground, int) else f"{len(self.ground)} values"
        )
        return f"{self.algorithm} {self.form}, {ground}"

    @property
    def query(self) -> str:
        ground = (
            f"-n {self.ground}"
            if isinstance(self.ground, int)
            else f"--values {','.join(map(str, self.ground))}"
        )
        return ground if self.total < 0 else f"{ground} --sum {self.total}"

    def serial_arguments(self) -> list[int]:
        n, numbers = (self.ground, []) if isinstance(self.ground, int) else (0, self.ground)
        index = info()["algorithms"].split().index(self.algorithm)
        return [index, self.grain, self.writes, n, self.total, *numbers]

    def largest_job(self, jobs: int) -> float:
        """Its share of the work. A search's job is a whole length; the others' are about equal."""
        if self.algorithm != "max-fd":
            return 1 / jobs
        sizes = [int(n) for n in sumforge(f"count {self.query} --by length")().output.split()[1::2]]
        return max(sizes) / sum(sizes)


PATHS = [
    Path("stream", 40, 370),
    Path("stream", 35, 315, "text", grain=8000, writes=3),
    Path("sdg", 30, -1),
    Path("max-fd", 28, 200),
    Path("mitm", values(52, 10**14), sum(values(52, 10**14)[::2])),
    Path("dfs", values(44, 10**12), sum(values(44, 10**12)[::2])),
    Path("table", values(300, 500_001), 430_000),
]


def rows(rounds: int) -> Iterator[Row]:
    most = int(info()["threads"])
    counts = sorted({most, *(1 << i for i in range(most.bit_length()))})
    for path in PATHS:
        command = f"list {path.query} --algorithm {path.algorithm} --format {path.form}"
        serial, one, *more = side_by_side(
            rounds,
            reference("serial", *path.serial_arguments()),
            *(sumforge(command, threads=count, discard=path.form == "text") for count in counts),
        )
        for count, timing in zip(counts[1:], more, strict=True):
            agree(path.name, (one.subsets, one.output), (timing.subsets, timing.output))
            yield compared(f"{path.name}, {count} threads", timing, "1 thread", one)
        share = serial.seconds / one.seconds
        largest = path.largest_job(int(serial.output))
        model = one.seconds * (share + max((1 - share) / CORES, largest))
        note = f"serial {share:.2%}, largest job {largest:.2%}"
        name = f"{path.name}, model of {CORES} cores"
        yield Row(name, model, "1 thread", one.seconds, one.seconds / model, note=note)
