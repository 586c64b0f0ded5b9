"""Bank exports, code pages and row filters."""

import codecs
import re
from pathlib import Path

import pytest

STATEMENT = """\
Statement for,Current account 00-00

Date,Text,Paid out,Paid in
03/05/2026,CARD,14.90,
,BAKERY 02/05
04/05/2026,TRANSFER,,250.00
16/05/2026,CARD,35.10,-
17/05/2026,PENDING,,
"""
FLAGGED = """\
Tag;Text;Betrag;S/H
01.05.2026;Anfangssaldo;80,00;H
02.05.2026;Einkauf;50,00;S
03.05.2026;New Balance Store;30,00;S
04.05.2026;Erstattung;12,00;H
31.05.2026;Endsaldo;12,00;H
"""
INVOICES = """\
Invoice,Customer,Code,Date,Amount
A,North,007,2026-04-02,100.00
B, NORTH ,7,2026-04-09,250.00
North Total,,,,350.00
C,Süd,8,2026-04-20,-40.00
D,,8,2026-05-02,"1,075.00"
"""


def read(sumforge, text, options=""):
    """All the values in order, as the longest subset that there is, and the notices."""
    data = text if isinstance(text, bytes) else text.encode()
    for length in range(8, 0, -1):
        done = sumforge.run(f"list --input - --length {length} {options}", stdin=data)
        assert done.returncode == 0, done.stderr
        if done.stdout:
            return done.stdout.decode().strip(), done.stderr
    raise AssertionError("no value was read")


def test_rows_without_an_amount_are_left_out_with_one_notice(sumforge):
    values, told = read(sumforge, STATEMENT, "--column 'Paid out'")
    assert values == "14.90 35.10"
    assert told == "sumforge: lines 5, 6 and 8 have no amount and were left out\n"
    assert read(sumforge, "A,5.00,\nB,,7.00\nC,6.00,\n", "--column 2") == (
        "5.00 6.00",
        "sumforge: line 2 has no amount and was left out\n",
    )


def test_one_column_is_taken_from_another(sumforge):
    options = "--column 'Paid in' --minus-column 'Paid out'"
    assert read(sumforge, STATEMENT, options)[0] == "-14.90 250.00 -35.10"
    assert read(sumforge, "id;in;out\nA;1.234;\nB;5;0,5\n", "--minus-column out")[0] == "1234.0 4.5"
    assert "come out positive" in read(sumforge, "in,out\n5,\n,-3\n", "--minus-column out")[1]
    bad = STATEMENT.replace("PENDING,,", "PENDING,soon,").encode()
    assert "line 8, column 'Paid out': 'soon'" in sumforge.fails(
        2, f"count --input - {options}", stdin=bad
    )


def test_flags_and_balances_are_pointed_out_with_the_options_for_them(sumforge):
    _, told = read(sumforge, FLAGGED)
    assert "lines 2 and 6 were kept" in told
    options = "--where 'Text!=Anfangssaldo' --where 'Text!=Endsaldo'"
    assert options in told
    assert "--negate 'S/H=S' gives the debits a minus, and --where 'S/H=H' keeps" in told
    assert read(sumforge, FLAGGED, f"{options} --negate 'S/H=S'") == ("-50.00 -30.00 12.00", "")
    assert (
        "'Text!=Endsald' leaves out no row" in read(sumforge, FLAGGED, "--where Text!=Endsald")[1]
    )
    assert "'Side=Cr.'" in read(sumforge, "Amount,Side\n5,Dr.\n-5,Dr.\n7,Cr.\n")[1]
    assert read(sumforge, "Amount,Side\n-5,Dr.\n7,Cr.\n")[1] == ""


@pytest.mark.parametrize(
    ("options", "ids"),
    [
        ("--where customer=north", "A B"),
        ("--where 'Customer = SÜD'", "C"),
        ("--where Customer=Su\u0308d", "C"),
        ("--where Customer=", "D"),
        ("--where Customer!= --where Customer!=north", "C"),
        ("--where Code=007", "A"),
        ("--where Code=7", "B"),
        ("--where Amount=100", "A"),
        ("--where Amount=..100", "A C"),
        ("--where Amount=250..1,075", "B D"),
        ("--where Amount!=0..", "C"),
        ("--where Date=2026-04-09", "B"),
        ("--where Date=2026-04-09..2026-04-20", "B C"),
        ("--where Date=2026-04-21..", "D"),
        ("--where 2!=Süd", "A B D"),
    ],
)
def test_a_condition_keeps_rows(sumforge, options, ids):
    shown = "--column Amount --id-column Invoice --show ids"
    assert read(sumforge, INVOICES, f"{shown} {options}")[0] == ids


