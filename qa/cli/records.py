"""Verifying records and the audit chain."""

import click

COMMANDS: list[click.Command] = []
