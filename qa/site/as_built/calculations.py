"""Stating the inputs of a member's capacity check or a storey's index, and seeing them beside what was built."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from sqlalchemy import select
from sqlalchemy.orm import Session

from qa.checks import get_check
from qa.checks.as_built import serving
from qa.checks.as_built.agreeing import disagreement
from qa.checks.declaration import Check, Typed, refuse_reading
from qa.checks.errors import InputError
from qa.checks.fields import Choice, Field, Label, Option, parse_values, without_blanks
from qa.checks.text import EMPTY, Text, identity, listed, quoted
from qa.sheets.calculations import read_parameters
from qa.site.access import Permission, Rights, enter_project, load_to_change, load_to_view, require
from qa.site.accounts import User
from qa.site.as_built.surveying import DIRECTIONS, Compared, Survey
from qa.site.as_built.tables import Calculation
from qa.site.audit import action
from qa.site.database import Database
from qa.site.errors import ConflictError
from qa.site.members import Member
from qa.site.projects import Project

SOURCE = Label("drawing", Text("Calculation or drawing", "计算书或图纸编号"), required=True)
WHY_WITHDRAWN = Label("reason", Text("Why it is withdrawn", "撤回原因"), required=True, longest=500)
STOREY = Label("storey", Text("Storey", "楼层"), required=True, longest=40)
DIRECTION = Choice(
    "direction", Text("Direction", "方向"), tuple(Option(*each) for each in DIRECTIONS.items()), required=True
)
MOST_SEGMENTS = 200


@dataclass(frozen=True)
class AsBuilt:
    """Of a member, or of a storey."""

    compared: Sequence[Compared]
    revisions: Sequence[Calculation]
    """All that were ever stated for it, oldest first."""
    assumptions: Typed = field(default_factory=dict)
    """A member's, with the old member's strengths lowered to any that an inspection found."""

    @property
    def has_history(self) -> bool:
        return any(each.number > 1 for each in self.revisions)

    def last(self, kind: str, direction: str | None = None) -> Calculation | None:
        return next(
            (each for each in reversed(self.revisions) if (each.kind, each.direction) == (kind, direction)), None
        )


def member_check(member: Member, kind: str) -> Check:
    kinds = serving.kinds_for(member.method)
    if kind not in kinds:
        problem = Text(
            "{kind} does not serve this method; use one of: {kinds}", "{kind}不适用于该加固方法，可选：{kinds}"
        )
        raise InputError(problem.format(kind=quoted(kind), kinds=listed(kinds, len(kinds))), "kind")
    return get_check(kind)


def own_fields(member: Member, check: Check) -> list[Field]:
    """Those left to type, after the member's assumptions have stated theirs and the tests have theirs."""
    stated = serving.stated_by_design(check, member.method, member.design_values)
    return typed_fields(each for each in check.params_for(stated) if each.name not in stated)


def inputs_in_file(member: Member, check: Check, data: bytes) -> dict[str, str]:
    """From a filled template. It may repeat what the member's assumptions state, but not differ from it."""
    typed, _ = read_parameters(check, data)
    stated = serving.stated_by_design(check, member.method, member.design_values)
    for each in (each for each in check.params if each.name in typed and each.name in stated):
        given, due = each.parse(typed.pop(each.name)), each.parse(stated[each.name])
        if given != due:
            problem = Text(
                "the file has {given}, but the member's assumptions have {due}",
                "文件中为 {given}，而构件的设计假定为 {due}",
            )
            raise each.refuse(problem, given=each.show(given), due=each.show(due))
    own = {each.name for each in own_fields(member, check)}
    for each in (each for each in check.params if each.name in typed and each.name not in own):
        raise each.refuse(Text("this is not typed for this member; leave it blank", "本构件无需填写此项，请留空"))
    return typed


def typed_fields(fields: Iterable[Field]) -> list[Field]:
    return [each for each in fields if not serving.is_tested(each.name)]


def member_as_built(database: Database, user: User, member_id: int) -> AsBuilt:
    with database.read() as session:
        member, _ = load_to_view(session, user, Member, member_id)
        survey = Survey(session, [member])
        own = [each for each in survey.revisions if each.member_id]
        return AsBuilt(survey.of_member(member), own, survey.assumptions(member))


def storeys_as_built(
    database: Database, user: User, project_id: int, permission: Permission = Permission.VIEW
) -> tuple[Project, Rights, dict[str, tuple[list[Member], AsBuilt]]]:
    """Each storey that has members, with them, and with its index in each direction."""
    with database.read() as session:
        rights = require(session, user, project_id, permission)
        chosen = select(Member).filter_by(project_id=project_id).where(Member.storey.is_not(None))
        members = session.scalars(chosen.order_by(Member.id)).all()
        survey, storeys = Survey(session, members), {}
        for storey in dict.fromkeys(each.storey or "" for each in members):
            current = [each for each in survey.calculations if each.storey == storey and not each.withdrawn_for]
            revisions = [each for each in survey.revisions if each.storey == storey]
            as_built = AsBuilt([survey.compared(each) for each in current], revisions)
            storeys[storey] = [each for each in members if each.storey == storey], as_built
        return session.get_one(Project, project_id), rights, storeys


