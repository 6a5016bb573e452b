"""A laboratory's workbook of any length: 12 columns of invented readings, the same for the same number of rows."""

import random
from collections.abc import Callable
from datetime import date, timedelta
from pathlib import Path

import xlsxwriter

KIND = "characteristic-value"
PARAMS = {"confidence": "0.75", "required": "2.0", "unit": "MPa"}
OTHER_CHECKS = {
    "layer-thickness": {"system": "ecc", "design_mm": "15", "places": "1000"},
    "pull-off-lab": {},
}
"""Those that read other columns of the same workbook."""

_HEADINGS = (
    *("试件编号", "组号", "批号", "检测部位", "试验日期", "实测厚度（mm）", "粘合面面积（mm²）", "破坏荷载（kN）"),
    *("粘结强度（MPa）", "破坏形式", "基材破坏面积", "备注"),
)
_FIRST_DAY = date(2026, 1, 5)


def write_workbook(path: Path, rows: int) -> None:
    """As Excel would save it: shared strings, dates, a percent format, and strengths that are not rounded."""
    gauss: Callable[[float, float], float] = random.Random(rows).gauss
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet("原始记录")
        sheet.set_column(4, 4, 12, book.add_format({"num_format": "yyyy-mm-dd"}))
        sheet.set_column(10, 10, 12, book.add_format({"num_format": "0%"}))
        sheet.write_row(0, 0, _HEADINGS)
        for row in range(rows):
            area_mm2, load_kn = round(gauss(1600, 8), 1), round(gauss(4.8, 0.25), 3)
            place = (f"S{row + 1:06}", f"G{row // 5 + 1:05}", "B2601", f"{row // 500 + 1} 区 {row % 50 + 1} 轴")
            figures = (round(gauss(17.5, 0.4), 1), area_mm2, load_kn, 1000 * load_kn / area_mm2)
            day, remark = _FIRST_DAY + timedelta(days=row // 1000), "复核" if row % 20 == 0 else "正常"
            sheet.write_row(row + 1, 0, (*place, day, *figures, "基材内聚破坏", 1, remark))
