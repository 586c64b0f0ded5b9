"""Many targets at once: which invoices does each payment settle?"""

import operator
from collections.abc import Hashable
from typing import Any, Literal, NamedTuple, Unpack, cast

from sumforge import _core
from sumforge._amounts import exact_amounts
from sumforge._arguments import members, split_tolerance
from sumforge._numbers import Amount, ends
from sumforge._options import Options, Settings
from sumforge._rows import naming_rows
from sumforge._tables import Side
from sumforge._warnings import warn

Status = Literal["only", "ambiguous", "unmatched", "unproven"]


class Match(NamedTuple):
    """What one target gets. `pandas.DataFrame` makes a table of a list of these."""

    target: Any
    items: tuple[Any, ...]
    status: Status


def match(
    items: Any,
    targets: Any,
    *,
    column: Hashable = None,
    id_column: Hashable = None,
    target_column: Hashable = None,
    target_id_column: Hashable = None,
    same: Hashable | tuple[Hashable, Hashable] = None,
    date_column: Hashable | tuple[Hashable, Hashable] = None,
    days: int | tuple[int | None, int | None] | range | None = None,
    length: int | tuple[int | None, int | None] | range | None = None,
    tolerance: Amount | tuple[Amount, Amount] = 0,
    **options: Unpack[Options],
) -> list[Match]:
    """Gives each target items that add up to it, no item twice, and matches as many as can be.

    Each side is a column of amounts, a DataFrame, an Arrow table or a dict of columns. A table with
    one column of numbers needs no `column`. Rows are named by the id column, else by a pandas
    index, else by their position from 1.

    A target takes only items with its own cell in the column `same`, and with `days`, only those
    that are so many days older in `date_column`. Each of these columns is one name, or a pair of
    the items' and the targets'. `length` and `tolerance` are as in Query, and so are the options.

    Going by all the assignments that match the most targets, the status is "only" if they agree on
    the target's items, "unmatched" if none gives it any, and else "ambiguous". `time_limit` does
    not raise here: it leaves targets "unproven", with a warning.
    """
    if days is not None and date_column is None:
        raise ValueError("days needs date_column")
    groups, dates = _of_both(same), _of_both(date_column)
    ours = Side("items", items, column, id_column, groups[0], dates[0])
    theirs = Side("targets", targets, target_column, target_id_column, groups[1], dates[1])
    with (
        naming_rows(ours.names, "item|items: value"),
        naming_rows(theirs.names, "target|targets: value"),
        Settings(options) as settings,
    ):
        tolerance, deviations = split_tolerance(tolerance)
        amounts = exact_amounts(ours.amounts, (None, None), tolerance, None, "item")
        sums = exact_amounts(theirs.amounts, (None, None), 0, None, "target")
        found = _core.match(
            (amounts.values, ours.groups, ours.dates),
            (sums.values, theirs.groups, theirs.dates),
            members("length", length),
            amounts.tolerance,
            deviations,
            ends("days", days, operator.index),
            settings,
        )
    matches = [
        Match(label, tuple(ours.labels[p - 1] for p in positions), cast(Status, status))
        for label, (positions, status) in zip(theirs.labels, found, strict=True)
    ]
    if unproven := sum(each.status == "unproven" for each in matches):
        warn(f"the time limit left {unproven} of the {len(matches)} targets unproven")
    return matches


def _of_both(names: Any) -> tuple[Hashable, Hashable]:
    items, targets = names if isinstance(names, tuple | list) else (names, names)
    return items, targets
