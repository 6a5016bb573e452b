"""How large a file may be, and the refusals of those that are too large or not whole."""

from importers.errors import ReadError

MAX_BYTES = 50 * 2**20
MAX_UNPACKED_BYTES = 400 * 2**20
MAX_ROWS = 200_000
MAX_COLUMNS = 16_384
MAX_CELLS = 5_000_000
LONGEST_CELL = 32_767
MOST_SHEETS = 500
MOST_MERGED_COLUMNS = 2_000_000
"""Summed over a sheet's merged ranges."""
MOST_XML_ELEMENTS = 12_000_000
ROWS_AROUND_A_TABLE = 200
"""Titles, headings and signatures do not count against MAX_ROWS."""
EXIT_TOO_LARGE, EXIT_DAMAGED = 11, 12
"""How the process that reads a workbook refuses it."""


def too_many_rows(sheet: str, corner: str) -> ReadError:
    return ReadError(
        f"the data reach to {corner}, past the limit of {MAX_ROWS:,} rows and {MAX_CELLS:,} cells; "
        "delete any stray cell, or split the file",
        f"数据延伸到 {corner}，超过 {MAX_ROWS} 行或 {MAX_CELLS} 个单元格的上限；请删除远处多余的单元格或拆分文件",
        sheet,
    )


def too_complex() -> ReadError:
    return ReadError(
        "the workbook is too large or complex to read; copy the table into a new workbook, or save it as CSV",
        "工作簿过大或过于复杂，无法读取；请将表格复制到新工作簿，或另存为 CSV",
    )


def damaged() -> ReadError:
    return ReadError(
        "the workbook is damaged or incomplete; get a whole copy, or open it and save it as .xlsx",
        "工作簿已损坏或不完整；请重新获取完整的文件，或打开后另存为 .xlsx",
    )


def locked() -> ReadError:
    return ReadError(
        "the workbook is protected by a password; save a copy without one", "工作簿设有密码，请另存一份不带密码的副本"
    )
