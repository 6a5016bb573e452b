"""The designer's re-check of a failed result: preparing it, what stands in its way, and what its signature does."""

from collections.abc import Sequence
from dataclasses import dataclass

from sqlalchemy import select
from sqlalchemy.orm import Session

from qa.checks import get_check
from qa.checks.as_built import serving
from qa.checks.as_built.comparing import Line
from qa.checks.as_built.sources import Inspected
from qa.checks.declaration import Typed
from qa.checks.errors import InputError
from qa.checks.fields import Label, parse_values
from qa.checks.result import Finding, Verdict
from qa.checks.substrate.assumptions import objections_to
from qa.checks.text import COLON, EMPTY, Text, listed, quoted
from qa.site.access import Permission, Rights, load_to_change, load_to_view, require
from qa.site.accounts import User
from qa.site.as_built import sheets
from qa.site.as_built.surveying import Compared, affected_members, inspected, lacking, readings_of
from qa.site.as_built.tables import Calculation, Recheck, SignedSheet
from qa.site.attachments import Attachment, attach, plain_file_name
from qa.site.audit import action
from qa.site.database import Database
from qa.site.documents import File
from qa.site.editing import refuse_while
from qa.site.errors import ConflictError, ForbiddenError, NotFoundError
from qa.site.inspections.tables import Inspection, Nonconformity, with_subject
from qa.site.members import Member
from qa.site.signing.tables import Record
from qa.site.tables import now

OUTSIDE_FIELDS = (
    Label("document", Text("The calculation's number", "核算书编号"), required=True),
    Label("note", Text("What it assumed and found", "核算依据及结论"), required=True, longest=500),
)
_CLOSED = Text("This nonconformity is closed already.", "该不合格项已关闭。")


