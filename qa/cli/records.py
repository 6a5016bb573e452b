"""Verifying records and the audit chain."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING

import click

from qa.checks.errors import InputError
from qa.checks.text import Text
from qa.cli.running import opened_database

if TYPE_CHECKING:
    from qa.site.database import Database

_MOST_FAULTS = 200


@click.command()
@click.argument("pdf", required=False, type=click.Path(dir_okay=False, path_type=Path))
def verify(pdf: Path | None) -> None:
    """Check one record's PDF, or else the audit chains, all the data under them and every record.

    Exits with 1 if anything was changed, or the record is not the one in force.
    """
    try:
        content = pdf.read_bytes() if pdf else None
    except OSError as error:
        raise InputError(Text.of(f"cannot read {pdf}: {error.strerror}")) from None
    with opened_database() as database:
        is_sound = _verify_all(database) if content is None else _verify_one(database, content)
    sys.exit(0 if is_sound else 1)


def _verify_one(database: "Database", content: bytes) -> bool:
    from qa.records.signing import pades
    from qa.records.signing.verifying import verify_pdf

    found = verify_pdf(database, content)
    click.echo(f"{found.label.en}. {found.why.en} {found.caution.en}".rstrip())
    if head := found.head:
        click.echo("  " + " · ".join(filter(None, (head.number, head.title.en, head.subject.en, head.signed_on))))
    elif fault := pades.signature_fault(content):
        click.echo(f"  As a file by itself: {fault}.")
    else:
        click.echo("  Its signatures are intact, but nothing here says whose they are. Is SITEQA_DATA the right one?")
    return found.state == "genuine"


def _verify_all(database: "Database") -> bool:
    from sqlalchemy.exc import DBAPIError

    from qa.records.signing.verifying import verify_installation
    from qa.site.outages import Outage, cause_of, outage_of

    try:
        found, record_count = verify_installation(database)
    except DBAPIError as error:
        if outage_of(error) not in (None, Outage.DAMAGED):  # which says nothing about the data
            raise
        click.echo(f"FAILED: the database is damaged: {_printable(cause_of(error))}")
        return False
    for fault in found.faults[:_MOST_FAULTS]:
        click.echo(_printable(fault))
    counts = f"{found.entry_count} audit entries, {found.row_count} rows and {record_count} records"
    if found.faults:
        shown = f"; the first {_MOST_FAULTS} are above" if len(found.faults) > _MOST_FAULTS else ""
        click.echo(f"FAILED. Faults found in {counts}: {len(found.faults)}{shown}.")
    elif not found.entry_count:
        click.echo("This database is empty, so there is nothing to verify. Is SITEQA_DATA the right one?")
    else:
        click.echo(f"Intact: {counts}.")
        for chain, (number, entry_hash) in found.heads.items():
            click.echo(f"  The chain of {chain} ends at entry {number}, {entry_hash}")
    return not found.faults


def _printable(text: str) -> str:
    """What was put into the database must not steer the terminal."""
    return "".join(char if char.isprintable() else " " for char in text)
