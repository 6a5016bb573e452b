"""The parts that records are built from: A4 pages and ruled tables."""

import io
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import Any

from reportlab.lib.colors import Color, HexColor, black
from reportlab.lib.enums import TA_CENTER, TA_LEFT, TA_RIGHT
from reportlab.lib.pagesizes import A4
from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import BaseDocTemplate, CondPageBreak, Flowable, Frame, LongTable, PageTemplate, Table

from qa.checks.text import EMPTY, Text
from qa.records.font import font_name, printable
from qa.records.words import Lettering, Words, width_em

MARGIN_PT = 17 * mm
WIDTH_PT = A4[0] - 2 * MARGIN_PT
BODY_PT = 8.5
GREY, SHADE, RED = HexColor("#555555"), HexColor("#f0f2f4"), HexColor("#a31515")
LEFT, CENTRE, RIGHT = TA_LEFT, TA_CENTER, TA_RIGHT
_PADDING_PT = 4
_HEIGHT_PT = A4[1] - 31 * mm
_TALLEST_ROW_PT = _HEIGHT_PT / 3
_LABEL_BREAK = re.compile(r"(?<=\))(?=工程|负责)|(?<=单位)(?=[项检验技])|(?<=实际)|(?<=功能)|(?<=质量)(?=[检控])")
_MORE_THAN_A_PAGE = 70  # rows
_WATERMARK = HexColor("#ececec")

Command = tuple[Any, ...]
"""A reportlab table style command."""


