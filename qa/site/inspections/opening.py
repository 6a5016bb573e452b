"""Opening an inspection, and amending what was typed then."""

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from qa.checks import get_check
from qa.checks.declaration import Check, Typed
from qa.checks.errors import InputError
from qa.checks.fields import Day, Field, Label, parse_stored, parse_values, without_blanks
from qa.checks.text import Text
from qa.site.access import Permission, enter_project, require
from qa.site.accounts import User
from qa.site.audit import Action, action
from qa.site.calibration import update_holds
from qa.site.database import Database
from qa.site.inspections.judging import all_readings, counted, load_unfrozen, store_verdict
from qa.site.inspections.subjects import Subject, find_subject, in_project
from qa.site.inspections.tables import Amendment, Inspection
from qa.site.instruments import Instrument
from qa.site.lots.forming import refuse_decided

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
NEED_AN_INSTRUMENT = ("rope-tensioning", "pull-off-site")
# What sets a test's limits or its size, and so cannot differ in its retest.
_KEPT_IN_RETEST = ("anchor_zone", "scope", "use", "required_groups")
REASON = Label("reason", Text("Reason", "原因"), required=True, longest=500)


def own_fields(check: Check, stated: Typed, chosen: Typed) -> list[Field]:
    """The parameters left for the inspector to give."""
    return [param for param in check.params_for(chosen) if param.name not in stated]


def get_subject(
    database: Database,
    user: User,
    project_id: int,
    kind: str | None = None,
    member_id: int | None = None,
    batch_id: int | None = None,
    lot_id: int | None = None,
) -> tuple[Subject, dict[str, object]]:
    """With the parameters that it states for this kind of check."""
    with database.read() as session:
        require(session, user, project_id, Permission.RECORD)
        subject = find_subject(session, project_id, kind, member_id, batch_id, lot_id)
        return subject, subject.stated_params(get_check(kind)) if kind is not None else {}


def open_inspection(
    database: Database,
    user: User,
    project_id: int,
    kind: str,
    params: Typed,
    details: Typed | None = None,
    **links: int | None,
) -> Inspection:
    """`links` are those of `new_inspection`."""
    with action(database, "inspection.open", user.id) as act:
        return start_inspection(act, user, project_id, kind, params, details, **links)


def start_inspection(
    act: Action,
    user: User,
    project_id: int,
    kind: str,
    params: Typed,
    details: Typed | None = None,
    **links: int | None,
) -> Inspection:
    """As part of a larger action."""
    enter_project(act, user, project_id, Permission.RECORD)
    inspection = new_inspection(act.session, user, project_id, kind, params, details, **links)
    act.session.add(inspection)
    return inspection


def new_inspection(
    session: Session,
    user: User,
    project_id: int,
    kind: str,
    params: Typed,
    details: Typed | None = None,
    *,
    member_id: int | None = None,
    batch_id: int | None = None,
    lot_id: int | None = None,
    follows_id: int | None = None,
    instrument_id: int | None = None,
) -> Inspection:
    """Valid, but not stored. One that follows another, as its retest or re-inspection, is on that one's subject."""
    check = get_check(kind)
    if original := in_project(session, Inspection, project_id, follows_id):
        if original.awaits_doubled_retest:
            problem = Text(
                "its retest takes twice the specimens: add them to the original inspection",
                "应加倍复验，请将复验试件录入原检验",
            )
            raise InputError(problem, "follows_id")
        if original.overtaken and not original.may_be_followed:
            raise InputError(
                Text("no retest settles this: ", "不能以复验了结：") + Text(**original.overtaken), "follows_id"
            )
        if original.kind != kind or not original.may_be_followed:
            problem = Text(
                "a retest is the same check as an original that failed, asks for a retest or is held",
                "复验须与原检验项目相同，且原检验为不合格、需复验或仪器不符合要求",
            )
            raise InputError(problem, "follows_id")
        member_id, batch_id, lot_id = original.member_id, original.batch_id, original.lot_id
    subject = find_subject(session, project_id, kind, member_id, batch_id, lot_id)
    refuse_decided(subject.lot)
    values = parse_values(DETAIL_FIELDS, details or {})
    last_number = session.scalar(select(func.max(Inspection.number)).filter_by(project_id=project_id))
    inspection = Inspection(
        **values | {"tested_on": values["tested_on"] or subject.project.today()},
        project=subject.project,
        member=subject.member,
        batch=subject.batch,
        lot=subject.lot,
        follows_id=follows_id,
        revision=subject.member.revision if subject.member else None,
        number=(last_number or 0) + 1,
        kind=kind,
        stated_params=subject.stated_params(check),
        opened_by_id=user.id,
    )
    _set_instrument(session, inspection, instrument_id)
    _set_params(session, inspection, params, [])
    return inspection