@dataclass(frozen=True)
class Assessment:
    """A nonconformity beside the calculations of every member that its inspection stands for."""

    nonconformity: Nonconformity
    inspection: Inspection
    recheck: Recheck | None
    found: Inspected | None
    members: Sequence[Member]
    compared: Sequence[Compared]
    withdrawn: Sequence[Calculation]
    lapse: Text
    """Why it must be answered again, although a re-check has closed it."""
    assumptions: Sequence[Typed]
    """Of each member, with its old material as measured."""

    @property
    def is_pending(self) -> bool:
        return self.nonconformity.route is None or bool(self.lapse)

    @property
    def is_outside(self) -> bool:
        return bool(self.recheck and self.recheck.document)

    @property
    def failures(self) -> list[Finding]:
        return self.found.result.failures if self.found else []

    @property
    def unfinished(self) -> list[Text]:
        if self.inspection.hold or self.found is None:
            return [Text(**(self.inspection.hold or self.inspection.next_step))]
        return lacking(self.found.result)

    @property
    def inadequate(self) -> list[Compared]:
        return [each for each in self.compared if each.comparison.verdict is not Verdict.PASS]

    def unanswered(self, finding: Finding) -> list[Member]:
        """The members with no calculation that takes in what this finding fell short of."""
        lines = [line for line, is_fit in self._lines_for(finding) if is_fit]
        stated = {(each.calculation.member_id, each.calculation.kind) for each in self.compared}
        answered = {
            line.member.member_id
            for line in lines
            if line.member and (line.link.beside is None or (line.member.member_id, line.link.beside) in stated)
        }
        return [each for each in self.members if each.id not in answered]

    @property
    def breaches(self) -> list[Text]:
        """Of the standards, by the members' designs. No calculation mends them, so the designer must see them."""
        return [
            Text.of(f"{member.name} · ") + each.text + Text(" (", "（") + each.clause.citation + Text(")", "）")
            for member, assumptions in zip(self.members, self.assumptions, strict=True)
            for each in objections_to(member.method, assumptions)
            if each.is_breach
        ]

    def _lines_for(self, finding: Finding) -> list[tuple[Line, bool]]:
        """Those that take it in, and whether each one's check is of what its member was strengthened for."""
        return [
            (line, serving.meets_purpose(each.calculation.kind, line.member.design))
            for each in self.compared
            for line in each.comparison.lines
            if line.member and self._explains(line, finding)
        ]

    def _explains(self, line: Line, finding: Finding) -> bool:
        source = line.link.measure.sources.get(self.inspection.kind)
        return bool(
            line.measurement and line.link.answers and source and self.found and source.explains(self.found, finding)
        )

    @property
    def obstacles(self) -> list[Text]:
        """Why its sheet cannot be signed."""
        if self.nonconformity.route not in (None, "recheck"):
            return [_CLOSED]
        if self.nonconformity is not self.inspection.nonconformities[-1]:
            return [Text("a later nonconformity has taken its place", "已有更新的不合格项，应针对其核算")]
        found = [Text("the inspection is not whole: ", "检验尚未完成：") + each for each in self.unfinished[:1]]
        if not self.failures and not found:
            found.append(Text("the inspection no longer fails", "该检验已不再是不合格"))
        # The designer's own inputs say that it fails. An outside calculation does not overrule them unseen.
        if failing := [each for each in self.inadequate if each.comparison.verdict is Verdict.FAIL]:
            found.append(
                Text("not adequate as built: ", "按实测值复核不满足要求：") + listed(each.title for each in failing)
            )
        return (
            found if self.is_outside else found + self._gaps([each for each in self.inadequate if each not in failing])
        )

    @property
    def verdict(self) -> Verdict:
        if any(each.comparison.verdict is Verdict.FAIL for each in self.compared):
            return Verdict.FAIL
        return Verdict.INCOMPLETE if self.obstacles else Verdict.PASS

    @property
    def finding(self) -> Text:
        """What a signature says, once nothing stands in its way."""
        if self.is_outside:
            return Text(
                "By the designer's own calculation, which SiteQA has not checked, the work is still adequate.",
                "经设计单位另行核算（SiteQA 未作验算），上述不合格情况下仍能满足结构安全和使用要求。",
            )
        return Text(
            "With the measured values, every calculation of these members still passes.",
            "按实测值复核，所列构件的各项验算仍满足要求。",
        )

    def _gaps(self, unjudged: Sequence[Compared]) -> list[Text]:
        gaps = [Text("cannot be judged: ", "无法判定：") + each.title for each in unjudged]
        if not self.members:
            gaps.append(
                Text("it bears on no member yet, so there is nothing to calculate", "尚未涉及任何构件，无从计算")
            )
        for finding in self.failures:
            if members := self.unanswered(finding):
                unanswered = Text("no calculation of {members} answers for", "{members} 没有可回应此项的计算")
                gaps.append(unanswered.format(members=listed(each.name for each in members)) + COLON + finding.heading)
            ids = {each.id for each in members}
            lines = [each for each in self._lines_for(finding) if each[0].member and each[0].member.member_id in ids]
            if lines and not any(is_fit for _, is_fit in lines):
                gaps.append(
                    Text(
                        "it needs a check of what the member was strengthened for",
                        "须有与构件加固目的（受压、受剪或受弯）相符的验算",
                    )
                )
            needed = (line.link.beside for line, is_fit in lines if is_fit)
            gaps += [Text("it also needs the check: ", "还需验算：") + get_check(kind).title for kind in needed if kind]
        return list(dict.fromkeys(gaps))


def assess(session: Session, nonconformity: Nonconformity) -> Assessment:
    inspection = with_subject(session, nonconformity.inspection_id)
    members = affected_members(session, inspection)
    signed = sheets.Sheets(session, [inspection.project_id], members)
    compared = {each.calculation.id: each for member in members for each in signed.survey.of_member(member)}
    is_last = sheets.is_rechecked(inspection) and nonconformity is inspection.nonconformities[-1]
    return Assessment(
        nonconformity,
        inspection,
        last_recheck(session, nonconformity.id),
        inspected(inspection, readings_of(session, [inspection.id])[inspection.id]),
        members,
        sorted(compared.values(), key=lambda each: each.calculation.member_id is None),
        [each for each in signed.survey.calculations if each.withdrawn_for],
        signed.lapse(inspection) if is_last else EMPTY,
        [signed.survey.assumptions(member) for member in members],
    )


def last_recheck(session: Session, nonconformity_id: int) -> Recheck | None:
    chosen = select(Recheck).filter_by(nonconformity_id=nonconformity_id).order_by(Recheck.id.desc())
    return session.scalars(chosen.limit(1)).first()


