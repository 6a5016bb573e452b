"""Forming a lot from members and batches, and changing it until it is decided."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from sqlalchemy import select
from sqlalchemy.orm import Session

from qa.checks import plans, sampling
from qa.checks.declaration import Typed
from qa.checks.errors import InputError
from qa.checks.fields import Day, Flag, Label, Number, parse_values
from qa.checks.result import Verdict
from qa.checks.text import Text, quoted
from qa.site.access import Permission, Row, enter_project, load_to_change, require
from qa.site.accounts import User
from qa.site.audit import action
from qa.site.batches import Batch
from qa.site.database import Database
from qa.site.errors import ConflictError, NotFoundError
from qa.site.inspections.judging import restate
from qa.site.inspections.tables import Inspection
from qa.site.lots.planning import line_for
from qa.site.lots.tables import Lot, LotBatch, LotMember
from qa.site.members import Member
from qa.site.projects import WORK_BASIS, Project
from qa.statistics.rounding import plain

NAME = Label("name", Text("Lot", "检验批名称"), required=True, longest=80)
AREA = Number("area_m2", Text("Area of the layer", "加固面积"), "m²", "0.1", "1e6")
PLACES = Number(
    "places",
    Text("Places", "检验批容量（处）"),
    "",
    "1",
    "1e6",
    whole=True,
    hint=Text("5% of them are measured", "厚度等按 5% 抽查"),
)
ROOMS = Number(
    "rooms",
    Text("Rooms", "自然间数"),
    "",
    "1",
    "1e4",
    whole=True,
    hint=Text("Indoors; blank counts 30 m² as one", "室内填写；不填时每 30 m² 计一间"),
)
BUILT_ON = Day(
    "built_on",
    Text("Work finished on", "施工完成日期"),
    hint=Text("The 7 and 28 days count from it", "7 天、28 天龄期由此起算"),
)
LOT_FIELDS = (
    NAME,
    AREA,
    PLACES,
    ROOMS,
    Flag("outdoors", Text("Outdoors", "室外")),
    BUILT_ON,
    Label("division", Text("Division", "分部（子分部）工程"), default="结构加固", longest=80, secondary=True),
    replace(WORK_BASIS, hint=Text("Blank means the project's", "不填时采用工程信息中的施工依据")),
)


def create_lot(
    database: Database,
    user: User,
    project_id: int,
    typed: Typed,
    member_ids: Collection[int],
    batch_ids: Collection[int] = (),
) -> Lot:
    with action(database, "lot.create", user.id) as act:
        enter_project(act, user, project_id, Permission.RECORD)
        project = act.session.get_one(Project, project_id)
        lot = Lot(project=project, **_values(act.session, project, None, typed, member_ids))
        act.session.add(lot)
        act.session.flush()
        _link(act.session, lot, member_ids, batch_ids)
        act.session.refresh(lot, ["members", "batches"])
    return lot


def edit_lot(
    database: Database,
    user: User,
    lot_id: int,
    typed: Typed,
    member_ids: Collection[int],
    batch_ids: Collection[int],
    version: int,
) -> None:
    """Its inspections are judged again. Taking a batch or a member out could hide a fault, so only a manager may."""
    with action(database, "lot.edit", user.id) as act:
        session, lot = act.session, load_to_change(act, user, Lot, lot_id, Permission.RECORD)
        refuse_decided(lot)
        values = _values(session, lot.project, lot, typed, member_ids)
        if values["method"] != lot.method:
            raise InputError(Text("a lot keeps its method", "检验批的加固方法不能改变"), "member_ids")
        if lot.covered_at and not {*member_ids} <= {member.id for member in lot.members}:
            raise InputError(
                Text("no member can join once the work is covered", "隐蔽验收后不能再加入构件"), "member_ids"
            )
        inspections = session.scalars(select(Inspection).filter_by(lot_id=lot_id)).all()
        is_eased = _eases(lot, values, is_inspected=bool(inspections))
        lot.edit(version, values)
        is_manager = require(session, user, lot.project_id, Permission.RECORD).allow(Permission.MANAGE)
        if is_eased and not is_manager:
            raise InputError(
                Text(
                    "Only a manager makes an inspected lot smaller, or moves its date back from a batch's expiry.",
                    "只有项目管理员可以缩小已检验的检验批，或在材料批过期时提前施工完成日期。",
                )
            )
        links: list[LotMember | LotBatch] = [
            *session.scalars(select(LotMember).filter_by(lot_id=lot_id).where(LotMember.member_id.not_in(member_ids))),
            *session.scalars(select(LotBatch).filter_by(lot_id=lot_id).where(LotBatch.batch_id.not_in(batch_ids))),
        ]
        if links and not is_manager:
            raise InputError(
                Text(
                    "Only a manager takes a member or a batch out of a lot.",
                    "只有项目管理员可以从检验批中移除构件或材料批。",
                )
            )
        if not all(
            each.batch_id in (None, *batch_ids) and _bound_members(lot, each) <= {*member_ids} for each in inspections
        ):
            raise InputError(
                Text("What has been inspected in this lot stays in it.", "已在本检验批中检验过的构件或材料批不能移除。")
            )
        for link in links:
            session.delete(link)
        _link(session, lot, member_ids, batch_ids)
        restate(session, Inspection.lot_id == lot_id)


def refuse_decided(lot: Lot | None) -> None:
    if lot and lot.decision:
        problem = Text(
            "The lot {name} has been decided, and stays as it is.", "检验批{name}已作出验收结论，不能再改动。"
        )
        raise ConflictError(problem.format(name=quoted(lot.name)))


def _eases(lot: Lot, values: dict[str, Any], *, is_inspected: bool) -> bool:
    """Whether the edit could lift an obstacle without any work or test."""
    is_smaller = any(Fraction(values[name] or 0) < Fraction(getattr(lot, name) or 0) for name in ("area_m2", "places"))
    was, built_on = lot.built_on, values["built_on"]
    if was and (built_on is None or built_on < was) and any(batch.is_expired_on(was) for batch in lot.batches):
        return True
    return is_smaller and is_inspected


def _bound_members(lot: Lot, inspection: Inspection) -> set[int]:
    """A fault found on members that were inspected together may be in any of them."""
    if inspection.member_id is None:
        return set()
    is_faulty = inspection.nonconformities or inspection.verdict == Verdict.RETEST
    line = line_for(lot, inspection.kind, inspection.member_id, None) if is_faulty else None
    return {member.id for member in line.members} if line else {inspection.member_id}


def _values(
    session: Session, project: Project, lot: Lot | None, typed: Typed, member_ids: Collection[int]
) -> dict[str, Any]:
    values, members = parse_values(LOT_FIELDS, typed), _rows(session, Member, project.id, member_ids)
    if len({(member.method, member.storey) for member in members}) != 1:
        problem = Text("choose members of one method and one storey", "请选择同一加固方法、同一楼层的构件")
        raise InputError(problem, "member_ids")
    method = members[0].method
    if session.scalar(select(Lot.id).filter_by(project_id=project.id, name=values["name"])) not in (
        None,
        lot and lot.id,
    ):
        raise NAME.refuse(Text("{name} is taken", "{name}已被使用"), name=quoted(values["name"]))
    if values["built_on"] and values["built_on"] > project.today():
        raise BUILT_ON.refuse(Text("is in the future", "不能晚于今天"))
    taken = {name for planned in plans.planned_for(method) for name in planned.takes}
    for field, param in ((AREA, "lot_area_m2"), (PLACES, "places")):
        if param in taken and values[field.name] is None:
            raise field.refuse(Text("this method's plan needs it", "该加固方法的抽样需要此项"))
    if method in ("ecc-overlay", "ecc-strip"):
        _refuse_oversize(values)
    area_m2 = values["area_m2"] and plain(values["area_m2"])
    return values | {"area_m2": area_m2, "method": method, "storey": members[0].storey}


def _refuse_oversize(values: dict[str, Any]) -> None:
    if values["outdoors"]:
        lots = sampling.overlay_lots(outdoor_m2=values["area_m2"])
    else:
        lots = sampling.overlay_lots(rooms=values["rooms"] or 0, hall_m2=0 if values["rooms"] else values["area_m2"])
    if lots > 1:
        problem = Text(
            "a lot holds 1000 m² outdoors or 50 rooms indoors (ECC 8.3.2), so split this into {n}",
            "一个检验批不超过室外 1000 m² 或室内 50 间（ECC 8.3.2），请划分为 {n} 个",
        )
        raise (ROOMS if values["rooms"] and not values["outdoors"] else AREA).refuse(problem, n=lots)


def _link(session: Session, lot: Lot, member_ids: Collection[int], batch_ids: Collection[int]) -> None:
    for member_id in sorted({*member_ids}):
        session.merge(LotMember(lot_id=lot.id, member_id=member_id))
    for batch in _rows(session, Batch, lot.project_id, batch_ids):
        session.merge(LotBatch(lot_id=lot.id, batch_id=batch.id))
    session.flush()
    session.expire(lot, ["members", "batches"])


def _rows(session: Session, table: type[Row], project_id: int, ids: Collection[int]) -> Sequence[Row]:
    rows = session.scalars(select(table).where(table.project_id == project_id, table.id.in_(ids))).all()
    if len(rows) != len({*ids}):
        raise NotFoundError
    return rows
