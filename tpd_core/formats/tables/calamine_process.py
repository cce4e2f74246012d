"""A program that reads a workbook from standard input, and pickles its sheets to standard output.

Calamine aborts its process when a damaged or very sparse sheet asks for too much memory, so it gets a
process of its own. That starts quickly only because nothing of TPD is imported here.
"""

import io
import pickle
import sys

LOCKED, TOO_MUCH_TEXT = 3, 4
_MOST_MEMORY = 2 * 2**30


def _limit_memory() -> None:
    if sys.platform == "win32":
        return
    import resource

    # A core dump would leave the workbook's content on the disk.
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    if sys.platform == "linux" and not 0 <= resource.getrlimit(resource.RLIMIT_AS)[0] <= _MOST_MEMORY:
        resource.setrlimit(resource.RLIMIT_AS, (_MOST_MEMORY, _MOST_MEMORY))


def _send_sheets(cells_left: int, text_left: int) -> None:
    from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    except PasswordError:
        sys.exit(LOCKED)
    sheets = []
    for about in workbook.sheets_metadata:
        if about.typ == SheetTypeEnum.WorkSheet:
            sheet = workbook.get_sheet_by_name(about.name)
            last_row, last_column = sheet.end or (0, 0)
            cells_left -= (last_row + 1) * (last_column + 1)
            if cells_left < 0:
                sys.exit("Too many cells")
            is_visible = about.visible == SheetVisibleEnum.Visible
            rows = sheet.to_python(skip_empty_area=False)
            text_left -= sum(len(cell) for row in rows for cell in row if type(cell) is str)
            if text_left < 0:
                sys.exit(TOO_MUCH_TEXT)
            sheets.append((about.name, is_visible, rows))
    properties = workbook.workbook_properties
    pickle.dump((properties.title, properties.description, sheets), sys.stdout.buffer)


if __name__ == "__main__":
    sys.path += sys.argv[3:]
    _limit_memory()
    _send_sheets(int(sys.argv[1]), int(sys.argv[2]))
