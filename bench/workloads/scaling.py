"""Each parallel path on 1, 2, 4, ... threads, and what its serial part would allow on 64 cores."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from bench.measure import Trial, agree, info, reference, side_by_side, sumforge
from bench.report import Row, compared
from bench.workloads.lists import values

CORES = 64
SERIAL_TARGET = 0.01


@dataclass(frozen=True)
class Path:
    algorithm: str
    ground: int | Sequence[int]
    total: int | None = None
    lengths: tuple[int, int] | None = None
    form: str = "digest"
    two_threads_target: float | None = None
    serial_target: float | None = SERIAL_TARGET

    @property
    def name(self) -> str:
        ground = (
            f"-n {self.ground}" if isinstance(self.ground, int) else f"{len(self.ground)} values"
        )
        return f"{self.algorithm} {self.form}, {ground}"

    @property
    def command(self) -> str:
        words = [
            f"list -n {self.ground}"
            if isinstance(self.ground, int)
            else f"list --values {','.join(map(str, self.ground))}",
            f"--algorithm {self.algorithm} --format {self.form}",
        ]
        if self.total is not None:
            words.append(f"--sum {self.total}")
        if self.lengths is not None:
            words.append("--length {}..{}".format(*self.lengths))
        return " ".join(words)

    def on(self, threads: int) -> Trial:
        return sumforge(self.command, threads=threads, discard=self.form == "text")

    def serial_part(self) -> Trial:
        n, numbers = (self.ground, []) if isinstance(self.ground, int) else (0, self.ground)
        return reference(
            "serial",
            info()["algorithms"].split().index(self.algorithm),
            int(self.form == "text"),
            n,
            -1 if self.total is None else self.total,
            *(self.lengths or (-1, -1)),
            *numbers,
        )


DIGEST = Path("stream", 40, 370)
TEXT = Path("stream", 35, 315, form="text")
MITM = Path("mitm", values(52, 10**14), sum(values(52, 10**14)[::2]))
K_SUM = Path(
    "k-sum", values(300, 10**12), sum(values(300, 10**12)[:6]), (5, 6), two_threads_target=1.6
)
PATHS = [
    DIGEST,
    TEXT,
    Path("sdg", 30),
    Path("ldg", 30),
    Path("max-fd", 28, 200, serial_target=None),
    MITM,
    K_SUM,
    Path("dfs", values(44, 10**12), sum(values(44, 10**12)[::2])),
    Path("table", values(300, 500_001), 430_000),
]


def rows(rounds: int) -> Iterator[Row]:
    most = int(info()["threads"])
    counts = sorted({most, *(1 << i for i in range(most.bit_length()))})
    for path in PATHS:
        serial, one, *more = side_by_side(rounds, path.serial_part(), *map(path.on, counts))
        for count, timing in zip(counts[1:], more, strict=True):
            agree(path.name, (one.subsets, one.output), (timing.subsets, timing.output))
            target = path.two_threads_target if count == 2 else None
            yield compared(f"{path.name}, {count} threads", timing, "1 thread", one, target)
        subsets, *seconds = serial.output.split()
        agree(path.name, one.subsets, int(subsets))
        share = serial.seconds / one.seconds
        scheduling, chain = (float(each) / one.seconds for each in seconds)
        alone = share + scheduling
        model = 1 / (alone + max((1 - alone) / CORES, chain))
        yield compared(
            f"{path.name}, serial part",
            serial,
            "1 thread",
            one,
            path.serial_target and 1 / path.serial_target,
            note=f"{share:.2%}; scheduling {scheduling:.2%}, longest chain {chain:.2%}, "
            f"model of {CORES} cores {model:.1f}",
        )