def amend_inspection(
    database: Database,
    user: User,
    inspection_id: int,
    params: Typed,
    details: Typed,
    reason: str,
    *,
    instrument_id: int | None = None,
    version: int | None = None,
) -> None:
    """Replace the inspection's own parameters and its details. Another instrument holds for later readings."""
    with action(database, "inspection.amend", user.id) as act:
        inspection = load_unfrozen(act, user, inspection_id)
        values = parse_values((*DETAIL_FIELDS, REASON), {**details, "reason": reason})
        reason = values.pop("reason")
        before, verdict_before = typed_values(inspection), inspection.verdict
        inspection.edit(version, values | {"tested_on": values["tested_on"] or inspection.tested_on})
        _set_instrument(act.session, inspection, instrument_id or inspection.instrument_id)
        readings = counted(all_readings(act.session, inspection))
        _set_params(act.session, inspection, params, [reading.values for reading in readings])
        update_holds(act.session, [inspection])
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


def _set_instrument(session: Session, inspection: Inspection, instrument_id: int | None) -> None:
    instrument = in_project(session, Instrument, inspection.project.id, instrument_id)
    if instrument:
        inspection.instrument_id, inspection.instrument = instrument.id, instrument.title
    elif inspection.lot and inspection.kind in NEED_AN_INSTRUMENT:
        problem = Text(
            "a lot's inspection of this kind names a registered instrument", "检验批的该项检验须选择已登记的仪器"
        )
        raise InputError(problem, "instrument_id")


def typed_values(inspection: Inspection) -> dict[str, object]:
    """All that an amendment can change, as a form would send it."""
    details = {field.name: str(getattr(inspection, field.name) or "") for field in DETAIL_FIELDS}
    return inspection.own_params | without_blanks(details)


def _as_in_original(original: Inspection, params: Typed, stated: Typed) -> Typed:
    kept = [param for param in original.check.params if param.name in _KEPT_IN_RETEST and param.name not in stated]
    inherited = {param.name: original.own_params.get(param.name) for param in kept}
    typed = inherited | without_blanks(params)
    for param in kept:
        if parse_stored([param], typed) != parse_stored([param], inherited):
            raise param.refuse(Text("a retest keeps this as in its original", "复验时此项应与原检验一致"))
    return typed


def _set_params(session: Session, inspection: Inspection, params: Typed, readings: list[Typed]) -> None:
    check, stated = inspection.check, inspection.stated_params
    for param in check.params:
        if param.name in stated and param.name in without_blanks(params):
            raise param.refuse(
                Text(
                    "the design or the batch states this, or the lot does, not the inspection",
                    "此项由设计假定、材料批或检验批确定，不能在检验中填写",
                )
            )
    if inspection.follows_id:
        params = _as_in_original(session.get_one(Inspection, inspection.follows_id), params, stated)
    try:
        result = check.evaluate({**params, **stated}, readings)
    except InputError as error:
        if error.field in stated and not error.row and inspection.member:
            error.place = Text("The member's design assumptions", "构件的设计假定")
        raise
    inspection.own_params = without_blanks(params)
    store_verdict(session, inspection, result)