def view_recheck(database: Database, user: User, nonconformity_id: int) -> tuple[Assessment, Rights]:
    with database.read() as session:
        nonconformity, rights = load_to_view(session, user, Nonconformity, nonconformity_id)
        return assess(session, nonconformity), rights


def may_prepare(rights: Rights) -> bool:
    return rights.allow(Permission.RECORD) or rights.allow(Permission.CLOSE)


def prepare_recheck(database: Database, user: User, nonconformity_id: int) -> None:
    """Put it to the designer, with the product's own calculations. It closes nothing."""
    with action(database, "recheck.prepare", user.id) as act:
        nonconformity = load_to_change(act, user, Nonconformity, nonconformity_id, Permission.VIEW)
        rights = require(act.session, user, nonconformity.project_id, Permission.VIEW)
        if not may_prepare(rights):
            raise ForbiddenError
        assessment = pending(act.session, nonconformity)
        # Only a designer may set aside a designer's outside calculation.
        if assessment.recheck is None or (assessment.is_outside and rights.allow(Permission.RECHECK)):
            act.session.add(_recheck(user, nonconformity))


def cite_calculation(
    database: Database, user: User, nonconformity_id: int, typed: Typed, files: Sequence[File] = ()
) -> None:
    """Prepare the sheet for a calculation that the designer made outside the product, with its PDF if there is one."""
    with action(database, "recheck.prepare", user.id) as act:
        nonconformity = load_to_change(act, user, Nonconformity, nonconformity_id, Permission.RECHECK)
        add_outside(act.session, user, pending(act.session, nonconformity), typed, files)


def add_outside(session: Session, user: User, assessment: Assessment, typed: Typed, files: Sequence[File] = ()) -> None:
    values = parse_values(OUTSIDE_FIELDS, typed)
    if unfinished := assessment.unfinished:
        raise InputError(Text("A re-check needs the whole result first: ", "设计核算前应先完成检验：") + unfinished[0])
    if len(files) > 1:
        raise InputError(Text("send the calculation as one PDF", "核算书请合并为一个 PDF 文件"), "files")
    for name, content in files:
        if not content.startswith(b"%PDF-"):
            raise InputError(Text("{name} is not a PDF", "{name}不是 PDF 文件").format(name=quoted(name)), "files")
        attachment_id = attach(session, assessment.nonconformity.project_id, content)
        values |= {"attachment_id": attachment_id, "file_name": plain_file_name(name)}
    session.add(_recheck(user, assessment.nonconformity, **values))


def outside_file(database: Database, user: User, recheck_id: int) -> File:
    with database.read() as session:
        recheck, _ = load_to_view(session, user, Recheck, recheck_id)
        if recheck.file_name is None:
            raise NotFoundError
        return recheck.file_name, session.get_one(Attachment, recheck.attachment_id).content


def pending(session: Session, nonconformity: Nonconformity) -> Assessment:
    assessment = assess(session, nonconformity)
    if not assessment.is_pending:
        raise ConflictError(_CLOSED)
    return assessment


def close_by_signature(session: Session, record: Record, designer: User) -> None:
    """With the sheet's last signature. The result stays a fail, and the lot still waits for its supervisor."""
    nonconformity = session.get_one(Nonconformity, record.subject_id)
    require(session, designer, nonconformity.project_id, Permission.RECHECK)
    assessment = assess(session, nonconformity)
    refuse_while(assessment.obstacles)
    session.add(
        SignedSheet(
            project_id=nonconformity.project_id,
            nonconformity_id=nonconformity.id,
            record_id=record.id,
            revisions=sheets.revisions_of(assessment.members),
            values=sheets.values_of(assessment.compared),
        )
    )
    nonconformity.route, nonconformity.document = "recheck", record.number
    nonconformity.note = assessment.recheck.note if assessment.recheck else None
    nonconformity.closed_by_id, nonconformity.closed_at = designer.id, now()


def _recheck(user: User, nonconformity: Nonconformity, **values: object) -> Recheck:
    return Recheck(
        project_id=nonconformity.project_id, nonconformity_id=nonconformity.id, prepared_by_id=user.id, **values
    )
