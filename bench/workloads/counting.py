"""Exact counting against a product tree in PARI/GP."""

import shutil
from collections.abc import Iterator

from bench.measure import agree, process, side_by_side, sumforge
from bench.report import Row, compared

N, SUM = 1000, 250250
# The last product is needed for one coefficient only, so it is a dot product.
PRODUCT_TREE = f"""
tree(a, b) = if(a == b, 1 + x^a, my(m = (a + b) \\ 2); tree(a, m) * tree(m + 1, b));
low = tree(1, {N // 2});
high = tree({N // 2 + 1}, {N});
print(sum(k = 0, poldegree(low), polcoef(low, k) * polcoef(high, {SUM} - k)));
"""


def rows(rounds: int) -> Iterator[Row]:
    work = f"count -n {N} --sum {SUM}"
    if not shutil.which("gp"):
        yield Row(work, sumforge(work)().seconds, note="PARI/GP is not installed")
        return
    pari = process(
        "timeout", "120", "gp", "--quiet", "--fast", "-s", "1000000000", stdin=PRODUCT_TREE
    )
    ours, theirs = side_by_side(min(rounds, 2), sumforge(work), pari)
    agree(work, ours.output, theirs.output)
    yield compared(work, ours, "PARI/GP product tree", theirs, 5)
