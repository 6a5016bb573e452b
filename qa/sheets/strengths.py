"""Holds a lab's own strength column against its load ÷ area, for the checks that take only one side of that sum."""

import re
from collections.abc import Callable
from math import isclose

from importers import Table
from importers.header import Column
from importers.memo import Memo
from importers.numbers import approximate, rounding
from qa.checks.text import Text, listed
from qa.checks.units import factor

_STRENGTH = re.compile(r"强度|strength|stress|应力", re.I)
_NOT_MEASURED = re.compile(r"设计|等级|标准|控制|屈服|混凝土|design|grade|yield|concrete", re.I)


def strength_notices(table: Table) -> list[Text]:
    load = _only(table, "N", lambda column: True)
    area = _only(table, "mm²", lambda column: True)
    strength = _only(table, "MPa", lambda column: _STRENGTH.search(column.title))
    # A check that takes both compares them itself, and says which counts.
    if not load or not area or not strength or bool(load.match) == bool(strength.match):
        return []
    scale = _scale(load, "N") / _scale(area, "mm²") / _scale(strength, "MPa")
    loads, areas, strengths = (table.body.shown(column.position) for column in (load, area, strength))
    value_of, differing = Memo(approximate), []
    for row in dict.fromkeys(table.rows):
        force, section, stated = value_of[loads[row]], value_of[areas[row]], approximate(strengths[row])
        if not (force and section and stated) or isclose(computed := force / section * scale, stated):
            continue
        # An area is often nominal, and so exact.
        slack = rounding(loads[row]) / abs(force) + min(rounding(areas[row]) / abs(section), 0.005)
        if abs(computed - stated) > rounding(strengths[row]) + slack * abs(computed):
            differing.append(f"{table.header.sheet.address(row, strength.position)} {strengths[row]} ≠ {computed:.5g}")
    said = Text("The file's strength differs from its load ÷ area: ", "文件中的强度与其荷载 ÷ 面积不符：")
    return [said + listed(differing)] if differing else []


def _only(table: Table, unit: str, is_named: Callable[[Column], object]) -> Column | None:
    columns = [each for each in table.header.columns if each.unit and factor(each.unit, unit) and is_named(each)]
    measured = [each for each in columns if not each.is_dismissed and not _NOT_MEASURED.search(each.title)]
    return measured[0] if len(measured) == 1 else None


def _scale(column: Column, unit: str) -> float:
    return float(factor(column.unit, unit) or 1)
