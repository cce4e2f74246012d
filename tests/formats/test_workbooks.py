"""Workbooks of each kind, whichever library reads them."""

import datetime
import io
import random
import zipfile
from pathlib import Path

import pytest
from xlsxwriter import Workbook

from tpd_core import InputError, ReadOptions, Upload, read_network
from tpd_core.formats.detection import opened
from tpd_core.formats.tables import workbooks

XLS = (Path(__file__).parents[1] / "data" / "made_up.xls").read_bytes()


def xlsx(*cells):
    """Each cell is a place, a value and perhaps a number format."""
    workbook = Workbook(output := io.BytesIO(), {"in_memory": True})
    workbook.set_properties({"title": "Cell", "comments": "Made up"})
    sheet = workbook.add_worksheet("Ties")
    for place, value, *shown in cells:
        style = workbook.add_format({"num_format": shown[0]}) if shown else None
        if value == "#N/A":
            sheet.write_formula(place, "=NA()", style, value)
        else:
            sheet.write(place, value, style)
    workbook.add_worksheet("Old").hide()
    workbook.close()
    return output.getvalue()


def ods(sheets):
    content = (
        '<office:document-content xmlns:office="urn:o" xmlns:table="urn:t" xmlns:text="urn:x">'
        '<office:automatic-styles><style:style style:name="h" style:family="table">'
        '<style:table-properties table:display="false"/></style:style></office:automatic-styles>'
        f"<office:body><office:spreadsheet>{sheets}</office:spreadsheet></office:body></office:document-content>"
    )
    with zipfile.ZipFile(output := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr("content.xml", content)
    return output.getvalue()


def ods_sheet(name, *rows, style=""):
    def cell(value):
        if isinstance(value, str):
            return f'office:value-type="string"><text:p>{value}</text:p>'
        if isinstance(value, datetime.datetime):
            return f'office:value-type="date" office:date-value="{value.isoformat()}">'
        return f'office:value-type="float" office:value="{value}">'

    cells = ("".join(f"<table:table-cell {cell(value)}</table:table-cell>" for value in row) for row in rows)
    body = "".join(f"<table:table-row>{row}</table:table-row>" for row in cells)
    # LibreOffice pads a sheet to its full size.
    padding = (
        '<table:table-row table:number-rows-repeated="1048000">'
        '<table:table-cell table:number-columns-repeated="1024"/></table:table-row>'
    )
    return f'<table:table table:name="{name}" table:style-name="{style}">{body}{padding}</table:table>'


ODS = ods(
    ods_sheet("People", ["id", "capability", "code"], ["Ana", 2.5, "12"], [7, 3, 12])
    + ods_sheet("Ties", ["source", "target", "met"], ["Ana", 7, datetime.datetime(2024, 3, 1, 9, 30)])
    + ods_sheet("Old", ["source", "target"], ["x", "y"], style="h")
)


def book_of(data):
    return opened(Upload("book", data), ReadOptions()).book


def rows_of(book, sheet=0):
    return [(row.number, row.cells) for row in book.tables[sheet].rows]


@pytest.mark.parametrize(("format", "data"), [("xls", XLS), ("ods", ODS)], ids=["xls", "ods"])
def test_old_and_open_workbooks(format, data):
    imported = read_network(Upload("book", data))
    people = [(person.id, person.capability, person.attributes["code"]) for person in imported.network.people]
    assert people == [("Ana", 2.5, "12"), ("7", 3, 12)]
    assert [tie.ends for tie in imported.network.ties] == [{"Ana", "7"}]
    assert imported.report.understood.format == format
    assert not any("zeros" in warning for warning in imported.report.warnings)
    assert book_of(data).hidden == {"Old"}
    assert rows_of(book_of(data), 1)[1] == (2, ["Ana", "7", "2024-03-01 09:30:00"])


PADDED = '<number:number-style><number:number number:min-integer-digits="3"/></number:number-style>'


@pytest.mark.parametrize(
    "data",
    [XLS.replace(b"General", b"0000000"), ods(PADDED + ods_sheet("Ties", ["source", "target"], ["Ana", 7]))],
    ids=["xls", "ods"],
)
def test_leading_zeros_that_cannot_be_read_are_warned_of(data):
    assert "007 became 7" in read_network(Upload("book", data)).report.warnings[0]


@pytest.mark.parametrize("unused", ["_read_with_openpyxl", "read_workbook"])
def test_both_libraries_give_the_same_text(unused, monkeypatch):
    monkeypatch.setattr(workbooks, unused, None)
    if unused == "read_workbook":
        monkeypatch.setattr(workbooks, "_suits_calamine", lambda part: False)
    book = book_of(
        xlsx(
            *zip(["B3", "C3", "D3", "E3", "F3"], [" a\r\nb ", True, 1, 2.5, "007"], strict=True),
            ("A5", datetime.datetime(2024, 3, 1), "d/m/yy"),
            ("B5", datetime.datetime(2024, 3, 1, 9, 30), "d/m/yy hh:mm"),
            ("C5", datetime.time(9, 30), "hh:mm"),
            ("D5", datetime.timedelta(seconds=90), "[h]:mm:ss"),
        )
    )
    assert rows_of(book) == [
        (3, ["", "a\nb", "True", "1", "2.5", "007"]),
        (5, ["2024-03-01", "2024-03-01 09:30:00", "09:30:00", "0:01:30"]),
    ]
    assert (book.name, book.description, book.hidden) == ("Cell", "Made up", {"Old"})


def test_a_long_whole_number_keeps_every_digit():
    original = zipfile.ZipFile(io.BytesIO(xlsx(("A1", 42))))
    with zipfile.ZipFile(changed := io.BytesIO(), "w") as archive:
        for name in original.namelist():
            archive.writestr(name, original.read(name).replace(b">42<", b">9007199254740993<"))
    assert rows_of(book_of(changed.getvalue())) == [(1, ["9007199254740993"])]


@pytest.mark.parametrize(("cell", "text"), [((7, "000"), "007"), (("#N/A",), "#N/A")])
def test_what_calamine_would_lose(cell, text):
    assert rows_of(book_of(xlsx(("A1", *cell)))) == [(1, [text])]


def test_far_apart_cells_make_no_huge_range(monkeypatch):
    monkeypatch.setattr(workbooks, "read_workbook", None)
    rows = rows_of(book_of(xlsx(("A1", "a"), ("XFD50000", "b"))))
    assert [(number, len(cells)) for number, cells in rows] == [(1, 1), (50_000, 16_384)]


def test_a_far_cell_in_an_open_spreadsheet_is_refused():
    one = '<table:table-cell office:value-type="float" office:value="1"/>'
    sheet = (
        f'<table:table table:name="a"><table:table-row>{one}</table:table-row>'
        '<table:table-row table:number-rows-repeated="1000000"><table:table-cell/></table:table-row>'
        f'<table:table-row><table:table-cell table:number-columns-repeated="16000"/>{one}</table:table-row>'
        "</table:table>"
    )
    with pytest.raises(InputError, match="limit"):
        book_of(ods(sheet))


def test_a_locked_workbook_says_so():
    with pytest.raises(InputError, match="password"):
        book_of(XLS[:512] + "EncryptedPackage".encode("utf-16-le"))


def test_a_damaged_old_workbook_gives_tables_or_one_line():
    chance = random.Random(0)
    filled = [place for place, byte in enumerate(XLS) if byte and place > 8]
    messages = []
    for _ in range(30):
        damaged = bytearray(XLS)
        for place in chance.sample(filled, 8):
            damaged[place] = chance.randrange(256)
        try:
            book_of(bytes(damaged))
        except InputError as error:
            messages.append(str(error))
    assert messages
    assert all("damaged" in message and "\n" not in message for message in messages)


LONG = "x" * 30_000
REPEATS = {
    "cells": f'table:number-columns-repeated="1000" office:value-type="string"><text:p>{LONG}</text:p>',
    "spaces": 'office:value-type="string"><text:p><text:s text:c="30000000"/></text:p>',
}


@pytest.mark.parametrize("cell", REPEATS)
def test_text_that_an_ods_repeats_is_limited(cell):
    row = '<table:table-row table:number-rows-repeated="3">'
    row += f"<table:table-cell {REPEATS[cell]}</table:table-cell>"
    with pytest.raises(InputError, match="characters, which is the limit"):
        read_network(Upload("", ods(f'<table:table table:name="T">{row}</table:table-row></table:table>')))


def test_text_that_an_xlsx_shares_is_limited():
    with pytest.raises(InputError, match="characters, which is the limit"):
        read_network(Upload("", xlsx(*((f"A{row}", LONG) for row in range(1, 3000)))))


def test_numbers_are_not_counted_as_shared_text(monkeypatch):
    """Else a large matrix of zeros would go to the slower library."""
    monkeypatch.delattr(workbooks, "_read_with_openpyxl")
    book = book_of(xlsx(("A1", LONG), *((f"A{row}", 0) for row in range(2, 3000))))
    assert len(book.tables[0].rows) == 2999
