"""The kinds of record. A module here lists its own in FORMS, and is found without being listed."""

from functools import cache

from qa.records.forms.declaration import RecordForm
from qa.resources import modules_of


@cache
def all_forms() -> dict[str, RecordForm]:
    return {form.kind: form for module in modules_of(__name__) for form in getattr(module, "FORMS", ())}
