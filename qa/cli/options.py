"""Options that several commands share."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

import click

from qa import InputError
from qa.checks.text import Text, quoted

Command = TypeVar("Command", bound=Callable[..., Any])


def pair_option(flag: str, name: str, metavar: str, about: str) -> Callable[[Command], Command]:
    """Given any number of times as NAME=VALUE. The command gets a dict."""
    return click.option(flag, name, multiple=True, metavar=metavar, callback=_pairs, help=about)


def mapping_options(command: Command) -> Command:
    """The answers to what a file leaves open, named as `FileChoices` names them."""
    for option in (
        click.option("--ignore", "ignored", multiple=True, metavar="HEADING", help="A column to pass over."),
        pair_option("--unit", "units", "FIELD=UNIT", "The unit of a column that states none."),
        pair_option("--column", "columns", "FIELD=HEADING", "The column of a field."),
        click.option("--sheet", metavar="NAME", help="The sheet to read, if several hold readings."),
    ):
        command = option(command)
    return command


def _pairs(context: click.Context, option: click.Parameter, given: Sequence[str]) -> dict[str, str]:
    found: dict[str, str] = {}
    for name, equals, value in (each.partition("=") for each in given):
        if not equals:
            problem = Text("{text} is not of the form {form}", "{text}应写成 {form}")
            raise InputError(problem.format(text=quoted(name), form=option.metavar), option.opts[0])
        if found.setdefault(name.strip(), value) != value:
            raise InputError(Text("{name} is given twice", "{name}重复给出").format(name=quoted(name)), option.opts[0])
    return found
