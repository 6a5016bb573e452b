"""What templates may use. They write `t("English", "中文")`, and print any `Text` in the reader's language."""

from typing import Any

from flask import Flask, url_for
from jinja2 import StrictUndefined, pass_context
from jinja2.runtime import Context

from qa.checks import tables
from qa.checks.catalogue import by_topic
from qa.checks.result import Verdict
from qa.checks.standards import UNCONFIRMED_NOTE
from qa.checks.text import Text
from qa.site import registers
from qa.site.access import Permission
from qa.site.batches import PRODUCT
from qa.site.editing import NOTE
from qa.site.members import METHOD
from qa.web.context import language

_FROM_REGISTERS = (
    "REGISTERS",
    "KIND",
    "BATCH_STATUS",
    "LOT_STATUS",
    "IN_DOUBT",
    "NONCONFORMITY_STATUS",
    "INSTRUMENT_STATUS",
    "instrument_status",
)
_PAGES = {
    "project": ("projects.show", "project_id"),
    "lots": ("lots.show", "lot_id"),
    "batches": ("batches.show", "batch_id"),
    "members": ("members.show", "member_id"),
    "inspections": ("readings.show", "inspection_id"),
    "nonconformities": ("nonconformities.show", "nonconformity_id"),
    "instruments": ("instruments.show", "instrument_id"),
}


def page_of(register: str, row_id: int) -> str:
    endpoint, argument = _PAGES[register]
    arguments: dict[str, Any] = {argument: row_id}
    return url_for(endpoint, **arguments)


def install(app: Flask) -> None:
    environment = app.jinja_env
    environment.undefined = StrictUndefined
    environment.trim_blocks = environment.lstrip_blocks = True
    environment.finalize = _in_readers_language
    environment.globals.update(
        t=Text,
        language=language,
        Verdict=Verdict,
        Permission=Permission,
        METHOD=METHOD,
        PRODUCT=PRODUCT,
        UNCONFIRMED_NOTE=UNCONFIRMED_NOTE,
        by_topic=by_topic,
        page_of=page_of,
        NOTE=NOTE,
        **{name: getattr(registers, name) for name in _FROM_REGISTERS},
        stated_values=tables.stated_values,
        computed_values=tables.computed_values,
    )


@pass_context  # which keeps Jinja from working it out once, when it compiles the template
def _in_readers_language(_: Context, value: object) -> object:
    if isinstance(value, Text):
        return value.to(language())
    return "" if value is None else value
