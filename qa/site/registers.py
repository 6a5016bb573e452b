"""A project's registers (台账). Each is declared once, for its list, its search and filters, and its export."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from fractions import Fraction
from itertools import islice
from typing import Any

from sqlalchemy import Select, case, func, select
from sqlalchemy.orm import joinedload

from qa.checks import all_checks
from qa.checks.catalogue import search
from qa.checks.fields import Choice, Label, Option, parse_values
from qa.checks.result import Verdict
from qa.checks.text import EMPTY, Text, keyword
from qa.site.access import Permission, require
from qa.site.accounts import User
from qa.site.batches import PRODUCT, Batch
from qa.site.database import Database
from qa.site.following import up_to_date
from qa.site.inspections.tables import SUBJECT_OPTIONS, WITH_SUBJECT, Inspection, Nonconformity
from qa.site.instruments import Calibration, Instrument
from qa.site.lots.tables import Lot
from qa.site.members import METHOD, Member
from qa.site.nonconformities import ROUTE
from qa.site.projects import Project
from qa.site.searching import Expression, Index, Search, Term
from qa.site.standing import WITH_CONTENTS

PAGE_SIZE = 50
QUERY = Label("q", Text("Search", "搜索"))
Cell = Text | str | int | Fraction | date | None
_IDS_AT_ONCE = 5000


def _status(*options: tuple[str, str, str]) -> Choice:
    return Choice("status", Text("Status", "状态"), tuple(Option(value, Text(en, zh)) for value, en, zh in options))


BATCH_STATUS = _status(
    ("quarantined", "Quarantined", "待检"), ("released", "Released", "已放行"), ("rejected", "Rejected", "已拒收")
)
LOT_STATUS = _status(
    ("open", "Open", "未验收"), ("accepted", "Accepted", "验收合格"), ("rejected", "Rejected", "不予验收")
)
IN_DOUBT = {
    "lots": Text("Accepted, now in doubt", "已验收，现有问题"),
    "batches": Text("Released, now in doubt", "已放行，现有问题"),
}
"""The status of a row against which something has come to light since its decision."""
NONCONFORMITY_STATUS = _status(("open", "Open", "未关闭"), ("closed", "Closed", "已关闭"))
INSTRUMENT_STATUS = _status(("calibrated", "In calibration", "检定有效"), ("due", "Calibration due", "需检定"))
VERDICT = Choice("verdict", Text("Verdict", "结论"), tuple(Option(each.value, each.label) for each in Verdict))
KIND = Choice(
    "kind", Text("Check", "检验项目"), tuple(Option(kind, check.title) for kind, check in all_checks().items())
)


@dataclass(frozen=True)
class Register:
    name: str
    title: Text
    table: Any
    rows: Select[Any]
    search: Search
    filters: Sequence[tuple[Choice, Callable[[Project], Expression]]]
    columns: Sequence[tuple[Text, Callable[[Any, Project], Cell]]]
    changes_daily: bool = False
    """A filter's value depends on the day."""

    @property
    def fields(self) -> list[Label | Choice]:
        return [QUERY, *(replace(choice, required=False) for choice, _ in self.filters)]


def _or_named(choice: Choice) -> Callable[[str], Term]:
    """A word also finds the rows whose option of that filter has it in its label."""

    def term(word: str) -> Term:
        key = keyword(word)  # empty for "-" or "_", which every label would hold
        named = [each.value for each in choice.options if key and key in keyword(each.label.en + each.label.zh)]
        return Term(word, {choice.name: named})

    return term


def _numbers(digits: str) -> list[int]:
    return [int(digits)] if digits.isascii() and digits.isdigit() and len(digits) < 10 else []


def _inspection_term(word: str) -> Term:
    kinds = [check.kind for check in search(all_checks().values(), word, by_name=True) if keyword(word)]
    return Term(word, {"kind": kinds, "number": _numbers(word.rpartition("-")[2])})


def _nonconformity_term(word: str) -> Term:
    numbers = _numbers(word[3:]) if word.upper().startswith("NC-") else []
    return Term(keys={"own_number": numbers}) if numbers else _inspection_term(word)


_INSPECTIONS = Search(
    [
        *(Inspection.location, Inspection.instrument, Inspection.witness),
        *(Member.name, Member.storey, Batch.number, Batch.maker, Lot.name),
    ],
    _inspection_term,
    {"kind": Inspection.kind, "number": Inspection.number},
    [[Inspection.member], [Inspection.batch], [Inspection.lot]],
)
_NONCONFORMITIES = Search(
    [Nonconformity.note, Nonconformity.document, *_INSPECTIONS.texts],
    _nonconformity_term,
    {"own_number": Nonconformity.number, **_INSPECTIONS.keys},
    [[Nonconformity.inspection, *path] for path in ([], *_INSPECTIONS.paths)],
)