def state_calculation(
    database: Database, user: User, member_id: int, kind: str, typed: Typed, replaces: int = 0
) -> Calculation:
    """Add a revision after number `replaces`. `typed` holds the drawing and the check's parameters."""
    with action(database, "calculation.state", user.id) as act:
        member = load_to_change(act, user, Member, member_id, Permission.DESIGN)
        check = member_check(member, kind)
        drawing, params = _split(typed)
        stated = serving.stated_by_design(check, member.method, member.design_values)
        _refuse_taken(check.params, params, stated)
        if lacking := lacking_assumptions(member, check):
            raise InputError(lacking)
        try:
            check.evaluate(params | stated, [])
        except InputError as error:
            error.place = Text("The member's design assumptions", "构件的设计假定") if error.field in stated else None
            raise
        if refusal := disagreement(check, check.parse_params(params | stated), member.method, member.design_values):
            raise refusal
        row = Calculation(project_id=member.project_id, member_id=member.id, kind=kind, params=params, segments=[])
        return _add(act.session, user, row, drawing, replaces)


def state_storey_index(
    database: Database, user: User, project_id: int, typed: Typed, segments: Sequence[Typed], replaces: int = 0
) -> Calculation:
    """`typed` holds the storey, the direction, the drawing and the parameters. A segment is named as its member is."""
    with action(database, "calculation.state", user.id) as act:
        enter_project(act, user, project_id, Permission.DESIGN)
        place = parse_values((STOREY, DIRECTION), {name: typed.get(name) for name in (STOREY.name, DIRECTION.name)})
        members = act.session.scalars(select(Member).filter_by(project_id=project_id)).all()
        if place["storey"] not in {each.storey for each in members}:
            raise STOREY.refuse(
                Text("no member is on {storey}", "没有位于{storey}的构件"), storey=quoted(place["storey"])
            )
        if len(segments) > MOST_SEGMENTS:
            raise InputError(Text(f"at most {MOST_SEGMENTS} segments", f"墙段不能超过 {MOST_SEGMENTS} 个"), "segments")
        drawing, params = _split({name: value for name, value in typed.items() if name not in place})
        check = get_check(serving.STOREY_INDEX)
        check.evaluate(params, segments)
        for each in segments:
            _refuse_taken(check.columns, without_blanks(each), {})
        _match_segments(check, segments, members, place["storey"])
        rows = [without_blanks(each) for each in segments]
        row = Calculation(project_id=project_id, kind=check.kind, params=params, segments=rows, **place)
        return _add(act.session, user, row, drawing, replaces)


def withdraw_calculation(database: Database, user: User, calculation_id: int, reason: str) -> Calculation:
    """Its revisions stay, and any sheet that the member gets says that it was withdrawn."""
    with action(database, "calculation.withdraw", user.id) as act:
        last = load_to_change(act, user, Calculation, calculation_id, Permission.DESIGN)
        reason = parse_values([WHY_WITHDRAWN], {"reason": reason})["reason"]
        if last.withdrawn_for:
            raise ConflictError(Text("It is withdrawn already.", "该计算已撤回。"))
        kept = ("project_id", "member_id", "storey", "direction", "kind", "params", "segments")
        row = Calculation(withdrawn_for=reason, **{name: getattr(last, name) for name in kept})
        return _add(act.session, user, row, last.drawing, last.number)


def lacking_assumptions(member: Member, check: Check) -> Text:
    needed = [each for each in member.assumption_fields if each.name == serving.NEEDED.get(check.kind)]
    labels = listed(each.label for each in needed if member.design_values[each.name] is None)
    return (
        Text("First state in the member's assumptions: ", "请先在构件的设计假定中填写：") + labels if labels else EMPTY
    )


def _refuse_taken(fields: Iterable[Field], typed: Typed, stated: Typed) -> None:
    for each in fields:
        if each.name in typed and (each.name in stated or serving.is_tested(each.name)):
            raise each.refuse(
                Text(
                    "the member's assumptions or its tests state this",
                    "此项由构件的设计假定或检验结果确定，不能在此填写",
                )
            )


def _split(typed: Typed) -> tuple[str, dict[str, object]]:
    params = without_blanks(typed)
    return parse_values([SOURCE], {SOURCE.name: params.pop(SOURCE.name, None)})[SOURCE.name], params


def _match_segments(check: Check, segments: Sequence[Typed], members: Sequence[Member], storey: str) -> None:
    """A segment need not be a member. One that is may not claim more than its design."""
    columns = {each.name: each for each in check.columns}
    named = {identity(each.name): each for each in sorted(members, key=lambda each: each.storey == storey)}
    for index, values in enumerate(check.parse_readings(segments)):
        member = named.get(identity(values[serving.SEGMENT_NAME] or ""))
        if member and member.storey != storey:
            problem = Text("the member {name} is not on this storey", "构件{name}不在该楼层")
            raise refuse_reading(index, columns[serving.SEGMENT_NAME], problem, name=quoted(member.name))
        for name, most in serving.beyond_design(values, member.design_values if member else {}).items():
            problem = Text("the member's design has only {most}", "该构件的设计假定仅为 {most}")
            raise refuse_reading(index, columns[name], problem, most=most)
        if member and (refusal := disagreement(check, values, member.method, member.design_values)):
            refusal.row = index + 1
            raise refusal


def _add(session: Session, user: User, row: Calculation, drawing: str, replaces: int) -> Calculation:
    same = {name: getattr(row, name) for name in ("project_id", "member_id", "storey", "direction", "kind")}
    if replaces != len(session.scalars(select(Calculation.id).filter_by(**same)).all()):
        raise ConflictError(
            Text(
                "Someone has revised this calculation meanwhile. Check theirs first.",
                "该计算刚被他人修订，请先核对最新版本。",
            )
        )
    row.number, row.drawing, row.stated_by = replaces + 1, drawing, session.get_one(User, user.id)
    session.add(row)
    return row
