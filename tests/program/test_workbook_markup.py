"""Workbooks as less usual writers mark them up. Each is built here from snippets of XML."""

import zipfile

import pytest


def text(content):
    return f'<c t="inlineStr"><is><t>{content}</t></is></c>'


def number(value, style=0):
    return f'<c s="{style}"><v>{value}</v></c>'


def xlsx(rows, *, code="General", styles=None, sheets="", after="", slash="/"):
    """Saves rows under the header Id, Amount. Style 1 has the format `code`."""
    cells = "".join(
        row if row.startswith("<row") else f"<row>{row}</row>"
        for row in [text("Id") + text("Amount"), *rows]
    )
    styles = styles or '<xf numFmtId="0"/><xf numFmtId="164"/><xf numFmtId="46"/>'
    parts = {
        "xl/workbook.xml": f'<w><sheet name="S" id="1"/>{sheets}</w>',
        "xl/_rels/workbook.xml.rels": (
            f'<r><Relationship Id="1" Target="sheets{slash}1.xml"/>'
            '<Relationship Id="2" Type="styles" Target="styles.xml"/></r>'
        ),
        "xl/styles.xml": (
            f'<s><numFmt numFmtId="164" formatCode="{code}"/><cellXfs>{styles}</cellXfs></s>'
        ),
        "xl/sheets/1.xml": f"<worksheet><sheetData>{cells}</sheetData>{after}</worksheet>",
    }
    with zipfile.ZipFile("book.xlsx", "w", zipfile.ZIP_DEFLATED) as book:
        for name, xml in parts.items():
            book.writestr(name.replace("/", slash), xml)
    return f"list --input book.xlsx --id-column Id --length {len(rows)}"


def ods(rows, repeated=1):
    """Saves rows of cells, each given as its attributes and the text that it shows."""
    cell = "<table-cell {}><p>{}</p></table-cell>"
    header, *others = (
        "".join(cell.format(*each) for each in row) for row in [[("", "Id"), ("", "Amount")], *rows]
    )
    table = f"<table-row>{header}</table-row>" + "".join(
        f'<table-row number-rows-repeated="{repeated}">{row}</table-row>' for row in others
    )
    with zipfile.ZipFile("book.ods", "w") as book:
        book.writestr("content.xml", f"<spreadsheet><table>{table}</table></spreadsheet>")
    return "list --input book.ods --id-column Id --length 1"


TEN_AND_FIVE = [text("A") + number(10), text("B") + number(5)]


@pytest.mark.parametrize(
    ("stored", "code", "value"),
    [
        (1234.56 - 1200, "General", "34.56"),
        (1234.56 - 1200, "#,##0.##", "34.56"),
        (1234.56 - 1200, "0.0#########", "34.56"),
        (1234567.89 - 1234500, "General", "67.89"),
        (1000.1 - 1000.2, "General", "-0.1"),
        (0.1234567890123, "General", "0.1234567890123"),
        (1.0000001, "General", "1.0000001"),
        (1234567890.125, "General", "1234567890.125"),
        (1e-12, "General", "0.000000000001"),
        (34.567, "0.##", "34.567"),
    ],
)
def test_noise_is_dropped_and_digits_are_kept(sumforge, stored, code, value):
    done = sumforge.run(xlsx([text("A") + number(repr(stored), 1)], code=code))
    assert done.stdout.decode() == value + "\n"
    assert ("more decimals than the sheet shows" in done.stderr) == (code == "0.##")


@pytest.mark.parametrize(
    "cell",
    [
        '<c t="inlineStr"><v>25</v><is><t>25</t></is></c>',
        '<c t="inlineStr"><v>25</v></c>',
        '<c t="inlineStr"><is><r><t>2</t></r><r><t>5</t></r></is></c>',
        '<c t="str"><v>25</v><is><t>25</t></is></c>',
        '<c r="$B$2"><v> 25\n</v></c>',
        "<c><v>+25</v></c>",
    ],
)
def test_a_value_is_read_once_however_it_is_stored(sumforge, cell):
    assert sumforge(xlsx([text("A") + cell])) == "25\n"


@pytest.mark.parametrize(
    "oddity",
    [
        {"slash": "\\"},
        {"sheets": '<sheet name="Module1" state="veryHidden" id=""/>'},
        {"after": '<mergeCell ref="D:E"/><mergeCell ref="7:8"/>'},
    ],
)
def test_an_oddity_is_no_damage(sumforge, oddity):
    assert sumforge(xlsx(TEN_AND_FIVE, **oddity)) == "10 5\n"


