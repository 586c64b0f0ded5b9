"""For large runs: plans, stored listings, and a benchmark of the machine."""

from __future__ import annotations

import json
import os
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Unpack

from sumforge import _core
from sumforge._listings import blocks_of
from sumforge._options import Options, Settings
from sumforge._query import FilePath, Query

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


@dataclass(frozen=True)
class PlanReport:
    """How a query would be listed. The numbers are forecasts, and `str()` gives the reasons too."""

    algorithm: str
    #: The time on one core, without writing the output.
    seconds: float
    #: The memory for tables.
    bytes: float
    matches: float
    text: str

    def __str__(self) -> str:
        return self.text


def plan(
    query: Query,
    path: FilePath | None = None,
    *,
    algorithm: str = "auto",
    **options: Unpack[Options],
) -> PlanReport:
    """Tells how the query would be listed, as `sumforge plan` does.

    With a path, it also saves the decisions and the costly set-up there, for the option `plan`.
    """
    with query._call(options) as settings:
        settings.algorithm = algorithm
        return PlanReport(*query._query.plan(None if path is None else os.fspath(path), settings))


def read_blocks(
    query: Query, path: FilePath, **options: Unpack[Options]
) -> Iterator[NDArray[np.uint64]]:
    """Yields the masks of a stored listing of the query, as `Query.blocks` does.

    The file is in the format `bin` or `npy`, compressed or not, and is read a block at a time.
    """
    with query._call(options) as settings:
        return blocks_of(_core.Listing(query._query, settings, path), settings)


def bench(**options: Unpack[Options]) -> dict[str, Any]:
    """Measures this machine in under 40 s, and returns what `sumforge bench --json` writes."""
    with Settings(options) as settings:
        figures: dict[str, Any] = json.loads(_core.bench(settings))
        return figures
