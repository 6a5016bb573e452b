"""What a tablet is told about a column, so that it can warn at once and with no signal. It decides no verdict."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction

from qa.checks.text import Text

Bounds = tuple[Fraction, Fraction]


@dataclass(frozen=True)
class Remedy:
    """What to try when a reading lies within these bounds, by column. Of several, the one it is most central in."""

    text: Text
    bounds: Mapping[str, Bounds] = field(hash=False)


@dataclass(frozen=True)
class Layout:
    """Things that lie side by side and are worked from both sides in turn, as ropes are."""

    count: int
    side_column: str
    most_lead: int
    remedies: tuple[Remedy, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Guide:
    low: Fraction | int | None = None
    high: Fraction | int | None = None
    is_strict: bool = False
    options: tuple[str, ...] = ()
    """The accepted ones. A tick box has "yes" and "no"."""
    only_when: tuple[tuple[str, tuple[str, ...]], ...] = ()
    """Other columns, each with the answers under which the bounds or the options hold."""
    times: tuple[str, Fraction] | None = None
    """The column that the bounds are multiplied by, and its value when blank."""
    unless: tuple[str, ...] = ()
    """Columns that, when filled in, make the bounds unknown."""
    asked_when: tuple[str, tuple[str, ...]] | None = None
    """Another column's values, with which this one is needed and without which it is hidden."""
    pictured: bool = False
    run: int | None = None
    """For a group: how many specimens it has, after which the next group is named."""
    run_doubled_by: str | None = None
    layout: Layout | None = None
