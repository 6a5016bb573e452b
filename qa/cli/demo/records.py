"""The sample project's records: one or two of each form, a correction, and some that await a signature."""

from collections.abc import Mapping

from sqlalchemy import select

from qa.records.forms import all_forms
from qa.records.signing.approving import sign_record
from qa.records.signing.preparing import prepare_record
from qa.records.signing.signers import unlock
from qa.site.accounts import User
from qa.site.batches import Batch
from qa.site.database import Database
from qa.site.inspections.tables import Inspection, Nonconformity
from qa.site.lots.tables import Lot
from qa.site.projects import Project

_SITE_URL = "http://127.0.0.1:8000"
_SIGNATORIES = ("inspector", "manager", "supervisor")


def sign_records(database: Database, users: Mapping[str, User], logins: Mapping[str, str], project: Project) -> None:
    preparer, *others = (unlock(database, users[role], logins[users[role].name]) for role in _SIGNATORIES)

    def sign(kind: str, subject_id: int, part: str = "", *, signatures: int = 3, reason: str = "") -> None:
        record = prepare_record(database, preparer, kind, subject_id, part, site_url=_SITE_URL, reason=reason)
        for signer in others[: signatures - 1]:
            sign_record(database, signer, record.id)

    with database.read() as session:
        inspections = session.scalars(select(Inspection).filter_by(project_id=project.id).order_by(Inspection.id)).all()
        lots = session.scalars(select(Lot.id).filter_by(project_id=project.id, decision="accepted").order_by(Lot.id))
        walls, beams = lots.all()[:2]
        batch = session.scalars(select(Batch.id).filter_by(project_id=project.id).order_by(Batch.id)).first()
        closed = session.scalars(select(Nonconformity.id).filter_by(project_id=project.id, route="rework")).first()
        work_items = list(all_forms()["item-acceptance"].parts(session, project, project.id))
        item_obstacles = all_forms()["item-acceptance"].obstacles
    assert batch and closed

    def passed(kind: str) -> list[int]:
        return [each.id for each in inspections if each.kind == kind and each.verdict == "pass"]

    sign("delivery-record", batch)
    sign("inspection-report", passed("pull-off-site")[0])
    sign("inspection-report", passed("pull-off-site")[0], reason="演示更正流程")
    sign("nonconformity-report", closed)
    sign("concealed-work", walls)
    sign("lot-acceptance", walls)
    sign("tensioning-log", passed("rope-tensioning")[0])
    sign("lot-acceptance", beams)
    with database.read() as session:
        ready = [part for part in work_items if not item_obstacles(session, project, project.id, part)]
    for part in ready:
        sign("item-acceptance", project.id, part)
    sign("tensioning-log", passed("rope-tensioning")[1], signatures=2)
    sign("inspection-report", passed("rope-tensile")[0], signatures=2)
    sign("inspection-report", passed("ecc-delivery")[0], signatures=1)
