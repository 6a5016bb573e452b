"""The error for input that cannot be judged."""

from qa.checks.text import COLON, EMPTY, Text

_AND = Text(", ", "，")


class InputError(ValueError):
    """Bad input. `field` is the parameter or column, and `row` counts readings from 1; either may be None."""

    def __init__(self, problem: Text, field: str | None = None, row: int | None = None) -> None:
        super().__init__(problem, field, row)
        self.problem = problem
        self.field = field
        self.row = row
        self.label: Text | None = None
        self.place: Text | None = None  # stands in for the row where a file has a better address

    @property
    def message(self) -> Text:
        place = self.place or (Text(f"Row {self.row}", f"第 {self.row} 行") if self.row else EMPTY)
        field = Text.of(self.field or "")
        if self.label:
            field = Text(f"{self.label.en} ({self.field})", self.label.zh)
        elif field.en.isidentifier() and field.en.islower():  # the API's name for it, which is no Chinese word
            field = Text(field.en, "")

        def worded(language: str) -> str:
            where = _AND.to(language).join(filter(None, (place.to(language), field.to(language))))
            return COLON.to(language).join(filter(None, (where, self.problem.to(language))))

        return Text(worded("en"), worded("zh"))

    def __str__(self) -> str:
        return self.message.en
