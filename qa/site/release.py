"""A batch from quarantine to release or rejection, and where it went."""

from collections.abc import Sequence
from dataclasses import dataclass

from sqlalchemy import select
from sqlalchemy.orm import Session

from qa.checks.declaration import Typed
from qa.checks.errors import InputError
from qa.checks.text import Text, listed
from qa.site.access import Permission, Rights, load_to_change, load_to_view, require
from qa.site.accounts import User
from qa.site.audit import action
from qa.site.batches import Batch, batch_values
from qa.site.database import Database
from qa.site.documents import Document, File, add_documents, documents_of
from qa.site.editing import refuse_while
from qa.site.errors import ConflictError
from qa.site.inspections.judging import restate
from qa.site.inspections.tables import Inspection
from qa.site.lots.tables import Lot, LotBatch
from qa.site.members import Member
from qa.site.samples import Sample
from qa.site.signing.tables import freezing_records
from qa.site.standing import WITH_CONTENTS, Evidence, Standing


@dataclass(frozen=True)
class BatchView:
    batch: Batch
    rights: Rights
    standing: Standing
    obstacles: list[Text]
    samples: Sequence[Sample]
    certificates: Sequence[Document]
    sample_photos: Sequence[Document]
    lots: Sequence[Lot]

    @property
    def members(self) -> list[Member]:
        """Every member that it went into."""
        return list(dict.fromkeys(member for lot in self.lots for member in lot.members))


def release_obstacles(batch: Batch, standing: Standing) -> list[Text]:
    is_expired = batch.decision is None and batch.is_expired_on(batch.project.today())
    return standing.obstacles + ([Text("it has expired", "已过有效期")] if is_expired else [])


def view_batch(database: Database, user: User, batch_id: int) -> BatchView:
    with database.read() as session:
        batch, rights = load_to_view(session, user, Batch, batch_id)
        evidence = Evidence(session, batches=[batch])
        standing, samples = evidence.of_batch(batch), evidence.samples[batch_id]
        lots = select(Lot).join(LotBatch).where(LotBatch.batch_id == batch_id).options(*WITH_CONTENTS).order_by(Lot.id)
        return BatchView(
            batch,
            rights,
            standing,
            release_obstacles(batch, standing),
            samples,
            documents_of(session, "batch", [batch_id]),
            documents_of(session, "sample", [sample.id for sample in samples]),
            session.scalars(lots).all(),
        )


def edit_batch(database: Database, user: User, batch_id: int, typed: Typed, version: int) -> None:
    """While it is quarantined. Its tests are judged again."""
    with action(database, "batch.edit", user.id) as act:
        batch = load_to_change(act, user, Batch, batch_id, Permission.RECORD)
        if batch.decision:
            raise ConflictError(
                Text("A released or rejected batch cannot be edited.", "已放行或已拒收的材料批不能修改。")
            )
        _refuse_signed([record.number for record in freezing_records(act.session, "batch", batch_id)])
        before = _as_tested(batch)
        batch.edit(version, batch_values(batch.product, typed))
        if any(value not in (None, _as_tested(batch)[name]) for name, value in before.items()):
            _require_manager_once_sampled(act.session, user, batch)
            # Or a report that names one batch would release another.
            _refuse_signed(act.session.scalars(select(Inspection.signed_as).filter_by(batch_id=batch_id)).all())
        restate(act.session, Inspection.batch_id == batch_id)


def attach_certificates(database: Database, user: User, batch_id: int, files: Sequence[File]) -> None:
    with action(database, "batch.attach", user.id) as act:
        add_documents(act.session, user, "batch", load_to_change(act, user, Batch, batch_id, Permission.RECORD), files)


def release_batch(database: Database, user: User, batch_id: int, note: str = "", version: int | None = None) -> None:
    with action(database, "batch.release", user.id) as act:
        batch = load_to_change(act, user, Batch, batch_id, Permission.SUPERVISE)
        refuse_while(_obstacles(act.session, batch))
        batch.decide(user, "released", note, version)


def reject_batch(database: Database, user: User, batch_id: int, note: str, version: int | None = None) -> None:
    """Also after its release."""
    with action(database, "batch.reject", user.id) as act:
        load_to_change(act, user, Batch, batch_id, Permission.SUPERVISE).decide(user, "rejected", note, version)


def _refuse_signed(numbers: Sequence[str | None]) -> None:
    if signed := listed(filter(None, numbers)):
        problem = Text(
            "Its details are in a signed record. A supervisor must first open for correction: ",
            "该材料批的信息已写入签署记录。请监理先对下列记录发起更正：",
        )
        raise ConflictError(problem + signed)


def _as_tested(batch: Batch) -> dict[str, object]:
    names = ("number", "maker", "quantity", "quantity_unit", "delivered_on", "expires_on")
    return {name: getattr(batch, name) for name in names} | dict(batch.property_values)


def _require_manager_once_sampled(session: Session, user: User, batch: Batch) -> None:
    """A smaller quantity, a later expiry or another number would release what was never tested."""
    is_begun = any(session.scalar(select(table.id).filter_by(batch_id=batch.id)) for table in (Sample, Inspection))
    if is_begun and not require(session, user, batch.project_id, Permission.RECORD).allow(Permission.MANAGE):
        raise InputError(
            Text(
                "Once a batch is sampled or tested, only a manager changes what was stated of it.",
                "材料批取样或检验后，只有项目管理员可以修改已填写的内容。",
            )
        )


def _obstacles(session: Session, batch: Batch) -> list[Text]:
    return release_obstacles(batch, Evidence(session, batches=[batch]).of_batch(batch))
