"""Records taken through their three signatures."""

import re
import subprocess

from qa.records.forms import all_forms
from qa.records.signing.approving import sign_record
from qa.records.signing.preparing import prepare_record
from qa.records.signing.signers import unlock
from tests.support.programs import need
from tests.support.site import PASSWORD

SITE_URL = "https://qa.example"
_PREFERRED = ("inspector", "manager", "lab", "designer", "supervisor")


def signer(site, name):
    return unlock(site.database, site.users[name], PASSWORD)


def signatories(kind):
    """A different role's account for each step."""
    names = []
    for step in all_forms()[kind].steps:
        names.append(next(name for name in _PREFERRED if name in step.roles and name not in names))
    return names


def prepared(site, kind, subject_id, part="", **options):
    preparer = signer(site, signatories(kind)[0])
    return prepare_record(site.database, preparer, kind, subject_id, part, site_url=SITE_URL, **options)


def signed(site, kind, subject_id, part="", **options):
    record = prepared(site, kind, subject_id, part, **options)
    for name in signatories(kind)[1:]:
        record = sign_record(site.database, signer(site, name), record.id)
    return record


def pdfsig(pdf, folder):
    """The signers whose signatures poppler finds valid, and whether the last covers the whole file."""
    (path := folder / "signed.pdf").write_bytes(pdf)
    said = subprocess.run([need("pdfsig"), "-nocert", path], capture_output=True, encoding="utf-8").stdout
    blocks = [each for each in said.split("Signature #")[1:] if "Signature is Valid." in each]  # it exits 0 anyway
    assert all("ETSI.CAdES.detached" in each for each in blocks)
    names = [re.search("Common Name: (.*)", each)[1] for each in blocks]
    return names, bool(blocks) and "- Total document signed" in blocks[-1]
