"""sumforge match."""

import csv
import io
import json
import random
from pathlib import Path

import pytest

INVOICES = """\
Invoice,Customer,Date,Amount
I-1,North,2026-04-02,100.00
I-2,North,2026-04-09,250.00
I-3,North,2026-04-20,350.00
I-4,South,2026-04-03,100.00
I-5,South,2026-04-11,40.00
I-6,South,2026-04-12,40.00
=I-7,North,2026-05-02,75.00
"""
PAYMENTS = """\
Nr;Kunde;Tag;Betrag
P-1;north;05.05.2026;350,00
P-2;NORTH;06.05.2026;175,00
P-3;South;06.05.2026;140,00
P-4;South;19.05.2026;55,00
Summe;;;720,00
"""
BOTH = (
    "match --input invoices.csv --id-column Invoice --targets payments.csv --target-id-column Nr "
    "--same Customer=Kunde"
)


@pytest.fixture(autouse=True)
def _ledger(sumforge):
    Path("invoices.csv").write_text(INVOICES)
    Path("payments.csv").write_text(PAYMENTS)


def outcome(text):
    return [" ".join([row["status"], *row["items"]]) for row in map(json.loads, text.splitlines())]


def test_each_payment_gets_its_invoices_and_a_status(sumforge):
    done = sumforge.run(f"{BOTH} --format jsonl")
    assert done.stdout.startswith(b'{"target":"P-1","items":["I-3"],"status":"only"}\n')
    assert outcome(done.stdout) == ["only I-3", "only I-1 =I-7", "ambiguous I-4 I-5", "unmatched"]
    assert done.stderr == "sumforge: payments.csv: line 6 is a total row and was left out\n"


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        (
            "--date-column Date=Tag --days 0..33",
            "ambiguous I-3|unmatched|ambiguous I-4 I-5|unmatched",
        ),
        (
            "--date-column Date=Tag --days 16..",
            "only I-1 I-2|unmatched|ambiguous I-4 I-5|unmatched",
        ),
        ("--date-column Date=Tag --days -9..15", "only I-3|unmatched|unmatched|unmatched"),
        ("--length 1", "only I-3|unmatched|unmatched|unmatched"),
        ("--length 1 --tolerance 15 --target-where Nr=P-4", "ambiguous I-5"),
        ("--where Invoice!=I-6 --target-where Kunde=South", "only I-4 I-5|unmatched"),
    ],
)
def test_what_a_payment_may_take(sumforge, options, expected):
    assert outcome(sumforge(f"{BOTH} {options} --format jsonl")) == expected.split("|")


def test_amounts_may_be_typed(sumforge):
    assert sumforge("match --values 4,-1,5 --sum 3 --sum 5 --sum -1.5 --format jsonl") == (
        '{"target":"1","items":["1","2"],"status":"only"}\n'
        '{"target":"2","items":["3"],"status":"only"}\n'
        '{"target":"3","items":[],"status":"unmatched"}\n'
    )


def test_the_csv_adds_up_and_keeps_text_as_text(sumforge):
    Path("payments.csv").write_text(PAYMENTS.replace("P-4", "Müller, J"))
    sumforge(f"{BOTH} --tolerance 15 --format csv -o report.csv")
    rows = list(csv.DictReader(io.StringIO(Path("report.csv").read_text("utf-8-sig"))))
    assert Path("report.csv").read_bytes().startswith(b"\xef\xbb\xbftarget,status,")
    assert sum(float(row["target_amount"] or 0) for row in rows) == 720
    assert sum(float(row["item_amount"]) for row in rows) == 955
    assert [row["item"] for row in rows if row["status"] == "left over"] == ["I-2"]
    assert [row["target"] for row in rows if row["difference"] == "15.00"] == ["Müller, J"]
    assert "'=I-7" in [row["item"] for row in rows]


def test_the_table_gives_a_terminal_nothing_to_act_on(sumforge):
    Path("invoices.csv").write_text(INVOICES.replace("I-2", '"I\x1b[2J\n2"'))
    assert "\nI [2J 2 " in sumforge(BOTH)


def test_the_time_limit_leaves_targets_unproven(sumforge):
    dice = random.Random(1)
    values = [dice.randrange(10**28) for _ in range(100)]
    call = f"match --values {','.join(map(str, values))} --sum {sum(values[::2])} --sum -1"
    done = sumforge.run(f"{call} --time-limit 0.5 --format jsonl --stats")
    assert done.returncode == 3
    assert outcome(done.stdout) == ["unproven", "unmatched"]
    assert "1 of the 2 targets is unproven" in done.stderr
    assert json.loads(done.stderr.splitlines()[-1])["complete"] is False


def test_chance_matches_are_warned_of(sumforge):
    done = sumforge.run(f"match --values {','.join(map(str, range(1, 101)))} --sum 2000 --sum 3050")
    assert done.stdout.count(b"ambiguous") == 3
    assert "chance matches are likely; a narrower --length, --same or --days" in done.stderr


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("match --values 1", "--targets or --sum"),
        ("match --sum 1", "--values or --input"),
        ("match --values 1 --sum 1..2", "--tolerance"),
        ("match --values 1 --sum 1 --same a", "--same"),
        ("match --input - --targets -", "stdin"),
        (f"{BOTH} --sum 1", "--sum"),
        (f"{BOTH} --days 5", "--date-column"),
        (f"{BOTH} --days 5..1 --date-column Date=Tag", "backwards"),
        (f"{BOTH} --date-column Date", "payments.csv: --date-column: there is no column 'Date'"),
        (f"{BOTH} --target-column x", "payments.csv: --target-column"),
        (f"{BOTH} --format bin", "jsonl"),
        (f"{BOTH} -o payments.csv", "replace the input"),
        *(
            (f"{BOTH} {name} 2", f"{name}: ")
            for name in ("--repeat", "--nearest", "--exclude", "--limit")
        ),
        (f"{BOTH} --distinct", "--distinct: "),
    ],
)
def test_a_bad_call_names_its_cause(sumforge, arguments, cause):
    assert cause in sumforge.fails(2, arguments)


def test_a_payout_of_a_whole_days_payments_is_found(sumforge):
    dice = random.Random(1)
    days = [[dice.randrange(300, 9000) for _ in range(20)] for _ in range(12)]
    sales = "".join(f"2026-03-{i + 1:02},{cents}\n" for i, day in enumerate(days) for cents in day)
    payouts = "".join(f"2026-03-{i + 2:02},{sum(day)}\n" for i, day in enumerate(days))
    Path("sales.csv").write_text("Day,Amount\n" + sales)
    Path("payouts.csv").write_text("Day,Amount\n" + payouts)
    call = "match --input sales.csv --targets payouts.csv --date-column Day --days 0..2"
    found = [json.loads(line) for line in sumforge(f"{call} --format jsonl").splitlines()]
    assert sum(len(row["items"]) for row in found) == 240


@pytest.mark.parametrize(
    ("old", "new", "notice"),
    [
        ("P-4;South", "P-4;Souht", "no item has the same text for --same, such as 'Souht'"),
        ("P-4;South", "P-4;", "1 of the targets has nothing in the column for --same"),
        ("2026;", "2026;-", "opposite signs"),
    ],
)
def test_what_keeps_targets_from_their_items_is_pointed_out(sumforge, old, new, notice):
    Path("payments.csv").write_text(PAYMENTS.replace(old, new))
    assert notice in sumforge.run(BOTH).stderr
