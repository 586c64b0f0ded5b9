"""Reading keeps to --memory: by not holding the file where it can, and else by refusing it."""

import json
import os
from pathlib import Path

import pytest

ROWS = 100_000
QUERY = "count --where Customer=c7 --length 1 --memory 1M --input"


def ledger(encoding="utf-8", line_end="\n"):
    """Saves 13 MB, of which 100 rows are the customer c7's."""
    text = "Müller𠮷" if encoding.startswith("utf") else "Müller"
    rows = (f"c{i % 1000},{text}{'*' * 110},{i}.50" for i in range(ROWS))
    data = line_end.join(["Customer,Text,Amount", *rows]).encode(encoding)
    Path("large.csv").write_bytes(data)
    return data


@pytest.mark.parametrize(
    ("encoding", "line_end"), [("utf-8", "\n"), ("cp1252", "\r\n"), ("utf-16", "\r\n")]
)
def test_a_file_larger_than_the_budget_is_read(sumforge, encoding, line_end):
    ledger(encoding, line_end)
    assert sumforge(f"{QUERY} large.csv") == "100\n"


@pytest.mark.skipif(
    "san" in Path(os.environ.get("SUMFORGE_BUILD", "")).name,
    reason="a sanitizer holds on to freed memory",
)
def test_the_peak_does_not_grow_with_the_file(sumforge):
    def peak(name):
        # The shell stands between, since a child's peak starts at the size of its parent.
        done = sumforge.script(f"sumforge {QUERY} {name} --stats; true")
        return json.loads(done.stderr.splitlines()[-1])["peak_bytes"]

    Path("small.csv").write_bytes(b"\n".join(ledger().splitlines()[:20]))
    assert peak("large.csv") - peak("small.csv") < 4 << 20


def test_a_pipe_has_to_fit_but_a_redirected_file_does_not(sumforge):
    data = ledger()
    said = sumforge.fails(1, f"{QUERY} -", stdin=data)
    assert "budget of 1.0 MiB" in said
    assert 0 < float(said.split("at least ")[1].split()[0]) - len(data) / 2**20 < 0.2
    assert "--memory" in said
    assert sumforge(f"{QUERY.replace('1M', '16M')} -", stdin=data) == "100\n"
    assert sumforge.script(f"sumforge {QUERY} - < large.csv").stdout == "100\n"


def test_a_redirected_file_is_read_from_where_it_stands(sumforge):
    Path("rest.csv").write_bytes(b'"a quote that is never closed\n' + ledger())
    assert sumforge.script(f"(read -r; sumforge {QUERY} -) < rest.csv").stdout == "100\n"


def test_the_budget_applies_to_the_targets_file(sumforge):
    call = "match --values 7.50 --targets - --target-where Customer=c7 --memory 1M"
    assert "raise --memory" in sumforge.fails(1, call, stdin=ledger())


def test_a_stray_quote_is_named_though_its_cell_would_not_fit(sumforge):
    Path("large.csv").write_bytes(ledger().replace(b"\nc1,", b'\n"c1,', 1))
    assert "line 3: a quote is never closed" in sumforge.fails(2, f"{QUERY} large.csv")


def test_a_notice_names_only_the_first_of_very_many_lines(sumforge):
    data = b"Id,Amount\n" + b"a,1\nb,\n" * 1000
    said = sumforge.run("count --input - --length 1", stdin=data).stderr
    assert "lines 3, 5, 7" in said
    assert "41 and 980 more have no amount" in said
