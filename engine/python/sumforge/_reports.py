"""What a call tells of its work, while it runs and when it has ended."""

import sys
from datetime import timedelta
from decimal import Decimal
from typing import NamedTuple

from sumforge import _core
from sumforge._numbers import number_of


class Progress(NamedTuple):
    """What a `progress` callback is given. `fraction` is None where it is not known."""

    subsets: int
    fraction: float | None
    seconds: float


class _StatsTuple(NamedTuple):
    algorithm: str
    threads: int
    simd: str
    #: Delivered, or for a count, counted.
    subsets: int
    explored: int
    seconds: float
    layers_stored: int | None
    resumed_from: int | None
    #: One sum, or on a tie two. They are only the best so far unless `proved`.
    nearest: tuple[int | Decimal, ...] = ()
    distance: int | Decimal | None = None
    proved: bool | None = None


class Stats(_StatsTuple):
    """Figures of one call, as in the command line's --stats, and what `nearest` has come to.

    The tuple keeps its length from release to release, so later figures are only attributes.
    """

    #: The fingerprint of a listing's plan. Shards add up to the whole only if theirs are equal.
    plan: str | None = None
    #: If the time limit has ended a listing that is best first, so many of its subsets are proved,
    #: and no other has a better score than the bound.
    proved_subsets: int | None = None
    score_bound: int | Decimal | None = None


def stats_of(outcome: _core.Outcome) -> Stats | None:
    fields = outcome.fields()
    if fields is None:
        return None
    if "nearest" in fields:
        fields["nearest"] = tuple(map(number_of, fields["nearest"]))
        fields["distance"] = number_of(fields["distance"])
    if "score_bound" in fields:
        fields["score_bound"] = number_of(fields["score_bound"])
    stats = Stats(**{name: fields.pop(name) for name in Stats._fields if name in fields})
    vars(stats).update(fields)
    return stats


class ProgressBar:
    """For `progress=True`: one line on stderr, which is drawn anew in place and at last erased."""

    WIDTH = 24

    def __init__(self) -> None:
        self._drawn = 0

    def __call__(self, progress: Progress) -> None:
        subsets, done, seconds = progress
        found = f"{subsets:,} subsets  " if subsets else ""
        if done:
            bar = "#" * int(done * self.WIDTH)
            left = _duration(seconds * (1 - done) / done)
            self._draw(f"[{bar:{self.WIDTH}}] {int(100 * done):3}%  {found}{left} left")
        else:
            self._draw(f"{found or 'working  '}{_duration(seconds)} so far")

    def erase(self) -> None:
        if self._drawn:
            self._draw("", end="\r")

    __del__ = erase  # for a listing that is left unfinished

    def _draw(self, line: str, end: str = "") -> None:
        """With spaces and carriage returns alone, which notebooks follow as terminals do."""
        print(f"\r{line:{self._drawn}}", end=end, file=sys.stderr, flush=True)
        self._drawn = len(line)


def _duration(seconds: float) -> str:
    return str(timedelta(seconds=round(seconds))) if seconds < 1e9 else "ages"
