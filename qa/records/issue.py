"""What goes into an issued record beyond its snapshot, and what comes out."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Issue:
    """What an issued record has and a draft lacks."""

    number: str
    issued_at: str
    verify_url: str
    audit_head: str
    replaces: str = ""
    """The number of the record that it corrects."""
    reason: str = ""


@dataclass(frozen=True)
class StampBox:
    """Left empty for a signature's stamp. In points from the page's lower left corner; pages count from 0."""

    page: int
    corners: tuple[float, float, float, float]


@dataclass(frozen=True)
class Rendered:
    pdf: bytes
    stamp_boxes: Sequence[StampBox]
