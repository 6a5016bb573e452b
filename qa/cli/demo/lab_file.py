"""An invented lab's workbook, which tests two deliveries of rope in one table."""

import io
from collections.abc import Mapping

from openpyxl import Workbook

from qa.cli.demo import readings
from qa.cli.demo.school import ROPE, School
from qa.site.accounts import User
from qa.site.database import Database
from qa.site.imports.committing import import_files
from qa.site.imports.order import Order
from qa.site.projects import Project

_MORE_LOAD_N = {"GS-2702": 60, "GS-2703": -40}
_HEADINGS = ("批号", "试样编号", "破断拉力(kN)", "弹性模量(MPa)", "伸长率(%)", "断口距离(mm)")


def import_lab_file(database: Database, users: Mapping[str, User], project: Project) -> None:
    school = School(database, users, project)
    for number in _MORE_LOAD_N:
        school.batch("rope", number, "示例钢丝绳厂", "1×19 Φ3.0", "3600 m", ROPE, 6)
    order = Order(kind="rope-tensile", details={"tested_on": school.day(3), "witness": users["supervisor"].full_name})
    import_files(database, users["lab"], project.id, order, [("钢丝绳拉伸试验记录.xlsx", _workbook())])


def _workbook() -> bytes:
    book = Workbook()
    sheet = book.worksheets[0]
    sheet.title = "拉伸试验"
    for row in (["示例检测中心 钢丝绳拉伸试验记录（虚构）"], [], _HEADINGS):
        sheet.append(row)
    for number, more_n in _MORE_LOAD_N.items():
        top = sheet.max_row + 1
        for test in readings.rope_tests(()):
            load_kn = (int(str(test["breaking_load_n"])) + more_n) / 1000
            elongation_pct = float(str(test["elongation_pct"]))
            sheet.append(
                [number, test["specimen"], load_kn, test["modulus_mpa"], elongation_pct, test["break_distance_mm"]]
            )
        sheet.merge_cells(f"A{top}:A{sheet.max_row}")
    sheet.append(["以下空白"])
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()
