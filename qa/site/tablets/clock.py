"""When something was typed, by the server's clock. A tablet's own may be wrong, and may be reset at any time."""

from dataclasses import dataclass
from datetime import datetime, timedelta

TOLERANCE = timedelta(minutes=2)


@dataclass(frozen=True)
class Stamp:
    """What a device knew of the time when something was typed on it."""

    typed_at: datetime
    """By its own clock."""
    contact_at: datetime | None = None
    """The server's time at the last contact before that."""
    behind: timedelta | None = None
    """How far its clock was behind the server's at that contact."""

    def corrected(self, arrived_at: datetime, behind_now: timedelta) -> datetime | None:
        """By the clock's error before the typing, or else after it: whichever gives a possible time, if either does."""
        for behind in (self.behind, behind_now):
            if behind is not None:
                moment = self.typed_at + behind
                if moment <= arrived_at + TOLERANCE and (not self.contact_at or moment >= self.contact_at - TOLERANCE):
                    return min(moment, arrived_at)
        return None

    def earliest(self, arrived_at: datetime, behind_now: timedelta) -> datetime:
        """An unknown time is taken as the first possible, so that the reading overrides none of another tablet's."""
        return self.corrected(arrived_at, behind_now) or min(self.contact_at or arrived_at, arrived_at)

    def is_wrong(self, corrected: datetime) -> bool:
        return abs(self.typed_at - corrected) > TOLERANCE
