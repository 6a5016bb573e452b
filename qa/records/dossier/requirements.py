"""What a handover must hold, by JGJ/T 325 6.2 and the ECC specification's 8.1, and which of it is missing."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

from sqlalchemy import select
from sqlalchemy.orm import Session, joinedload

from qa.checks import plans
from qa.checks.standards import DB32_ECC, JGJ_325, Standard
from qa.checks.text import COLON, EMPTY, SEMICOLON, Text, listed
from qa.records.forms import heads
from qa.records.forms.concealed_work import CONCEALED_WORK
from qa.records.forms.delivery import DELIVERY
from qa.records.forms.divisions import DIVISION_ACCEPTANCE, ITEM_ACCEPTANCE
from qa.records.forms.grounds import rejections
from qa.records.forms.inspection import REPORT, TENSIONING_LOG
from qa.records.forms.lot import LOT_ACCEPTANCE
from qa.records.forms.nonconformity import NONCONFORMITY_REPORT
from qa.records.forms.progress import Progress
from qa.site.as_built.rechecks import last_recheck
from qa.site.batches import PRODUCT, Batch
from qa.site.documents import Document
from qa.site.inspections.tables import SUBJECT_OPTIONS, Inspection, Nonconformity
from qa.site.lots.tables import Lot
from qa.site.projects import WORK_BASIS, Project
from qa.site.signing.tables import Record
from qa.site.standing import Evidence, Item

State = Literal["missing", "by-hand", "present"]
STATES: dict[State, Text] = {
    "missing": Text("Missing", "缺少"),
    "by-hand": Text("Add by hand", "另行归档"),
    "present": Text("Present", "已有"),
}
_UNSIGNED = Text("not signed", "尚未签署")


@dataclass(frozen=True)
class Requirement:
    clause: Text
    subject: Text
    what: Text
    state: State
    """What is "by-hand" is not kept in SiteQA."""
    detail: Text
    """What is lacking, or the records that meet it."""
    link: tuple[str, int]
    """A register's name, or "project", and the row to go to."""
    record_id: int | None = None
    """The signed record that meets it."""


@dataclass(frozen=True)
class _Basis:
    """The clause that asks for each sort of document: by topic, and for a lot's checks by kind."""

    standard: Standard | None
    clauses: Mapping[str, str] = field(default_factory=dict)

    def cite(self, *topics: str) -> Text:
        number = next((self.clauses[topic] for topic in topics if topic in self.clauses), None)
        return self.standard.clause(number).citation if self.standard and number else Text.of("GB 50300")


_ROPES = _Basis(
    JGJ_325,
    {
        **dict.fromkeys(("drawings", "material", "inspection", "lot"), "6.2.1"),
        **dict.fromkeys(("anchorage", "concealed"), "6.2.2"),
        **dict.fromkeys(("rope-tensile", "anchor-head", "rope-tensioning"), "6.2.3"),
        **dict.fromkeys(("rope-mortar", "layer-thickness", "bonded-area", "nonconformity"), "6.2.4"),
        "site": "6.2.5",
    },
)
_ECC = _Basis(
    DB32_ECC,
    {
        **dict.fromkeys(("inspection", "basis", "drawings"), "8.1.4"),
        "lot": "8.1.5",
        **dict.fromkeys(("material", "concealed", "nonconformity", "item", "division"), "8.1.6"),
        "site": "8.1.7",
    },
)
_OTHER = _Basis(None)
_BY_PRODUCT = {"rope": _ROPES, "rope-mortar": _ROPES, "ecc": _ECC}


def _basis(method: str) -> _Basis:
    return _ECC if method.startswith("ecc") else _ROPES if method in ("prestressed-rope", "rope-wrap") else _OTHER


def requirements_of(session: Session, project: Project) -> list[Requirement]:
    """The missing first."""
    order = list(STATES)
    return sorted(_Survey(session, project).everything(), key=lambda each: order.index(each.state))


