"""Readings against their limits, drawn once for both the page and the PDF."""

import re
from collections.abc import Sequence
from math import ceil, floor, log10
from typing import Literal

from reportlab.graphics import renderSVG
from reportlab.graphics.shapes import Circle, Drawing, Line, Shape, String
from reportlab.lib.colors import Color, HexColor, white
from reportlab.pdfbase.pdfmetrics import stringWidth

from qa.checks.result import Chart, Level, Mark
from qa.checks.text import Text
from qa.records.font import font_name, printable
from qa.statistics.rounding import beside, decimals_for, plain

WIDTH_PT, HEIGHT_PT = 500, 170
LEFT_PT, RIGHT_PT, _BOTTOM_PT, _TOP_PT = 40, 408, 20, 146
FONT_PT = 8
# Beyond this, the good points of each narrow strip are thinned to its highest and lowest.
_MOST_POINTS = 600

INK, GREY, GRID = HexColor("#16202c"), HexColor("#5b6675"), HexColor("#dde2e8")
BLUE, RED = HexColor("#174a8b"), HexColor("#b3261e")
_LEGEND: dict[Mark, Text] = {
    "good": Text("Reading", "实测值"),
    "bad": Text("Not conforming", "不符合"),
    "unused": Text("Not counted", "不计入"),
}


def draw_chart(chart: Chart, language: str) -> Drawing:
    drawing = Drawing(WIDTH_PT, HEIGHT_PT, initialFontName=font_name())
    values = [float(point.value) for point in chart.points]
    ticks = round_ticks(values + [float(level.value) for level in chart.levels])

    def y_of(value: float) -> float:
        return _BOTTOM_PT + (value - ticks[0]) / (ticks[-1] - ticks[0]) * (_TOP_PT - _BOTTOM_PT)

    for tick in ticks:
        drawing.add(Line(LEFT_PT, y_of(tick), RIGHT_PT, y_of(tick), strokeColor=GRID, strokeWidth=0.5))
        drawing.add(label_at(LEFT_PT - 4, y_of(tick) - 3, f"{tick:.8g}", GREY, "end"))
    _draw_levels(drawing, [(y_of(float(level.value)), level) for level in chart.levels], language)

    step_pt = (RIGHT_PT - LEFT_PT) / len(values)
    for index in _shown_indexes(chart, values):
        radius_pt = 2.8 if len(values) <= 60 else 1.4
        for shape in _marker(
            LEFT_PT + (index + 0.5) * step_pt, y_of(values[index]), chart.points[index].mark, radius_pt
        ):
            drawing.add(shape)
    _draw_names(drawing, chart, step_pt)
    _draw_heading(drawing, chart, language)
    return drawing


def chart_svg(chart: Chart, language: str) -> str:
    return svg_of(draw_chart(chart, language))


def svg_of(drawing: Drawing) -> str:
    # reportlab closes a straight line's path, and the way back fills the gaps between its dashes.
    svg = re.sub(r'(<path d="M \S+ L \S+) Z"', r'\1"', str(renderSVG.drawToString(drawing)))
    return re.sub(rf"font-family: {font_name()}", "font-family: system-ui, sans-serif", svg)


def round_ticks(values: Sequence[float]) -> list[float]:
    """Round figures that enclose the values with some room."""
    low, high = min(values), max(values)
    room = max((high - low) * 0.08, abs(high) * 1e-3, 1e-9) if high > low else abs(high) * 0.1 or 1
    low, high = (max(low - room, 0) if low >= 0 else low - room), high + room
    decade = 10.0 ** floor(log10((high - low) / 5))
    step = next(each * decade for each in (1, 2, 5, 10) if (high - low) / (each * decade) <= 6)
    return [index * step for index in range(floor(low / step), ceil(high / step) + 1)]


def _shown_indexes(chart: Chart, values: Sequence[float]) -> list[int]:
    strip = ceil(len(values) / _MOST_POINTS)
    shown = set()
    for start in range(0, len(values), strip):
        indexes = range(start, min(start + strip, len(values)))
        shown |= {min(indexes, key=values.__getitem__), max(indexes, key=values.__getitem__)}
        shown |= {*[index for index in indexes if chart.points[index].mark == "bad"][:1]}
    return sorted(shown)


def _draw_levels(drawing: Drawing, levels: list[tuple[float, Level]], language: str) -> None:
    limits = [level.value for _, level in levels if level.is_limit]
    label_y = 0.0
    for y, level in sorted(levels, key=lambda each: each[0]):
        colour, dashes = (RED, []) if level.is_limit else (BLUE, [4, 3])
        drawing.add(Line(LEFT_PT, y, RIGHT_PT, y, strokeColor=colour, strokeWidth=0.9, strokeDashArray=dashes))
        figure = plain(level.value, 4) if level.is_limit else beside(level.value, decimals_for(level.value), *limits)
        label_y = max(y - 3, label_y + FONT_PT + 2)  # close lines keep their labels apart
        label = shortened(level.label.to(language), WIDTH_PT - RIGHT_PT - 8 - _width_pt(figure))
        drawing.add(label_at(RIGHT_PT + 4, label_y, f"{label} {figure}", colour))


def _draw_names(drawing: Drawing, chart: Chart, step_pt: float) -> None:
    """As many of the points' names as fit, each once in a run."""
    free_from_pt, last = 0.0, None
    for index, point in enumerate(chart.points):
        x = LEFT_PT + (index + 0.5) * step_pt
        if x < free_from_pt or point.label == last:
            continue
        name = shortened(point.label, 70)
        if x - _width_pt(name) / 2 >= free_from_pt:
            drawing.add(label_at(x, _BOTTOM_PT - 12, name, GREY, "middle"))
            free_from_pt, last = x + _width_pt(name) / 2 + 6, point.label


def _draw_heading(drawing: Drawing, chart: Chart, language: str) -> None:
    y, x = HEIGHT_PT - 12, float(RIGHT_PT)
    present = {point.mark for point in chart.points}
    for mark in reversed([mark for mark in _LEGEND if mark in present]):
        name = _LEGEND[mark].to(language)
        drawing.add(label_at(x, y, name, GREY, "end"))
        x -= _width_pt(name) + 8
        for shape in _marker(x, y + 3, mark, 2.8):
            drawing.add(shape)
        x -= 14
    drawing.add(label_at(4, y, shortened(chart.title.to(language), x - 4), INK))


def _marker(x: float, y: float, mark: Mark, radius_pt: float) -> list[Shape]:
    """Told apart by shape, for a black and white print."""
    if mark == "bad":
        arm = radius_pt * 1.15
        return [
            Line(x - arm, y - arm * way, x + arm, y + arm * way, strokeColor=RED, strokeWidth=1.6) for way in (1, -1)
        ]
    fill, stroke = (BLUE, BLUE) if mark == "good" else (white, GREY)
    return [Circle(x, y, radius_pt, fillColor=fill, strokeColor=stroke, strokeWidth=0.8)]


def label_at(
    x: float, y: float, text: str, colour: Color, anchor: Literal["start", "middle", "end"] = "start"
) -> String:
    return String(x, y, printable(text), fontName=font_name(), fontSize=FONT_PT, fillColor=colour, textAnchor=anchor)


def _width_pt(text: str) -> float:
    return stringWidth(printable(text), font_name(), FONT_PT)


def shortened(text: str, room_pt: float) -> str:
    kept = text[:80]
    while kept and _width_pt(kept) > room_pt:
        kept = kept[:-1]
    return text if kept == text else kept[:-1] + "…"
