"""Opening an inspection, and amending what was typed then."""

from dataclasses import dataclass

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from qa.checks import get_check
from qa.checks.declaration import Check, Typed
from qa.checks.errors import InputError
from qa.checks.fields import Day, Field, Label, parse_values, without_blanks
from qa.checks.subjects import checks_for_method, checks_for_product, stated_params
from qa.checks.text import Text
from qa.site.access import Permission, enter_project, load_to_change, require
from qa.site.accounts import User
from qa.site.audit import action
from qa.site.batches import Batch
from qa.site.database import Database
from qa.site.errors import NotFoundError
from qa.site.inspections.judging import all_readings, counted, store_verdict
from qa.site.inspections.tables import Amendment, Inspection
from qa.site.members import Member
from qa.site.projects import Project

DETAIL_FIELDS = (
    Label("location", Text("Part inspected", "检验部位")),
    Day("tested_on", Text("Date of test", "检验日期")),
    Label(
        "instrument",
        Text("Instrument", "仪器设备"),
        hint=Text("Model, number and calibration date", "型号、编号及检定日期"),
    ),
    Label("witness", Text("Witness", "见证人")),
)
REASON = Label("reason", Text("Reason", "原因"), required=True, longest=500)


@dataclass(frozen=True)
class Subject:
    """What an inspection is made on: a member, a batch, or the project alone."""

    project: Project
    member: Member | None = None
    batch: Batch | None = None

    @property
    def name(self) -> Text:
        return Text.of(self.member.name if self.member else self.batch.title if self.batch else "")

    @property
    def fitting_checks(self) -> list[Check]:
        if self.member:
            return checks_for_method(self.member.method)
        return checks_for_product(self.batch.product) if self.batch else []

    def stated_params(self, check: Check) -> dict[str, object]:
        if self.member:
            return stated_params(check, self.member.assumptions, method=self.member.method)
        return stated_params(check, self.batch.properties, product=self.batch.product) if self.batch else {}


def own_fields(check: Check, stated: Typed, chosen: Typed) -> list[Field]:
    """The parameters left for the inspector to give."""
    return [param for param in check.params_for(chosen) if param.name not in stated]


def get_subject(
    database: Database, user: User, project_id: int, member_id: int | None, batch_id: int | None
) -> Subject:
    with database.read() as session:
        require(session, user, project_id, Permission.RECORD)
        return _subject(session, project_id, member_id, batch_id)


def open_inspection(
    database: Database,
    user: User,
    project_id: int,
    kind: str,
    params: Typed,
    details: Typed | None = None,
    *,
    member_id: int | None = None,
    batch_id: int | None = None,
) -> Inspection:
    with action(database, "inspection.open", user.id) as act:
        enter_project(act, user, project_id, Permission.RECORD)
        check, subject = get_check(kind), _subject(act.session, project_id, member_id, batch_id)
        values = parse_values(DETAIL_FIELDS, details or {})
        last_number = act.session.scalar(select(func.max(Inspection.number)).filter_by(project_id=project_id))
        inspection = Inspection(
            **values | {"tested_on": values["tested_on"] or subject.project.today()},
            project=subject.project,
            member=subject.member,
            batch=subject.batch,
            revision=subject.member.revision if subject.member else None,
            number=(last_number or 0) + 1,
            kind=kind,
            stated_params=subject.stated_params(check),
            opened_by_id=user.id,
        )
        _set_params(inspection, params, [])
        act.session.add(inspection)
    return inspection


def amend_inspection(
    database: Database, user: User, inspection_id: int, params: Typed, details: Typed, reason: str
) -> None:
    """Replace the inspection's own parameters and its details."""
    with action(database, "inspection.amend", user.id) as act:
        inspection = load_to_change(act, user, Inspection, inspection_id, Permission.RECORD)
        values = parse_values((*DETAIL_FIELDS, REASON), {**details, "reason": reason})
        reason = values.pop("reason")
        before, verdict_before = typed_values(inspection), inspection.verdict
        readings = counted(all_readings(act.session, inspection))
        _set_params(inspection, params, [reading.values for reading in readings])
        for name, value in (values | {"tested_on": values["tested_on"] or inspection.tested_on}).items():
            setattr(inspection, name, value)
        if (after := typed_values(inspection)) != before:
            act.session.add(
                Amendment(
                    inspection_id=inspection_id,
                    before=before,
                    after=after,
                    verdict_before=verdict_before,
                    reason=reason,
                    amended_by_id=user.id,
                )
            )


def typed_values(inspection: Inspection) -> dict[str, object]:
    """All that an amendment can change, as a form would send it."""
    details = {field.name: str(getattr(inspection, field.name) or "") for field in DETAIL_FIELDS}
    return inspection.own_params | without_blanks(details)


def _set_params(inspection: Inspection, params: Typed, readings: list[Typed]) -> None:
    check, stated = inspection.check, inspection.stated_params
    for param in check.params:
        if param.name in stated and param.name in without_blanks(params):
            raise param.refuse(
                Text(
                    "the design or the batch states this, not the inspection",
                    "此项由设计假定或材料批确定，不能在检验中填写",
                )
            )
    try:
        result = check.evaluate({**params, **stated}, readings)
    except InputError as error:
        if error.field in stated and not error.row and inspection.member:
            error.place = Text("The member's design assumptions", "构件的设计假定")
        raise
    inspection.own_params = without_blanks(params)
    store_verdict(inspection, result)


def _subject(session: Session, project_id: int, member_id: int | None, batch_id: int | None) -> Subject:
    if member_id is not None and batch_id is not None:
        raise InputError(
            Text("an inspection is on a member or on a batch, not both", "一次检验只能针对一个构件或一个材料批"),
            "batch_id",
        )
    member = (
        None if member_id is None else session.scalar(select(Member).filter_by(project_id=project_id, id=member_id))
    )
    batch = None if batch_id is None else session.scalar(select(Batch).filter_by(project_id=project_id, id=batch_id))
    if (member_id, batch_id) != (None, None) and not (member or batch):
        raise NotFoundError
    return Subject(session.get_one(Project, project_id), member, batch)
