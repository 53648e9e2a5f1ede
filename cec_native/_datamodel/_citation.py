"""A report or paper that a user of a competition should cite."""

from typing import NamedTuple


class Citation(NamedTuple):
    key: str
    authors: str
    """They are written as "A. One, B. Two and C. Three"."""
    title: str
    published: str
    """The institution of a report, or else the journal or the proceedings."""
    year: int
    kind: str = "techreport"
    number: str = ""
    volume: str = ""
    pages: str = ""
    doi: str = ""

    def __str__(self) -> str:
        where = [f"{self.published} {self.volume}".strip()]
        if self.kind == "techreport":
            where.insert(0, f"technical report {self.number}".strip())
        return ", ".join(filter(None, [self.authors, self.title, *where, str(self.year)]))
