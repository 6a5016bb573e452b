"""Databases as each release left them, in tests/data/releases/. Their contents are invented, and never made again.

`python -m tests.operation.stored_releases` adds the one for the newest schema.
"""

import io
import json
import lzma
import sqlite3
import sys
import tempfile
from contextlib import closing
from pathlib import Path
from uuid import uuid4

from PIL import Image, ImageDraw
from sqlalchemy import select

from qa.records.signing.signers import set_drawn_signature
from qa.records.signing.verifying import verify_code
from qa.site.accounts import issue_token
from qa.site.database import newest_revision
from qa.site.installation import open_database, secret_key, sqlite_url
from qa.site.signing.tables import Record
from qa.site.tablets.certificates import authority_for
from qa.site.tablets.receiving import SentReading, receive_readings
from tests.inputs.marked_site import MarkedSite
from tests.support.signing import signatories
from tests.support.site import ECC, PASSWORD

FOLDER = Path(__file__).parents[1] / "data" / "releases"


def stored_revisions():
    return sorted(each.stem for each in FOLDER.glob("*.json"))


def unpack(revision, path):
    """Writes the database there, and returns what its users knew."""
    path.write_bytes(lzma.decompress((FOLDER / f"{revision}.sqlite3.xz").read_bytes()))
    return json.loads((FOLDER / f"{revision}.json").read_text(encoding="utf-8"))


def _stroke():
    picture = Image.new("L", (120, 40), "white")
    ImageDraw.Draw(picture).line([(5, 30), (40, 8), (70, 32), (115, 10)], "black", 3)
    picture.save(content := io.BytesIO(), "PNG")
    return content.getvalue()


def _fill(database):
    site = MarkedSite(database)
    secret_key(database)
    authority_for(database, ["siteqa.example"], [])
    set_drawn_signature(database, site.users["supervisor"], PASSWORD, _stroke())
    awaiting = site.sign("inspection-report", site.works.passed("layer-thickness", ECC), signatures=2)
    one_short = site.open()
    receive_readings(*site.acting, one_short, [SentReading(uuid4(), {"thickness_mm": 17}) for _ in range(4)])
    with database.read() as session:
        codes = session.scalars(select(Record.code).order_by(Record.id)).all()
    return {
        "password": PASSWORD,
        "manager": site.manager.name,
        "token": issue_token(database, site.manager.name),
        "record_states": {code: verify_code(database, code).state for code in codes},
        "awaiting_record": {"id": awaiting, "signer": site.users[signatories("inspection-report")[-1]].name},
        "one_core_short": one_short,
    }


def main():
    packed = FOLDER / f"{newest_revision()}.sqlite3.xz"
    if packed.exists():
        sys.exit(f"{packed} exists already")
    with tempfile.TemporaryDirectory() as folder, closing(open_database(sqlite_url(Path(folder)))) as database:
        known = _fill(database)
        database.copy_file(copy := Path(folder, "copy"))
        with closing(sqlite3.connect(copy)) as connection:
            connection.execute("VACUUM")
        FOLDER.mkdir(exist_ok=True)
        packed.write_bytes(lzma.compress(copy.read_bytes(), preset=9))
    (FOLDER / f"{newest_revision()}.json").write_text(json.dumps(known, indent=2) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
