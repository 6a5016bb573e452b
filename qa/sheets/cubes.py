"""A cube's size is the inspection's, not a reading's. A file that states another would be judged on the wrong area."""

import re

from importers import Table
from importers.boxes import boxes_in
from qa.checks.errors import InputError
from qa.checks.fields import Values
from qa.checks.text import Text, quoted
from qa.sheets.cells import place

_PARAMETER = "cube_mm"
_LABEL = re.compile("尺寸|规格|边长|size|dimension", re.I)
_CUBE = re.compile(r"(100|150|200)\s*(?:mm)?(?:\s*[×xX*]\s*\1\s*(?:mm)?){0,2}")


def refuse_other_cubes(table: Table, params: Values) -> None:
    if not params.get(_PARAMETER):
        return
    header, sheet = table.header, table.header.sheet
    boxes = boxes_in(sheet, range(header.rows.start))
    stated = [(box.text, box.row, box.position) for box in boxes if _LABEL.search(box.label)]
    for column in header.columns:
        if _LABEL.search(column.title) and not column.is_dismissed:
            shown = table.body.shown(column.position)
            stated += [(shown[row], row, column.position) for row in table.rows]
    for text, row, position in stated:
        if (cube := _CUBE.fullmatch(text)) and cube[1] != params[_PARAMETER]:
            problem = Text(
                "the file's cubes are {text}, but the test is set for {side} mm; correct its cube size",
                "文件中的试块尺寸为{text}，而本检验按边长 {side} mm 评定；请更正试块边长",
            )
            error = InputError(problem.format(text=quoted(text), side=params[_PARAMETER]), _PARAMETER)
            error.label = Text("Cube size", "试块边长")
            error.place = place(sheet.name, cell=sheet.address(row, position))
            raise error
