"""Testing machines' curves, and blank templates."""

import click

COMMANDS: list[click.Command] = []
