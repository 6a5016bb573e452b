"""xlsx workbooks. calamine reads the values; a survey of the XML adds what calamine leaves out."""

import io
import zipfile
import zlib
from datetime import date, time, timedelta
from decimal import Decimal
from xml.parsers.expat import ExpatError

from python_calamine import CalamineError, CalamineWorkbook

from importers.errors import ReadError
from importers.grid import Sheet, tidy
from importers.xlsx_survey import Survey, survey_workbook

MAX_UNPACKED_BYTES = 400 * 2**20


def read_xlsx(data: bytes) -> list[Sheet]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
                raise ReadError("the workbook unpacks to more than 400 MB", "工作簿解压后超过 400 MB")
            if "xl/workbook.xml" not in archive.namelist():
                raise ReadError(
                    "this is not an .xlsx workbook; save it as .xlsx or CSV",
                    "这不是 .xlsx 工作簿，请另存为 .xlsx 或 CSV",
                )
            # First, because it refuses the stray far cell on which calamine would abort the process.
            surveys = survey_workbook(archive)
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
        return [_sheet(workbook, name, survey) for name, survey in surveys.items()]
    except (zipfile.BadZipFile, zlib.error, ExpatError, CalamineError, LookupError, ValueError, EOFError, RuntimeError):
        raise ReadError(
            "the workbook is damaged or incomplete; save it again", "工作簿已损坏或不完整，请重新保存"
        ) from None


def _sheet(workbook: CalamineWorkbook, name: str, survey: Survey) -> Sheet:
    source = workbook.get_sheet_by_name(name)
    values = source.to_python(skip_empty_area=False)
    rows = [[_text(value) for value in row] for row in values]
    for row, column in survey.percentages:
        if row < len(rows) and column < len(rows[row]) and type(values[row][column]) in (int, float):
            rows[row][column] = f"{Decimal(rows[row][column]).scaleb(2):f}%"
    for (row, column), text in survey.faults.items():
        rows.extend([] for _ in range(row + 1 - len(rows)))
        rows[row].extend([""] * (column + 1 - len(rows[row])))
        rows[row][column] = text
    return Sheet(name, rows, source.merged_cell_ranges or [], survey.hidden_rows)


def _text(value: str | float | bool | date | time | timedelta) -> str:
    if isinstance(value, float):
        return f"{value:.15g}"  # what Excel keeps: beyond this lies binary noise, as in 2.8800000000000003
    return tidy(str(value))
