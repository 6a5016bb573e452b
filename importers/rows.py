"""Reads the rows under a header. A row is a reading, or is left out for a stated reason, or is an error."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from importers.errors import ReadError
from importers.grid import address, is_nothing
from importers.header import Column, Header
from importers.headings import key_of
from importers.numbers import looks_numeric

_SUMMARY = re.compile(
    r".*(平均|均值|最大值|最小值|标准差|标准值|推定值|代表值|变异系数|合格率|允许偏差|[合总小]计)值?"
    r"|(.*平均|最大|最小|设计|要求|规定)(值|要求|厚度|强度|荷载|拉力|张拉力|伸长[量率]|弹性模量)"
    r"|(group|overall|grand|sub)?(mean|average|avg|totals?|sum|max(imum)?|min(imum)?|median|design|required)"
    r"(values?|thickness|strength|load|force)?|sd|std(d?ev)?|standarddeviation"
)
_FOOTER = re.compile(
    r"以下空白|第\d+页.*|(试验|检测|检验|检查|测试|校核|复核|审核|批准|记录|见证|监理|施工|质检|制表)(人员?|员|单位|日期|结论|结果)?"
    r"|备注|说明|注|结论|日期|签[字名]|(tested|checked|approved|reviewed|witnessed|prepared)by"
    r"|notes?|remarks?|date|signatures?|conclusion|page\d+.*"
)

Reason = Literal["summary", "text", "repeat", "unused"]


@dataclass(frozen=True)
class Cell:
    text: str
    row: int
    column: Column

    @property
    def address(self) -> str:
        return address(self.row, self.column.position)


@dataclass(frozen=True)
class LeftOut:
    row: int
    reason: Reason
    text: str


def read_rows(header: Header) -> tuple[list[dict[str, Cell]], list[LeftOut]]:
    """The readings, each with its cells by wanted name, and the rows that are none."""
    reader = _Reader(header)
    readings: list[dict[str, Cell]] = []
    left_out = []
    rows = [row for row in range(header.rows.stop, len(header.sheet.rows)) if reader.texts(row)]
    # Forms come with their lines numbered, and the last ones stay empty.
    last_used = max((row for row in rows if reader.has_measurement(row) and not reader.reason(row)), default=-1)
    for row in rows:
        texts = reader.texts(row)
        is_spare = row > last_used and len(texts) == 1 and texts[0].isdigit() and not reader.has_measurement(row)
        if reason := "unused" if is_spare else reader.reason(row):
            left_out.append(LeftOut(row, reason, texts[0]))
        else:
            readings.extend(reader.readings(row))
    return readings, left_out


class _Reader:
    def __init__(self, header: Header) -> None:
        self.header, self.sheet, self.wanted = header, header.sheet, header.vocabulary.wanted
        self.slots = header.slots()
        mapped = {(name, column.position) for slot in self.slots for name, column in slot.items()}
        self.measured = {position for name, position in mapped if self.wanted[name].is_measurement}
        self.mapped = {position for _, position in mapped}
        self.remarks = {position for name, position in mapped if name == "remark" or self.wanted[name].is_wordy}
        self.titled = {column.position for column in header.columns if column.path}
        self.above = {tuple(self.texts(row)) for row in range(header.rows.stop)} - {()}
        self.last_seen: dict[int, str] = {}

    def texts(self, row: int) -> list[str]:
        return [text for text in self.sheet.rows[row] if not is_nothing(text)]

    def is_figure(self, row: int, position: int) -> bool:
        return looks_numeric(self.sheet.at(row, position), self.header.vocabulary.is_unit)

    def has_measurement(self, row: int) -> bool:
        return any(self.is_figure(row, position) for position in self.measured)

    def reason(self, row: int) -> Reason | None:
        """Why a row is no reading."""
        cells = {at: text for at, text in enumerate(self.sheet.rows[row]) if not is_nothing(text)}
        texts = list(cells.values())
        # Figures repeat a heading only as the "1, 2, 3" under one.
        if tuple(texts) in self.above and (not self.has_measurement(row) or tuple(self.texts(row - 1)) in self.above):
            return "repeat"
        # A word in a remark, or in a column of the lab's own, says nothing about a row that has its own name.
        named_by = [text for at, text in cells.items() if at in self.mapped - self.remarks - self.measured]
        labels = [text for at, text in cells.items() if at not in self.remarks and not self.is_figure(row, at)]
        names = [*named_by, *labels[:1]] if named_by else labels
        if any(_SUMMARY.fullmatch(self.header.vocabulary.read(text).key) for text in names):
            return "summary"
        if self.has_measurement(row):
            return None
        if any(_FOOTER.fullmatch(key_of(re.split("[:：]", text)[0])) for text in labels[:2]):
            return "text"
        first = next(iter(cells))
        is_banner = len(cells) == 1 and self.sheet.origin(row, first + 1) == (row, first) and first not in self.measured
        is_boxed = bool(re.search(r"\D[:：]", texts[0])) and not self.measured & cells.keys()
        if is_banner or is_boxed or not key_of("".join(texts).removeprefix("```csv")):
            return "text"
        return None

    def readings(self, row: int) -> list[dict[str, Cell]]:
        self._refuse_strays(row)
        readings = [{name: self._cell(row, name, column) for name, column in slot.items()} for slot in self.slots]
        # Across the sheet, not every row fills every place. A row that fills none is still a blank reading.
        filled = [
            each for each in readings if any(each[name].text for name in each if self.wanted[name].is_measurement)
        ]
        return filled or readings[:1]

    def _cell(self, row: int, name: str, column: Column) -> Cell:
        wanted, position = self.wanted[name], column.position
        # A merged measurement is one reading, and must not count once for each row that it spans.
        text = self.sheet.at(*((row, position) if wanted.is_measurement else self.sheet.origin(row, position)))
        if wanted.carried:
            is_ditto = text in ("", "同上", "〃", '"')
            text = self.last_seen[position] = self.last_seen.get(position, "") if is_ditto else text
        return Cell("" if is_nothing(text) else text, row, column)

    def _refuse_strays(self, row: int) -> None:
        cells: Sequence[str] = self.sheet.rows[row]
        for position, text in enumerate(cells):
            beyond = bool(self.sheet.separator) and position >= len(self.header.columns) and not is_nothing(text)
            beside = position not in self.titled and position - 1 in self.measured and self.is_figure(row, position)
            if beyond or beside:
                raise ReadError(
                    f"“{text[:40]}” stands in a column with no heading; add one, or check for a comma inside a number",
                    f"“{text[:40]}”所在列没有表头；请补上表头，或检查数字中是否含有逗号",
                    self.sheet.name,
                    address(row, position),
                )
            if position in self.mapped - self.remarks and text.endswith((":", "：")):
                raise ReadError(
                    f"“{text[:40]}” looks like a form's box, not a reading; move it above the table",
                    f"“{text[:40]}”像是表单栏目而非读数，请将其移到表格上方",
                    self.sheet.name,
                    address(row, position),
                )
