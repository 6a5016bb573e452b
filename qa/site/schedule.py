"""Members and their design assumptions from a schedule: all of its rows or none."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from sqlalchemy import select
from sqlalchemy.orm import Session

from qa.checks.declaration import Typed
from qa.checks.errors import InputError
from qa.checks.fields import Field, parse_values
from qa.checks.substrate.assumptions import objections_to
from qa.checks.text import Text, identity, listed, quoted
from qa.sheets import FileChoices
from qa.sheets.schedule import ScheduleRow, read_schedule
from qa.sheets.schedule_columns import Layout
from qa.site.access import Permission, enter_project, require
from qa.site.accounts import User
from qa.site.audit import action
from qa.site.database import Database
from qa.site.design import DRAWING, revise
from qa.site.members import MEMBER_FIELDS, METHOD, NAME, Member

LAYOUT = Layout((*MEMBER_FIELDS, DRAWING), lambda method: Member(method=method).assumption_fields)


@dataclass(frozen=True)
class Summary:
    """The members' names, by what became of them."""

    added: list[str] = field(default_factory=list)
    revised: list[str] = field(default_factory=list)
    unchanged: list[str] = field(default_factory=list)
    notices: list[Text] = field(default_factory=list)


def import_schedule(
    database: Database, user: User, project_id: int, data: bytes, choices: FileChoices | None = None
) -> Summary:
    with database.read() as session:
        require(session, user, project_id, Permission.DESIGN)
    schedule = read_schedule(LAYOUT, data, choices)  # slow, so before the lock

    with action(database, "schedule.import", user.id) as act:
        enter_project(act, user, project_id, Permission.DESIGN)
        known = {each.name: each for each in act.session.scalars(select(Member).filter_by(project_id=project_id))}
        _refuse_namesakes(schedule.rows, known)
        summary, kept, unrecorded, breaching = Summary(notices=schedule.notices), [], [], []
        for row in schedule.rows:
            name = row.values[NAME.name]
            member = known.get(name) or Member(project_id=project_id, name=name, method=row.values[METHOD.name])
            is_described = _describe(member, row)
            act.session.add(member)
            kept += [cell.address for key, cell in row.cells.items() if not cell.text and key in member.assumptions]
            is_revised = _revise(act.session, user, member, row)
            if row.values.get(DRAWING.name) not in (None, member.revision.drawing if member.revision else None):
                unrecorded.append(name)
            known_as = summary.revised if is_revised or is_described else summary.unchanged
            (known_as if name in known else summary.added).append(name)
            if is_revised and any(each.is_breach for each in objections_to(member.method, member.assumptions)):
                breaching.append(name)
    if breaching:
        breach = Text(
            "These designs breach the standards; see each member: ", "以下构件的设计假定不符合标准，详见构件页面："
        )
        summary.notices.append(breach + listed(breaching))
    if kept:
        blank = Text("Blank, so the assumption stated before still holds: ", "以下单元格为空，仍沿用原设计假定：")
        summary.notices.append(blank + listed(kept))
    if unrecorded:
        same = Text("The drawing was not recorded, as no assumption changed: ", "设计假定无变化，未记录图纸编号：")
        summary.notices.append(same + listed(unrecorded))
    return summary


def _refuse_namesakes(rows: Iterable[ScheduleRow], known: Mapping[str, Member]) -> None:
    """A name spelt a little differently would make a second member, and leave the first on its old limits."""
    spellings = {identity(name): name for name in known}
    cells: dict[str, str] = {}
    for row in rows:
        name = row.values[NAME.name]
        if name in cells:
            problem = Text("{name} is also in cell {cell}", "{name}与单元格 {cell} 重复")
            raise row.refuse(NAME, problem, name=quoted(name), cell=cells[name])
        if name not in known and (other := spellings.setdefault(identity(name), name)) != name:
            problem = Text(
                "{name} is almost {other}; spell it the same, or name it so that they differ clearly",
                "{name}与{other}几乎相同；若为同一构件请统一写法，否则请改用易区分的名称",
            )
            raise row.refuse(NAME, problem, name=quoted(name), other=quoted(other))
        cells[name] = row.cells[NAME.name].address


def _describe(member: Member, row: ScheduleRow) -> bool:
    """Fill in what the member lacks. Another method, storey or place suggests another member of the same name."""
    changed = False
    for each in MEMBER_FIELDS:
        stored, given = getattr(member, each.name), row.values.get(each.name)
        if given and stored is None:
            setattr(member, each.name, given)
            changed = True
        elif given and identity(given) != identity(stored):
            problem = Text(
                "{name} already exists with “{stored}”, not “{given}”; correct the cell, or use another name",
                "已有构件{name}的此项为“{stored}”，而非“{given}”；请更正该单元格，若为另一构件请另取名称",
            )
            raise row.refuse(each, problem, name=quoted(member.name), stored=each.show(stored), given=each.show(given))
    return changed


def _revise(session: Session, user: User, member: Member, row: ScheduleRow) -> bool:
    """What the row leaves out stays as stated: dropping a design's tighter limit could turn a fail into a pass."""
    fields = LAYOUT.assumptions[member.method]
    is_same = all(_says_the_same(fields[name], member.assumptions, row.assumptions) for name in row.assumptions)
    if not row.assumptions or (member.revision and is_same):
        return False
    drawing = row.values.get(DRAWING.name)
    if not drawing:
        raise row.refuse(DRAWING, Text("is needed for new or changed assumptions", "新增或修改设计假定时必填"))
    drawings = [identity(revision.drawing) for revision in member.revisions]
    if identity(drawing) in drawings and identity(drawing) != drawings[-1]:
        problem = Text(
            "{drawing} has been superseded by {latest} for this member; update the row, or cite a newer drawing",
            "该构件的{drawing}已被{latest}取代；请更新该行，或填写更新的图纸编号",
        )
        raise row.refuse(DRAWING, problem, drawing=quoted(drawing), latest=quoted(member.revisions[-1].drawing))
    session.flush()  # a new member needs its id
    revise(session, user, member, drawing, {**member.assumptions, **row.assumptions})
    return True


def _says_the_same(each: Field, stored: Typed, given: Typed) -> bool:
    """By value: 1.5 cm is 15 mm."""
    try:
        before, after = (parse_values([each], {each.name: typed.get(each.name)}) for typed in (stored, given))
    except InputError:  # stored under rules that have since changed
        return False
    return before == after
