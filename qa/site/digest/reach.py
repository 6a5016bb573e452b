"""Which rows' notes a change may have made untrue. It follows, backwards, all that `standing.Evidence` reads."""

from dataclasses import dataclass

from sqlalchemy import ColumnElement, or_, select, union
from sqlalchemy.orm import Session

from qa.site.as_built.tables import Calculation, SignedSheet
from qa.site.batches import Batch
from qa.site.following import Touched
from qa.site.inspections.tables import Inspection, Nonconformity
from qa.site.instruments import Instrument
from qa.site.lots.tables import Lot, LotBatch, LotMember
from qa.site.members import Member


@dataclass
class Reach:
    """Ids."""

    lots: set[int]
    batches: set[int]
    members: set[int]
    inspections: set[int]
    instruments: set[int]


def everything(session: Session, project_id: int) -> Reach:
    tables = (Lot, Batch, Member, Inspection, Instrument)
    return Reach(*(set(session.scalars(select(each.id).filter_by(project_id=project_id))) for each in tables))


def by_a_new_day(session: Session, project_id: int) -> Reach:
    """Batches and calibrations expire, and a lot with no date is taken to be built today."""
    lots = select(Lot.id).filter_by(project_id=project_id, built_on=None)
    batches = select(Batch.id).filter_by(project_id=project_id, decision=None)
    instruments = select(Instrument.id).filter_by(project_id=project_id)
    return Reach(
        set(session.scalars(lots)), set(session.scalars(batches)), set(), set(), set(session.scalars(instruments))
    )


def by_changes(session: Session, project_id: int, touched: Touched) -> Reach:
    named, changed = touched.named, touched.changed
    lots, batches, members = set(named["lots"]), set(named["batches"]), set(named["members"])
    inspections = set(named["inspections"])
    if failures := named["nonconformities"]:
        # A sheet also answers for its members' earlier failures.
        sheets = select(SignedSheet.revisions).where(SignedSheet.nonconformity_id.in_(failures))
        members.update(int(member_id) for revisions in session.scalars(sheets) for member_id in revisions)
        inspections.update(session.scalars(select(Nonconformity.inspection_id).where(Nonconformity.id.in_(failures))))
    subjects = select(Inspection.lot_id, Inspection.batch_id, Inspection.member_id).where(
        Inspection.id.in_(inspections)
    )
    for subject in session.execute(subjects):
        for ids, row_id in zip((lots, batches, members), subject, strict=True):
            ids.update([row_id] if row_id else [])
    bearing = _members_borne_on(session, project_id, lots, batches, members, touched.storeys)
    for member_id, lot_id in session.execute(select(Member.id, LotMember.lot_id).outerjoin(LotMember).where(bearing)):
        members.add(member_id)
        lots.update([lot_id] if lot_id else [])
    renamed = or_(  # a note on an inspection names its subject
        Inspection.lot_id.in_(changed["lots"]),
        Inspection.batch_id.in_(changed["batches"]),
        Inspection.member_id.in_(changed["members"]),
    )
    if any(changed[name] for name in ("lots", "batches", "members")):
        inspections.update(session.scalars(select(Inspection.id).where(renamed)))
    return Reach(lots, batches, members, inspections, set(named["instruments"]))


def _members_borne_on(
    session: Session, project_id: int, lots: set[int], batches: set[int], members: set[int], storeys: set[str]
) -> ColumnElement[bool]:
    """What is found in a lot counts in every lot of its members, and a storey's index ties all its members together."""
    holding = union(
        select(LotMember.lot_id).where(LotMember.member_id.in_(members)),
        select(LotBatch.lot_id).where(LotBatch.batch_id.in_(batches)),
        select(Lot.id).where(Lot.id.in_(lots)),
    )
    near = Member.id.in_(
        union(
            select(LotMember.member_id).where(LotMember.lot_id.in_(holding)),
            select(Member.id).where(Member.id.in_(members)),
        )
    )
    indexed = select(Calculation.storey).filter_by(project_id=project_id)
    indexed = indexed.where(Calculation.storey.in_(select(Member.storey).where(near)))
    if storeys := storeys | set(session.scalars(indexed)):
        whole = select(Member.id).filter_by(project_id=project_id).where(Member.storey.in_(storeys))
        return near | Member.id.in_(whole)
    return near
