"""The XML spreadsheet of Excel 2003, which laboratory software often saves under the name .xls."""

import re
from collections.abc import Iterable
from datetime import datetime, timedelta
from functools import lru_cache

from importers.building import Drafts, is_percent_format, number_text, percent_text
from importers.grid import Sheet, Uncalculated, tidy
from importers.limits import LONGEST_CELL
from importers.xml_events import Attributes, Handler, XmlReader, by_local_name, local

_DAY_ZERO = datetime.fromisoformat("1899-12-30")


def read_spreadsheet_xml(chunks: Iterable[bytes], file_bytes: int, encoding: str) -> list[Sheet]:
    XmlReader(file_bytes).parse(chunks, handler := _Handler(), encoding)
    return handler.drafts.sheets


class _Handler(Handler):
    def __init__(self) -> None:
        self.drafts = Drafts()
        self.formats: dict[str, str] = {}
        self.column_styles: dict[range, str] = {}
        self.style = self.row_style = ""
        self.next_row = self.row = self.column = 0
        self.cell: Attributes = {}
        self.kind = self.content = ""
        self.is_in_data = self.is_in_comment = False

    def start(self, tag: str, attributes: Attributes) -> None:
        tag, own = local(tag), by_local_name(attributes)
        if tag == "Cell":
            self.cell, self.kind, self.content = own, "", ""
            self.column = int(own.get("Index", self.column + 1)) - 1
        elif tag == "Data" and not self.is_in_comment:
            self.kind, self.is_in_data = own.get("Type", "String"), True
        elif tag == "Comment":
            self.is_in_comment = True
        elif tag == "Row":
            self.row, count = int(own.get("Index", self.next_row + 1)) - 1, int(own.get("Span", 0)) + 1
            self.next_row, self.column, self.row_style = self.row + count, 0, own.get("StyleID", "")
            if own.get("Hidden") == "1":
                self.drafts[-1].hide(self.row, count)
        elif tag == "Column":
            first = int(own.get("Index", self.column + 1)) - 1
            self.column = first + int(own.get("Span", 0)) + 1
            if self.formats.get(own.get("StyleID", "")) and len(self.column_styles) < 100:
                self.column_styles[range(first, self.column)] = own["StyleID"]
        elif tag == "Worksheet":
            self.drafts.begin(own.get("Name", ""))
            self.next_row, self.column, self.column_styles = 0, 0, {}
        elif tag == "Style":
            self.style = own.get("ID", "")
            self.formats[self.style] = self.formats.get(own.get("Parent", ""), "")
        elif tag == "NumberFormat":
            self.formats[self.style] = own.get("Format", "")

    def text(self, text: str) -> None:
        if self.is_in_data and len(self.content) < LONGEST_CELL:
            self.content += text

    def end(self, tag: str) -> None:
        tag = local(tag)
        if tag == "Data":
            self.is_in_data = False
        elif tag == "Comment":
            self.is_in_comment = False
        elif tag == "Cell":
            columns = max(int(self.cell.get("MergeAcross", 0)), 0) + 1
            self.drafts[-1].put(self.row, self.column, self._value(tidy(self.content)))
            self.drafts[-1].merge(self.row, self.column, int(self.cell.get("MergeDown", 0)) + 1, columns)
            self.column += columns

    def _value(self, content: str) -> str:
        if "Formula" in self.cell and not content and self.kind != "String":
            return Uncalculated(tidy(self.cell["Formula"][:100]) or "=")
        if self.kind == "Number":
            try:
                number = number_text(float(content))
            except ValueError:  # an exporter's slip, for the reader of the column to name
                return content
            of_column = next((style for span, style in self.column_styles.items() if self.column in span), "")
            code = self.formats.get(self.cell.get("StyleID") or self.row_style or of_column)
            return _formatted(number, code) if code else number
        if self.kind == "DateTime":
            return content.replace("T", " ").removesuffix(".000").removesuffix(" 00:00:00")
        return str(content == "1") if self.kind == "Boolean" else content


@lru_cache(maxsize=1024)
def _formatted(number: str, code: str) -> str:
    if code == "Percent" or is_percent_format(code):
        return percent_text(number)
    is_date = code.endswith("Date") or re.search(r"yy|[dm][/.-]+[dm]", re.sub(r'"[^"]*"|\\', "", code))
    if is_date and 0 < float(number) < 200_000:
        return str(_DAY_ZERO + timedelta(seconds=round(float(number) * 86_400))).removesuffix(" 00:00:00")
    return number