class _Survey:
    def __init__(self, session: Session, project: Project) -> None:
        self.session, self.project, self.progress = session, project, Progress(session, project)
        self.certified = set(session.scalars(select(Document.owner_id).filter_by(project_id=project.id, owner="batch")))

    def everything(self) -> Iterator[Requirement]:
        seen: set[int] = set()
        for lot in self.progress.lots:
            for batch in (each for each in lot.batches if each.id not in seen):
                seen.add(batch.id)
                yield from self._of_batch(batch, _basis(lot.method), self.progress.evidence)
            yield from self._of_lot(lot)
        # One that no lot names may have been used all the same.
        delivered = (
            select(Batch).filter_by(project_id=self.project.id).where(Batch.decision.is_distinct_from("rejected"))
        )
        others = [each for each in self.session.scalars(delivered.order_by(Batch.id)) if each.id not in seen]
        evidence = Evidence(self.session, batches=others)
        for batch in others:
            yield from self._of_batch(batch, _BY_PRODUCT.get(batch.product, _OTHER), evidence)
        yield from self._of_nonconformities()
        yield from self._of_divisions()
        yield from self._of_project()

    def _of_batch(self, batch: Batch, basis: _Basis, evidence: Evidence) -> Iterator[Requirement]:
        about = _About(basis, batch.title, ("batches", batch.id))
        lacks = [] if batch.certificate else [Text("its number is not entered", "未填写合格证编号")]
        lacks += [] if batch.id in self.certified else [Text("no copy is attached", "未上传扫描件")]
        what = Text("Maker's certificate and test report", "出厂合格证及检测报告")
        yield about.needs(["material"], what, lacks, Text.of(batch.certificate or ""))
        standing, record = evidence.of_batch(batch), self.progress.signed(DELIVERY.kind, batch.id)
        for item in standing.items:
            yield self._of_item(about, item, "material")
        since = rejections([batch]) + standing.obstacles if record else []
        yield about.signed(["material"], DELIVERY.title, record, since)

    def _of_lot(self, lot: Lot) -> Iterator[Requirement]:
        about, progress = _About(_basis(lot.method), Text.of(lot.name), ("lots", lot.id)), self.progress
        standing, basis = progress.standing(lot), lot.work_basis or self.project.work_basis
        named = {batch.product for batch in lot.batches}
        for product in (each for each in plans.PRODUCTS_USED.get(lot.method, ()) if each not in named):
            yield about.needs(["material"], PRODUCT.show(product), [Text("no batch is named", "未登记所用的材料批")])
        if lot.method == "prestressed-rope":  # 6.2.1 names these, though a design may do without either
            for product in (each for each in ("anchor-bolt", "adhesive") if each not in named):
                what = PRODUCT.show(product) + Text(": certificate and test reports", "的合格证、检测及复验报告")
                yield about.by_hand("material", what, Text("if used; no batch is named", "如有使用；本批未登记该材料"))
        yield about.needs(["basis", "lot"], WORK_BASIS.label, [] if basis else [_NOT_ENTERED], Text.of(basis or ""))
        for item in standing.items:
            yield self._of_item(about, item, "inspection")
        if plans.is_concealed(lot.method):
            since, record = [], progress.signed(CONCEALED_WORK.kind, lot.id)
            if record:
                since = rejections(lot.batches) + progress.evidence.cover_obstacles(lot, standing)
            yield about.signed(["concealed"], CONCEALED_WORK.title, record, since)
        yield about.signed(["lot"], LOT_ACCEPTANCE.title, progress.lot_record(lot), standing.obstacles)

    def _of_item(self, about: "_About", item: Item, topic: str) -> Requirement:
        made = [each for each in item.inspections if each.has_readings]
        records = [self._report(each) for each in made]
        lacks = [] if item.is_done else [Text("not passed yet", "尚未合格") if made else Text("not made", "尚未检验")]
        if unsigned := [each.reference for each, record in zip(made, records, strict=True) if not record]:
            lacks.append(_UNSIGNED + COLON + listed(unsigned))
        line = item.line
        what = line.check.title + (f" · {line.members[0].name}" if line.planned.on == "member" else "")
        return about.needs([line.planned.kind, topic], what, lacks, listed(each.number for each in records if each))

    def _report(self, inspection: Inspection) -> Record | None:
        signed = self.progress.signed
        return signed(REPORT.kind, inspection.id) or signed(TENSIONING_LOG.kind, inspection.id)

    def _of_nonconformities(self) -> Iterator[Requirement]:
        chosen = select(Nonconformity).filter_by(project_id=self.project.id).order_by(Nonconformity.number)
        for each in self.session.scalars(
            chosen.options(joinedload(Nonconformity.inspection).options(*SUBJECT_OPTIONS))
        ):
            work = each.inspection.lot or each.inspection.member
            about = _About(_basis(work.method if work else ""), Text.of(each.reference), ("nonconformities", each.id))
            record = self.progress.signed(NONCONFORMITY_REPORT.kind, each.id)
            unsettled = NONCONFORMITY_REPORT.obstacles(self.session, self.project, each.id, "")
            yield about.signed(["nonconformity"], NONCONFORMITY_REPORT.title, record, unsettled)
            recheck = last_recheck(self.session, each.id) if each.route == "recheck" else None
            if recheck and recheck.document and not recheck.attachment_id:
                yield about.by_hand(
                    "nonconformity", Text("The designer's calculation", "设计核算书"), Text.of(recheck.document)
                )

    def _of_divisions(self) -> Iterator[Requirement]:
        progress, link = self.progress, ("project", self.project.id)
        for item in (each for each in progress.items if each.lots):
            about = _About(_basis(item.method), item.name, link)
            yield about.signed(["item"], ITEM_ACCEPTANCE.title, progress.item_record(item))
        for name, items in progress.divisions.items():
            about = _About(_ECC if _ECC in map(_basis, items) else _OTHER, Text.of(name), link)
            yield about.signed(["division"], DIVISION_ACCEPTANCE.title, progress.division_record(name))

    def _of_project(self) -> Iterator[Requirement]:
        progress, link, name = self.progress, ("project", self.project.id), Text.of(self.project.name)
        if progress.members_without_lot or not progress.lots:
            names = listed(each.name for each in progress.members_without_lot)
            lack = Text("members in no lot: ", "尚未划入检验批的构件：") + names if names else _NO_LOT
            yield _About(_OTHER, name, link).needs(["lot"], LOT_ACCEPTANCE.title, [lack])
        members = [*(member for lot in progress.lots for member in lot.members), *progress.members_without_lot]
        for basis in (_ROPES, _ECC, _OTHER):
            if own := [each for each in members if _basis(each.method) is basis]:
                about, drawings = _About(basis, name, link), Text("Design drawings", "施工图设计文件")
                if undrawn := [each.name for each in own if not each.revision]:
                    yield about.needs(
                        ["drawings"], drawings, [Text("none is named for ", "未注明图纸：") + listed(undrawn)]
                    )
                if named := heads.drawings_of(own):
                    yield about.by_hand("drawings", drawings, named)
                yield about.by_hand("site", Text("Record of the final acceptance on site", "竣工现场验收记录"), EMPTY)


_NOT_ENTERED = Text("not entered", "未填写")
_NO_LOT = Text("no lot has been formed", "尚未划分检验批")


@dataclass(frozen=True)
class _About:
    """Words the requirements of one subject."""

    basis: _Basis
    subject: Text
    link: tuple[str, int]

    def needs(self, topics: Sequence[str], what: Text, lacks: Sequence[Text], found: Text = EMPTY) -> Requirement:
        state: State = "missing" if lacks else "present"
        return Requirement(
            self.basis.cite(*topics), self.subject, what, state, SEMICOLON.join(lacks) or found, self.link
        )

    def signed(self, topics: Sequence[str], what: Text, record: Record | None, why: Sequence[Text] = ()) -> Requirement:
        lacks = why or ([] if record else [_UNSIGNED])
        needed = self.needs(topics, what, lacks, Text.of(record.number if record else ""))
        return replace(needed, record_id=record.id) if record and not lacks else needed

    def by_hand(self, topic: str, what: Text, detail: Text) -> Requirement:
        return Requirement(self.basis.cite(topic), self.subject, what, "by-hand", detail, self.link)
