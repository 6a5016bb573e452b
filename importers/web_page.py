"""HTML tables, which laboratory software often saves under the name .xls. They follow each other down one sheet."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from lxml import etree  # type: ignore[import-untyped]

from importers.building import Draft, number_text, percent_text
from importers.errors import ReadError
from importers.grid import Sheet, Uncalculated, tidy
from importers.limits import LONGEST_CELL, MAX_COLUMNS, MOST_XML_ELEMENTS, damaged, too_complex
from importers.xml_events import CHUNK_BYTES

_BREAKS = ("br", "p", "div", "li", "h1", "h2", "h3", "h4", "caption")
_UNSEEN = ("script", "style", "title", "xml", "select")
_HIDDEN = re.compile(r"display\s*:\s*none", re.I)
_SHOWN_AS_NUMBER = re.compile(r"#+|-?[0-9][0-9, ]*([.,][0-9]+)?(E[+-][0-9]+)?%?")
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def read_web_page(text: str) -> list[Sheet]:
    opened, closed = (len(re.findall(pattern, text, re.I)) for pattern in (r"<table\b", r"</table\b"))
    if not opened:
        raise ReadError(
            "this web page or XML file holds no table; open it in a spreadsheet and save it as .xlsx",
            "该网页或 XML 文件中没有表格；请用表格软件打开后另存为 .xlsx",
        )
    if closed < opened:
        raise damaged()
    if text.count("<") > MOST_XML_ELEMENTS:
        raise too_complex()
    parser = etree.HTMLParser(target=(target := _Target()), encoding="utf-8", huge_tree=True, no_network=True)
    try:
        for at in range(0, len(text), CHUNK_BYTES):
            parser.feed(text[at : at + CHUNK_BYTES].encode(errors="replace"))
        parser.close()
    except etree.LxmlError:
        raise damaged() from None
    return [target.draft.sheet]


@dataclass
class _Table:
    column: int = 0
    taken_until: dict[int, int] = field(default_factory=dict)
    """By column, the first row that no cell above reaches into."""


class _Target:
    def __init__(self) -> None:
        self.draft = Draft("", 0)
        self.row = -1
        self.tables: list[_Table] = []
        self.cell: Mapping[str, str] | None = None
        self.content = ""
        self.open_unseen = self.spanned = 0
        self.is_raised = False

    def start(self, tag: str, attributes: Mapping[str, str]) -> None:
        self.open_unseen += tag in _UNSEEN
        if tag in ("table", "tr", "td", "th"):
            self._flush()
        if tag == "table":
            self.tables.append(_Table())
        elif tag == "tr" and self.tables:
            self.row, self.tables[-1].column = self.row + 1, 0
            if "hidden" in attributes or _HIDDEN.search(attributes.get("style", "")):
                self.draft.hide(self.row)
        elif tag in ("td", "th") and self.tables:
            self.cell, self.row = attributes, max(self.row, 0)
        elif tag == "sup":
            self.is_raised = True
        elif tag in _BREAKS:
            self._break()

    def data(self, text: str) -> None:
        if not self.open_unseen and len(self.content) < LONGEST_CELL:
            # Left plain, 10<sup>5</sup> would read as 105.
            self.content += text.translate(_SUPERSCRIPTS) if self.is_raised else text

    def end(self, tag: str) -> None:
        self.open_unseen -= tag in _UNSEEN
        if tag in ("td", "th", "table"):
            self._flush()
        if tag == "table" and self.tables:
            self.tables.pop()
        elif tag == "sup":
            self.is_raised = False
        elif tag in _BREAKS:
            self._break()

    def close(self) -> None:
        self._flush()

    def _break(self) -> None:
        if self.cell is None:
            self._flush()
        else:
            self.content += " "

    def _flush(self) -> None:
        text, self.content = tidy(self.content), ""
        if self.cell is not None:
            self._put(self.cell, self.tables[-1], text)
            self.cell = None
        elif text and not (self.tables and self.tables[-1].column):  # a title, or a line that gives the unit
            self.row += 1
            self.draft.put(self.row, 0, text)

    def _put(self, cell: Mapping[str, str], table: _Table, text: str) -> None:
        while table.taken_until.get(table.column, 0) > self.row:
            table.column += 1
            self.spanned += 1
        rows, columns = _span(cell, "rowspan"), min(_span(cell, "colspan"), MAX_COLUMNS)
        self.draft.put(self.row, table.column, _value(cell, text))
        self.draft.merge(self.row, table.column, rows, columns)
        if rows > 1:
            table.taken_until.update(dict.fromkeys(range(table.column, table.column + columns), self.row + rows))
            self.spanned += columns
        table.column += columns
        if self.spanned > MOST_XML_ELEMENTS // 4:
            raise too_complex()


def _span(cell: Mapping[str, str], name: str) -> int:
    digits = re.match(r"\s*([0-9]{1,7})", cell[name]) if name in cell else None
    return max(int(digits[1]), 1) if digits else 1


def _value(cell: Mapping[str, str], shown: str) -> str:
    """Excel and LibreOffice keep the unrounded number beside the one shown."""
    exact = cell.get("x:num") or cell.get("sdval") or ""
    if re.fullmatch(r"-?[0-9]*\.?[0-9]+([eE][+-]?[0-9]{1,2})?", exact) and _SHOWN_AS_NUMBER.fullmatch(shown):
        number = number_text(float(exact))
        return percent_text(number) if shown.endswith("%") else number
    return Uncalculated(tidy(cell["x:fmla"][:100]) or "=") if not shown and "x:fmla" in cell else shown
