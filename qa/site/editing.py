"""Things that are edited in place, and then decided on."""

from collections.abc import Mapping
from datetime import datetime

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, declared_attr, mapped_column, relationship

from qa.checks.fields import Label, parse_values
from qa.checks.text import SEMICOLON, Text
from qa.site.accounts import User
from qa.site.errors import ConflictError
from qa.site.tables import now

NOTE = Label("note", Text("Comment", "意见"), longest=500)
DECIDED_ALREADY = Text("This has been decided already.", "此事项已作出结论。")


class Versioned:
    version: Mapped[int] = mapped_column(default=1, server_default="1")

    def edit(self, seen_version: int | None, values: Mapping[str, object]) -> None:
        """Refuses an edit, or a decision, made on another version than the stored one."""
        if seen_version not in (None, self.version):
            raise ConflictError(
                Text(
                    "Someone has changed this meanwhile, so nothing was saved. Open it again to see their change.",
                    "此内容刚被他人修改，本次未保存。请重新打开，核对后再试。",
                )
            )
        for name, value in values.items():
            setattr(self, name, value)
        self.version += 1


class Decided(Versioned):
    """A supervisor's decision. Earlier ones stay in the audit entries."""

    decision: Mapped[str | None]
    decision_note: Mapped[str | None]
    decided_by_id: Mapped[int | None] = mapped_column(ForeignKey("users.id"))
    decided_at: Mapped[datetime | None]

    @declared_attr
    def decided_by(self) -> Mapped[User | None]:
        return relationship(User, lazy="selectin", foreign_keys=f"{self.__name__}.decided_by_id")  # type: ignore[attr-defined]

    def decide(self, user: User, decision: str, note: str | None, seen_version: int | None = None) -> None:
        """A rejection needs a reason, and is final."""
        if self.decision in (decision, "rejected"):
            raise ConflictError(DECIDED_ALREADY)
        note = parse_values([NOTE], {"note": note})["note"]
        if decision == "rejected" and not note:
            raise NOTE.refuse(Text("a rejection needs its reason", "拒收或驳回时应填写原因"))
        self.edit(
            seen_version, {"decision": decision, "decision_note": note, "decided_by_id": user.id, "decided_at": now()}
        )

    def undecide(self) -> None:
        """While the record of the decision is being corrected."""
        self.edit(None, dict.fromkeys(("decision", "decision_note", "decided_by_id", "decided_at")))


def refuse_while(reasons: list[Text]) -> None:
    if reasons:
        raise ConflictError(Text("Not yet: ", "尚不具备条件：") + SEMICOLON.join(reasons))
