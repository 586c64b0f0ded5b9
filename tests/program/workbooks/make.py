"""Has LibreOffice write the workbooks in this folder. Run it with a Python that has `uno`."""

import subprocess
import tempfile
import time
from pathlib import Path

import uno
from com.sun.star.beans import PropertyValue
from com.sun.star.connection import NoConnectException
from com.sun.star.lang import Locale

APRIL_2 = 46114
SHEETS = {
    "Open items": [
        ["Open items, April"],
        [],
        ["Invoice", "Date", "Tax", "Amount"],
        [42, APRIL_2, 0.19, "=1100.1+0.2"],
        ["A  &  B", APRIL_2 + 1, 250, 250],
        ["Ü-3", APRIL_2 + 2, 0.19, 250],
        ["I-4", APRIL_2 + 3, 0.07, -12.5],
        ["pending", APRIL_2 + 4],
        ["I-6", APRIL_2 + 5, 0.19, "=1000.1-1000"],
        ["Total", "", "", "=SUM(D4:D9)"],
    ],
    "Notes": [["Nothing but words"]],
    "1": [["Paid", "Broken"], [1.234, "=1/0"], [5, 1]],
}
FORMATS = {"A4": "0000", "B4:B9": "DD.MM.YYYY", "C6:C9": "0%", "D4:D10": "#,##0.00 [$€-407]"}
FILES = [
    ("ledger.xlsx", "Calc MS Excel 2007 XML", ""),
    ("ledger.ods", "calc8", ""),
    ("old.xls", "MS Excel 97", ""),
    ("encrypted.ods", "calc8", "secret"),
]


def properties(**values):
    return [PropertyValue(Name=name, Value=value) for name, value in values.items() if value]


def connect(pipe):
    local = uno.getComponentContext()
    resolver = local.ServiceManager.createInstance("com.sun.star.bridge.UnoUrlResolver")
    for _ in range(200):
        try:
            office = resolver.resolve(f"uno:{pipe}StarOffice.ComponentContext")
            return office.ServiceManager.createInstance("com.sun.star.frame.Desktop")
        except NoConnectException:
            time.sleep(0.3)
    raise TimeoutError("LibreOffice did not start")


def fill(book):
    for index, (name, rows) in enumerate(SHEETS.items()):
        book.Sheets.insertNewByName(name, index)
        for y, row in enumerate(rows):
            for x, value in enumerate(row):
                book.Sheets[name].getCellByPosition(x, y).Formula = str(value)
    book.Sheets.removeByName("Sheet1")
    sheet = book.Sheets[0]
    for cells, code in FORMATS.items():
        sheet[cells].NumberFormat = key_of(book, code)
    sheet.Annotations.insertNew(sheet["A7"].CellAddress, "A comment, 99.00")
    sheet.Rows[5].IsFiltered = True
    sheet.Rows[5].IsVisible = False


def key_of(book, code):
    english = Locale("en", "US", "")
    key = book.NumberFormats.queryKey(code, english, False)
    return key if key >= 0 else book.NumberFormats.addNew(code, english)


with tempfile.TemporaryDirectory() as profile:
    pipe = "pipe,name=workbooks;urp;"
    command = [
        "soffice",
        "--headless",
        f"--accept={pipe}",
        f"-env:UserInstallation=file://{profile}",
    ]
    with subprocess.Popen(command):
        desktop = connect(pipe)
        try:
            book = desktop.loadComponentFromURL(
                "private:factory/scalc", "_blank", 0, properties(Hidden=True)
            )
            fill(book)
            for name, kind, password in FILES:
                path = Path(__file__).resolve().with_name(name)
                book.storeToURL(path.as_uri(), properties(FilterName=kind, Password=password))
        finally:
            desktop.terminate()
