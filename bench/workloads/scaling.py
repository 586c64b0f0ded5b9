"""Each parallel path on 1, 2, 4, ... threads, and what its serial part would allow on 64 cores."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from bench.measure import (
    SUMFORGE,
    Timing,
    Trial,
    agree,
    info,
    process,
    reference,
    side_by_side,
    sumforge,
    warmed,
)
from bench.report import MB, Row, compared, gain_of_threads
from bench.workloads.lists import values

CORES = 64
SERIAL_TARGET = 0.01
FORMS = ("digest", "text", "text --compress")


@dataclass(frozen=True)
class Path:
    algorithm: str
    ground: int | Sequence[int]
    total: int | None = None
    lengths: tuple[int, int] | None = None
    form: str = "digest"
    two_threads_target: float | None = None
    serial_target: float | None = SERIAL_TARGET
    peak_target: int | None = None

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

    def check_text(self, *threads: int) -> None:
        """A timed run discards its text, so runs of their own show that it is the same."""
        if self.form == "text":
            script = f'set -o pipefail; "$0" {self.command} --threads "$1" | cksum'
            agree(
                self.name,
                *(process("bash", "-c", script, SUMFORGE, str(t))().output for t in threads),
            )

    def serial_part(self) -> Trial:
        n, numbers = (self.ground, []) if isinstance(self.ground, int) else (0, self.ground)
        return reference(
            "serial",
            info()["algorithms"].split().index(self.algorithm),
            FORMS.index(self.form),
            n,
            -1 if self.total is None else self.total,
            *(self.lengths or (-1, -1)),
            *numbers,
        )


DIGEST = Path("stream", 40, 370, two_threads_target=1.8, peak_target=64 * MB)
TEXT = Path("stream", 35, 315, form="text", two_threads_target=1.7, peak_target=64 * MB)
MITM = Path("mitm", values(52, 10**14), sum(values(52, 10**14)[::2]))
K_SUM = Path(
    "k-sum", values(300, 10**12), sum(values(300, 10**12)[:6]), (5, 6), two_threads_target=1.6
)
PATHS = [
    DIGEST,
    TEXT,
    Path("sdg", 29),
    Path("ldg", 29),
    Path("max-fd", 28, 200, serial_target=None),
    MITM,
    K_SUM,
    # With more values the table outgrows the cache, and threads gain from each other's reads.
    Path("dfs", values(41, 10**12), sum(values(41, 10**12)[::2])),
    Path("table", values(300, 500_001), 430_000),
]


def of_list(algorithm: str, size: int, bound: int, members: int | None = None) -> Path:
    numbers = values(size, bound)
    total = sum(numbers[:members] if members else numbers[::2])
    return Path(algorithm, numbers, total, (members, members) if members else None)


#: Searches of about ten seconds, with the gain that each should have on 64 cores.
LONG_PATHS = [
    (of_list("mitm", 61, 10**16), 45),
    (of_list("core", 58, 10**15), 45),
    (of_list("k-sum", 250, 10**15, 8), 45),
    (of_list("dfs", 46, 10**12), 45),
    (of_list("kd-tree", 47, 10**12), 45),
    (Path("table", values(300, 500_001), 500_000), 45),
    (of_list("lattice", 64, 2**58), 45),
    (Path("stream", 34, 297, form="text --compress"), 40),
]


def extrapolated(serial: Timing, seconds: float) -> tuple[float, str]:
    """Returns the gain on 64 cores for a run of so many seconds, and the shares behind it."""
    share = serial.seconds / seconds
    scheduling, chain = (float(each) / seconds for each in serial.output.split()[1:3])
    alone = share + scheduling
    shares = f"{share:.2%}; scheduling {scheduling:.2%}, longest chain {chain:.2%}"
    return 1 / (alone + max((1 - alone) / CORES, chain)), shares


def rows(rounds: int) -> Iterator[Row]:
    most = int(info()["threads"])
    counts = sorted({most, *(1 << i for i in range(most.bit_length()))})
    for path in PATHS:
        path.check_text(*counts)
        peak = path.on(most)().peak
        trials = (warmed(peak, trial) for trial in (path.serial_part(), *map(path.on, counts)))
        serial, one, *more = side_by_side(rounds, *trials)
        for count, timing in zip(counts[1:], more, strict=True):
            targets = (path.two_threads_target, path.peak_target) if count == 2 else (None, None)
            yield gain_of_threads(path.name, one, timing, *targets)
        agree(path.name, one.subsets, int(serial.output.split()[0]))
        gain, shares = extrapolated(serial, one.seconds)
        yield compared(
            f"{path.name}, serial part",
            serial,
            "1 thread",
            one,
            path.serial_target and 1 / path.serial_target,
            note=f"{shares}, extrapolated to {CORES} cores {gain:.1f}",
        )


def long_rows(_rounds: int) -> Iterator[Row]:
    """Each search is run once, and its whole time is that of its own timed steps."""
    for path, target in LONG_PATHS:
        serial = path.serial_part()()
        _, scheduling, _, parallel = map(float, serial.output.split())
        seconds = serial.seconds + scheduling + parallel
        gain, shares = extrapolated(serial, seconds)
        yield Row(
            path.name, seconds, f"extrapolated, {CORES} cores", None, gain, target, note=shares
        )
