"""From a block of masks to a table with a row for each subset and a column for each position."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


class MaskReader:
    """Reads the masks of one query. `fields` has each position's first bit and number of bits."""

    def __init__(self, fields: list[tuple[int, int]]) -> None:
        import numpy as np  # which a block's type has loaded already

        first_bits, bits = np.array(fields, np.uint64).reshape(-1, 2).T
        self._words, self._shifts = first_bits // 64, first_bits % 64
        self._ones = (np.uint64(1) << bits) - np.uint64(1)
        self._width = fields[-1][0] // 64 + 1 if fields else 1
        self._has_a_bit_each = all(size == 1 for _, size in fields)

    def matrix(self, block: NDArray[np.uint64]) -> NDArray[np.bool_]:
        import numpy as np  # which a block's type has loaded already

        if not self._has_a_bit_each:
            return self.uses(block) > 0
        self._check(block)
        octets = np.ascontiguousarray(block, np.uint64).view(np.uint8)
        return np.unpackbits(octets, 1, len(self._words), "little").view(np.bool_)

    def uses(self, block: NDArray[np.uint64]) -> NDArray[np.uint32]:
        import numpy as np  # which a block's type has loaded already

        self._check(block)
        return np.asarray(block[:, self._words] >> self._shifts & self._ones, np.uint32)

    def _check(self, block: NDArray[np.uint64]) -> None:
        if getattr(block, "ndim", None) != 2:
            raise TypeError(
                "this takes one array of blocks(), or some rows of one such as block[:1]"
            )
        if block.shape[1] != self._width:
            raise ValueError(
                f"the block has {block.shape[1]} words in a row, but this query's masks have "
                f"{self._width}; is it another query's?"
            )
