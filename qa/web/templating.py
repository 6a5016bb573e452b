"""What templates may use. They write `t("English", "中文")`, and print any `Text` in the reader's language."""

from flask import Flask
from jinja2 import StrictUndefined, pass_context
from jinja2.runtime import Context

from qa.checks import tables
from qa.checks.catalogue import by_topic
from qa.checks.result import Verdict
from qa.checks.standards import UNCONFIRMED_NOTE
from qa.checks.text import Text
from qa.site.access import Permission
from qa.site.batches import PRODUCT
from qa.site.members import METHOD
from qa.web.context import language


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
        stated_values=tables.stated_values,
        computed_values=tables.computed_values,
    )


@pass_context  # which keeps Jinja from working it out once, when it compiles the template
def _in_readers_language(_: Context, value: object) -> object:
    if isinstance(value, Text):
        return value.to(language())
    return "" if value is None else value
