"""A form's values and its error. What was typed is shown again, whatever went wrong."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress

from flask import redirect, render_template, request
from flask.typing import ResponseReturnValue

from qa.checks.errors import InputError
from qa.checks.fields import Choice, Field, Flag, is_blank, without_blanks
from qa.checks.text import Text
from qa.site.errors import ConflictError
from qa.web.context import id_argument

UNKNOWN_FORM = Text("This form is unknown. Reload the page and try again.", "无法识别该表单，请刷新后重试。")


class Form:
    def __init__(self, initial: Mapping[str, object] | None = None, *, submitted: bool | None = None) -> None:
        self.submitted = request.method == "POST" if submitted is None else submitted
        self.values: Mapping[str, object] = request.form if self.submitted else initial or {}
        self.error: InputError | None = None
        self.status = 200

    def get(self, name: str) -> str:
        value = self.values.get(name)
        return "" if value is None else str(value)

    @property
    def version(self) -> int:
        """Of the row that the form was drawn from. With none, it matches no row."""
        return id_argument("version") or 0

    def typed(self, fields: Iterable[Field]) -> dict[str, object]:
        return without_blanks({field.name: self.get(field.name).strip() for field in fields})

    def shown(self, field: Field) -> object:
        """What its control starts with: the option or the tick that a stored word means, or else the text."""
        text = self.get(field.name) or (field.default if not self.submitted or isinstance(field, Choice) else "") or ""
        if isinstance(field, Choice | Flag) and not is_blank(text):
            with suppress(InputError):
                return field.parse(text)
        return text

    def is_faulty(self, field: Field) -> bool:
        return self.error is not None and self.error.field == field.name

    def needs_unfolding(self, fields: Iterable[Field]) -> bool:
        """A value or an error must not hide among the folded fields."""
        return any(self.is_faulty(field) or self.get(field.name) not in ("", field.default) for field in fields)

    @contextmanager
    def catching(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.error, self.status = error, 422
        except ConflictError as error:
            self.error, self.status = InputError(error.message), 409

    def render(self, template: str, **context: object) -> tuple[str, int]:
        return render_template(template, form=self, **context), self.status


def acting(
    operation: Callable[[Form], object], then: str, page: Callable[[Form], ResponseReturnValue]
) -> ResponseReturnValue:
    """For one of a page's several forms: carry it out and go on, or show the page again with what went wrong."""
    form = Form()
    with form.catching():
        operation(form)
        return redirect(then)
    return page(form)
