"""Refusals other than bad input, which is `qa.InputError`."""

from qa.checks.text import Text


class SiteError(Exception):
    def __init__(self, message: Text) -> None:
        super().__init__(message.en)
        self.message = message


class NotFoundError(SiteError):
    """Also for what exists in a project that the user has no role in."""

    def __init__(self) -> None:
        super().__init__(
            Text("This does not exist, or you have no role in its project.", "内容不存在，或您不是该工程的成员。")
        )


class ForbiddenError(SiteError):
    def __init__(self) -> None:
        super().__init__(Text("Your role does not allow this.", "您的角色无权执行此操作。"))


class ConflictError(SiteError):
    """The request clashes with what is already stored."""
