"""A lot's page, the approval of its concealed work, and its acceptance."""

from collections.abc import Sequence
from dataclasses import dataclass

from sqlalchemy import select
from sqlalchemy.orm import Session

from qa.checks import plans
from qa.checks.text import Text
from qa.site.access import Permission, Rights, load_to_change, load_to_view, require
from qa.site.accounts import User
from qa.site.audit import action
from qa.site.database import Database
from qa.site.documents import Document, File, add_documents
from qa.site.editing import refuse_while
from qa.site.errors import ConflictError
from qa.site.inspections.tables import Inspection
from qa.site.inspections.thawing import thaw
from qa.site.lots.forming import refuse_decided
from qa.site.lots.tables import Draw, Lot, LotMember
from qa.site.members import Member
from qa.site.signing.tables import Record
from qa.site.standing import WITH_CONTENTS, Evidence, Standing
from qa.site.tables import now


@dataclass(frozen=True)
class LotView:
    lot: Lot
    rights: Rights
    standing: Standing
    cover_obstacles: list[Text]
    photos: Sequence[Document]
    draws: Sequence[Draw]

    @property
    def is_concealed(self) -> bool:
        return plans.is_concealed(self.lot.method)


def view_lot(database: Database, user: User, lot_id: int, permission: Permission = Permission.VIEW) -> LotView:
    with database.read() as session:
        lot, rights = load_to_view(session, user, Lot, lot_id, permission)
        session.refresh(lot, ["covered_by"])
        evidence = Evidence(session, [lot])
        standing = evidence.of_lot(lot)
        draws = session.scalars(select(Draw).filter_by(lot_id=lot_id).order_by(Draw.id)).all()
        return LotView(lot, rights, standing, evidence.cover_obstacles(lot, standing), evidence.photos, draws)


def lots_of_member(database: Database, user: User, member_id: int) -> Sequence[Lot]:
    """With their batches, which are all that went into the member."""
    with database.read() as session:
        load_to_view(session, user, Member, member_id)
        chosen = select(Lot).join(LotMember).where(LotMember.member_id == member_id)
        return session.scalars(chosen.options(*WITH_CONTENTS).order_by(Lot.id)).all()


def add_photos(database: Database, user: User, lot_id: int, photos: Sequence[File]) -> None:
    with action(database, "lot.add_photos", user.id) as act:
        lot = load_to_change(act, user, Lot, lot_id, Permission.WITNESS)
        refuse_decided(lot)
        _refuse_covered(lot)
        add_documents(act.session, user, "lot", lot, photos)


def approve_covering(database: Database, user: User, lot_id: int, version: int | None = None) -> None:
    with action(database, "lot.approve_covering", user.id) as act:
        lot = load_to_change(act, user, Lot, lot_id, Permission.SUPERVISE)
        refuse_decided(lot)
        _refuse_covered(lot)
        if not plans.is_concealed(lot.method):
            raise ConflictError(Text("This method leaves its work in view.", "该加固方法没有隐蔽工程。"))
        evidence = Evidence(act.session, [lot])
        refuse_while(evidence.cover_obstacles(lot, evidence.of_lot(lot)))
        lot.edit(version, {"covered_by_id": user.id, "covered_at": now()})


def accept_lot(database: Database, user: User, lot_id: int, note: str = "", version: int | None = None) -> None:
    with action(database, "lot.accept", user.id) as act:
        lot = load_to_change(act, user, Lot, lot_id, Permission.SUPERVISE)
        refuse_decided(lot)
        refuse_while(_obstacles(act.session, lot))
        lot.decide(user, "accepted", note, version)


def accept_by_record(session: Session, record: Record, signer: User) -> None:
    """The last signature on a lot's acceptance record is its acceptance, unless it has been decided before."""
    lot = session.get_one(Lot, record.subject_id)
    if lot.decision is None:
        require(session, signer, lot.project_id, Permission.SUPERVISE)
        refuse_while(_obstacles(session, lot))
        lot.decide(signer, "accepted", record.signatures[-1].comment)


def withdraw_acceptance(session: Session, record: Record, user: User) -> None:
    """While its record is being corrected, a lot is open again. A rejection is final."""
    lot = session.get_one(Lot, record.subject_id)
    if lot.decision == "accepted":
        lot.undecide()
        unsigned = select(Inspection).filter_by(lot_id=lot.id, signed_as=None).order_by(Inspection.id)
        for inspection in session.scalars(unsigned).all():
            thaw(session, inspection)


def reject_lot(database: Database, user: User, lot_id: int, note: str, version: int | None = None) -> None:
    """Also after its acceptance. Work that is done again forms a new lot."""
    with action(database, "lot.reject", user.id) as act:
        load_to_change(act, user, Lot, lot_id, Permission.SUPERVISE).decide(user, "rejected", note, version)


def _obstacles(session: Session, lot: Lot) -> list[Text]:
    return Evidence(session, [lot]).of_lot(lot).obstacles


def _refuse_covered(lot: Lot) -> None:
    if lot.covered_at:
        raise ConflictError(Text("Its concealed work has been approved already.", "隐蔽工程已验收。"))
