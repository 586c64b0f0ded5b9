"""Pulls tuples or arrays from one of the extension's listings."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, TypeAlias

from sumforge import _core
from sumforge._options import Settings

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

Subset: TypeAlias = tuple[Any, ...]

#: An array of `blocks` has so many words. More would save calls, and no longer fit the cache.
BLOCK_WORDS = 1 << 15


def blocks_of(listing: _core.Listing, settings: Settings) -> Iterator[NDArray[np.uint64]]:
    import numpy as np  # here, so that those who want no arrays do not wait for it

    shape = (BLOCK_WORDS // listing.words, listing.words)
    with settings:
        while count := listing.fill(block := np.empty(shape, np.uint64)):
            yield block if count == len(block) else block[:count].copy()


def next_tuples(listing: _core.Listing, members: Subset, settings: Settings) -> list[Subset]:
    tuples: list[Subset] = []
    try:
        tuples = listing.tuples(members)
    finally:
        if not tuples:
            settings.end_progress()
    return tuples
