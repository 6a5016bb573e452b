"""Whether members stand as built, and whether a signed calculation sheet still answers for its failure."""

from collections.abc import Collection, Iterable, Sequence
from fractions import Fraction
from functools import cached_property

from sqlalchemy import select
from sqlalchemy.orm import Session

from qa.checks.as_built.comparing import Line
from qa.checks.result import Verdict
from qa.checks.text import COLON, EMPTY, Text, listed
from qa.site.as_built.surveying import Compared, Survey, affected_members, inspected, lacking, readings_of
from qa.site.as_built.tables import SignedSheet
from qa.site.inspections.tables import Inspection
from qa.site.members import Member
from qa.site.signing.tables import Record
from qa.site.tables import JsonObject

UNSIGNED = Text(
    "it was closed by a re-check, but no signed calculation sheet is in force",
    "按设计核算关闭，但没有有效的已签署计算书",
)


def is_rechecked(inspection: Inspection) -> bool:
    """It fails, and the last word on that was the designer's."""
    last = inspection.nonconformities[-1] if inspection.nonconformities else None
    return inspection.verdict == Verdict.FAIL and last is not None and last.route == "recheck"


def revisions_of(members: Iterable[Member]) -> JsonObject:
    return {str(member.id): len(member.revisions) for member in members}


def values_of(calculations: Iterable[Compared]) -> JsonObject:
    return {
        str(each.calculation.id): {_key(line): str(line.used) for line in each.comparison.lines}
        for each in calculations
    }


def _key(line: Line) -> str:
    return f"{line.segment}/{line.link.measure.name}"


class Sheets:
    """For some members of one project. Nothing is loaded until it is asked for."""

    def __init__(self, session: Session, project_ids: Collection[int], members: Collection[Member]) -> None:
        self._session, self._project_ids, self.survey = session, project_ids, Survey(session, members)

    def inadequacies(self, members: Sequence[Member]) -> list[Text]:
        """Inspections can all pass, and still show less than a calculation assumed."""
        failing = {
            each.title: None
            for member in members
            for each in self.survey.of_member(member)
            if _is_inadequate(each, member)
        }
        return [Text("not adequate as built: ", "按实测值复核不满足要求：") + listed(failing)] if failing else []

    def lacks(self, inspection: Inspection) -> list[Text]:
        found = inspected(inspection, readings_of(self._session, [inspection.id])[inspection.id])
        return lacking(found.result) if found else [Text(**inspection.next_step)]

    def lapse(self, inspection: Inspection, among: Sequence[Member] | None = None) -> Text:
        """Why its closing by a re-check does not hold, for these members or else for all; empty while it does."""
        own = [each for each in self._signed if each.nonconformity_id == inspection.nonconformities[-1].id]
        if not own:
            return UNSIGNED
        members = [each for each in affected_members(self._session, inspection) if among is None or each in among]
        if outside := [each.name for each in members if str(each.id) not in own[-1].revisions]:
            return Text("its signed sheet does not cover ", "已签署的计算书未包含 ") + listed(outside)
        if changed := [each.name for each in members if not self._holds(own[-1], each)]:
            return Text(
                "since its sheet was signed, a measurement is worse or the design is revised: ",
                "计算书签署后，实测值变差或设计已修订：",
            ) + listed(changed)
        return EMPTY

    def objections(self, inspections: Iterable[Inspection], among: Sequence[Member], *, is_decided: bool) -> list[Text]:
        """What was accepted or released before sheets were signed stays so."""
        lapses = {each: self.lapse(each, among) for each in inspections if is_rechecked(each)}
        return [
            Text.of(each.nonconformities[-1].reference) + COLON + why
            for each, why in lapses.items()
            if why and not (is_decided and why is UNSIGNED and not self._was_signed(each))
        ]

    def _holds(self, own: SignedSheet, member: Member) -> bool:
        """A later sheet, for another failure of the same member, takes in all that was measured by then."""
        now = self.survey.of_member(member)
        return any(self._covers(each, member, now) for each in self._signed if each.id >= own.id)

    def _covers(self, sheet: SignedSheet, member: Member, now: Sequence[Compared]) -> bool:
        if sheet.revisions.get(str(member.id)) != len(member.revisions):
            return False
        if any(str(each.id) in sheet.values for each in self.survey.superseded(member)):
            return False
        for each in now:
            signed = sheet.values.get(str(each.calculation.id), {})
            for line in (line for line in _lines_of(each, member) if _key(line) in signed):
                then = Fraction(signed[_key(line)])
                if line.link.measure.worst(then, line.used) != then:
                    return False
        return True

    def _was_signed(self, inspection: Inspection) -> bool:
        return any(each.nonconformity_id == inspection.nonconformities[-1].id for each, _ in self._all)

    @cached_property
    def _all(self) -> list[tuple[SignedSheet, Record]]:
        chosen = select(SignedSheet, Record).join(Record).where(SignedSheet.project_id.in_(self._project_ids))
        return [(sheet, record) for sheet, record in self._session.execute(chosen.order_by(SignedSheet.id))]

    @cached_property
    def _signed(self) -> list[SignedSheet]:
        return [sheet for sheet, record in self._all if record.status == "signed"]


def _lines_of(compared: Compared, member: Member) -> list[Line]:
    """In a storey's index, the other walls answer for their own."""
    return [each for each in compared.comparison.lines if each.member and each.member.member_id == member.id]


def _is_inadequate(compared: Compared, member: Member) -> bool:
    """A storey's index is held against the members that lower it. What no table covers decides nothing."""
    comparison = compared.comparison
    lowers = any(line.is_worse for line in _lines_of(compared, member))
    if not lowers and compared.calculation.member_id is None:
        return False
    is_in_doubt = lowers or bool(comparison.inputs.disagreement)
    return comparison.verdict is Verdict.FAIL or (is_in_doubt and comparison.verdict is not Verdict.PASS)
