"""What an inspection is made on, and so which limits it is given."""

from dataclasses import dataclass

from sqlalchemy import select
from sqlalchemy.orm import Session

from qa.checks.declaration import Check
from qa.checks.errors import InputError
from qa.checks.subjects import checks_for_method, checks_for_product, stated_params
from qa.checks.text import Text
from qa.site.access import Row
from qa.site.batches import Batch
from qa.site.errors import NotFoundError
from qa.site.lots.planning import lot_params, plan_of
from qa.site.lots.tables import Lot
from qa.site.members import Member
from qa.site.projects import Project


@dataclass(frozen=True)
class Subject:
    """What an inspection is made on: a member or a batch, in a lot or not, or the project alone."""

    project: Project
    member: Member | None = None
    batch: Batch | None = None
    lot: Lot | None = None

    @property
    def name(self) -> Text:
        if self.lot:
            return Text.of(self.lot.name)
        return Text.of(self.member.name if self.member else self.batch.title if self.batch else "")

    @property
    def fitting_checks(self) -> list[Check]:
        if self.member:
            return checks_for_method(self.member.method)
        return checks_for_product(self.batch.product) if self.batch else []

    def stated_params(self, check: Check) -> dict[str, object]:
        if self.member:
            extent = lot_params(self.lot, check.kind, self.member.id) if self.lot else {}
            return stated_params(check, self.member.assumptions, method=self.member.method) | extent
        return stated_params(check, self.batch.properties, product=self.batch.product) if self.batch else {}


def find_subject(
    session: Session, project_id: int, kind: str | None, member_id: int | None, batch_id: int | None, lot_id: int | None
) -> Subject:
    """In a lot, the member or batch may be left out where the plan has one line of that kind."""
    if member_id is not None and batch_id is not None:
        problem = Text("an inspection is on a member or on a batch, not both", "一次检验只能针对一个构件或一个材料批")
        raise InputError(problem, "batch_id")
    member, batch = in_project(session, Member, project_id, member_id), in_project(session, Batch, project_id, batch_id)
    lot = in_project(session, Lot, project_id, lot_id)
    if lot:
        lines = [line for line in plan_of(lot) if line.planned.kind == kind]
        lines = [line for line in lines if not (member or batch) or line.covers(member_id, batch_id)]
        if len(lines) != 1:
            problem = Text(
                "name one line of the lot's plan: its check, and its member or batch",
                "请指定检验批计划中的一项：检验项目及其构件或材料批",
            )
            raise InputError(problem, "lot_id")
        member, batch = member or next(iter(lines[0].members), None), lines[0].batch
    return Subject(session.get_one(Project, project_id), member, batch, lot)


def in_project(session: Session, table: type[Row], project_id: int, row_id: int | None) -> Row | None:
    if row_id is None:
        return None
    row = session.scalar(select(table).where(table.project_id == project_id, table.id == row_id))
    if row is None:
        raise NotFoundError
    return row
