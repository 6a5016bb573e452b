"""The parts that records are built from: A4 pages, ruled tables and signature boxes."""

import io
import re
from collections.abc import Sequence
from typing import Any
from xml.sax.saxutils import escape

from reportlab.lib.colors import Color, HexColor, black
from reportlab.lib.enums import TA_CENTER, TA_LEFT, TA_RIGHT
from reportlab.lib.pagesizes import A4
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.units import mm
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import (
    BaseDocTemplate,
    CondPageBreak,
    Flowable,
    Frame,
    LongTable,
    PageTemplate,
    Paragraph,
    Table,
)

from qa.checks.text import Text
from qa.records.font import font_name, printable

MARGIN_PT = 17 * mm
WIDTH_PT = A4[0] - 2 * MARGIN_PT
BODY_PT = 8.5
GREY, SHADE, RED = HexColor("#555555"), HexColor("#f0f2f4"), HexColor("#a31515")
LEFT, CENTRE, RIGHT = TA_LEFT, TA_CENTER, TA_RIGHT
_PADDING_PT = 4

Command = tuple[Any, ...]
"""A reportlab table style command."""


class Layout:
    """Builds the parts in one language. All text is escaped here, so users' words stay words."""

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
        **style: Any,
    ) -> Paragraph:
        words = self.words(text)
        has_chinese = any(character >= "\u2e80" for character in words)
        markup = f"<strike>{escape(words)}</strike>" if struck else escape(words)
        style |= {"fontName": font_name(), "fontSize": size_pt, "leading": size_pt * 1.38, "textColor": colour}
        return Paragraph(markup, ParagraphStyle("", alignment=align, wordWrap="CJK" if has_chinese else None, **style))

    def heading(self, text: Text, size_pt: float) -> list[Paragraph]:
        """A column's heading, with its unit on a line of its own."""
        return [self.paragraph(line, size_pt, CENTRE) for line in _heading_lines(text.to(self.language))]

    def section(self, title: Text) -> list[Flowable]:
        return [CondPageBreak(70), self.paragraph(title, 10, spaceBefore=9, spaceAfter=4)]

    def grid(
        self,
        rows: Sequence[list[Any]],
        shares: Sequence[float],
        *commands: Command,
        heights: Sequence[float | None] | None = None,
        header: bool = False,
    ) -> Table:
        """A ruled table as wide as the page, whose header repeats on each page."""
        style: list[Command] = [
            ("FONT", (0, 0), (-1, -1), font_name(), BODY_PT),
            ("VALIGN", (0, 0), (-1, -1), "MIDDLE"),
            ("ALIGN", (0, 0), (-1, -1), "CENTER"),
            ("INNERGRID", (0, 0), (-1, -1), 0.4, black),
            ("BOX", (0, 0), (-1, -1), 0.8, black),
            *((f"{side}PADDING", (0, 0), (-1, -1), _PADDING_PT) for side in ("LEFT", "RIGHT")),
            *([("BACKGROUND", (0, 0), (-1, 0), SHADE)] if header else []),
            *commands,
        ]
        widths = [WIDTH_PT * share / sum(shares) for share in shares]
        # A row of long texts may be taller than a page. Splitting other rows could leave a lone header at its foot.
        is_tall = any(isinstance(cell, Paragraph) and len(cell.text) > 150 for row in rows for cell in row)
        return LongTable(rows, widths, heights, style=style, repeatRows=int(header), splitInRow=int(is_tall))

    def boxes(
        self,
        pairs: Sequence[tuple[Text, Text | str]],
        wide: Sequence[tuple[Text, Text | str]] = (),
        shares: tuple[int, int] = (19, 31),
        struck: bool = False,
    ) -> Table:
        """Labelled boxes, two to a line, after the `wide` ones that take a line each."""
        cells: list[list[Any]] = [
            [self.paragraph(label, align=CENTRE), self.paragraph(value, struck=struck)]
            for label, value in (*wide, *pairs)
        ]
        whole, halves = cells[: len(wide)], cells[len(wide) :]
        rows: list[list[Any]] = [[*pair, "", ""] for pair in whole]
        rows += [[*left, *right] for left, right in zip(halves[::2], [*halves[1::2], ["", ""]], strict=False)]
        spanned = [*range(len(whole)), *([len(rows) - 1] if len(halves) % 2 else [])]
        commands: list[Command] = [("SPAN", (1, row), (3, row)) for row in spanned]
        commands += [("BACKGROUND", (0, 0), (0, -1), SHADE)]
        commands += [("BACKGROUND", (2, row), (2, row), SHADE) for row in range(len(rows)) if row not in spanned]
        return self.grid(rows, shares * 2, *commands)

    def fitted_shares(self, headings: Sequence[Text], rows: Sequence[Sequence[Text]]) -> list[float]:
        """Column widths by content. When the page is short of room, the widest columns give way first."""
        needs = []
        for column, heading in enumerate(headings):
            name, *unit = map(self.words, _heading_lines(heading.to(self.language)))
            # English breaks between words. Chinese breaks anywhere, so a long name may take two lines.
            parts = name.split() if name.isascii() else [name[: max(4, (len(name) + 1) // 2)]]
            cells = {self.words(row[column]) for row in rows} | {*parts, *unit}
            needs.append(max(stringWidth(text, font_name(), BODY_PT) for text in cells) + 2 * _PADDING_PT + 4)
        cap = max(needs)
        while sum(min(need, cap) for need in needs) > WIDTH_PT:
            cap *= 0.95
        spare = (WIDTH_PT - sum(min(need, cap) for need in needs)) / len(needs)
        return [min(need, cap) + spare for need in needs]

    def signatures(self, roles: Sequence[Text]) -> Table:
        dates = [self.words(Text("Date:", "年        月        日"))] * len(roles)
        return self.grid(
            [[self.paragraph(role + Text(":", "：")) for role in roles], dates],
            [1] * len(roles),
            ("VALIGN", (0, 0), (-1, 0), "TOP"),
            ("ALIGN", (0, 1), (-1, 1), "RIGHT" if self.language == "zh" else "LEFT"),
            heights=[46, 18],
        )

    def build(self, story: list[Flowable], title: Text, footer: Text) -> bytes:
        output = io.BytesIO()
        frame = Frame(MARGIN_PT, 18 * mm, WIDTH_PT, A4[1] - 33 * mm, 0, 0, 0, 0)
        document = BaseDocTemplate(
            output,
            pagesize=A4,
            pageTemplates=[PageTemplate(frames=[frame])],
            title=title.to(self.language),
            author="",
            subject="",
            creator="SiteQA",
            lang=self.language,
            initialFontName=font_name(),
        )
        document.build(story, canvasmaker=lambda *args, **options: _NumberedCanvas(self, footer, *args, **options))
        return output.getvalue()


def _heading_lines(heading: str) -> list[str]:
    return re.split(r" ?(?=[(（][^(（]*$)", heading, maxsplit=1)


class _NumberedCanvas(Canvas):
    """Holds the pages back until their number is known, for "page x of y"."""

    def __init__(self, layout: Layout, footer: Text, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.layout, self.footer = layout, footer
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
            self.drawString(MARGIN_PT, 11 * mm, footer)
            self.drawRightString(MARGIN_PT + WIDTH_PT, 11 * mm, self.layout.words(place))
            super().showPage()
        super().save()
