"""Files' options and matching in Python."""

import datetime
import os
import random
import threading
from concurrent.futures import CancelledError
from decimal import Decimal
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from sumforge import Match, match, read_values

BOOK = Path(__file__).parents[1] / "program/workbooks/ledger.ods"
INVOICES = pd.DataFrame(
    {
        "Customer": [1, 1, 1, 2, None],
        "Date": pd.to_datetime(
            ["2026-04-02", "2026-04-09", "2026-04-20", "2026-04-03", "2026-04-03"]
        ),
        "Amount": [100.1, 0.1 + 249.8, 350.0, 350.0, 5.0],
    },
    index=["a", "b", "c", "d", "e"],
)
PAYMENTS = {
    "Nr": ["P", "Q"],
    "Payer": [1, 2],
    "Day": [datetime.date(2026, 4, 10), "2026-04-01"],
    "Paid": [Decimal(350), Decimal("350.00")],
}
NAMES = {"same": ("Customer", "Payer"), "target_id_column": "Nr"}


@pytest.mark.filterwarnings("ignore:line", "ignore:the amounts")
def test_a_file_takes_the_command_lines_options(tmp_path):
    assert read_values(
        BOOK, sheet="Open items", column=4, id_column=1, where="Amount=..1", negate=["Invoice=I-4"]
    ) == ([Decimal("12.50"), Decimal("0.10")], ["I-4", "I-6"])
    path = tmp_path / "in.csv"
    path.write_bytes("id,day,in,out\nЯ,1/2/26,5,1\nb,2/1/26,,3\n".encode("cp1251"))
    options = {"minus_column": "out", "encoding": "cp1251", "date_order": "mdy", "id_column": "id"}
    assert read_values(path, where="day=..2026-01-31", **options) == ([4], ["Я"])
    with pytest.raises(TypeError, match="shet"):
        read_values(path, shet=1)


def test_two_columns_are_matched():
    assert match([100, 250, 350, 75], np.array([350, 175, 55])) == [
        Match(1, (3,), "only"),
        Match(2, (1, 4), "only"),
        Match(3, (), "unmatched"),
    ]
    assert match(pd.Series([0.1, 0.2], ["x", "y"], "float32"), ["0.31"], tolerance=0.01) == [
        (1, ("x", "y"), "only")
    ]
    assert match([1], []) == []


@pytest.mark.filterwarnings("ignore:floating-point noise", "ignore:1 of the items")
def test_tables_are_matched_within_groups_and_days():
    assert match(INVOICES, PAYMENTS, **NAMES) == [("P", ("c",), "ambiguous"), ("Q", ("d",), "only")]
    assert match(INVOICES, PAYMENTS, **NAMES, length=2)[0] == ("P", ("a", "b"), "only")
    found = match(INVOICES, PAYMENTS, **NAMES, date_column=("Date", "Day"), days=(0, None))
    assert pd.DataFrame(found)["status"].tolist() == ["only", "unmatched"]


@pytest.mark.parametrize(
    ("items", "options", "cause"),
    [
        (INVOICES, {}, "column="),
        (INVOICES, {"column": "Sum"}, "no column 'Sum'"),
        (INVOICES, {"column": "Amount", "date_column": "Customer"}, "'a': 1.0 is neither a date"),
        ([1, float("nan")], {}, "item 2"),
        ([1], {"days": 3}, "date_column"),
        ([1], {"same": "Customer"}, "DataFrame"),
        ("12", {}, "column"),
        ([1], {"limit": 1}, "limit"),
    ],
)
def test_bad_input_names_its_cause(items, options, cause):
    with pytest.raises((ValueError, TypeError), match=cause):
        match(items, [1], **options)


def test_a_long_matching_can_be_limited_or_cancelled():
    dice = random.Random(1)
    values = [dice.randrange(10**28) for _ in range(100)]
    with pytest.warns(RuntimeWarning, match="1 of the 1 targets unproven"):
        assert match(values, [sum(values[::2])], time_limit=0.2)[0].status == "unproven"
    cancel = threading.Event()
    with pytest.raises(CancelledError):
        match(values, [sum(values[::2])], cancel=cancel, progress=lambda _: cancel.set())


def test_reading_keeps_to_a_memory_budget(tmp_path):
    path = tmp_path / "in.csv"
    path.write_text("Id,Amount\n" + "".join(f"{'*' * 1000},{i}\n" for i in range(12_000)))
    assert read_values(path, where="Amount=7", memory=1 << 20) == ([7], ["9"])
    with pytest.raises(MemoryError, match=r"budget of 1\.0 MiB"):
        read_values(path, id_column="Id", memory=1 << 20)
    with pytest.raises(ValueError, match="memory cannot be negative"):
        read_values(path, memory=-1)


@pytest.mark.parametrize("memory", [None, 1])
def test_a_pipe_is_read(memory):
    ours, theirs = os.pipe()
    with os.fdopen(theirs, "wb") as writer:
        writer.write(b"5\n7\n")
    with os.fdopen(ours, "rb"):
        assert read_values(f"/dev/fd/{ours}", memory=memory)[0] == [5, 7]
