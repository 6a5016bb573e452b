"""Tells a file's format by its content, never by its name."""

from collections.abc import Callable

from importers.delimited import read_delimited
from importers.errors import ReadError
from importers.grid import Sheet

MAX_BYTES = 50 * 2**20


def read_sheets(data: bytes, recognises: Callable[[str], bool] = lambda text: False) -> list[Sheet]:
    """`recognises` says whether a text is a known heading, which settles a text file's encoding and separator."""
    if len(data) > MAX_BYTES:
        raise ReadError("the file is larger than 50 MB", "文件超过 50 MB")
    if not data.strip():
        raise ReadError("the file is empty", "文件为空")
    if data.startswith(b"PK"):
        from importers.xlsx import read_xlsx

        return read_xlsx(data)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise ReadError(
            "this is an old .xls workbook or has a password; save it as .xlsx or CSV, without a password",
            "这是旧版 .xls 工作簿或设有密码，请另存为不带密码的 .xlsx 或 CSV",
        )
    if data.removeprefix(b"\xef\xbb\xbf").lstrip().lower().startswith((b"<?xml", b"<html", b"<!doctype", b"<table")):
        raise ReadError(
            "this is an HTML or XML file; save it as .xlsx or CSV", "这是 HTML 或 XML 文件，请另存为 .xlsx 或 CSV"
        )
    if data.startswith((b"%PDF", b"\x89PNG", b"\xff\xd8\xff")):
        raise ReadError(
            "this is a PDF or a picture, not an .xlsx or CSV file", "这是 PDF 或图片，不是 .xlsx 或 CSV 文件"
        )
    return [read_delimited(data, recognises)]
