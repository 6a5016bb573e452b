"""Plain text that wraps.

reportlab's Paragraph parses markup, which costs most of a record's time, and in Chinese it breaks a line inside a
number or a standard's code.
"""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Final

from reportlab.lib.colors import Color
from reportlab.lib.enums import TA_CENTER, TA_RIGHT
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Flowable

from qa.records.font import font_name

_WIDE = "\u2e80-\U0010ffff"
_OPENING, _CLOSING = "（《“【", "，。、；：！？）》”】"
_UNIT = r"(?<=\d) (?:[cm]?m[²³]?|[kM]?[NP]a?|kg|[dht]|[处个组根批项])(?![A-Za-z])"
# What stays on one line: a word, a figure with its unit or a Chinese character, and marks that may not stand alone.
_UNBROKEN = re.compile(rf"[{_OPENING}]*(?:[^ {_WIDE}“]+(?:{_UNIT})?|.)[{_CLOSING},.;:)]* *")
_LINE_SPACING = 1.38
_FILL_AND_STROKE: Final = 2


@dataclass(frozen=True, slots=True)
class Lettering:
    size_pt: float
    align: int
    colour: Color
    struck: bool = False
    bold: bool = False


class Words(Flowable):
    def __init__(self, text: str, lettering: Lettering, **spacing: Any) -> None:
        """`spacing` is any of reportlab's spaceBefore, spaceAfter and keepWithNext."""
        super().__init__()
        self.text, self.lettering = text, lettering
        self.leading_pt = lettering.size_pt * _LINE_SPACING
        self.lines: list[str] = []
        vars(self).update(spacing)

    def wrap(self, room_pt: float, height_pt: float) -> tuple[float, float]:
        if abs(room_pt - self.width) > 0.001:
            self.lines = _lines(self.text, room_pt / self.lettering.size_pt)
            self.width, self.height = room_pt, len(self.lines) * self.leading_pt
        return self.width, self.height

    def split(self, room_pt: float, height_pt: float) -> list[Flowable]:
        self.wrap(room_pt, height_pt)
        count = int(height_pt / self.leading_pt)
        halves = (self.lines[:count], self.lines[count:]) if 0 < count < len(self.lines) else ()
        parts: list[Flowable] = [Words("".join(lines), self.lettering) for lines in halves]
        for part in parts:
            part.wrap(room_pt, height_pt)
        return parts

    def drawOn(self, canvas: Canvas, x: float, y: float, _sW: float = 0) -> None:
        if not self.lines:
            return
        style, text = self.lettering, canvas.beginText()
        text.setFont(font_name(), style.size_pt)
        text.setFillColor(style.colour)
        if is_stroked := style.bold or style.struck:
            canvas.saveState()
            canvas.setStrokeColor(style.colour)
            canvas.setLineWidth(style.size_pt / (45 if style.bold else 16))
        if style.bold:  # the font has one weight
            text.setTextRenderMode(_FILL_AND_STROKE)
        for number, line in enumerate(map(str.rstrip, self.lines)):
            width_pt = width_em(line) * style.size_pt
            left_pt = x + (self.width - width_pt) * {TA_CENTER: 0.5, TA_RIGHT: 1}.get(style.align, 0)
            base_pt = y + self.height - number * self.leading_pt - style.size_pt * 1.04
            text.setTextOrigin(left_pt, base_pt)
            text.textLine(line)
            if style.struck:
                middle_pt = base_pt + style.size_pt * 0.33
                canvas.line(left_pt, middle_pt, left_pt + width_pt, middle_pt)
        canvas.drawText(text)
        if is_stroked:
            canvas.restoreState()


@lru_cache(maxsize=4096)
def width_em(text: str) -> float:
    return stringWidth(text, font_name(), 1)


def _lines(text: str, room_em: float) -> list[str]:
    if width_em(text) <= room_em:
        return [text] if text else []
    lines, used_em = [""], 0.0
    for unbroken in _UNBROKEN.findall(text):
        for piece in [unbroken] if width_em(unbroken.rstrip()) <= room_em else unbroken:
            if lines[-1] and used_em + width_em(piece.rstrip()) > room_em:
                lines.append("")
                used_em = 0
            lines[-1] += piece
            used_em += width_em(piece)
    return lines
