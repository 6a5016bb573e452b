"""Witnessed sampling of a batch (见证取样)."""

from collections.abc import Sequence
from datetime import datetime
from zoneinfo import ZoneInfo

from sqlalchemy import ForeignKey, select
from sqlalchemy.orm import Mapped, mapped_column

from qa.checks.declaration import Typed
from qa.checks.fields import Label, Moment, parse_values
from qa.checks.text import Text, identity
from qa.site.access import InProject, Permission, load_to_change, load_to_view
from qa.site.accounts import User
from qa.site.audit import action
from qa.site.batches import Batch
from qa.site.database import Database
from qa.site.documents import File, add_documents
from qa.site.tables import Table, now

WITNESS = Label("witness", Text("Witness", "见证人"), required=True, longest=64)
TAKEN_AT = Moment("taken_at", Text("Taken at", "取样时间"), required=True)
SEAL = Label("seal", Text("Seal number", "封样编号"), required=True, longest=64)
SAMPLE_FIELDS = (
    Label("sampler", Text("Sampler", "取样人"), required=True, longest=64),
    WITNESS,
    TAKEN_AT,
    SEAL,
    Label("description", Text("What was taken", "样品名称及数量")),
)


class Sample(InProject, Table):
    __tablename__ = "samples"
    append_only = True

    batch_id: Mapped[int] = mapped_column(ForeignKey("batches.id"), index=True)
    sampler: Mapped[str]
    witness: Mapped[str]
    taken_at: Mapped[datetime]
    seal: Mapped[str]
    description: Mapped[str | None]
    recorded_by_id: Mapped[int] = mapped_column(ForeignKey("users.id"))
    recorded_at: Mapped[datetime] = mapped_column(default=now)


def record_sample(database: Database, user: User, batch_id: int, typed: Typed, photos: Sequence[File] = ()) -> Sample:
    """A time with no zone is in the project's."""
    with action(database, "sample.record", user.id) as act:
        batch = load_to_change(act, user, Batch, batch_id, Permission.WITNESS)
        values, project = parse_values(SAMPLE_FIELDS, typed), batch.project
        if identity(values["sampler"]) == identity(values["witness"]):
            raise WITNESS.refuse(Text("the sampler cannot be the witness", "见证人不能是取样人本人"))
        if values["taken_at"].tzinfo is None:
            values["taken_at"] = values["taken_at"].replace(tzinfo=ZoneInfo(project.time_zone))
        if not batch.delivered_on <= project.local_day(values["taken_at"]) <= project.today():
            raise TAKEN_AT.refuse(Text("must lie between the delivery and today", "应在进场日期与今天之间"))
        seals = act.session.scalars(select(Sample.seal).filter_by(batch_id=batch_id))
        if identity(values["seal"]) in map(identity, seals):
            raise SEAL.refuse(Text("this batch has a sample under that seal", "本批已有该封样编号的样品"))
        sample = Sample(project_id=batch.project_id, batch_id=batch_id, recorded_by_id=user.id, **values)
        act.session.add(sample)
        act.session.flush()
        add_documents(act.session, user, "sample", sample, photos)
    return sample


def get_sample(database: Database, user: User, sample_id: int) -> Sample:
    with database.read() as session:
        return load_to_view(session, user, Sample, sample_id)[0]
