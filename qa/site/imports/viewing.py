"""Imports as pages and the API show them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from sqlalchemy import select
from sqlalchemy.orm import Session, defer

from qa.checks.errors import InputError
from qa.checks.text import Text, quoted
from qa.site.access import Permission, Rights, load_to_view, require
from qa.site.accounts import User
from qa.site.database import Database
from qa.site.imports.tables import Draft, Import, ImportPart, Withdrawal
from qa.site.inspections.tables import WITH_SUBJECT, Inspection, Upload
from qa.site.projects import Project

PAGE_SIZE = 50


@dataclass(frozen=True)
class ImportView:
    record: Import
    rights: Rights
    inspections: dict[int, Inspection]


def inspection_to_feed(database: Database, user: User, inspection_id: int) -> Inspection:
    """Without its readings, of which there may be very many."""
    with database.read() as session:
        load_to_view(session, user, Inspection, inspection_id, Permission.RECORD)
        chosen = WITH_SUBJECT.where(Inspection.id == inspection_id).execution_options(populate_existing=True)
        return session.scalars(chosen).one()


def inspection_id_of(database: Database, user: User, project_id: int, reference: str) -> int:
    """By its reference, or by the number in it."""
    with database.read() as session:
        require(session, user, project_id, Permission.VIEW)
        code = session.get_one(Project, project_id).code
        number = re.fullmatch(rf"(?i)(?:{re.escape(code)}-)?([0-9]{{1,9}})", reference.strip())
        chosen = select(Inspection.id).filter_by(project_id=project_id, number=int(number[1]) if number else 0)
        found = session.scalar(chosen)
    if found is None:
        problem = Text("{code} has no inspection {reference}", "工程 {code} 中没有检验{reference}")
        raise InputError(problem.format(code=code, reference=quoted(reference)))
    return found


def view_import(database: Database, user: User, import_id: int) -> ImportView:
    with database.read() as session:
        record, rights = load_to_view(session, user, Import, import_id)
        fed = select(Upload.inspection_id).join(ImportPart).where(ImportPart.import_id == import_id)
        inspections = session.scalars(WITH_SUBJECT.where(Inspection.id.in_(fed)).order_by(Inspection.id))
        return ImportView(record, rights, {inspection.id: inspection for inspection in inspections})


def list_imports(database: Database, user: User, project_id: int, before: int | None = None) -> Sequence[Import]:
    """Newest first. `before` is the last id of the page before."""
    with database.read() as session:
        require(session, user, project_id, Permission.VIEW)
        chosen = select(Import).filter_by(project_id=project_id).order_by(Import.id.desc()).limit(PAGE_SIZE)
        return session.scalars(chosen.where(Import.id < before) if before else chosen).all()


def unfinished_drafts(database: Database, user: User, project_id: int) -> Sequence[Draft]:
    """The user's own. A preview that was left open is easily taken for an import."""
    with database.read() as session:
        chosen = select(Draft).filter_by(project_id=project_id, user_id=user.id).options(defer(Draft.preview))
        chosen = chosen.where(Draft.state.not_in(("done", "discarded")))
        return session.scalars(chosen.order_by(Draft.touched_at.desc())).all()


def imports_by_upload(database: Database, user: User, inspection_id: int) -> dict[int, Import]:
    """Files that were uploaded before there were imports belong to none."""
    with database.read() as session:
        load_to_view(session, user, Inspection, inspection_id)
        found = select(ImportPart.upload_id, Import).join(Import).join(Upload, Upload.id == ImportPart.upload_id)
        return dict(session.execute(found.where(Upload.inspection_id == inspection_id)).all())


def awaiting_withdrawals(session: Session, project_id: int) -> Sequence[Withdrawal]:
    waiting = select(Withdrawal).filter_by(project_id=project_id, decision=None)
    return session.scalars(waiting.order_by(Withdrawal.id)).all()
