"""Projects, and each one's overview."""

from collections.abc import Sequence

from marshmallow import Schema, fields

from qa.site import projects
from qa.site.members import METHOD
from qa.site.overview import Overview, overview
from qa.site.registers import REGISTERS
from qa.web.api.fields import Extended, declared, many, one_of, text
from qa.web.api.routes import Body, blueprint
from qa.web.context import database, user


class ProjectSchema(declared(*projects.PROJECT_FIELDS)):  # type: ignore[misc]
    id = fields.Integer(dump_only=True)


class TaskSchema(Schema):
    subject = fields.Function(
        lambda task: "projects" if task.page == "project" else task.page,
        metadata={
            "type": "string",
            "enum": [*REGISTERS, "imports", "projects"],
            "description": "What `id` is the id of",
        },
    )
    id = fields.Integer()
    title, title_zh = text("title")
    detail, detail_zh = text("detail", allow_none=True)
    due_on = fields.Date(allow_none=True)


class LotProgressSchema(Schema):
    id = fields.Integer()
    name = fields.String()
    items = fields.Integer(metadata={"description": "In its plan"})
    items_done = fields.Integer()
    accepted = fields.Boolean(attribute="is_accepted", metadata={"description": "And nothing has come to light since"})


class ProgressSchema(Schema):
    lots = many(LotProgressSchema, "Without the rejected ones")
    members_without_lot = fields.Integer()
    accepted = fields.Boolean(attribute="is_accepted")


class StoreySchema(ProgressSchema):
    storey = fields.String(allow_none=True)


class SubdivisionSchema(ProgressSchema):
    method = one_of(METHOD)


class DivisionSchema(ProgressSchema):
    division = fields.String()
    methods = many(SubdivisionSchema, "Its 分项")


class OverviewSchema(Schema):
    project = fields.Nested(ProjectSchema)
    today = fields.Date(metadata={"description": "In the project's time zone"})
    awaiting = many(TaskSchema, "What awaits you")
    failed = many(TaskSchema)
    overdue = many(TaskSchema)
    upcoming = many(TaskSchema)
    storeys = many(StoreySchema)
    divisions = many(DivisionSchema, "分部")


@blueprint.get("/projects")
@blueprint.response(200, ProjectSchema(many=True))
def list_projects() -> Sequence[projects.Project]:
    """The projects in which you have a role"""
    return projects.list_projects(database(), user())


@blueprint.post("/projects")
@blueprint.arguments(ProjectSchema)
@blueprint.response(201, ProjectSchema)
def create_project(body: Body) -> projects.Project:
    """Create a project

    For administrators. Its creator becomes its manager.
    """
    return projects.create_project(database(), user(), body)


@blueprint.get("/projects/<id:project_id>/overview")
@blueprint.response(200, OverviewSchema)
def get_overview(project_id: int) -> Extended:
    """What awaits you, what failed, what is due, and how far the work has got"""
    seen = overview(database(), user(), project_id)
    return Extended(
        seen,
        today=seen.project.today(),
        storeys=[Extended(part, storey=storey or None) for storey, part in seen.storeys.items()],
        divisions=[_division(seen, name) for name in seen.divisions],
    )


def _division(seen: Overview, name: str) -> Extended:
    methods = [Extended(part, method=method) for method, part in seen.divisions[name].items()]
    return Extended(seen.division(name), division=name, methods=methods)
