"""Seeded queries on both sides of the border between those that have a `len` and those without."""

import random

from sumforge import Query


def sized_queries():
    # Only random() is the same in every version of Python.
    dice = random.Random(6670085)

    def below(bound):
        return int(dice.random() * bound)

    for _ in range(400):
        size, bits = 8 + below(70), 4 + below(34)
        values = [1 + below(2**bits) for _ in range(size)]
        members = 1 + below(size // 2)
        total = sum(values[:members])
        yield Query(
            values,
            [total, (total, total + below(2**bits)), (None, total)][below(3)],
            length=[None, None, members, (1, None), (None, members)][below(5)],
            repeat=[1, 1, 1, 2][below(4)],
            distinct=below(5) == 0,
            also=[([v % 20 for v in values], (None, 10 * members))] if below(4) == 0 else (),
        )
