"""The handover set."""

import click

COMMANDS: list[click.Command] = []
