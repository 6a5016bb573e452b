"""xls workbooks (BIFF8), WPS's .et among them. As for xlsx, a pass over the records adds what calamine leaves out."""

import struct
from collections.abc import Iterator
from enum import IntEnum

from importers.building import BUILT_IN_PERCENT_FORMATS, Draft, Drafts, is_percent_format
from importers.calamine import read_values
from importers.compound import CompoundFile
from importers.errors import ReadError
from importers.grid import Sheet, Uncalculated
from importers.limits import locked


class _Record(IntEnum):
    FORMULA = 0x06
    EOF = 0x0A
    FILE_PASS = 0x2F
    BOUND_SHEET = 0x85
    MUL_RK = 0xBD
    XF = 0xE0
    LABEL_SST = 0xFD
    NUMBER = 0x203
    LABEL = 0x204
    BOOL_ERR = 0x205
    ROW = 0x208
    RK = 0x27E
    FORMAT = 0x41E
    BOF = 0x809


_CELLS = {_Record.FORMULA, _Record.LABEL_SST, _Record.NUMBER, _Record.LABEL, _Record.BOOL_ERR, _Record.RK}
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}
_ROW_IS_HIDDEN = 0x20
_ERROR_RESULT, _EMPTY_RESULT = 2, 3
_EMPTY_TEXT_TOKEN, _SHARED_FORMULA_TOKEN = b"\x17\x00", b"\x01"


def read_xls(data: bytes) -> list[Sheet]:
    container = CompoundFile(data)
    if "encryptedpackage" in container.entries:
        raise locked()
    if "workbook" not in container.entries:
        raise ReadError(
            "this is no workbook, or one from before Excel 97; save it as .xlsx or CSV",
            "这不是工作簿，或是 Excel 97 之前的格式，请另存为 .xlsx 或 CSV",
        )
    return read_values(data, lambda: _survey(container.stream("workbook")))


def _survey(stream: bytes) -> Drafts:
    is_percent = dict.fromkeys(BUILT_IN_PERCENT_FORMATS, True)
    formats: list[int] = []
    starts: dict[int, str] = {}
    for kind, body in _records(stream):
        if kind == _Record.FILE_PASS:
            raise locked()
        if kind == _Record.FORMAT:
            number, length = struct.unpack_from("<HH", body)
            is_percent[number] = is_percent_format(_text(body[4:], length))
        elif kind == _Record.XF:
            formats += struct.unpack_from("<H", body, 2)
        elif kind == _Record.BOUND_SHEET:
            starts[int.from_bytes(body[:4], "little")] = _text(body[7:], body[6])
    percent_styles = {style for style, number in enumerate(formats) if is_percent.get(number)}
    drafts = Drafts()
    for start, name in starts.items():
        end = min((each for each in starts if each > start), default=len(stream))
        _survey_sheet(_records(stream[start:end]), drafts.begin(name), percent_styles)
    return drafts


def _survey_sheet(records: Iterator[tuple[int, bytes]], draft: Draft, percent_styles: set[int]) -> None:
    for kind, body in records:
        if kind == _Record.ROW and body[12] & _ROW_IS_HIDDEN:
            draft.hide(int.from_bytes(body[:2], "little"))
        elif kind == _Record.MUL_RK:
            row, first = struct.unpack_from("<HH", body)
            styles = [style for style, _ in struct.iter_unpack("<HI", body[4:-2])]
            draft.reach(row, first + len(styles) - 1)
            draft.percentages += [(row, at) for at, style in enumerate(styles, first) if style in percent_styles]
        elif kind in _CELLS:
            row, column, style = struct.unpack_from("<HHH", body)
            draft.reach(row, column)
            if fault := _fault(kind, body):
                draft.faults[row, column] = fault
            elif style in percent_styles and kind not in (_Record.LABEL, _Record.LABEL_SST):
                draft.percentages.append((row, column))


def _fault(kind: int, body: bytes) -> str:
    if kind == _Record.BOOL_ERR and body[7]:
        return _ERRORS.get(body[6], "#N/A")
    if kind != _Record.FORMULA or body[12:14] != b"\xff\xff":  # else its result is a number
        return ""
    if body[6] == _ERROR_RESULT:
        return _ERRORS.get(body[8], "#N/A")
    # A library that cannot calculate stores an empty text, which a formula with no "" in it can hardly give.
    tokens = body[22:]
    may_be_empty = _EMPTY_TEXT_TOKEN in tokens or tokens.startswith(_SHARED_FORMULA_TOKEN)
    return Uncalculated("=…") if body[6] == _EMPTY_RESULT and not may_be_empty else ""


def _records(stream: bytes) -> Iterator[tuple[int, bytes]]:
    """Those of one sheet or of the workbook's own part, without those of the charts inside it."""
    depth = at = 0
    while True:
        kind, size = struct.unpack_from("<HH", stream, at)
        depth += (kind == _Record.BOF) - (kind == _Record.EOF)
        if depth <= 0:
            return
        if depth == 1:
            yield kind, stream[at + 4 : at + 4 + size]
        at += 4 + size


def _text(body: bytes, length: int) -> str:
    """Its first byte says whether a character takes two bytes or one."""
    is_wide = body[0] & 1
    return body[1 : 1 + (length << is_wide)].decode("utf-16-le" if is_wide else "latin-1", "replace")
