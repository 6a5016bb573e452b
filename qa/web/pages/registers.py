"""Every register's list, with its search, filters and pages, and its export."""

from collections.abc import Sequence

from flask import Blueprint, Response, request
from flask.typing import ResponseReturnValue

from qa.site.access import InProject
from qa.site.overview import ids_in_doubt
from qa.site.projects import get_project
from qa.site.registers import PAGE_SIZE, REGISTERS, list_register
from qa.web.context import database, download, id_argument, language, user
from qa.web.files import XLSX
from qa.web.forms import Form

blueprint = Blueprint("registers", __name__)
_PATH = f"/projects/<id:project_id>/<any({', '.join(REGISTERS)}):register>"


@blueprint.app_template_global()
def in_doubt(register: str, rows: Sequence[InProject]) -> set[int]:
    return ids_in_doubt(database(), register, rows)


@blueprint.get(_PATH)
def show(project_id: int, register: str) -> ResponseReturnValue:
    project, rights = get_project(database(), user(), project_id)
    form = Form(request.args)
    wanted = form.typed(REGISTERS[register].fields)
    # One more than a page, to know whether there is another.
    rows = list_register(
        database(), user(), project_id, register, wanted, before=id_argument("before"), most=PAGE_SIZE + 1
    )
    return form.render(
        "register.html",
        project=project,
        rights=rights,
        register=REGISTERS[register],
        wanted=wanted,
        rows=rows[:PAGE_SIZE],
        has_older=len(rows) > PAGE_SIZE,
    )


@blueprint.get(f"{_PATH}.xlsx")
def export(project_id: int, register: str) -> Response:
    from qa.records.workbook import register_workbook

    project, _ = get_project(database(), user(), project_id)
    declared = REGISTERS[register]
    rows = list_register(database(), user(), project_id, register, Form(request.args).typed(declared.fields), most=None)
    workbook = register_workbook(declared, project, rows[::-1], language(), in_doubt(register, rows))
    return download(workbook, f"{project.code}-{declared.title.to(language())}.xlsx", XLSX)