def instrument_status(instrument: Instrument) -> str:
    return "calibrated" if instrument.is_fit_today else "due"


def _instrument_status(project: Project) -> Expression:
    is_valid = Instrument.recorded.any(Calibration.is_current() & (Calibration.valid_until >= project.today()))
    return case((is_valid & (Instrument.ropes_since_calibration < Instrument.MOST_ROPES), "calibrated"), else_="due")


def _decided(row: Batch | Lot, project: Project) -> Cell:
    return (
        f"{row.decided_by.full_name} {project.local_time(row.decided_at)}"
        if row.decided_by and row.decided_at
        else None
    )


def _column(en: str, zh: str, name: str) -> tuple[Text, Callable[[Any, Project], Cell]]:
    return Text(en, zh), lambda row, _: getattr(row, name)


_REGISTERS = (
    Register(
        "lots",
        Text("Lots", "检验批"),
        Lot,
        select(Lot).options(*WITH_CONTENTS),
        Search([Lot.name, Lot.storey, Lot.division, Member.name], _or_named(METHOD), paths=[[Lot.members]]),
        [(LOT_STATUS, lambda _: func.coalesce(Lot.decision, "open")), (METHOD, lambda _: Lot.method)],
        [
            _column("Lot", "检验批", "name"),
            _column("Division", "分部（子分部）工程", "division"),
            (Text("Method", "分项工程"), lambda lot, _: METHOD.show(lot.method)),
            _column("Storey", "楼层", "storey"),
            (Text("Members", "构件"), lambda lot, _: ", ".join(member.name for member in lot.members)),
            (Text("Batches", "所用材料批"), lambda lot, _: ", ".join(batch.number for batch in lot.batches)),
            (Text("Area (m²)", "面积（m²）"), lambda lot, _: Fraction(lot.area_m2) if lot.area_m2 else None),
            _column("Work finished on", "施工完成日期", "built_on"),
            (LOT_STATUS.label, lambda lot, _: LOT_STATUS.show(lot.status)),
            (Text("Decided by", "验收人及时间"), _decided),
            _column("Comment", "意见", "decision_note"),
        ],
    ),
    Register(
        "batches",
        Text("Batches", "材料批"),
        Batch,
        select(Batch),
        Search([Batch.number, Batch.maker, Batch.specification, Batch.certificate], _or_named(PRODUCT)),
        [(BATCH_STATUS, lambda _: func.coalesce(Batch.decision, "quarantined")), (PRODUCT, lambda _: Batch.product)],
        [
            _column("Batch number", "批号", "number"),
            (PRODUCT.label, lambda batch, _: PRODUCT.show(batch.product)),
            _column("Type and size", "规格型号", "specification"),
            _column("Maker", "生产厂家", "maker"),
            _column("Certificate", "合格证编号", "certificate"),
            (Text("Quantity", "进场数量"), lambda batch, _: Fraction(batch.quantity)),
            _column("Unit", "单位", "quantity_unit"),
            _column("Delivered on", "进场日期", "delivered_on"),
            _column("Expires on", "有效期至", "expires_on"),
            (BATCH_STATUS.label, lambda batch, _: BATCH_STATUS.show(batch.status)),
            (Text("Decided by", "处置人及时间"), _decided),
            _column("Comment", "意见", "decision_note"),
        ],
    ),
    Register(
        "members",
        Text("Members", "构件"),
        Member,
        select(Member),
        Search([Member.name, Member.storey, Member.place], _or_named(METHOD)),
        [(METHOD, lambda _: Member.method)],
        [
            _column("Member", "构件名称", "name"),
            _column("Storey", "楼层", "storey"),
            _column("Place", "轴线位置", "place"),
            (METHOD.label, lambda member, _: METHOD.show(member.method)),
            (Text("Revision", "设计假定版本"), lambda member, _: len(member.revisions)),
            (Text("Drawing", "图纸或变更单编号"), lambda member, _: member.revision and member.revision.drawing),
            (Text("Design assumptions", "设计假定"), lambda member, _: member.assumptions_text),
        ],
    ),
    Register(
        "inspections",
        Text("Inspections", "检验"),
        Inspection,
        WITH_SUBJECT,
        _INSPECTIONS,
        [(VERDICT, lambda _: Inspection.verdict), (KIND, lambda _: Inspection.kind)],
        [
            _column("No.", "编号", "reference"),
            (KIND.label, lambda inspection, _: inspection.check.title),
            _column("Subject", "检验对象及部位", "subject"),
            _column("Date of test", "检验日期", "tested_on"),
            _column("Instrument", "仪器设备", "instrument"),
            _column("Witness", "见证人", "witness"),
            (VERDICT.label, lambda inspection, _: Verdict(inspection.verdict).label),
            (
                Text("To do", "待办"),
                lambda inspection, _: Text(**found) if (found := inspection.hold or inspection.next_step) else EMPTY,
            ),
        ],
    ),
    Register(
        "nonconformities",
        Text("Nonconformities", "不合格台账"),
        Nonconformity,
        select(Nonconformity).options(joinedload(Nonconformity.inspection).options(*SUBJECT_OPTIONS)),
        _NONCONFORMITIES,
        [
            (NONCONFORMITY_STATUS, lambda _: case((Nonconformity.route.is_(None), "open"), else_="closed")),
            (ROUTE, lambda _: Nonconformity.route),
        ],
        [
            _column("No.", "编号", "reference"),
            (Text("Opened on", "发现日期"), lambda each, project: project.local_day(each.opened_at)),
            (Text("Inspection", "检验编号"), lambda each, _: each.inspection.reference),
            (KIND.label, lambda each, _: each.inspection.check.title),
            (Text("Subject", "检验对象及部位"), lambda each, _: each.inspection.subject),
            (Text("What failed", "不合格情况"), lambda each, _: Text(**each.found)),
            (NONCONFORMITY_STATUS.label, lambda each, _: NONCONFORMITY_STATUS.show(each.status)),
            (ROUTE.label, lambda each, _: each.route and ROUTE.show(each.route)),
            _column("Report or calculation", "报告或核算书", "document"),
            _column("What was done", "处理情况", "note"),
            (Text("Closed by", "关闭人"), lambda each, _: each.closed_by and each.closed_by.full_name),
            (Text("Closed on", "关闭日期"), lambda each, project: each.closed_at and project.local_day(each.closed_at)),
        ],
    ),
    Register(
        "instruments",
        Text("Instruments", "仪器"),
        Instrument,
        select(Instrument),
        Search([Instrument.name, Instrument.serial, Instrument.model]),
        [(INSTRUMENT_STATUS, _instrument_status)],
        [
            _column("Instrument", "仪器名称", "name"),
            _column("Serial number", "仪器编号", "serial"),
            _column("Model and range", "型号及量程", "model"),
            (
                Text("Certificate", "证书编号"),
                lambda each, _: each.calibrations[-1].certificate if each.recorded else None,
            ),
            _column("Valid until", "有效期至", "valid_until"),
            _column("Ropes since calibration", "标定后已张拉根数", "ropes_since_calibration"),
            (INSTRUMENT_STATUS.label, lambda each, _: INSTRUMENT_STATUS.show(instrument_status(each))),
        ],
        changes_daily=True,
    ),
)
REGISTERS = {register.name: register for register in _REGISTERS}


