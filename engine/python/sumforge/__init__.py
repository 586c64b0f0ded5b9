"""Lists, counts, ranks and samples every subset with a given sum.

>>> list(Query([5, 4, 9, 11], sum=9, length=(1, None)))
[(9,), (5, 4)]
>>> Query(40, sum=370).count()
5076120114
"""

from sumforge import _core
from sumforge._extremes import maximal_subset, minimal_subset
from sumforge._matching import Match, match
from sumforge._query import Query
from sumforge._reading import read_values
from sumforge._reports import Progress, Stats
from sumforge._servers import PlanReport, bench, plan, read_blocks

__all__ = [
    "ALGORITHMS",
    "Match",
    "PlanReport",
    "Progress",
    "Query",
    "Stats",
    "bench",
    "match",
    "maximal_subset",
    "minimal_subset",
    "plan",
    "read_blocks",
    "read_values",
]
__version__: str = _core.version()

#: The names that the option `algorithm` takes.
ALGORITHMS: tuple[str, ...] = tuple(_core.algorithms())
