"""The keyword options that every method of Query takes."""

import os
import re
import threading
from collections.abc import Callable, Mapping
from concurrent.futures import CancelledError
from typing import Any, ClassVar, Self, TypedDict

from sumforge import _core
from sumforge._numbers import whole
from sumforge._reports import Progress, ProgressBar
from sumforge._warnings import warn


class Options(TypedDict, total=False):
    threads: int | None
    memory: int | None
    time_limit: float | None
    progress: Callable[[Progress], object] | bool | None
    cancel: threading.Event | None


class ListingOptions(Options, total=False):
    algorithm: str
    skip: int
    limit: int | None
    shard: tuple[int, int]
    ordered: bool
    plan: str | os.PathLike[str] | None


class Settings:
    """Checked options, as the extension reads them. Work is done within `with settings`."""

    # TBB's workers do not survive a fork, so the child of a process that may have any goes without.
    _used_workers: ClassVar[bool] = False
    _lost_workers: ClassVar[bool] = False

    def __init__(self, options: Mapping[str, Any], *, lists: bool = False) -> None:
        known = ListingOptions.__optional_keys__ if lists else Options.__optional_keys__
        if unknown := options.keys() - known:
            raise TypeError(f"there is no option {min(unknown)!r} here")
        self.algorithm = str(options.get("algorithm", "auto"))
        self.plan = os.fsencode(options.get("plan") or "")
        self.skip = whole("skip", options.get("skip", 0), None)
        limit = options.get("limit")
        self.limit = None if limit is None else whole("limit", limit, None)
        index, count = options.get("shard", (0, 1))
        self.shard = (whole("shard", index), whole("shard", count))
        self.ordered = bool(options.get("ordered", True))
        self.threads = whole("threads", options.get("threads") or 0, 32)
        self.memory = whole("memory", options.get("memory") or 0)
        time_limit = options.get("time_limit")
        self.time_limit = None if time_limit is None else float(time_limit)
        self.outcome = _core.Outcome()
        self.shows_notices = True
        progress = options.get("progress")
        if isinstance(progress, bool):
            progress = ProgressBar() if progress else None
        self._progress = progress
        self._cancel = options.get("cancel")

        if Settings._lost_workers:
            self.threads = 1
        Settings._used_workers |= self.threads != 1
        self._check_cancel()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_failure: object) -> None:
        self.end_progress()

    def end_progress(self) -> None:
        if isinstance(self._progress, ProgressBar):
            self._progress.erase()

    def report(self, subsets: int, fraction: float | None, seconds: float) -> None:
        if self._progress is not None:
            self._progress(Progress(subsets, fraction, seconds))
        self._check_cancel()

    def warn(self, message: str) -> None:
        """The engine names options as the command line spells them."""
        if not self.shows_notices:
            return
        self.end_progress()
        message = re.sub(
            r"(?<= )--([a-z-]+)", lambda name: name[1].replace("-", "_") + "=", message
        )
        warn(message)

    def _check_cancel(self) -> None:
        if self._cancel is not None and self._cancel.is_set():
            raise CancelledError

    @classmethod
    def after_fork(cls) -> None:
        cls._lost_workers = cls._used_workers


os.register_at_fork(after_in_child=Settings.after_fork)
