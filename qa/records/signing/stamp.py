"""A signature's visible stamp. Drawn by reportlab, as pyHanko's own garbles Chinese."""

import io
from dataclasses import dataclass

from reportlab.lib.colors import HexColor
from reportlab.lib.utils import ImageReader
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.pdfgen.canvas import Canvas

from qa.records.font import font_name, printable

_INK, _GREY = HexColor("#174a8b"), HexColor("#778291")
_PADDING_PT, _LEAST_NAME_PT = 5, 7


@dataclass(frozen=True)
class Stamp:
    name: str
    role: str
    time: str
    drawn_png: bytes | None = None


def draw_stamp(stamp: Stamp, width_pt: float, height_pt: float) -> bytes:
    """A PDF of one page of that size."""
    canvas = _canvas(output := io.BytesIO(), width_pt, height_pt)
    canvas.setStrokeColor(_INK)
    canvas.setFillColor(_INK)
    canvas.roundRect(1.5, 1.5, width_pt - 3, height_pt - 3, 3)
    room_pt, unit_pt = width_pt - 2 * _PADDING_PT, min(height_pt / 50, 1.15)
    _line(canvas, stamp.time, _PADDING_PT, 5.5 * unit_pt, 7 * unit_pt, room_pt)
    _line(canvas, stamp.role, _PADDING_PT, 15 * unit_pt, 7.5 * unit_pt, room_pt)
    floor_pt = 24 * unit_pt
    if stamp.drawn_png:
        room_pt /= 2
        picture, tall_pt = ImageReader(io.BytesIO(stamp.drawn_png)), height_pt - floor_pt - 3
        canvas.drawImage(picture, width_pt / 2, floor_pt, room_pt, tall_pt, "auto", True, "e")
    middle_pt = (floor_pt + height_pt - 3) / 2
    if stringWidth(printable(stamp.name), font_name(), _LEAST_NAME_PT) <= room_pt:
        _line(canvas, stamp.name, _PADDING_PT, middle_pt - 4.5, 13, room_pt)
    else:
        half = len(stamp.name) // 2
        _line(canvas, stamp.name[:half], _PADDING_PT, middle_pt + 1, 8, room_pt)
        _line(canvas, stamp.name[half:], _PADDING_PT, middle_pt - 8, 8, room_pt)
    canvas.save()
    return output.getvalue()


def draw_placeholder(words: str, width_pt: float, height_pt: float) -> bytes:
    """What a box shows until it is signed, so that a copy which lacks a signature says so."""
    canvas = _canvas(output := io.BytesIO(), width_pt, height_pt)
    canvas.setStrokeColor(_GREY)
    canvas.setFillColor(_GREY)
    canvas.setDash(3, 2)
    canvas.roundRect(1.5, 1.5, width_pt - 3, height_pt - 3, 3)
    canvas.setFont(font_name(), 9)
    canvas.drawCentredString(width_pt / 2, height_pt / 2 - 3, words)
    canvas.save()
    return output.getvalue()


def _canvas(output: io.BytesIO, width_pt: float, height_pt: float) -> Canvas:
    return Canvas(output, (width_pt, height_pt), initialFontName=font_name())  # type: ignore[arg-type]


def _line(canvas: Canvas, text: str, x_pt: float, y_pt: float, size_pt: float, room_pt: float) -> None:
    """Smaller where it would not fit, and never cut."""
    text = printable(text)
    canvas.setFont(font_name(), min(size_pt, room_pt / max(stringWidth(text, font_name(), 1), 1)))
    canvas.drawString(x_pt, y_pt, text)
