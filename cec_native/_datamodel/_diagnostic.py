"""The one type of the warnings that results, reports and comparisons carry."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Diagnostic:
    """A warning about results. Code tests its `code`, and people read its `message`."""

    code: str
    """The kind of warning in lower case, such as ``"stopped-early"``."""
    message: str
    """One or more whole sentences. They may quote the user's text, so escape them."""

    def __str__(self) -> str:
        return self.message
