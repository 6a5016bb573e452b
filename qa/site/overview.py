"""A project at a glance: what awaits this user, what failed, what is due, and how far the work has got."""

from bisect import insort
from collections.abc import Sequence
from dataclasses import dataclass

from qa.checks.text import Text
from qa.site.access import InProject, Permission, Rights, require
from qa.site.accounts import User
from qa.site.database import Database
from qa.site.digest.keeping import summary_of
from qa.site.digest.notes import InDoubt, Task
from qa.site.digest.summary import Part, due_order, split_at
from qa.site.imports.viewing import awaiting_withdrawals
from qa.site.projects import Project


@dataclass(frozen=True)
class Overview:
    project: Project
    rights: Rights
    awaiting: list[Task]
    failed: list[Task]
    overdue: list[Task]
    upcoming: list[Task]
    storeys: dict[str, Part]
    divisions: dict[str, dict[str, Part]]
    """By 分部, and then by method, which is its 分项."""

    @property
    def due(self) -> list[Task]:
        return self.overdue + self.upcoming

    def division(self, name: str) -> Part:
        whole = Part()
        for part in self.divisions[name].values():
            whole.add(part)
        return whole


def ids_in_doubt(database: Database, register: str, rows: Sequence[InProject]) -> set[int]:
    """Of one project's lots or batches, those that were accepted or released, and would not be now."""
    if register not in ("lots", "batches") or not rows:
        return set()
    in_doubt = summary_of(database, rows[0].project_id).in_doubt
    return {row.id for row in rows if InDoubt(register, row.id) in in_doubt}


def overview(database: Database, user: User, project_id: int) -> Overview:
    with database.read() as session:
        rights = require(session, user, project_id, Permission.VIEW)
        project = session.get_one(Project, project_id)
        withdrawals = awaiting_withdrawals(session, project_id) if rights.allow(Permission.SUPERVISE) else ()
    summary = summary_of(database, project_id)
    title = Text("The withdrawal of an import", "撤销导入申请")
    awaiting = [Task("imports", each.import_id, title, Text.of(each.reason)) for each in withdrawals]
    awaiting += summary.tasks["supervisor"] if rights.allow(Permission.SUPERVISE) else []
    awaiting += summary.tasks["designer"] if rights.allow(Permission.RECHECK) else []
    due = summary.tasks["due"]
    if due_on := project.periodic_due_on:
        title, due = Text("First periodic inspection", "首次定期检查"), list(due)
        insort(due, Task("project", project_id, title, Text.of("GB 50702-2011 3.1.8"), due_on), key=due_order)
    overdue, upcoming = split_at(due, project.today())
    failed = summary.tasks["failed"]
    return Overview(project, rights, awaiting, failed, overdue, upcoming, summary.storeys, summary.divisions)
