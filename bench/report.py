"""Results as a table and as JSON."""

import platform
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from bench.measure import Timing, info

MB = 10**6


@dataclass(frozen=True)
class Row:
    """One workload beside its limit or baseline. A ratio above 1 is in the engine's favour."""

    work: str
    seconds: float
    against: str = ""
    against_seconds: float | None = None
    ratio: float | None = None
    target: float | None = None
    peak_bytes: int | None = None
    peak_target: int | None = None
    note: str = ""

    @property
    def met(self) -> bool:
        fast = self.target is None or (self.ratio or 0) >= self.target
        return fast and (self.peak_target is None or (self.peak_bytes or 0) <= self.peak_target)

    def as_json(self) -> dict[str, Any]:
        return {**asdict(self), "met": self.met}

    def as_text(self) -> str:
        def shown(value: float | None, form: str) -> str:
            return "" if value is None else form.format(value)

        peak = shown(self.peak_bytes and self.peak_bytes / MB, "{:.0f}")
        peak += shown(self.peak_target and self.peak_target / MB, "/{:.0f}")
        return LAYOUT.format(
            self.work,
            f"{self.seconds:.3f}",
            self.against,
            shown(self.against_seconds, "{:.3f}"),
            shown(self.ratio, "{:.2f}"),
            shown(self.target, "{:.2f}"),
            peak,
            ("" if self.met else "MISSED ") + self.note,
        ).rstrip()


LAYOUT = "{:<46}{:>8}  {:<22}{:>8}{:>9}{:>7}{:>11}  {}"
HEADING = LAYOUT.format("work", "seconds", "against", "seconds", "ratio", "target", "peak MB", "")


def compared(
    work: str,
    ours: Timing,
    against: str,
    theirs: Timing,
    target: float | None = None,
    peak_target: int | None = None,
    note: str = "",
) -> Row:
    ratio = theirs.seconds / ours.seconds
    peak = ours.stats.get("peak_bytes")
    return Row(work, ours.seconds, against, theirs.seconds, ratio, target, peak, peak_target, note)


def hardware() -> dict[str, str]:
    lines = Path("/proc/cpuinfo").read_text().splitlines()
    models = [line.split(":", 1)[1].strip() for line in lines if line.startswith("model name")]
    found = {
        name: value for name, value in info().items() if name not in ("algorithms", "largest n")
    }
    return {"processor": models[0] if models else platform.machine(), **found}