class Layout:
    """Builds the parts in one language. No text is read as markup, so users' words stay words."""

    def __init__(self, language: str) -> None:
        self.language = language

    def words(self, text: Text | str) -> str:
        return printable(Text.of(text).to(self.language))

    def paragraph(
        self,
        text: Text | str,
        size_pt: float = BODY_PT,
        align: Any = LEFT,
        colour: Color = black,
        struck: bool = False,
        bold: bool = False,
        **spacing: Any,
    ) -> Words:
        return Words(self.words(text), Lettering(size_pt, align, colour, struck, bold), **spacing)

    def label(self, text: Text, width_pt: float, size_pt: float = BODY_PT) -> list[Words]:
        """Centred. One that needs two lines breaks where the printed forms break it."""
        words = self.words(text)
        fits = width_em(words) * size_pt <= width_pt - 2 * _PADDING_PT
        lines = [words] if fits else _LABEL_BREAK.split(words, maxsplit=1)
        return [self.paragraph(line, size_pt, CENTRE) for line in lines]

    def heading(self, text: Text, size_pt: float) -> list[Words]:
        """A column's heading, with its unit on a line of its own."""
        return [self.paragraph(line, size_pt, CENTRE) for line in _heading_lines(text.to(self.language))]

    def section(self, title: Text, room_pt: float = 70) -> list[Flowable]:
        """It starts a page where less than `room_pt` is left."""
        return [CondPageBreak(room_pt), self.paragraph(title, 10, bold=True, spaceBefore=9, spaceAfter=4)]

    def grid(
        self,
        rows: Sequence[list[Any]],
        shares: Sequence[float],
        *commands: Command,
        header: bool = False,
    ) -> Flowable:
        """A ruled table as wide as the page, whose header repeats on each page."""
        style: list[Command] = [
            ("FONT", (0, 0), (-1, -1), font_name(), BODY_PT),
            ("VALIGN", (0, 0), (-1, -1), "MIDDLE"),
            ("ALIGN", (0, 0), (-1, -1), "CENTER"),
            ("INNERGRID", (0, 0), (-1, -1), 0.4, black),
            # Tables stack into one form, so only its sides are ruled heavily.
            ("BOX", (0, 0), (-1, -1), 0.4, black),
            ("LINEBEFORE", (0, 0), (0, -1), 0.9, black),
            ("LINEAFTER", (-1, 0), (-1, -1), 0.9, black),
            *((f"{side}PADDING", (0, 0), (-1, -1), _PADDING_PT) for side in ("LEFT", "RIGHT")),
            *([("BACKGROUND", (0, 0), (-1, 0), SHADE)] if header else []),
            *commands,
        ]
        widths = [WIDTH_PT * share / sum(shares) for share in shares]
        rows = [part for row in rows for part in _page_sized(row, widths)]
        if header:
            return _by_the_page(lambda body: _Grid([rows[0], *body], widths, style=style, repeatRows=1), rows[1:])
        return _Grid(rows, widths, style=style)

    def fitted_shares(self, headings: Sequence[Text], rows: Sequence[Sequence[Text]]) -> list[float]:
        """Column widths by content. When the page is short of room, the widest columns give way first."""
        needs = []
        for column, heading in enumerate(headings):
            name, *unit = map(self.words, _heading_lines(heading.to(self.language)))
            # English breaks between words. Chinese breaks anywhere, so a long name may take two lines.
            parts = name.split() if name.isascii() else [name[: max(4, (len(name) + 1) // 2)]]
            cells = {self.words(row[column]) for row in rows} | {*parts, *unit}
            needs.append(max(map(width_em, cells)) * BODY_PT + 2 * _PADDING_PT + 4)
        cap = max(needs)
        while sum(min(need, cap) for need in needs) > WIDTH_PT:
            cap *= 0.95
        spare = (WIDTH_PT - sum(min(need, cap) for need in needs)) / len(needs)
        return [min(need, cap) + spare for need in needs]

    def build(
        self, story: list[Flowable], title: Text, footer: Text, small_print: Text = EMPTY, watermark: Text = EMPTY
    ) -> bytes:
        def draw_watermark(canvas: Canvas, document: object) -> None:
            canvas.saveState()
            canvas.translate(A4[0] / 2, A4[1] / 2)
            canvas.rotate(35)
            canvas.setFont(font_name(), 130)
            canvas.setFillColor(_WATERMARK)
            canvas.drawCentredString(0, -45, self.words(watermark))
            canvas.restoreState()

        output = io.BytesIO()
        frame = Frame(MARGIN_PT, 19 * mm, WIDTH_PT, _HEIGHT_PT, 0, 0, 0, 0)
        document = BaseDocTemplate(
            output,
            pagesize=A4,
            pageTemplates=[PageTemplate(frames=[frame], onPage=draw_watermark)],
            title=title.to(self.language),
            author="",
            subject="",
            creator="SiteQA",
            lang=self.language,
            initialFontName=font_name(),
        )
        footers = (footer, small_print)
        document.build(story, canvasmaker=lambda *args, **options: _NumberedCanvas(self, footers, *args, **options))
        return output.getvalue()


def _heading_lines(heading: str) -> list[str]:
    return re.split(r" ?(?=[(（][^(（]*$)", heading, maxsplit=1)


def _page_sized(row: list[Any], widths_pt: Sequence[float]) -> Iterator[list[Any]]:
    """A very tall row goes on in further rows. reportlab's own splitting within a row fails on some."""
    while True:
        halves = [_cut(cell, width_pt - 2 * _PADDING_PT) for cell, width_pt in zip(row, widths_pt, strict=True)]
        yield [first for first, _ in halves]
        if not any(rest for _, rest in halves):
            return
        row = [first if isinstance(first, Beside) else rest for first, rest in halves]


def _cut(cell: Any, width_pt: float) -> tuple[Any, list[Flowable]]:
    flowables, room_pt = cell if isinstance(cell, list) else [cell], _TALLEST_ROW_PT
    for index, each in enumerate(flowables):
        if isinstance(each, Words):
            if each.wrap(width_pt, room_pt)[1] > room_pt:
                parts = each.split(width_pt, room_pt)
                return [*flowables[:index], *parts[:1]], [*(parts[1:] or [each]), *flowables[index + 1 :]]
            room_pt -= each.height
    return cell, []


@dataclass(frozen=True)
class Beside:
    """In a grid's first column: a label down the side of the rows that share it. Unlike a span, it crosses pages."""

    label: str
    lines: int = field(default=1, compare=False)
    """Its row is at least this many lines tall."""

    def __str__(self) -> str:
        return "\n" * (self.lines - 1)


class _Grid(LongTable):
    _cellvalues: list[list[Any]]
    _rowpositions: list[float]
    _colpositions: list[float]

    def draw(self) -> None:
        super().draw()
        start = 0
        for first, run in groupby(row[0] if isinstance(row[0], Beside) else None for row in self._cellvalues):
            end = start + len(list(run))
            if first:
                self._draw_beside(first.label, self._rowpositions[end], self._rowpositions[start])
            start = end

    def _draw_beside(self, label: str, bottom_pt: float, top_pt: float) -> None:
        canvas, width_pt, height_pt = self.canv, self._colpositions[1], top_pt - bottom_pt
        size_pt = min(BODY_PT, (height_pt - 3) / (width_em(label) * (1 if label.isascii() else 1.2)))
        canvas.saveState()
        canvas.setFillColor(SHADE)
        canvas.rect(0.4, bottom_pt + 0.4, width_pt - 0.6, height_pt - 0.8, stroke=0, fill=1)
        canvas.setFillColor(black)
        canvas.setFont(font_name(), size_pt)
        canvas.translate(width_pt / 2, bottom_pt + height_pt / 2)
        if label.isascii():
            canvas.rotate(90)
            canvas.drawCentredString(0, -size_pt / 3, label)
        else:  # Chinese runs downwards, upright
            for number, character in enumerate(label):
                canvas.drawCentredString(0, size_pt * (1.2 * (len(label) / 2 - number) - 0.95), character)
        canvas.restoreState()


def _by_the_page(table_of: Callable[[list[Any]], Table], rows: list[Any]) -> Flowable:
    return _LongGrid(table_of, rows) if len(rows) > _MORE_THAN_A_PAGE else table_of(rows)


class _LongGrid(Flowable):
    """Hands reportlab a page of rows at a time. It would go through all the remaining ones on every page."""

    def __init__(self, table_of: Callable[[list[Any]], Table], rows: list[Any]) -> None:
        super().__init__()
        self.table_of, self.rows = table_of, rows

    def wrap(self, width_pt: float, height_pt: float) -> tuple[float, float]:
        return width_pt, 2 * _HEIGHT_PT

    def split(self, width_pt: float, height_pt: float) -> list[Flowable]:
        parts: list[Any] = self.table_of(self.rows[:_MORE_THAN_A_PAGE]).split(width_pt, height_pt)
        if not parts:
            return []
        taken = len(parts[0]._cellvalues) - 1
        return [parts[0], _by_the_page(self.table_of, self.rows[taken:])]


class _NumberedCanvas(Canvas):
    """Holds the pages back until their number is known, for "page x of y"."""

    def __init__(self, layout: Layout, footers: tuple[Text, Text], *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.layout, (self.footer, self.small_print) = layout, footers
        self.held: list[dict[str, Any]] = []

    def showPage(self) -> None:
        self.held.append(dict(vars(self)))
        self._startPage()  # type: ignore[attr-defined]

    def save(self) -> None:
        for number, page in enumerate(self.held, start=1):
            vars(self).update(page)
            place = Text(f"Page {number} of {len(self.held)}", f"第 {number} 页 共 {len(self.held)} 页")
            self.setFont(font_name(), 7.5)
            self.setFillColor(GREY)
            footer = self.layout.words(self.footer)
            while self.stringWidth(footer) > WIDTH_PT - 90:
                footer = footer[:-2] + "…"
            self.drawString(MARGIN_PT, 14 * mm, footer)
            self.drawRightString(MARGIN_PT + WIDTH_PT, 14 * mm, self.layout.words(place))
            self.setFont(font_name(), 6.5)
            self.drawString(MARGIN_PT, 10.5 * mm, self.layout.words(self.small_print))
            super().showPage()
        super().save()