def list_register(
    database: Database,
    user: User,
    project_id: int,
    name: str,
    wanted: Mapping[str, object] | None = None,
    *,
    before: int | None = None,
    most: int | None = PAGE_SIZE,
) -> Sequence[Any]:
    """Newest first. `wanted` holds the register's `fields`, and `before` is the last id of the page before."""
    register = REGISTERS[name]
    with database.read() as session:
        require(session, user, project_id, Permission.VIEW)
        project, values = session.get_one(Project, project_id), parse_values(register.fields, wanted or {})
        terms = [
            *map(register.search.term, (values[QUERY.name] or "").split()[:8]),
            *(Term(keys={each.name: [values[each.name]]}) for each, _ in register.filters if values[each.name]),
        ]
        table, rows = register.table, register.rows.order_by(register.table.id.desc())
        if not terms:
            older = [table.id < before] if before else []
            return session.scalars(rows.where(table.project_id == project_id, *older).limit(most)).all()

        def new_index() -> Index:
            return Index(table, register.search, {each.name: column(project) for each, column in register.filters})

        key = (name, register.changes_daily and project.today())
        with up_to_date(database, session, project_id, key, new_index) as index:
            ids = list(islice(index.find(terms, before), most))
        return [
            row
            for start in range(0, len(ids), _IDS_AT_ONCE)
            for row in session.scalars(rows.where(table.id.in_(ids[start : start + _IDS_AT_ONCE])))
        ]