def test_one_branch_of_alternate_content_counts(sumforge):
    plain = '<xf numFmtId="0"/>'
    both = f"<mc:Choice>{plain}</mc:Choice><mc:Fallback>{plain}</mc:Fallback>"
    styles = f'<mc:AlternateContent>{both}</mc:AlternateContent><xf numFmtId="14"/>{plain}'
    assert sumforge(xlsx([text("A") + number(250, 2)], styles=styles)) == "250\n"


@pytest.mark.parametrize(("true", "false"), [("1", "0"), ("true", "false"), ("TRUE", " False ")])
def test_truth_values(sumforge, true, false):
    rows = [f'<c t="b"><v>{word}</v></c>' + number(1) for word in (true, false)]
    assert sumforge(f"{xlsx(rows)} --show ids") == "TRUE FALSE\n"


def test_a_truth_value_is_the_same_in_any_language(sumforge):
    rows = [
        [(f'value-type="boolean" boolean-value="{value}"', shown), ("", amount)]
        for value, shown, amount in [("true", "WAHR", 10), ("false", "FALSCH", 20)]
    ]
    assert sumforge(f"{ods(rows)} --where Id=FALSE") == "20\n"


@pytest.mark.parametrize("kind", ["str", "b", "e"])
def test_a_formula_of_any_type_needs_its_result(sumforge, kind):
    book = xlsx([*TEN_AND_FIVE, text("C") + f'<c t="{kind}"><f>B2*2</f></c>'])
    assert "line 4, column 'Amount': the formula's result" in sumforge.fails(2, book)


def test_an_empty_text_is_a_formulas_result(sumforge):
    book = xlsx([*TEN_AND_FIVE, text("C") + '<c t="str"><f>""</f><v></v></c>'])
    assert "line 4 has no amount" in sumforge.run(book).stderr


@pytest.mark.parametrize("code", ["[h]:mm", "[h]", "[HH]:MM:SS", "[mm]:ss"])
def test_a_duration_keeps_its_days(sumforge, code):
    rows = [number(1.5, 1) + number(10), number(-1.5, 2) + number(5)]
    assert sumforge(f"{xlsx(rows, code=code)} --show ids") == "36:00:00 -36:00:00\n"


def test_a_time_is_no_amount_however_it_is_shown(sumforge):
    time = ('value-type="time" time-value="PT13H05M00S"', "13.05")
    said = sumforge.fails(2, ods([[("", "A"), ("", 10)], [("", "B"), time]]))
    assert "'13:05:00' is not a number but a time" in said
    duration = ('value-type="time" time-value="P1DT12H"', "1.5")
    assert sumforge(f"{ods([[duration, ('', 10)]])} --show ids") == "36:00:00\n"


def test_escaped_surrogates_are_one_character(sumforge):
    rows = [text(name) + number(1) for name in ("_xD842__xDFB7_田", "田", "_xD842_田")]
    assert sumforge(f"{xlsx(rows)} --show ids") == "𠮷田 田 \ufffd田\n"


def test_rows_out_of_order_are_sorted_before_merged_cells_are_filled(sumforge):
    rows = [f'<row r="3"><c/>{number(5)}</row>', f'<row r="2">{text("A")}{number(10)}</row>']
    book = xlsx(rows, after='<mergeCell ref="A2:A3"/>')
    assert sumforge(f"{book} --where Id=A") == "10 5\n"


@pytest.mark.parametrize("size", [134_000, 3_000_000])
def test_a_long_tag_late_in_a_sheet_is_read(sumforge, size):
    after = "<x/>" * 1_100_000 + f'<dataValidation sqref="{"A1 " * (size // 3)}"/>'
    assert sumforge(xlsx(TEN_AND_FIVE, after=after)) == "10 5\n"


def test_an_endless_tag_is_refused(sumforge):
    book = xlsx(TEN_AND_FIVE, after=f'<x y="{"a" * 20_000_000}"/>')
    assert "has a tag with no end" in sumforge.fails(2, book)


def test_the_rows_of_a_sheet_have_to_fit_the_budget(sumforge):
    rows = [[("", "*" * 1000), ("", 1)]]
    book = ods(rows, repeated=12_000).replace("--id-column Id", "--limit 1")
    said = sumforge.fails(1, f"{book} --memory 1M")
    assert "MiB to hold the rows of the sheet; raise --memory" in said
    needed = float(said.split("at least ")[1].split()[0])
    assert 11.4 < needed < 12.5
    assert sumforge(f"{book} --memory {needed + 2}M") == "1\n"