def test_positions_count_the_kept_rows_and_lines_stay_the_files(sumforge):
    assert read(sumforge, INVOICES, "--where Code=8 --show positions")[0] == "1 2"
    assert read(sumforge, INVOICES, "--where Code=8 --show ids")[0] == "5 6"


def test_a_row_is_negated_once_if_any_condition_holds(sumforge):
    options = "--column Amount --negate Code=8 --negate Invoice=C --negate Invoice=A"
    assert read(sumforge, INVOICES, options)[0] == "-100.00 250.00 40.00 -1075.00"
    assert "no row meets" in read(sumforge, INVOICES, "--column Amount --negate Code=9")[1]


@pytest.mark.parametrize(
    "dates",
    [
        "02.03.2026|31.03.2026|01.04.2026",
        "3/2/26|3/31/26|4/1/26",
        "2/3/2026 14:05|31/3/2026 23:59|1/4/2026 0:00",
        "2026/03/02|2026/03/31|2026/04/01",
        "20260302|20260331|20260401",
        "20260302093000[0:GMT]|20260331235959.000[-5:EST]|20260401000000[0:GMT]",
        "202603020930 CET|202603312359 CET|202604010000 CET",
        "2026-03-02T10:00:00Z|2026-03-31T23:00:00Z|2026-04-01T00:00:00Z",
        "2-Mar-26|31-Mar-26|1-Apr-26",
        "Mar 2, 2026|March 31st, 2026|Wed, Apr 1, 2026",
        "2. März 2026|31. März 2026|1. April 2026",
        "lun. 2 mars 2026|mar. 31 mars 2026|mer. 1 avr. 2026",
        "lun 02/03/2026|mar 31/03/2026|mié 01/04/2026",
        "2026年3月2日|2026年3月31日|2026年4月1日",
    ],
)
def test_dates_are_read_in_the_columns_own_spelling(sumforge, dates):
    text = "Day;Amount\n" + "".join(f"{day};{2**i}\n" for i, day in enumerate(dates.split("|")))
    assert read(sumforge, text, "--where Day=2026-03-01..2026-03-31") == ("1 2", "")


def test_an_hour_is_no_year(sumforge):
    call = "count --input - --where Day=2010-04-01.."
    assert "not a date" in sumforge.fails(2, call, stdin=b"Day;Amount\n13 Apr 10.30;1\n")


def test_a_count_of_days_is_named(sumforge):
    call = "count --input - --where Day=2026-01-01.."
    assert "format the column as dates" in sumforge.fails(2, call, stdin=b"Day;Amount\n46094;1\n")


def test_a_day_and_a_month_that_could_be_swapped_stop_it(sumforge):
    text = "Day,Amount\n03/05/2026,1\n05/03/2026,2\n,4\n"
    where = "--where Day=2026-03-01..2026-03-31"
    said = sumforge.fails(2, f"count --input - {where}", stdin=text.encode())
    assert "could be swapped" in said
    assert "--date-order" in said
    assert read(sumforge, text, f"{where} --date-order mdy")[0] == "1"
    assert read(sumforge, text, f"{where} --date-order dmy") == (
        "2",
        "sumforge: line 4 has no date for --where and was left out\n",
    )
    assert read(sumforge, text)[0] == "1 2 4"
    short = b"Day,Amount\n26-04-02,1\n26-04-29,2\n"
    assert "the year" in sumforge.fails(2, f"count --input - {where}", stdin=short)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--where Customer", "COLUMN=X"),
        ("--where 'Amount>=5'", "range"),
        ("--where Nobody=x", "'Invoice', 'Customer'"),
        ("--where Customer=West", "no row"),
        ("--where Amount=9..1", "backwards"),
        ("--where Date=2026-02-30..", "dates that exist"),
        ("--where Date=01.04.2026..15.04.2026", "2026-03-01..2026-03-31"),
        ("--where Customer=1..5", "line 2, column 'Customer': 'North' is not a number"),
        ("--negate Invoice=2026-01-01..", "line 2, column 'Invoice': 'A' is not a date"),
        ("--minus-column Amount", "--minus-column"),
        ("--date-order ydm", "dmy"),
        ("--sheet 1", "text file"),
    ],
)
def test_a_bad_option_of_the_file_names_its_cause(sumforge, options, cause):
    call = f"count --input - --column Amount {options}"
    assert cause in sumforge.fails(2, call, stdin=INVOICES.encode())


def test_the_limit_applies_to_the_rows_that_are_kept(sumforge):
    rows = "".join(f"c{i % 1000},{i}\n" for i in range(140_000))
    Path("large.csv").write_text("Customer,Amount\n" + rows)
    assert sumforge("count --input large.csv --where Customer=c7 --length 1") == "140\n"
    assert "--where" in sumforge.fails(2, "count --input large.csv")


