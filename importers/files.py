"""Tells a file's format by its content, never by its name."""

import io
import struct
import zlib
from collections.abc import Callable
from xml.parsers.expat import ExpatError
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile

from importers import compound
from importers.delimited import read_delimited
from importers.errors import ReadError
from importers.grid import Sheet
from importers.limits import MAX_BYTES, MAX_UNPACKED_BYTES, damaged, locked
from importers.markup import read_markup
from importers.xml_events import chunks_of

_DAMAGE = (BadZipFile, zlib.error, struct.error, ExpatError, LookupError, ValueError, EOFError, RuntimeError)
_NO_TABLES = (b"%PDF", b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"\x1f\x8b", b"Rar!", b"7z\xbc\xaf", b"{\\rtf")
# Tables pack to about a tenth, and the most repetitive to a hundredth.
_BOMB_RATIO, _BOMB_LEAST_BYTES = 300, 16 * 2**20


def read_sheets(data: bytes, recognises: Callable[[str], bool] = lambda text: False) -> list[Sheet]:
    """`recognises` says whether a text is a known heading, which settles a text file's encoding and separator."""
    if len(data) > MAX_BYTES:
        raise ReadError("the file is larger than 50 MB", "文件超过 50 MB")
    if not data.strip():
        raise ReadError("the file is empty", "文件为空")
    if data.startswith(_NO_TABLES):
        raise _no_workbook()
    try:
        sheets = _read_workbook(data)
    except _DAMAGE:
        raise damaged() from None
    return [read_delimited(data, recognises)] if sheets is None else sheets


def _read_workbook(data: bytes) -> list[Sheet] | None:
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        with ZipFile(io.BytesIO(data)) as archive:
            return _read_archive(data, archive)
    if data.startswith(compound.SIGNATURE):
        from importers.xls import read_xls

        return read_xls(data)
    return read_markup(data)


def _read_archive(data: bytes, archive: ZipFile) -> list[Sheet]:
    entries = archive.infolist()
    unpacked_bytes = sum(entry.file_size for entry in entries)
    if unpacked_bytes > MAX_UNPACKED_BYTES:
        raise ReadError("the workbook unpacks to more than 400 MB", "工作簿解压后超过 400 MB")
    if any(entry.file_size > max(_BOMB_LEAST_BYTES, _BOMB_RATIO * entry.compress_size) for entry in entries):
        raise ReadError(
            f"the workbook unpacks to {unpacked_bytes >> 20} MB, far more than a table of its size would",
            f"工作簿解压后达 {unpacked_bytes >> 20} MB，远超同等大小的正常表格，已拒绝打开",
        )
    if any(entry.flag_bits & 1 for entry in entries):
        raise locked()
    if any(entry.compress_type not in (ZIP_STORED, ZIP_DEFLATED) for entry in entries):
        raise _no_workbook()  # other methods unpack with no bound on memory
    names = {entry.filename.replace("\\", "/").lower() for entry in entries}
    if "xl/workbook.xml" in names:
        from importers.xlsx import read_xlsx

        return read_xlsx(data, archive)
    if "encrypted-package" in names:
        raise locked()
    if "content.xml" not in names:
        raise _no_workbook()
    if "meta-inf/manifest.xml" in names:
        with archive.open("META-INF/manifest.xml") as manifest:
            if b"encryption-data" in next(chunks_of(manifest), b""):
                raise locked()
    from importers.ods import read_ods

    with archive.open("content.xml") as content:
        return read_ods(chunks_of(content), len(data))


def _no_workbook() -> ReadError:
    return ReadError(
        "this is a document, a picture, an archive or a kind of workbook that is not read; save it as .xlsx or CSV",
        "这是文档、图片、压缩包或不支持的工作簿格式；请另存为 .xlsx 或 CSV",
    )
