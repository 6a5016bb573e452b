"""An inspection's stress-strain curves, drawn once for both the page and the PDF."""

from collections.abc import Sequence
from itertools import cycle

from reportlab.graphics.shapes import Circle, Drawing, Line, PolyLine
from reportlab.lib.colors import Color, HexColor

from qa.checks.text import Text
from qa.records.chart import (
    FONT_PT,
    GREY,
    GRID,
    INK,
    LEFT_PT,
    RED,
    RIGHT_PT,
    WIDTH_PT,
    label_at,
    round_ticks,
    shortened,
)
from qa.records.font import font_name
from qa.site.tables import JsonObject

HEIGHT_PT = 240
_BOTTOM_PT, _TOP_PT = 32, 216
_MOST_CURVES = 12  # on one drawing: as many as the key holds, and the colours tell apart
_COLOURS = "174a8b d97706 1b7f4b 7b3fa0 0e8fa3 8a5a2b d0508f 6b7f12 4f7fe0 16202c b39700 4db38a"
_DASHES = [3.0, 2.0]
TITLES = {
    "strain": Text("Stress-strain curves", "应力—应变曲线"),
    "travel": Text("Stress against crosshead travel, which is not strain", "应力—横梁位移曲线（位移不是应变）"),
}
_ACROSS = {"strain": Text("Strain (%)", "应变（%）"), "travel": Text("Crosshead travel (mm)", "横梁位移（mm）")}


def panels(curves: Sequence[JsonObject]) -> list[list[JsonObject]]:
    """The curves that share a drawing. Strain and travel never do."""
    by_axis = ([curve for curve in curves if curve["axis"] == axis] for axis in TITLES)
    return [alike[start : start + _MOST_CURVES] for alike in by_axis for start in range(0, len(alike), _MOST_CURVES)]


def draw_curves(curves: Sequence[JsonObject], language: str) -> list[Drawing]:
    """From what `curves_of` gives."""
    return [draw_panel(panel, language) for panel in panels(curves)]


def draw_panel(curves: Sequence[JsonObject], language: str) -> Drawing:
    drawing = Drawing(WIDTH_PT, HEIGHT_PT, initialFontName=font_name())
    axis, grade_mpa = curves[0]["axis"], curves[0]["grade_mpa"]
    points = [point for curve in curves for point in curve["points"]]
    across = round_ticks([0, *(max(x, 0) for x, _ in points)])
    up = round_ticks([0, grade_mpa, *(max(stress, 0) for _, stress in points)])

    def at(x: float, stress_mpa: float) -> tuple[float, float]:
        return (
            round(LEFT_PT + max(x, 0) / across[-1] * (RIGHT_PT - LEFT_PT), 2),
            round(_BOTTOM_PT + max(stress_mpa, 0) / up[-1] * (_TOP_PT - _BOTTOM_PT), 2),
        )

    for tick in across:
        drawing.add(Line(*at(tick, 0), *at(tick, up[-1]), strokeColor=GRID, strokeWidth=0.5))
        drawing.add(label_at(at(tick, 0)[0], _BOTTOM_PT - 11, f"{tick:.8g}", GREY, "middle"))
    for tick in up:
        drawing.add(Line(*at(0, tick), *at(across[-1], tick), strokeColor=GRID, strokeWidth=0.5))
        drawing.add(label_at(LEFT_PT - 4, at(0, tick)[1] - 3, f"{tick:.8g}", GREY, "end"))
    drawing.add(Line(*at(0, grade_mpa), *at(across[-1], grade_mpa), strokeColor=RED, strokeWidth=0.9))
    grade = Text("Grade {mpa}", "强度等级 {mpa}").format(mpa=grade_mpa)
    drawing.add(label_at(LEFT_PT + 4, at(0, grade_mpa)[1] + 3, grade.to(language), RED))
    drawing.add(label_at(4, HEIGHT_PT - 12, (TITLES[axis] + Text(" (MPa)", "（MPa）")).to(language), INK))
    drawing.add(label_at((LEFT_PT + RIGHT_PT) / 2, 6, _ACROSS[axis].to(language), GREY, "middle"))

    for index, (curve, code) in enumerate(zip(curves, cycle(_COLOURS.split()))):
        colour, line = HexColor(f"#{code}"), [figure for point in curve["points"] for figure in at(*point)]
        drawing.add(_stroke(line, colour, curve["valid"]))
        if curve["ends_at_break"]:
            drawing.add(Circle(line[-2], line[-1], 1.8, fillColor=colour, strokeColor=None))
        _key(drawing, index, curve["specimen"], colour, curve["valid"])
    if not all(curve["valid"] for curve in curves):
        _key(drawing, len(curves) + 1, Text("Invalid", "无效试样").to(language), GREY, is_valid=False)
    return drawing


def _stroke(line: list[float], colour: Color, is_valid: bool) -> PolyLine:
    dashes = [] if is_valid else _DASHES
    return PolyLine(line, strokeColor=colour, strokeWidth=0.9, strokeDashArray=dashes, strokeLineJoin=1)


def _key(drawing: Drawing, index: int, name: str, colour: Color, is_valid: bool) -> None:
    x, y = RIGHT_PT + 8, _TOP_PT - 4 - index * (FONT_PT + 5)
    drawing.add(_stroke([x, y, x + 13, y], colour, is_valid))
    # Machines' file names differ at the end.
    name = shortened(name[::-1], WIDTH_PT - x - 19)[::-1]
    drawing.add(label_at(x + 17, y - 3, name, INK))