@pytest.mark.parametrize(
    ("encoding", "words"),
    [
        ("cp1251", "Клиент Сумма Пекарня Цветы"),
        ("cp1251", "КЛИЕНТ СУММА РОМАШКА ООО"),
        ("cp866", "Клиент Сумма Пекарня Цветы"),
        ("koi8-r", "Клиент Сумма Пекарня Цветы"),
        ("cp1250", "Zákazník Částka Dvořák Květiny"),
        ("cp1250", "Klient Kwota Łódź płatność"),
        ("cp1253", "Πελάτης Ποσό Φούρνος Λουλούδια"),
        ("cp1254", "Müşteri Tutar Fırın Açıklama"),
        ("cp1255", "לקוח סכום מאפייה פרחים"),
        ("cp932", "取引先 金額 パン屋 株式会社"),
        ("gbk", "客户 金额 面包店 有限公司"),
        ("cp850", "Kunde Betrag Müller Größe"),
        ("cp1252", "Client Montant Hélène Søren"),
        ("cp1252", "Name Amount O’Neil Peña"),
    ],
)
def test_a_code_page_is_recognised(sumforge, encoding, words):
    name, amount, first, second = words.split()
    data = f"{name};{amount}\r\n{first};120,50\r\n{second};79,50\r\n".encode(encoding)
    assert read(sumforge, data, "--id-column 1 --show ids")[0] == f"{first} {second}"


def test_the_encoding_can_be_named(sumforge):
    data = "id;amount\nЯ;1\nb;2\n".encode("cp1251")
    ids = "--id-column id --show ids"
    assert read(sumforge, data, f"{ids} --encoding windows-1251") == ("Я b", "")
    assert read(sumforge, data, f"{ids} --where id=я")[0] == "Я"
    assert (
        read(sumforge, codecs.BOM_UTF8 + "id;x\nЯ;1\n".encode(), f"{ids} --encoding cp1251")[0]
        == "Я"
    )
    assert "line 2 is not in" in sumforge.fails(2, "count --input - --encoding utf-8", stdin=data)
    assert "iconv -l" in sumforge.fails(2, "count --input - --encoding klingon", stdin=data)


def test_missing_iconv_modules_are_named(sumforge):
    # These aliases go before the system's own, and lead to no module.
    names = ["WINDOWS-1251", "CP1251", "KOI8-R"]
    Path("gconv-modules").write_text("".join(f"alias {name}// NOWHERE//\n" for name in names))
    data = "Клиент;Сумма\nПекарня;1\nЦветы;2\n".encode("cp1251")
    how = {"stdin": data, "env": {"GCONV_PATH": str(Path.cwd())}}
    assert "lacks iconv's modules (gconv)" in sumforge.run("count --input -", **how).stderr
    assert "gconv" in sumforge.fails(2, "count --input - --encoding windows-1251", **how)
    assert "gconv" not in sumforge.run("count --input -", stdin=data).stderr


def suggested(option, notice):
    """Every use of the option in a notice, as it would be typed."""
    return " ".join(re.findall(f"{option} '[^']*'", notice))


@pytest.mark.parametrize(
    "flags", ["D|C|D", "DR|Cr.|Dr.", "|CR|", "Debit||Debit", "out|in|out", "-|+|-"]
)
def test_the_suggested_options_make_money_going_out_negative(sumforge, flags):
    text = "Text,Amount,\n" + "".join(
        f"Shop,£{2**i}.00,{flag}\n" for i, flag in enumerate(flags.split("|"))
    )
    _, told = read(sumforge, text)
    assert read(sumforge, text, suggested("--negate", told)) == ("-1.00 2.00 -4.00", "")
    assert read(sumforge, text, suggested("--where", told)) == ("2.00", "")


@pytest.mark.parametrize(
    "text",
    [
        "Kind,Amount\nDEBIT,($61.40)\nCREDIT,$910.00\nDEBIT,$0.35\nDEBIT,($12.08)\n",
        "Kind,Amount\n,-5.00\nCR,7.00\n,-1.00\n",
        "Grade,Amount\n,5.00\nC,7.00\n,1.00\n",
    ],
)
def test_there_is_no_advice_on_signs_that_are_not_missing(sumforge, text):
    assert read(sumforge, text)[1] == ""


@pytest.mark.parametrize("nothing", ["", "0,00"])
def test_a_signed_debit_column_gets_its_fix(sumforge, nothing):
    text = f"Debit;Credit\n-594,44;{nothing}\n{nothing};735,20\n-0,01;{nothing}\n"
    options = "--column Credit --minus-column Debit"
    fix = suggested("--negate", read(sumforge, text, options)[1])
    assert read(sumforge, text, f"{options} {fix}") == ("-594.44 735.20 -0.01", "")
    assert "remove their signs" in read(sumforge, text + "-1,00;2,00\n", options)[1]


@pytest.mark.parametrize(
    ("cells", "values", "negative"),
    [
        ("1.00 DR|2.00 CR|4.00Dr.", "-1.00 2.00 -4.00", "DR"),
        ("1.00|2.00 CR|4.00", "1.00 -2.00 4.00", "CR"),
        ("1.00|2.00 DR|4.00", "1.00 -2.00 4.00", "DR"),
        ("-1.00|2.00 CR|4.00", "-1.00 2.00 4.00", "DR"),
    ],
)
@pytest.mark.parametrize("delimiter", [",", " "])
def test_dr_and_cr_give_opposite_signs(sumforge, cells, values, negative, delimiter):
    found, told = read(sumforge, "".join(f"Shop{delimiter}{cell}\n" for cell in cells.split("|")))
    assert found == values
    assert f"marked {negative} were read as negative" in told


def test_dr_and_cr_count_only_after_an_amount_in_a_cell(sumforge):
    text = "Nr,Amount,Balance\nCR 1001,5.00,5.00 CR\nCR 1002,-7.00,2.00 DR\n"
    assert read(sumforge, text) == ("5.00 -7.00", "")
    assert read(sumforge, text, "--where 'Balance=2.00 DR'") == ("-7.00", "")
    assert read(sumforge, "Level,Amount\n3 dB,5.00\n6 dB,7.00\n") == ("5.00 7.00", "")
    assert "either sign" in sumforge.fails(2, "count --values 5,7 --sum '5 DR'")


def test_mixed_currencies_are_pointed_out(sumforge):
    text = "Nr,Currency,Amount\nA,EUR,1.00\nB,USD,2.00\nC,€,4.00\nD,EUR,8.00\n"
    _, told = read(sumforge, text)
    assert "the currencies 'EUR' and 'USD'" in told
    assert suggested("--where", told) == "--where 'Currency=EUR'"
    assert read(sumforge, text, "--where Currency!=USD") == ("1.00 4.00 8.00", "")
    assert "'XAU' and 'XAG'" in read(sumforge, "Ccy,Amount\nXAU,1\nXAG,2\n")[1]
    assert "'$' and '€'" in read(sumforge, "Amount\n$1.00\n2.00 €\n")[1]
    assert read(sumforge, "Amount\n$1.00\nUSD 2.00\n4.00\n")[1] == ""


@pytest.mark.parametrize(
    ("footer", "notice"),
    [
        ("End of list;End of list;End of list;", "line 4 was taken as a footer"),
        (
            ";;Errors excepted;\nPrinted by;the bank;for you;",
            "lines 4 and 5 were taken as a footer",
        ),
        ("合计金额;;3,00;", "line 4 is a total row"),
        ("本页小計;;3,00;EUR", "line 4 is a total row"),
    ],
)
def test_a_footer_is_left_out(sumforge, footer, notice):
    text = f"Date;Payee;Amount;Currency\n2026-03-13;A;1,00;EUR\n2026-03-14;B;2,00;EUR\n{footer}\n"
    values, told = read(sumforge, text)
    assert values == "1.00 2.00"
    assert notice in told


@pytest.mark.parametrize("rest", ["2026-03-14;B;soon", ";B;soon", "End;End;End\n2026-03-15;C;2"])
def test_a_bad_amount_is_no_footer(sumforge, rest):
    data = f"Date;Payee;Amount\n2026-03-13;A;1\n{rest}\n".encode()
    assert "line 3, column 'Amount'" in sumforge.fails(2, "count --input -", stdin=data)


@pytest.mark.parametrize("space", ["\u00a0", "  ", "\t", " \u2009\u200e", "\u3000", "\u2028"])
def test_all_spaces_are_alike_in_conditions_and_groups(sumforge, space):
    text = f"Customer,Amount\nNorth Ltd,100\nNorth{space}Ltd,60\nNorth{space}Ltd,40\nNorthLtd,7\n"
    assert read(sumforge, text, "--where 'Customer=north ltd'")[0] == "100 60 40"
    assert read(sumforge, text, f"--negate 'Customer=North{space}Ltd'")[0] == "-100 -60 -40 7"
    Path("items.csv").write_text(text)
    Path("paid.csv").write_text("Customer,Amount\nNorth Ltd,100\n")
    assert "ambiguous" in sumforge("match --input items.csv --targets paid.csv --same Customer")
